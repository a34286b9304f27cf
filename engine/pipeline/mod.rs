//! Pipelines: their keys, the ways to build them, and the caches that find them.
//!
//! A draw looks in its frame's own [`LocalCache`], which needs no lock. Behind that stands the
//! shared [`PipelineCache`], and behind that the file of an earlier run.

mod build;
mod cache;
mod check;
mod create_info;
mod desc;
mod disk;
mod key;
mod local;
mod raster;
mod stats;
mod store;
mod workers;

pub use build::Strategy;
pub(crate) use cache::{CacheOptions, Miss, PipelineCache};
pub(crate) use check::check_blend;
pub use desc::{HostRenderPass, Pipeline, PipelineDesc};
#[cfg(fuzzing)]
pub use disk::rewrite_cache_file;
pub(crate) use key::{Outline, Targets, User};
pub(crate) use local::{DynamicBlend, Family, Found, LocalCache, Written};
pub use raster::{Cull, Raster, Stencil, StencilOp, Topology};
pub use stats::{PipelineStats, Progress};
