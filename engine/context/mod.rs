//! [`Gpu`], the handle from which everything else is made.

mod desc;
mod gpu;
mod host;
mod pipelines;

pub use desc::GpuDesc;
pub use gpu::Gpu;
