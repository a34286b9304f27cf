//! One picture, fitted into the window.

use scumble::{Filter, Format, Frame, Gpu, Image, ImageDesc, Pass, PassDesc, Program};
use scumble::{Sampler, SamplerDesc};

use crate::failure::Result;
use crate::picture::{Channels, Picture};

const VERTEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/engine/cover.vert.spv"));
const FRAGMENT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/command/view.frag.spv"));
/// The most that the window takes when it opens, and the least.
const ROOM: [u32; 2] = [1280, 800];
const LEAST_SIDE: u32 = 240;

pub struct Screen {
    gpu: Gpu,
    program: Program,
    nearest: Sampler,
    picture: Image,
}

impl Screen {
    /// It starts with a transparent picture.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            program: gpu.program(&[VERTEX, FRAGMENT])?,
            nearest: gpu.sampler(&SamplerDesc::default().filter(Filter::Nearest))?,
            picture: gpu.image(&shape([1, 1]))?,
        })
    }

    pub fn show(&mut self, picture: Picture) -> Result<()> {
        let image: Image = self.gpu.image(&shape(picture.size))?;
        let bytes: Vec<u8> = match picture.channels {
            Channels::Eight(bytes) => bytes,
            _ => (0..picture.pixel_count())
                .flat_map(|index| picture.pixel(index).map(|it| (it * 255.0).round() as u8))
                .collect(),
        };
        self.gpu.write(&image, &bytes)?;
        self.picture = image;
        Ok(())
    }

    pub fn window_size(&self) -> [u32; 2] {
        let (size, _) = self.fit(ROOM);
        size.map(|length| (length as u32).max(LEAST_SIDE))
    }

    pub fn draw(&self, frame: &mut Frame, window: &Image) -> Result<()> {
        let mut pass: Pass<'_> = frame.pass(&PassDesc::new("view").color(window))?;
        let (size, zoom): ([f32; 2], f32) = self.fit(pass.size());
        let corner: [f32; 2] = [0, 1].map(|i| ((pass.size()[i] as f32 - size[i]) / 2.0).floor());
        pass.program(&self.program);
        match zoom < 1.0 {
            true => pass.bind("picture", &self.picture)?,
            false => pass.bind("picture", (&self.picture, &self.nearest))?,
        }
        pass.push(&[corner, size])?;
        Ok(pass.draw(0..3, 0..1)?)
    }

    /// The picture's size within `room`, and its zoom. A zoom above 1 is whole, so that all texels
    /// are alike.
    fn fit(&self, room: [u32; 2]) -> ([f32; 2], f32) {
        let size: [f32; 2] = self.picture.desc().size.map(|length| length as f32);
        let most: f32 = (room[0] as f32 / size[0]).min(room[1] as f32 / size[1]);
        let zoom: f32 = if most < 1.0 { most } else { most.floor() };
        (size.map(|length| (length * zoom).max(1.0)), zoom)
    }
}

fn shape(size: [u32; 2]) -> ImageDesc {
    ImageDesc::new(Format::R8G8B8A8_UNORM, size).name("shown")
}
