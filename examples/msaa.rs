//! One flower, three times, magnified. Multisampling smooths the rays, whose edges are geometry.
//! The petals are cut out by their alpha, and only alpha-to-coverage smooths those.

mod common;

use common::{easel::Easel, program};
use scumble::window::{self, WindowDesc};
use scumble::{Attachment, Blend, BlendState, Format, Gpu, GpuDesc, Image, ImageDesc, Pass};
use scumble::{PassDesc, Program, Result};

const NIGHT: [f32; 4] = [0.006, 0.008, 0.02, 1.0];
/// Each panel's label, its samples, and whether alpha becomes coverage.
const PANELS: [(&str, u32, bool); 3] = [
    ("1x", 1, false),
    ("4x", 4, false),
    ("4x, alpha-to-coverage", 4, true),
];

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let flower: Program = program!(gpu, "flower.vert", "flower.frag")?;
    let panels: Image = gpu.image(&ImageDesc::new(Format::R8G8B8A8_SRGB, [120, 120]).layers(3))?;
    let mut easel: Easel = Easel::new(&gpu)?;

    let desc: WindowDesc = WindowDesc::new("msaa").size([1080, 420]);
    window::run(&gpu, &desc, |frame, tick| {
        for ((name, samples, to_coverage), layer) in PANELS.into_iter().zip(0..) {
            // The multisampled image comes from a pool, and is resolved into this layer.
            let panel: Attachment = Attachment::new(panels.layer(layer)).clear(NIGHT);
            let mut pass: Pass = frame.pass(&PassDesc::new(name).color(panel).samples(samples))?;
            pass.program(&flower);
            pass.blend(BlendState::all(Blend::OFF).with_alpha_to_coverage(to_coverage));
            pass.push(&[tick.time().as_secs_f32().to_bits(), u32::from(!to_coverage)])?;
            pass.draw(0..6, 0..54)?;
        }

        let wall: Attachment = Attachment::new(tick.image()).clear(NIGHT);
        let mut pass: Pass = frame.pass(&PassDesc::new("panels").color(wall))?;
        let [width, height]: [f32; 2] = pass.size().map(|length| length as f32);
        let side: f32 = (width / 3.0).min(height * 6.0 / 7.0);
        let top: f32 = ((height - side) / 4.0).round();
        for ((name, ..), layer) in PANELS.into_iter().zip(0u32..) {
            let middle: f32 = width * (layer as f32 + 0.5) / 3.0;
            let rect: [f32; 4] = [middle - side / 2.0, top, side, side];
            easel.picture(
                &mut pass,
                (panels.layer(layer), &easel.nearest),
                rect,
                Blend::OFF,
            )?;
            easel.label(&mut pass, name, [middle, top + side + 10.0], 2.0)?;
        }
        Ok(())
    })
}
