//! Blend state as plain values. Nothing here needs a device.

#![forbid(unsafe_code)]

mod attachment;
#[path = "dialects/mod.rs"]
pub mod dialect;
mod parse;
mod presets;
mod print;
mod state;
mod terms;

pub use attachment::{Blend, Equation};
pub use state::{BlendState, MAX_ATTACHMENTS};
pub use terms::{Advanced, Factor, LogicOp, Op};
