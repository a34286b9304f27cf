//! The cache that all threads share.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use ash::vk;
use foldhash::HashMap;

use super::build::{Build, Builder, Shared};
use super::check::{blend_key, check_outline};
use super::create_info::Factory;
use super::disk::{CacheFile, Contents, Recipe};
use super::key::{Key, Part, User};
use super::workers::{Job, Workers};
use super::{Outline, Pipeline, PipelineStats, Progress, Strategy};
use crate::base::{Result, ensure};
use crate::blend::{BlendKey, BlendState};
use crate::gpu::{Check, Device, lock};
use crate::shader::Program;

/// The part of a `GpuDesc` that concerns pipelines.
#[derive(Clone)]
pub(crate) struct CacheOptions {
    pub strategy: Option<Strategy>,
    pub capacity: usize,
    pub folder: Option<PathBuf>,
}

/// What a draw does when its pipeline is not built yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    Wait,
    Skip,
}

pub(crate) struct PipelineCache {
    // First, so that no worker is running when the rest goes.
    workers: Workers,
    pub(super) builder: Arc<Builder>,
    file: Option<CacheFile>,
    /// An earlier run's pipelines, by the digest of their program.
    saved: HashMap<u64, Vec<Recipe>>,
    created_when_saved: AtomicU64,
}

impl PipelineCache {
    pub fn new(device: &Arc<Device>, options: &CacheOptions) -> Result<Self> {
        ensure!(
            options.capacity > 0,
            InvalidValue,
            "the pipeline cache's capacity is 0"
        );
        let strategy: Strategy = Strategy::choose(&device.info, options.strategy)?;
        let open = |folder: &PathBuf| CacheFile::new(folder, &device.info);
        let file: Option<CacheFile> = options.folder.as_ref().map(open).transpose()?;
        let contents: Contents = file.as_ref().map(CacheFile::read).unwrap_or_default();
        let factory: Factory = Factory::new(device, &contents.driver_data)?;
        let builder: Arc<Builder> = Arc::new(Builder::new(factory, strategy, options.capacity));
        let mut saved: HashMap<u64, Vec<Recipe>> = HashMap::default();
        for recipe in contents.recipes.into_iter().take(options.capacity) {
            saved.entry(recipe.program).or_default().push(recipe);
        }
        Ok(Self {
            workers: Workers::new(&builder),
            builder,
            file,
            saved,
            created_when_saved: AtomicU64::new(0),
        })
    }

    pub fn strategy(&self) -> Strategy {
        self.builder.strategy
    }

    pub(super) fn device(&self) -> &Device {
        self.builder.factory.driver_cache.device()
    }

    /// Whether a draw sets this blend by commands. Dynamic advanced blending is a rarer feature.
    pub(super) fn part_for(&self, blend: &BlendKey) -> Part {
        let is_plain: bool = blend.advanced_mode().is_none() && blend.attachments() > 0;
        match self.strategy() {
            Strategy::Dynamic if is_plain => Part::DynamicBlend,
            _ => Part::Whole,
        }
    }

    /// The arguments have passed the checks.
    pub(super) fn entry(
        &self,
        program: &Program,
        outline: &Outline,
        blend: &BlendKey,
        part: Part,
    ) -> Shared {
        let key: Key = Key::new(&program.0.linked, outline, blend.state(), part);
        let make = || Build::new(program, &key, blend.state());
        self.builder.pipelines.entry(&key, make)
    }

    /// The pipeline for a draw, or none if the draw is to be skipped.
    pub(super) fn for_draw(&self, entry: &Shared, miss: Miss) -> Result<Option<vk::Pipeline>> {
        let (build, counters) = (&entry.value, &self.builder.counters);
        if let Some(pipeline) = build.ready() {
            return Ok(Some(pipeline));
        }
        if miss == Miss::Skip {
            lock(&build.failure).take().map_or(Ok(()), Err)?;
            if !build.is_queued.swap(true, Relaxed) {
                let added: Result<()> = self.workers.add(Job::Missed, entry);
                added.inspect_err(|_| build.is_queued.store(false, Relaxed))?;
            }
            return Ok(None);
        }
        let start: Instant = Instant::now();
        let pipeline: vk::Pipeline = self.builder.finish(build)?;
        let waited: Duration = start.elapsed();
        counters.stalled_nanoseconds.add(waited.as_nanos() as u64);
        counters
            .created_in_draw
            .add((!build.has_stalled.swap(true, Relaxed)).into());
        log::info!(
            target: "scumble::stall",
            "a draw waited {waited:.1?} for {} with the blend \"{}\"",
            build.key.code,
            build.first_blend
        );
        Ok(Some(pipeline))
    }

    /// Says that a pipeline has outlasted its first frame, which makes it worth optimizing.
    pub(super) fn keep_using(&self, entry: &Shared) -> Result<()> {
        let build: &Build = &entry.value;
        let is_due: bool = build.is_linked() && !build.is_optimizing.load(Relaxed);
        if is_due && !build.is_optimizing.swap(true, Relaxed) {
            self.workers.add(Job::Optimize, entry)?;
        }
        Ok(())
    }

    fn check(&self, program: &Program, outline: &Outline, blend: &BlendState) -> Result<BlendKey> {
        let (device, code) = (self.device(), &program.0.linked);
        ensure!(
            program.belongs_to(device),
            ForeignHandle,
            "{code} belongs to another Gpu"
        );
        check_outline(device, code, outline)?;
        blend_key(device, code, &outline.targets.colors, blend)
    }

    /// A pipeline with its blend built in, for a host's own draws.
    pub fn for_host(
        &self,
        program: &Program,
        outline: &Outline,
        blend: &BlendState,
    ) -> Result<Pipeline> {
        let blend: BlendKey = self.check(program, outline, blend)?;
        let entry: Shared = self.entry(program, outline, &blend, Part::Whole);
        self.builder.finish(&entry.value)?;
        self.keep_using(&entry)?;
        Ok(Pipeline(entry))
    }

    pub fn prewarm(
        &self,
        program: &Program,
        outline: &Outline,
        blend: &BlendState,
        user: User,
    ) -> Result<()> {
        if outline.targets.host_pass.is_some() {
            return self.for_host(program, outline, blend).map(drop);
        }
        let blend: BlendKey = self.check(program, outline, blend)?;
        let part: Part = match user {
            User::Scumble => self.part_for(&blend),
            User::Host => Part::Whole,
        };
        let entry: Shared = self.entry(program, outline, &blend, part);
        match entry.value.ready() {
            Some(_) => Ok(()),
            None => self.workers.add(Job::Prewarm, &entry),
        }
    }

    pub fn has_saved(&self) -> bool {
        !self.saved.is_empty()
    }

    /// Prewarms what an earlier run drew with this program.
    pub fn prewarm_saved(&self, program: &Program) {
        for recipe in self
            .saved
            .get(&program.0.linked.digest)
            .into_iter()
            .flatten()
        {
            // That run may have had other features. A draw that needs this will say what it lacks.
            if let Err(error) = self.prewarm(program, &recipe.outline, &recipe.blend, recipe.user) {
                log::debug!("a saved pipeline of {program} is left out: {error}");
            }
        }
    }

    pub fn progress(&self, patience: Duration) -> Result<Progress> {
        self.workers.progress(patience)
    }

    pub fn count_skipped_draw(&self) {
        self.builder.counters.skipped_draws.add(1);
    }

    pub fn stats(&self) -> PipelineStats {
        let (counters, pipelines) = (&self.builder.counters, &self.builder.pipelines);
        PipelineStats {
            created: counters.created.get(),
            created_in_draw: counters.created_in_draw.get(),
            stalled: Duration::from_nanos(counters.stalled_nanoseconds.get()),
            skipped_draws: counters.skipped_draws.get(),
            optimized: counters.optimized.get(),
            cached: pipelines.len() as u64,
            evicted: pipelines.evicted(),
        }
    }

    /// Writes the cache file, if there is one and anything was built since the last time.
    pub fn save(&self) -> Result<()> {
        let counters = &self.builder.counters;
        let created: u64 = counters.created.get() + counters.optimized.get();
        let is_new = |_: &&CacheFile| created != self.created_when_saved.load(Relaxed);
        let Some(file) = self.file.as_ref().filter(is_new) else {
            return Ok(());
        };
        let recipe = |entry: &Shared| {
            let Build {
                key, first_blend, ..
            } = &entry.value;
            key.outline.targets.host_pass.is_none().then(|| Recipe {
                program: key.code.digest,
                outline: key.outline.clone(),
                blend: *first_blend,
                // Under the other strategies, both get the same pipeline.
                user: match (self.strategy(), key.part) {
                    (Strategy::Dynamic, Part::Whole) => User::Host,
                    _ => User::Scumble,
                },
            })
        };
        let cache: vk::PipelineCache = self.builder.factory.driver_cache.raw();
        // SAFETY: the driver synchronizes its own cache.
        let driver_data = unsafe { self.device().raw.get_pipeline_cache_data(cache) };
        let contents = Contents {
            recipes: self
                .builder
                .pipelines
                .recent()
                .iter()
                .filter_map(recipe)
                .collect(),
            driver_data: driver_data.check("reading the driver's pipeline cache")?,
        };
        file.write(contents, self.builder.pipelines.capacity())?;
        self.created_when_saved.store(created, Relaxed);
        Ok(())
    }
}

impl Drop for PipelineCache {
    fn drop(&mut self) {
        if let Err(error) = self.save() {
            log::warn!("{error}");
        }
    }
}
