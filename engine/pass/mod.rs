//! Frames and passes. A pass goes one way: description, checked plan, commands.
//!
//! Commands go straight into the command buffer. Every image rests in a known layout between
//! passes, so no barrier looks ahead and frames can be recorded on several threads.

mod bind;
mod builtin;
mod composite;
mod contents;
mod desc;
mod draw;
mod encoder;
mod engine;
mod frame;
mod host_frame;
mod plan;
mod pooled;
mod readback;
mod recorder;
mod recording;
mod rendering;
mod scratch;
mod texture;
mod workarounds;

pub use bind::{BindPoint, Bindable, ShaderData};
pub use desc::{Attachment, PassDesc};
pub use draw::IndexType;
pub(crate) use engine::{Engine, Pace};
pub use frame::Frame;
pub use host_frame::{HostFrame, Recorded};
pub use readback::Readback;
pub use recording::Pass;
pub(crate) use workarounds::view_masks;
