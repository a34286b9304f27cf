//! Formats: what their texels hold, and how.

#![forbid(unsafe_code)]

mod channels;
mod float;
mod info;
mod table;
mod texel;

pub use ash::vk::Format;
pub use channels::Channels;
pub use info::{FormatInfo, Numeric};
pub(crate) use texel::Fields;
