//! Resources, programs, drawing and the pipeline cache, on a real driver under validation.

#[path = "../support/mod.rs"]
mod support;

mod bindings;
mod cache;
mod cache_file;
mod device;
mod geometry;
mod programs;
mod rebinding;
mod resources;

use scumble::*;

const RGBA: Format = Format::R8G8B8A8_UNORM;
const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];

fn canvas(gpu: &Gpu, size: [u32; 2]) -> Image {
    gpu.image(&ImageDesc::new(RGBA, size).name("canvas"))
        .unwrap()
}

/// A program that runs this fragment shader over the whole target.
fn covering(gpu: &Gpu, fragment: &[u8]) -> Program {
    gpu.program(&[shader!("gpu/cover.vert"), fragment]).unwrap()
}

/// Fills the target with the pushed colour.
fn paint(gpu: &Gpu) -> Program {
    covering(gpu, shader!("gpu/color.frag"))
}

fn run(gpu: &Gpu, desc: &PassDesc, record: impl FnOnce(&mut Pass) -> Result<()>) {
    let mut frame = gpu.frame().unwrap();
    record(&mut frame.pass(desc).unwrap()).unwrap();
    frame.submit().unwrap();
}

/// The texels that one pass leaves in a new, zeroed image.
fn drawn(gpu: &Gpu, size: [u32; 2], record: impl FnOnce(&mut Pass) -> Result<()>) -> Vec<u8> {
    let target = canvas(gpu, size);
    run(gpu, &PassDesc::new("test").color(&target), record);
    gpu.read(&target).unwrap()
}

fn cover(pass: &mut Pass) -> Result<()> {
    pass.draw(0..3, 0..1)
}
