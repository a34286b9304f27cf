//! Three discs of light add up to white. Writes `headless.png` in the current folder.

use scumble::{Attachment, Blend, Format, Frame, Gpu, GpuDesc, Image, ImageDesc, Pass, PassDesc};

const VERTEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/disc.vert.spv"));
const FRAGMENT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/disc.frag.spv"));
const SIZE: u32 = 512;

/// The push constants of each disc: colour, centre and radius.
const DISCS: [[f32; 7]; 3] = [
    [1.0, 0.0, 0.0, 1.0, 0.0, -0.3, 0.55],
    [0.0, 1.0, 0.0, 1.0, -0.32, 0.25, 0.55],
    [0.0, 0.0, 1.0, 1.0, 0.32, 0.25, 0.55],
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let canvas: Image = gpu.image(&ImageDesc::new(Format::R8G8B8A8_SRGB, [SIZE, SIZE]))?;
    let program: scumble::Program = gpu.program(&[VERTEX, FRAGMENT])?;

    let mut frame: Frame = gpu.frame()?;
    let night: Attachment = Attachment::new(&canvas).clear([0.01, 0.01, 0.02, 1.0]);
    let mut pass: Pass = frame.pass(&PassDesc::new("discs").color(night))?;
    pass.program(&program);
    pass.blend(Blend::ADDITIVE);
    for disc in &DISCS {
        pass.push(disc)?;
        pass.draw(0..6, 0..1)?;
    }
    pass.end();
    frame.submit()?;

    let mut png = png::Encoder::new(std::fs::File::create("headless.png")?, SIZE, SIZE);
    png.set_color(png::ColorType::Rgba);
    png.write_header()?.write_image_data(&gpu.read(&canvas)?)?;
    println!("{} drew headless.png", gpu.info().name);
    Ok(())
}
