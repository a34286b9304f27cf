//! A sky, two shapes and a camera.

use std::f32::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Quat, Vec3, Vec4, vec3};
use scumble::{Buffer, Compare, Format, Gpu, ImageDesc, IndexType, Pass, Program, Raster, Result};

use super::{Fitted, program};

pub const GOLD: Vec4 = Vec4::new(1.0, 0.6, 0.15, 1.0);

/// Laid out as in `camera.glsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Camera {
    clip_from_world: Mat4,
    world_from_clip: Mat4,
    eye: Vec4,
}

impl Camera {
    pub fn new(projection: Mat4, view: Mat4) -> Self {
        Self {
            clip_from_world: projection * view,
            world_from_clip: (projection * view).inverse(),
            eye: view.inverse().w_axis,
        }
    }

    /// Looks at the origin, for a target of this size.
    pub fn at(eye: Vec3, [width, height]: [u32; 2]) -> Self {
        let lens: Mat4 = Mat4::perspective_rh(0.75, width as f32 / height as f32, 0.5, 30.0);
        // Vulkan's y points down.
        let flip: Mat4 = Mat4::from_scale(vec3(1.0, -1.0, 1.0));
        Self::new(flip * lens, Mat4::look_at_rh(eye, Vec3::ZERO, Vec3::Y))
    }
}

/// The push constants of `solid.vert`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Solid(Mat4, Vec4);

pub struct Mesh {
    vertices: Buffer,
    indices: Buffer,
}

impl Mesh {
    /// A grid whose positions and normals `surface` gives, for two numbers from 0 to 1.
    fn new(
        gpu: &Gpu,
        [rows, columns]: [u16; 2],
        surface: fn(f32, f32) -> [Vec3; 2],
    ) -> Result<Self> {
        let (mut vertices, mut indices): (Vec<[Vec3; 2]>, Vec<u16>) = (Vec::new(), Vec::new());
        for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |it| (row, it))) {
            let (here, below) = (vertices.len() as u16, vertices.len() as u16 + columns + 1);
            vertices.push(surface(
                row as f32 / rows as f32,
                column as f32 / columns as f32,
            ));
            if row < rows && column < columns {
                indices.extend([here, below, here + 1, here + 1, below, below + 1]);
            }
        }
        Ok(Self {
            vertices: gpu.buffer_with("vertices", &vertices)?,
            indices: gpu.buffer_with("indices", &indices)?,
        })
    }

    /// Draws it with a program that starts with `solid.vert`.
    pub fn draw(&self, pass: &mut Pass, place: Mat4, color: Vec4) -> Result<()> {
        pass.vertex_buffer(0, &self.vertices)?;
        pass.index_buffer(&self.indices, IndexType::U16)?;
        pass.push(&Solid(place, color))?;
        pass.draw_indexed(0..self.indices.size() as u32 / 2, 0, 0..1)
    }
}

pub struct Stage {
    sky: Program,
    solid: Program,
    pub ball: Mesh,
    pub knot: Mesh,
}

impl Stage {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            sky: program!(gpu, "sky.vert", "sky.frag")?,
            solid: program!(gpu, "solid.vert", "solid.frag")?,
            ball: Mesh::new(gpu, [24, 48], ball)?,
            knot: Mesh::new(gpu, [144, 16], knot)?,
        })
    }

    /// Draws the sky, and leaves the pass ready for solid meshes. Each view has its camera.
    pub fn begin(&self, pass: &mut Pass, cameras: &[Camera; 2]) -> Result<()> {
        pass.program(&self.sky);
        pass.uniform("Cameras", cameras)?;
        pass.draw(0..3, 0..1)?;
        pass.program(&self.solid);
        pass.raster(Raster::new().depth(Compare::Less, true));
        pass.uniform("Cameras", cameras)
    }

    /// Draws balls of every hue that circle the origin.
    pub fn draw_ring(&self, pass: &mut Pass, time: f32, radius: f32, size: f32) -> Result<()> {
        (0..9).try_for_each(|index| {
            let turn: f32 = TAU * index as f32 / 9.0;
            let lift: f32 = 0.5 * (2.0 * turn + 0.7 * time).sin();
            let center: Vec3 = Quat::from_rotation_y(turn + 0.25 * time) * vec3(radius, lift, 0.0);
            let place: Mat4 = Mat4::from_translation(center) * Mat4::from_scale(Vec3::splat(size));
            let hue: Vec3 = (vec3(0.0, 1.0, 2.0) * TAU / 3.0 + turn).map(f32::cos) * 0.5 + 0.5;
            self.ball.draw(pass, place, (hue * hue).extend(0.35))
        })
    }
}

/// A depth buffer with a layer for each view.
pub fn depth_buffer(views: u32) -> Fitted {
    let desc = ImageDesc::new(Format::D16_UNORM, [1, 1]).layers(views);
    Fitted::new(desc.renderbuffer().name("depth"))
}

fn ball(down: f32, around: f32) -> [Vec3; 2] {
    [Quat::from_rotation_y(TAU * around) * Quat::from_rotation_x(PI * down) * Vec3::Y; 2]
}

fn knot(along: f32, around: f32) -> [Vec3; 2] {
    let path = |t: f32| {
        let (sin, cos): (f32, f32) = (3.0 * TAU * t).sin_cos();
        Quat::from_rotation_z(2.0 * TAU * t) * vec3(0.9 + 0.42 * cos, 0.0, 0.5 * sin)
    };
    let ahead: Vec3 = (path(along + 0.001) - path(along - 0.001)).normalize();
    let normal: Vec3 =
        Quat::from_axis_angle(ahead, TAU * around) * ahead.cross(Vec3::Z).normalize();
    [path(along) + 0.25 * normal, normal]
}
