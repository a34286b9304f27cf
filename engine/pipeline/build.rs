//! The three ways to build a pipeline, each at most once for a key.

use std::fmt;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};

use ash::vk;

use super::create_info::{Factory, Product};
use super::key::{Key, Part};
use super::stats::Counters;
use super::store::{Entry, Store};
use crate::base::{Error, Feature, Result};
use crate::blend::BlendState;
use crate::gpu::{DeviceInfo, Owned, lock};
use crate::shader::Program;

/// How pipelines are built. All give the same pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Each blend gets a whole pipeline. Every device can do this.
    Monolithic,
    /// Shaders are compiled once, and each blend is linked to them. A pipeline that stays in use
    /// is rebuilt whole in the background.
    Library,
    /// Blends are set by commands, so a new one builds nothing.
    Dynamic,
}

impl Strategy {
    /// The forced strategy if the device has it, or else the device's best.
    pub(super) fn choose(device: &DeviceInfo, forced: Option<Self>) -> Result<Self> {
        let (strategy, feature): (Self, Feature) = match forced {
            Some(Self::Dynamic) => (Self::Dynamic, Feature::DynamicBlend),
            Some(Self::Library) => (Self::Library, Feature::PipelineLibrary),
            None if device.has(Feature::DynamicBlend) => return Ok(Self::Dynamic),
            None if device.details.links_fast => return Ok(Self::Library),
            None | Some(Self::Monolithic) => return Ok(Self::Monolithic),
        };
        device.require(feature, format_args!("the {strategy} strategy"))?;
        Ok(strategy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Monolithic => "monolithic",
            Self::Library => "library",
            Self::Dynamic => "dynamic",
        })
    }
}

pub(super) type Shared = Arc<Entry<Build>>;

/// A pipeline that is built, being built, or still to be built.
pub(super) struct Build {
    pub key: Key,
    /// The blend that first asked for it, which the key may have left out.
    pub first_blend: BlendState,
    /// Whether a worker is due to build it for draws that are being skipped.
    pub is_queued: AtomicBool,
    pub is_optimizing: AtomicBool,
    pub has_stalled: AtomicBool,
    /// Why the last build in the background failed.
    pub failure: Mutex<Option<Error>>,
    turn: Mutex<()>,
    // Frames in flight may still use the first, so the second does not replace it.
    first: OnceLock<Built>,
    optimized: OnceLock<Owned<vk::Pipeline>>,
    program: Program,
}

struct Built {
    pipeline: Owned<vk::Pipeline>,
    /// A linked pipeline is only valid while its libraries are.
    libraries: Option<(Owned<vk::Pipeline>, Shared)>,
}

impl Build {
    pub fn new(program: &Program, key: &Key, first_blend: BlendState) -> Self {
        Self {
            key: key.clone(),
            first_blend,
            is_queued: AtomicBool::new(false),
            is_optimizing: AtomicBool::new(false),
            has_stalled: AtomicBool::new(false),
            failure: Mutex::new(None),
            turn: Mutex::new(()),
            first: OnceLock::new(),
            optimized: OnceLock::new(),
            program: program.clone(),
        }
    }

    /// The best pipeline so far.
    pub fn ready(&self) -> Option<vk::Pipeline> {
        let first = || self.first.get().map(|built| &built.pipeline);
        self.optimized.get().or_else(first).map(Owned::raw)
    }

    pub fn is_linked(&self) -> bool {
        self.first
            .get()
            .is_some_and(|built| built.libraries.is_some())
    }
}

/// What draws and workers both need to build pipelines.
pub(super) struct Builder {
    pub strategy: Strategy,
    pub counters: Counters,
    pub pipelines: Store<Key, Build>,
    libraries: Store<Key, Build>,
    pub factory: Factory,
}

impl Builder {
    pub fn new(factory: Factory, strategy: Strategy, capacity: usize) -> Self {
        Self {
            strategy,
            counters: Counters::default(),
            pipelines: Store::new(capacity),
            libraries: Store::new(capacity),
            factory,
        }
    }

    /// Builds the pipeline, or waits for the thread that already does. A failure leaves it to be
    /// tried again.
    pub fn finish(&self, build: &Build) -> Result<vk::Pipeline> {
        let _turn = lock(&build.turn);
        if let Some(pipeline) = build.ready() {
            return Ok(pipeline);
        }
        let Build { program, key, .. } = build;
        let alone = |product: Product| -> Result<Built> {
            Ok(Built {
                pipeline: self.factory.create(program, key, product)?,
                libraries: None,
            })
        };
        // A host's render pass may be gone by the time that a worker would optimize.
        let links: bool =
            self.strategy == Strategy::Library && key.outline.targets.host_pass.is_none();
        let built: Built = match key.part {
            Part::Shaders => alone(Product::ShaderLibrary)?,
            Part::Whole if links => self.link(program, key)?,
            Part::Whole | Part::DynamicBlend => alone(Product::Complete)?,
        };
        self.counters
            .created
            .add((key.part != Part::Shaders).into());
        Ok(build.first.get_or_init(|| built).pipeline.raw())
    }

    fn link(&self, program: &Program, key: &Key) -> Result<Built> {
        let shader_key: Key = Key::new(&key.code, &key.outline, key.blend, Part::Shaders);
        let make = || Build::new(program, &shader_key, key.blend);
        let shaders: Shared = self.libraries.entry(&shader_key, make);
        let first_half: vk::Pipeline = self.finish(&shaders.value)?;
        let output = self.factory.create(program, key, Product::OutputLibrary)?;
        Ok(Built {
            pipeline: self.factory.link(program, [first_half, output.raw()])?,
            libraries: Some((output, shaders)),
        })
    }

    /// Builds a linked pipeline again, whole, so that the driver can optimize across its parts.
    pub fn optimize(&self, build: &Build) -> Result<()> {
        let whole = self
            .factory
            .create(&build.program, &build.key, Product::Complete)?;
        build.optimized.get_or_init(|| whole);
        self.counters.optimized.add(1);
        Ok(())
    }
}
