//! Scumble is a Vulkan render-pass engine. Say what to draw into and how each attachment blends;
//! it builds the pipelines, views, barriers and resolves.

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

// Each module uses only those declared before it.
mod base;

mod format;

mod blend;

mod shader;

pub use ash::{self, vk};
pub use base::*;
pub use blend::*;
pub use format::*;
pub use shader::*;
