//! Small things to draw with.
#![allow(dead_code)]

use scumble::{Format, Gpu, Image, ImageDesc, Pass, Program, Result};

use crate::shader;

pub const RGBA: Format = Format::R8G8B8A8_UNORM;
/// One triangle that covers the target.
pub const COVER: [[f32; 2]; 3] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]];

/// Covers the target with the pushed colour.
pub fn flat(gpu: &Gpu) -> Result<Program> {
    gpu.program(&[shader!("gpu/cover.vert"), shader!("gpu/color.frag")])
}

/// Draws a mesh with the texture "tile" plus the uniform "Glow".
pub fn tiles(gpu: &Gpu) -> Result<Program> {
    gpu.program(&[shader!("faults/mesh.vert"), shader!("faults/tiles.frag")])
}

pub fn small() -> ImageDesc {
    ImageDesc::new(RGBA, [4, 4])
}

/// The colour that is stored as these bytes.
pub fn color(bytes: [u8; 4]) -> [f32; 4] {
    bytes.map(|byte| f32::from(byte) / 255.0)
}

pub fn paint(pass: &mut Pass, bytes: [u8; 4]) -> Result<()> {
    pass.push(&color(bytes))?;
    pass.draw(0..3, 0..1)
}

#[track_caller]
pub fn assert_filled(gpu: &Gpu, image: &Image, layer: u32, expected: [u8; 4]) {
    let texels = gpu.read(image.layer(layer)).unwrap();
    assert_eq!(texels, expected.repeat(texels.len() / 4));
}

/// A count that an environment variable can raise for a longer run.
pub fn count_from(variable: &str, default: u64) -> u64 {
    std::env::var(variable).map_or(default, |text| text.parse().expect(variable))
}
