//! Formats: what their texels hold, and how.

pub use ash::vk::Format;
