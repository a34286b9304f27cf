//! Weighted blended order-independent transparency (McGuire and Bavoil, 2013). The glass is never
//! sorted: one attachment sums its colours, and another multiplies what it lets through.

mod common;

use common::stage::{Camera, GOLD, Stage, depth_buffer};
use common::{Fitted, program};
use glam::{Mat4, vec3};
use scumble::window::{self, WindowDesc};
use scumble::{Attachment, Blend, BlendState, Compare, Equation, Factor, Format, Gpu, GpuDesc};
use scumble::{Image, ImageDesc, Op, Pass, PassDesc, Program, Raster, Result};

const DIM: Blend = Blend::new(Equation::new(
    Factor::Zero,
    Factor::OneMinusSrcColor,
    Op::Add,
));

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let stage: Stage = Stage::new(&gpu)?;
    let glass: Program = program!(gpu, "solid.vert", "glass.frag")?;
    let mean: Program = program!(gpu, "viewport.vert", "glass_mean.frag")?;
    let fitted =
        |name: &str, format: Format| Fitted::new(ImageDesc::new(format, [1, 1]).name(name));
    let mut sum: Fitted = fitted("sum", Format::R16G16B16A16_SFLOAT);
    let mut clarity: Fitted = fitted("clarity", Format::R16_SFLOAT);
    let mut depth: Fitted = depth_buffer(1);

    window::run(&gpu, &WindowDesc::new("transparency"), |frame, tick| {
        let (size, time): ([u32; 2], f32) = (tick.image().desc().size, tick.time().as_secs_f32());
        let (sum, clarity): (&Image, &Image) = (sum.at(&gpu, size)?, clarity.at(&gpu, size)?);
        let depth: Attachment = Attachment::new(depth.at(&gpu, size)?);
        let cameras: [Camera; 2] = [Camera::at(vec3(0.0, 1.7, 6.6), size); 2];

        let solids = PassDesc::new("solids").color(tick.image());
        let mut pass: Pass = frame.pass(&solids.depth(depth.clear(1.0)))?;
        stage.begin(&mut pass, &cameras)?;
        stage
            .knot
            .draw(&mut pass, Mat4::from_rotation_y(-0.2 * time), GOLD)?;
        pass.end();

        let layers = PassDesc::new("glass")
            .color(Attachment::new(sum).clear([0.0; 4]))
            .color(Attachment::new(clarity).clear([1.0; 4]))
            .depth(depth.discard());
        let mut pass: Pass = frame.pass(&layers)?;
        pass.program(&glass);
        pass.uniform("Cameras", &cameras)?;
        pass.blend(BlendState::each(&[Blend::ADDITIVE, DIM])?);
        // Solids hide glass, but glass hides nothing.
        pass.raster(Raster::new().depth(Compare::Less, false));
        stage.draw_ring(&mut pass, time, 2.2, 0.85)?;
        pass.end();

        let mut pass: Pass = frame.pass(&PassDesc::new("mean").color(tick.image()))?;
        pass.program(&mean);
        pass.bind("sum", sum)?;
        pass.bind("clarity", clarity)?;
        pass.blend(Blend::ALPHA);
        pass.draw(0..3, 0..1)
    })
}
