//! Images, buffers and samplers, and the copies that move their contents.

mod barrier;
mod buffer;
mod clear;
mod image;
mod image_desc;
mod image_support;
mod region;
mod sampler;
mod staging;
mod subresource;
mod transfer;

pub(crate) use barrier::{Barriers, Scope};
pub use buffer::{Buffer, BufferSlice};
pub use clear::Clear;
pub use image::Image;
pub(crate) use image::ViewKey;
pub use image_desc::ImageDesc;
pub(crate) use image_desc::check_sample_count;
pub(crate) use image_support::sample_counts;
pub use region::Region;
pub(crate) use region::{Place, Texels};
pub use sampler::{Compare, Filter, Sampler, SamplerDesc, Wrap};
pub(crate) use staging::{HostBuffer, Staging};
pub(crate) use subresource::Span;
pub use subresource::Subresource;
pub(crate) use transfer::Transfer;

use std::any::Any;
use std::sync::Arc;

/// Anything that a frame keeps alive until the device is done with it.
pub(crate) type Kept = Arc<dyn Any + Send + Sync>;
