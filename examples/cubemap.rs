//! Each frame draws the scene into the six faces of a cube map, which a mirror ball then reflects.

mod common;

use std::f32::consts::FRAC_PI_2;

use common::stage::{Camera, Stage, depth_buffer};
use common::{Fitted, easel::Easel, program};
use glam::{Mat4, Vec3, Vec4, vec3};
use scumble::window::{self, WindowDesc};
use scumble::{Attachment, Blend, Format, Gpu, GpuDesc, Image, ImageDesc, Pass, PassDesc};
use scumble::{Program, Result};

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
const FACE: [u32; 2] = [256, 256];
/// Each face's name, the way that it looks, and the way that its rows run.
const FACES: [(&str, Vec3, Vec3); 6] = [
    ("+X", Vec3::X, Vec3::NEG_Y),
    ("-X", Vec3::NEG_X, Vec3::NEG_Y),
    ("+Y", Vec3::Y, Vec3::Z),
    ("-Y", Vec3::NEG_Y, Vec3::NEG_Z),
    ("+Z", Vec3::Z, Vec3::NEG_Y),
    ("-Z", Vec3::NEG_Z, Vec3::NEG_Y),
];

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let (stage, mut easel): (Stage, Easel) = (Stage::new(&gpu)?, Easel::new(&gpu)?);
    let mirror: Program = program!(gpu, "solid.vert", "mirror.frag")?;
    let cube: Image = gpu.image(
        &ImageDesc::new(Format::R8G8B8A8_SRGB, FACE)
            .cube()
            .name("cube"),
    )?;
    let (mut face_depth, mut depth): (Fitted, Fitted) = (depth_buffer(1), depth_buffer(1));

    window::run(&gpu, &WindowDesc::new("cubemap"), |frame, tick| {
        let (size, time): ([u32; 2], f32) = (tick.image().desc().size, tick.time().as_secs_f32());
        let draw_scene = |pass: &mut Pass, camera: Camera| {
            stage.begin(pass, &[camera; 2])?;
            stage.draw_ring(pass, time, 2.7, 0.42)
        };

        let far: Attachment = Attachment::new(face_depth.at(&gpu, FACE)?)
            .clear(1.0)
            .discard();
        for ((name, ahead, down), layer) in FACES.into_iter().zip(0..) {
            let face = PassDesc::new(name).color(cube.layer(layer)).depth(far);
            let lens: Mat4 = Mat4::perspective_rh(FRAC_PI_2, 1.0, 0.5, 30.0);
            let camera: Camera = Camera::new(lens, Mat4::look_to_rh(Vec3::ZERO, ahead, down));
            draw_scene(&mut frame.pass(&face)?, camera)?;
        }

        let scene = PassDesc::new("scene")
            .color(Attachment::new(tick.image()).clear(BLACK))
            .depth(Attachment::new(depth.at(&gpu, size)?).clear(1.0));
        let mut pass: Pass = frame.pass(&scene.samples(4))?;
        let camera: Camera = Camera::at(vec3(0.0, 2.0, 6.8), size);
        draw_scene(&mut pass, camera)?;
        pass.program(&mirror);
        pass.uniform("Cameras", &[camera; 2])?;
        pass.bind("surroundings", &cube)?;
        stage.ball.draw(
            &mut pass,
            Mat4::from_scale(Vec3::splat(1.6)),
            Vec4::splat(0.9),
        )?;

        let side: f32 = size[1] as f32 / 6.0;
        for ((name, ..), layer) in FACES.into_iter().zip(0u32..) {
            let top: f32 = layer as f32 * side;
            easel.picture(
                &mut pass,
                cube.layer(layer),
                [0.0, top, side, side],
                Blend::OFF,
            )?;
            easel.label(&mut pass, name, [12.0, top + 5.0], 1.0)?;
        }
        Ok(())
    })
}
