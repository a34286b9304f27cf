//! Blend state as plain values. Nothing here needs a device.

#![forbid(unsafe_code)]

mod advanced;
mod attachment;
mod canonical;
#[path = "dialects/mod.rs"]
pub mod dialect;
mod evaluate;
mod key;
mod parse;
mod presets;
mod print;
mod state;
mod target;
mod terms;
mod vulkan;

pub use attachment::{Blend, Equation};
pub use evaluate::Fragment;
pub use key::BlendKey;
pub use state::{BlendState, MAX_ATTACHMENTS};
pub use target::BlendTarget;
pub use terms::{Advanced, Factor, LogicOp, Op};
pub use vulkan::VulkanBlend;
