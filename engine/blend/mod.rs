//! Blend state as plain values. Nothing here needs a device.

#![forbid(unsafe_code)]

#[path = "dialects/mod.rs"]
pub mod dialect;
