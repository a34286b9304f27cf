//! Both eyes in one multisampled pass. Each draw is recorded once, and the vertex shader picks its
//! camera by `gl_ViewIndex`.

mod common;

use common::stage::{Camera, GOLD, Stage, depth_buffer};
use common::{Fitted, easel::Easel};
use glam::{Mat4, vec3};
use scumble::window::{self, WindowDesc};
use scumble::{Attachment, Blend, Format, Gpu, GpuDesc, Image, ImageDesc, Pass, PassDesc, Result};

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let (stage, mut easel): (Stage, Easel) = (Stage::new(&gpu)?, Easel::new(&gpu)?);
    let mut eyes = Fitted::new(
        ImageDesc::new(Format::R8G8B8A8_SRGB, [1, 1])
            .layers(2)
            .name("eyes"),
    );
    let mut depth: Fitted = depth_buffer(2);

    window::run(&gpu, &WindowDesc::new("stereo"), |frame, tick| {
        let [width, height]: [u32; 2] = tick.image().desc().size;
        let (size, time): ([u32; 2], f32) =
            ([width.div_ceil(2), height], tick.time().as_secs_f32());
        let eyes: &Image = eyes.at(&gpu, size)?;

        let both = PassDesc::new("eyes")
            .color(Attachment::new(eyes).clear(BLACK))
            .depth(Attachment::new(depth.at(&gpu, size)?).clear(1.0))
            .samples(4)
            .views(2);
        let mut pass: Pass = frame.pass(&both)?;
        stage.begin(
            &mut pass,
            &[-0.3, 0.3].map(|x| Camera::at(vec3(x, 1.8, 7.8), size)),
        )?;
        stage
            .knot
            .draw(&mut pass, Mat4::from_rotation_y(-0.2 * time), GOLD)?;
        stage.draw_ring(&mut pass, time, 2.2, 0.3)?;
        pass.end();

        let mut pass: Pass = frame.pass(&PassDesc::new("side by side").color(tick.image()))?;
        let [width, height]: [f32; 2] = size.map(|length| length as f32);
        for (name, layer) in [("left eye", 0), ("right eye", 1)] {
            let left: f32 = layer as f32 * width;
            easel.picture(
                &mut pass,
                eyes.layer(layer),
                [left, 0.0, width, height],
                Blend::OFF,
            )?;
            easel.label(&mut pass, name, [left + width / 2.0, height - 36.0], 2.0)?;
        }
        Ok(())
    })
}
