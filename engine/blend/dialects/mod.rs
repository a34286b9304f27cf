//! Blend states in the terms of SDL3, D3D12, Unity and Qt.

mod text;

pub use text::{MAX_TEXT_BYTES, decode_text};
