//! Formats: what their texels hold, and how.

#![forbid(unsafe_code)]

mod channels;

pub use ash::vk::Format;
pub use channels::Channels;
