//! Scumble is a Vulkan render-pass engine. Say what to draw into and how each attachment blends;
//! it builds the pipelines, views, barriers and resolves.

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

// Each module uses only those declared before it.
mod base;

mod format;

mod blend;

mod gpu;

mod resource;

mod shader;

mod pipeline;

mod pass;

mod context;

pub use ash::{self, vk};
pub use base::*;
pub use blend::*;
pub use context::*;
pub use format::*;
pub use gpu::*;
pub use pass::*;
pub use pipeline::*;
pub use resource::*;
pub use shader::*;
pub use {bytemuck, gpu_allocator};
