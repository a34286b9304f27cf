//! Running a job once for each Vulkan call in it, with that call failing.

use std::cell::Cell;
use std::collections::BTreeSet;

use scumble::{ErrorKind, Gpu, GpuDesc, Result, vk};

use crate::jobs::{self, Job};
use crate::kit::{assert_filled, small};
use crate::shim::{LOST, NO_DEVICE_MEMORY, NO_HOST_MEMORY, Shim};
use crate::support::{TestGpu, assert_refused, gpu_with, strategies};

/// When memory is short for an image or a buffer, the engine frees what it can and tries once more.
const TRIED_AGAIN: [&str; 8] = [
    "vkGetPhysicalDeviceImageFormatProperties",
    "vkCreateImage",
    "vkCreateBuffer",
    "vkSetDebugUtilsObjectNameEXT",
    "vkAllocateMemory",
    "vkMapMemory",
    "vkBindImageMemory",
    "vkBindBufferMemory",
];

/// A validated device behind a shim. Each trial adopts it afresh, which gives an engine with cold
/// caches for far less than a new instance costs.
pub struct Rig {
    pub shim: Shim,
    pub device: TestGpu,
}

/// One run of a job.
pub struct Trial<'a> {
    rig: &'a Rig,
    desc: &'a GpuDesc,
    fault: Option<(usize, vk::Result)>,
    failed: Cell<Option<&'static str>>,
    is_reported: Cell<bool>,
}

impl Rig {
    pub fn new(shim: Shim) -> Self {
        shim.slow_down();
        let device = gpu_with(GpuDesc::default().entry(shim.entry()));
        Self { shim, device }
    }

    /// Runs a job with nothing failing.
    pub fn run(&self, job: Job, desc: &GpuDesc) {
        self.trial(job, desc, None);
    }

    /// Fails each call with each result, and returns the functions whose failure the job never saw.
    pub fn sweep(&self, job: Job, desc: &GpuDesc, reached: &[&str]) -> BTreeSet<&'static str> {
        let mut outcomes = Vec::new();
        for result in [NO_HOST_MEMORY, NO_DEVICE_MEMORY, LOST] {
            outcomes.extend((0..).map_while(|nth| self.trial(job, desc, Some((nth, result)))));
        }
        for function in reached {
            let is_reached = outcomes.iter().any(|(failed, _)| failed == function);
            assert!(is_reached, "the job never called {function}");
        }
        println!("{} calls failed", outcomes.len());
        outcomes.retain(|(function, is_reported)| !is_reported && !TRIED_AGAIN.contains(function));
        outcomes.into_iter().map(|(function, _)| function).collect()
    }

    /// The function that failed, if the job got that far, and whether the job was told.
    fn trial(
        &self,
        job: Job,
        desc: &GpuDesc,
        fault: Option<(usize, vk::Result)>,
    ) -> Option<(&'static str, bool)> {
        let before = self.shim.handles();
        let trial = Trial {
            rig: self,
            desc,
            fault,
            failed: Cell::new(None),
            is_reported: Cell::new(false),
        };
        let outcome = job(&trial);
        self.shim.heal();
        let place = format!("{fault:?} in {:?}", trial.failed.get());
        if let Err(error) = outcome {
            assert!(trial.is_lost(), "{place}: {error}");
            assert_eq!(error.kind(), ErrorKind::DeviceLost, "{place}: {error}");
        }
        assert_eq!(self.device.validation().take(), [""; 0], "{place}");
        assert_eq!(self.shim.handles(), before, "{place}");
        Some((trial.failed.get()?, trial.is_reported.get()))
    }
}

impl Trial<'_> {
    pub fn gpu(&self) -> Result<Gpu> {
        self.gpu_with(|desc| desc)
    }

    pub fn gpu_with(&self, change: impl FnOnce(GpuDesc) -> GpuDesc) -> Result<Gpu> {
        let mut host = self.rig.device.raw();
        host.allocator = None;
        // SAFETY: the rig outlives the trial, and shares its queue's lock.
        unsafe { Gpu::adopt(&host, &change(self.desc.clone())) }
    }

    /// The part of the job in which a call fails. After running out of memory it runs again.
    pub fn faulty<T>(&self, work: impl FnMut() -> Result<T>) -> Result<T> {
        let shim = &self.rig.shim;
        if let Some((nth, result)) = self.fault {
            shim.fail_nth(nth, result);
        }
        let outcome = self.retry(work);
        self.failed.set(shim.failed());
        if !self.is_lost() {
            shim.heal();
        }
        outcome
    }

    /// A step that must be possible to repeat, with no trace of the first try.
    pub fn retry<T>(&self, mut step: impl FnMut() -> Result<T>) -> Result<T> {
        let error = match step() {
            Ok(value) => return Ok(value),
            Err(error) => error,
        };
        assert!(self.has_failed(), "nothing has failed, yet: {error}");
        let is_first_report = !self.is_reported.replace(true);
        if self.is_lost() {
            return Err(error);
        }
        assert!(is_first_report, "one failure is reported twice: {error}");
        assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}");
        step()
    }

    pub fn has_failed(&self) -> bool {
        self.rig.shim.failed().is_some()
    }

    fn is_lost(&self) -> bool {
        let has_failed = self.has_failed() || self.failed.get().is_some();
        has_failed && self.fault.is_some_and(|(_, result)| result == LOST)
    }
}

/// `reached` are functions that the job is there for; `unseen` those that may fail in silence.
fn sweep(job: Job, desc: GpuDesc, reached: &[&str], unseen: &[&str]) {
    let found = Rig::new(Shim::default()).sweep(job, &desc, reached);
    let is_expected = found.iter().all(|function| unseen.contains(function));
    assert!(is_expected, "failures of {found:?} were swallowed");
}

macro_rules! sweeps {
    ($($name:ident: $job:ident, $reached:expr, $unseen:expr;)+) => {$(
        #[test]
        fn $name() {
            sweep(jobs::$job, GpuDesc::default(), &$reached, &$unseen);
        }
    )+};
}

const PIPELINES: &str = "vkCreateGraphicsPipelines";

sweeps! {
    making_images_survives_each_failure: images, ["vkBindImageMemory", "vkQueueSubmit2"], [];
    buffers_writes_and_reads_survive_each_failure: transfers, ["vkMapMemory", "vkWaitForFences"], [];
    a_run_of_frames_survives_each_failure: frames, ["vkResetFences", "vkResetCommandPool"], [];
    making_programs_and_samplers_survives_each_failure:
        programs, ["vkCreateDescriptorUpdateTemplate", "vkCreateSampler"], [];
    a_pass_stays_usable_after_each_failure_of_a_binding:
        bindings, ["vkCreateImageView", "vkAllocateDescriptorSets"], [];
    pooled_samples_survive_each_failure: pooled_samples, ["vkCreateImage", PIPELINES], [];
    multiview_with_resolves_survives_each_failure: multiview, [PIPELINES], [];
    composite_survives_each_failure: composite, ["vkCreateImage", PIPELINES], [];
    prewarming_reports_each_failure: prewarming, [PIPELINES], [];
    skipped_draws_report_each_failure_of_their_build: skipped_draws, [PIPELINES], [];
    a_linked_pipeline_serves_on_when_optimizing_it_fails: optimizing, [PIPELINES], [PIPELINES];
    saving_the_cache_survives_each_failure: saving, ["vkGetPipelineCacheData"], [];
    loading_the_cache_survives_each_failure:
        loading, ["vkCreatePipelineCache", PIPELINES], ["vkCreatePipelineCache"];
    dropping_with_work_in_flight_leaks_nothing_whatever_fails:
        dropping, ["vkWaitForFences"], ["vkWaitForFences", "vkGetPipelineCacheData"];
}

#[test]
fn a_failed_draw_draws_nothing_and_can_be_repeated_under_every_strategy() {
    for strategy in strategies() {
        let desc = GpuDesc::default().strategy(strategy);
        sweep(jobs::draws, desc, &[PIPELINES], &[]);
    }
}

#[test]
fn a_second_try_that_fails_too_is_an_error_and_leaves_nothing() {
    let shim = Shim::default();
    let gpu = gpu_with(GpuDesc::default().entry(shim.entry()));
    let (before, target) = (shim.handles(), small());
    for function in TRIED_AGAIN {
        shim.fail_always(function, NO_DEVICE_MEMORY);
        let made = match function.contains("Buffer") {
            true => gpu.buffer("unnamed", 4).map(drop),
            false => gpu.image(&target).map(drop),
        };
        assert_refused(made, ErrorKind::OutOfMemory, &["unnamed"]);
        assert_eq!(shim.heal(), Some(function));
        // The allocator keeps a block once it has one.
        let mut new = &shim.handles() - &before;
        new.retain(|&(kind, _)| kind != vk::ObjectType::DEVICE_MEMORY);
        assert_eq!((new, gpu.memory_used()), ([].into(), 0));
    }
    assert_filled(&gpu, &gpu.image(&target).unwrap(), 0, [0; 4]);
}

#[test]
fn a_lost_device_stays_an_error_and_a_new_gpu_works() {
    let shim = Shim::default();
    let open = || gpu_with(GpuDesc::default().entry(shim.entry()));
    let gpu = open();
    let image = gpu.image(&small()).unwrap();
    let mut frame = gpu.frame().unwrap();
    let read = frame.read(&image).unwrap();
    let submission = frame.submit().unwrap();
    shim.fail_nth(0, LOST);
    let (kind, words) = (ErrorKind::DeviceLost, &["make a new Gpu"]);
    assert_refused(gpu.wait(submission), kind, words);
    assert_refused(gpu.is_done(submission), kind, words);
    assert_refused(read.wait(), kind, words);
    assert_refused(gpu.read(&image), kind, words);
    assert_refused(gpu.image(&small()), kind, words);
    assert_refused(gpu.frame().and_then(|frame| frame.submit()), kind, words);
    drop((read, image, gpu));
    assert_eq!(shim.live(), [].into());

    shim.heal();
    let gpu = open();
    assert_filled(&gpu, &gpu.image(&small()).unwrap(), 0, [0; 4]);
}
