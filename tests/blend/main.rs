//! Blend state, formats and the CPU model. No test here needs a device.

mod advanced;
#[cfg(feature = "cli")]
mod explain;
mod formats;
mod key;
mod model;
mod random;
mod refusals;
#[path = "../vectors/rows.rs"]
mod rows;
mod text;
mod values;
mod vulkan;

use scumble::{BlendKey, BlendState, BlendTarget, Format, Fragment, Result};

const RGBA8: Format = Format::R8G8B8A8_UNORM;
const RGBA32F: Format = Format::R32G32B32A32_SFLOAT;

fn state(text: &str) -> BlendState {
    text.parse().unwrap()
}

fn try_key(text: &str, formats: &[Format]) -> Result<BlendKey> {
    let targets: Vec<BlendTarget> = formats.iter().map(|&format| format.into()).collect();
    BlendKey::new(&state(text), &targets)
}

fn draw(text: &str, target: impl Into<BlendTarget>, src: [f64; 4], dst: [f64; 4]) -> [f64; 4] {
    state(text)
        .evaluate(0, target, &Fragment::new(src), dst)
        .unwrap()
}

#[track_caller]
fn assert_close(got: [f64; 4], expected: [f64; 4], tolerance: f64) {
    let is_close = (0..4).all(|c| (got[c] - expected[c]).abs() <= tolerance);
    assert!(is_close, "got {got:?}, expected {expected:?}");
}
