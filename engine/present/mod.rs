//! Showing frames in a window: a swapchain on raw window handles, and a small runner on winit.

mod chain;
mod choice;
mod desc;
mod link;
mod surface;
#[cfg(feature = "window")]
pub mod window;

pub use desc::{CompositeAlpha, Encoding, SurfaceDesc};
pub use surface::Surface;
