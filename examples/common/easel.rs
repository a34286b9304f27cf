//! Putting pictures and labels into a pass.

#[path = "../../cli/scene/font.rs"]
mod font;

use std::collections::HashMap;

use scumble::{Bindable, Blend, Filter, Format, Gpu, Image, ImageDesc, Pass, Program, Raster};
use scumble::{Result, Sampler, SamplerDesc};

use super::program;

pub struct Easel {
    gpu: Gpu,
    program: Program,
    labels: HashMap<String, Image>,
    /// Shows each texel as a square.
    pub nearest: Sampler,
}

impl Easel {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            gpu: gpu.clone(),
            program: program!(gpu, "viewport.vert", "picture.frag")?,
            labels: HashMap::new(),
            nearest: gpu.sampler(&SamplerDesc::default().filter(Filter::Nearest))?,
        })
    }

    /// Stretches a picture over `[x, y, width, height]`.
    pub fn picture<'a>(
        &self,
        pass: &mut Pass,
        picture: impl Into<Bindable<'a>>,
        rect: [f32; 4],
        blend: Blend,
    ) -> Result<()> {
        pass.program(&self.program);
        pass.raster(Raster::new());
        pass.blend(blend);
        pass.viewport(rect, 0.0..1.0)?;
        pass.bind("picture", picture)?;
        pass.draw(0..3, 0..1)
    }

    /// Writes a line that hangs by its middle from `[x, y]`, with `scale` pixels to a dot.
    pub fn label(
        &mut self,
        pass: &mut Pass,
        text: &str,
        [x, y]: [f32; 2],
        scale: f32,
    ) -> Result<()> {
        if !self.labels.contains_key(text) {
            self.labels.insert(text.to_owned(), self.letter(text)?);
        }
        let image: &Image = &self.labels[text];
        let [width, height]: [f32; 2] = image.desc().size.map(|dots| dots as f32 * scale);
        let rect: [f32; 4] = [(x - width / 2.0).round(), y.round(), width, height];
        self.picture(pass, (image, &self.nearest), rect, Blend::PREMULTIPLIED)
    }

    fn letter(&self, text: &str) -> Result<Image> {
        let ends = font::lay_out(text).map(|([left, _], glyph)| left + glyph.width);
        let size @ [width, height]: [u32; 2] = [ends.max().unwrap_or(1), font::ROWS as u32];
        let mut texels: Vec<[u8; 4]> = vec![[0; 4]; (width * height) as usize];
        for ([left, _], glyph) in font::lay_out(text) {
            for dot in (0..u64::BITS).filter(|dot| glyph.dots >> dot & 1 != 0) {
                texels[(dot / 5 * width + left + dot % 5) as usize] = [230, 230, 240, 255];
            }
        }
        let image: Image =
            (self.gpu).image(&ImageDesc::new(Format::R8G8B8A8_UNORM, size).name(text))?;
        self.gpu.write(&image, &texels)?;
        Ok(image)
    }
}
