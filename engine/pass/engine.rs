//! What all frames of one device share.

use std::sync::Arc;

use super::builtin::Builtins;
use super::recorder::Recorder;
use super::scratch::{Purpose, Scratch};
use crate::base::{ErrorKind, Result};
use crate::gpu::{Device, Flight, Submission};
use crate::pipeline::{CacheOptions, PipelineCache};
use crate::resource::{Filter, Sampler, SamplerDesc, Span};
use crate::shader::{Program, ProgramDesc};

/// Transfers queue behind frames, so a low bound would stall a thread that streams textures.
const TRANSFERS_IN_FLIGHT: usize = 32;

/// Which limit on work in flight a frame counts against.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// One of the user's frames.
    Frame,
    /// An upload, a read or the first contents of a resource.
    Transfer,
}

/// Resources hold the device but never this, so what is in flight forms no cycle with it.
pub(crate) struct Engine {
    // First, so that the device is idle when the rest goes.
    pub flight: Flight<Box<Recorder>>,
    pub pipelines: PipelineCache,
    pub device: Arc<Device>,
    scratch: Scratch,
    pub(super) builtins: Builtins,
    /// For textures bound without a sampler: nearest, then linear.
    pub(super) samplers: [Sampler; 2],
    frames_in_flight: usize,
}

impl Engine {
    pub fn new(
        device: Arc<Device>,
        cache: &CacheOptions,
        frames_in_flight: usize,
    ) -> Result<Arc<Self>> {
        let sampler = |filter: Filter| {
            Sampler::new(
                &device,
                &SamplerDesc::default().name("default").filter(filter),
            )
        };
        let engine: Arc<Self> = Arc::new(Self {
            flight: Flight::new(&device),
            pipelines: PipelineCache::new(&device, cache)?,
            scratch: Scratch::default(),
            builtins: Builtins::default(),
            samplers: [sampler(Filter::Nearest)?, sampler(Filter::Linear)?],
            frames_in_flight,
            device,
        });
        if engine.pipelines.has_saved() {
            engine.make_all_builtins()?;
        }
        Ok(engine)
    }

    pub fn program(&self, desc: &ProgramDesc<'_>) -> Result<Program> {
        let program: Program = Program::new(&self.device, desc)?;
        self.pipelines.prewarm_saved(&program);
        Ok(program)
    }

    /// An idle recorder, once there is room for one more frame of this pace. A host's frames have
    /// none, and never wait.
    pub(super) fn recorder(&self, pace: Option<Pace>) -> Result<Box<Recorder>> {
        let most: usize = match pace {
            Some(Pace::Frame) => self.frames_in_flight,
            Some(Pace::Transfer) => TRANSFERS_IN_FLIGHT,
            None => usize::MAX,
        };
        let is_frame: bool = pace != Some(Pace::Transfer);
        let mut recorder: Box<Recorder> = match self.flight.make_room(is_frame, most)? {
            Some(idle) => idle,
            None => Recorder::new(&self.device, &self.pipelines)?,
        };
        if is_frame {
            self.scratch.next_frame();
        }
        recorder.pipelines.begin_frame();
        Ok(recorder)
    }

    /// See [`Scratch::borrow`].
    pub(super) fn borrow(&self, purpose: Purpose, like: &Span, samples: u32) -> Result<Span> {
        self.with_room(|| self.scratch.borrow(&self.device, purpose, like, samples))
    }

    /// Runs `make`, and once more if memory was short while dropped or pooled resources held some.
    pub fn with_room<T>(&self, make: impl Fn() -> Result<T>) -> Result<T> {
        match make() {
            Err(error)
                if matches!(error.kind(), ErrorKind::OverBudget | ErrorKind::OutOfMemory) =>
            {
                self.flight.wait(Submission::LATEST)?;
                self.scratch.clear();
                make()
            }
            made => made,
        }
    }
}
