//! A pass file on a device: its images and programs, ready to draw and to read back.

mod blocks;
mod font;
mod images;
mod inputs;
mod outputs;
mod programs;
mod record;
mod shapes;
mod texels;

use std::ops::Range;
use std::path::PathBuf;

use scumble::{Buffer, Frame, Gpu, Image, Program, Subresource};

use crate::failure::{InFile, Result};
use crate::output;
use crate::passfile::{Draw, Paint, Part, PassFile, PassSpec, Probe, Step};
use crate::picture::{self, FileKind, Picture};
use inputs::Inputs;
use programs::Programs;
use shapes::Vertex;
pub use texels::Converted;

pub struct Scene {
    pub file: PassFile,
    /// One for each of the file's.
    pub images: Vec<Image>,
    gpu: Gpu,
    picture_budget: u64,
    /// The vertices of all shapes, if there are any.
    shapes: Option<Buffer>,
    /// For each of the file's steps, one for each of its draws.
    draws: Vec<Vec<Prepared>>,
}

/// What a draw needs beyond its description.
struct Prepared {
    /// A clear has none.
    program: Option<Program>,
    /// Of the scene's shapes, or of the user's vertex shader.
    vertices: Range<u32>,
    inputs: Inputs,
}

/// What a probe found.
pub struct Reading {
    pub value: Vec<f64>,
    /// The difference from what was expected, in words, if it is too large.
    pub miss: Option<String>,
}

impl Scene {
    /// Makes the file's images and programs, and prints its warnings. No picture may take more
    /// than `picture_budget` bytes of host memory. Every other file that was looked for is added
    /// to `sources`, on failure too.
    pub fn new(
        gpu: &Gpu,
        file: PassFile,
        picture_budget: u64,
        sources: &mut Vec<PathBuf>,
    ) -> Result<Self> {
        for (place, warning) in file.warnings.in_order() {
            output::warning(file.remark(place, warning));
        }
        let pictures = file.images.iter().flat_map(|image| &image.files);
        sources.extend(pictures.map(|(_, path)| path.clone()));
        let images: Vec<Image> = (file.images.iter())
            .map(|spec| images::make(gpu, &file, spec, picture_budget))
            .collect::<Result<_>>()?;

        let mut programs = Programs::new(gpu, &file, sources);
        let mut vertices: Vec<Vertex> = Vec::new();
        let mut draws: Vec<Vec<Prepared>> = Vec::new();
        for step in &file.steps {
            let mut prepared: Vec<Prepared> = Vec::new();
            if let Step::Draw(pass) = step {
                for draw in &pass.draws {
                    let made: Result<Prepared> =
                        prepare(&mut programs, &images, pass, draw, &mut vertices);
                    prepared.push(made.map_err(|error| file.locate(draw.place, error))?);
                }
            }
            draws.push(prepared);
        }
        let upload = || gpu.buffer_with("shapes", &vertices).in_file(&file.path);
        Ok(Self {
            shapes: (!vertices.is_empty()).then(upload).transpose()?,
            gpu: gpu.clone(),
            file,
            images,
            picture_budget,
            draws,
        })
    }

    /// Runs the passes, over whatever the images hold now.
    pub fn draw(&self) -> Result<()> {
        let mut frame: Frame = self.gpu.frame()?;
        for (step, prepared) in self.file.steps.iter().zip(&self.draws) {
            self.record(&mut frame, step, prepared)?;
        }
        frame.submit().in_file(&self.file.path)?;
        Ok(())
    }

    pub fn probe(&self, probe: &Probe) -> Result<Reading> {
        let value: Vec<f64> = self.stored(probe.part, probe.at)?;
        let is_near = |(&found, &wanted): (&f64, &f64)| {
            found == wanted
                || (found - wanted).abs() <= probe.tolerance
                || found.is_nan() && wanted.is_nan()
        };
        let missed = |expect: &&Vec<f64>| !value.iter().zip(*expect).all(is_near);
        let miss: Option<String> = probe.expect.as_ref().filter(missed).map(|expect| {
            let image: &Image = &self.images[probe.part.image];
            let (found, wanted): (String, String) = (listed(&value), listed(expect));
            format!("{image} holds {found} at {:?}; expected {wanted}", probe.at)
        });
        Ok(Reading { value, miss })
    }

    /// One number for each channel of a texel.
    pub fn stored(&self, part: Part, [x, y]: [u32; 2]) -> Result<Vec<f64>> {
        let format: scumble::FormatInfo = self.file.images[part.image].format;
        let texel: scumble::Result<Vec<u8>> =
            self.gpu.read(self.one_layer(part).rect([x, y, 1, 1]));
        let stored: scumble::Result<[f64; 4]> = texel.and_then(|texel| format.stored(&texel));
        let stored: [f64; 4] = stored.map_err(|error| self.file.locate(part.place, error))?;
        let has = |&channel: &usize| format.channels().bits() >> channel & 1 != 0;
        Ok((0..4).filter(has).map(|channel| stored[channel]).collect())
    }

    /// Reads one layer of one level back, as it would be saved.
    pub fn picture(&self, part: Part, kind: FileKind) -> Result<Converted<Picture>> {
        let desc: &scumble::ImageDesc = self.images[part.image].desc();
        let format: scumble::FormatInfo = self.file.images[part.image].format;
        let size: [u32; 2] = desc.size_at(part.level.unwrap_or(0));
        let read = || -> Result<Converted<Picture>> {
            let pixel_bytes: u64 = texels::pixel_bytes(format, kind);
            picture::check_budget(size.map(u64::from), pixel_bytes, self.picture_budget)?;
            let bytes: Vec<u8> = self.gpu.read(self.one_layer(part))?;
            Ok(texels::to_picture(bytes, format, size, desc.opaque, kind)?)
        };
        read().map_err(|error| self.file.locate(part.place, error))
    }

    /// What the file leaves unsaid stays so, for the engine to fill in by use.
    fn subresource(&self, part: Part) -> Subresource<'_> {
        let whole = Subresource::from(&self.images[part.image]);
        let level: Subresource<'_> = part.level.map_or(whole, |level| whole.level(level));
        part.layer.map_or(level, |layer| level.layer(layer))
    }

    fn one_layer(&self, part: Part) -> Subresource<'_> {
        let level: Subresource<'_> = self.images[part.image].level(part.level.unwrap_or(0));
        level.layer(part.layer.unwrap_or(0))
    }
}

fn prepare(
    programs: &mut Programs<'_>,
    images: &[Image],
    pass: &PassSpec,
    draw: &Draw,
    vertices: &mut Vec<Vertex>,
) -> Result<Prepared> {
    let (program, inputs): (Option<Program>, Inputs) = programs.for_draw(pass, draw)?;
    let vertices: Range<u32> = match &draw.paint {
        Paint::Clear { .. } => 0..0,
        Paint::Own(shaders) if shaders.has_vertex_stage() => {
            0..shaders.vertices.or(inputs.vertex_count).unwrap_or(3)
        }
        _ => {
            let first: Part = pass.first_target();
            let size: [u32; 2] = images[first.image].desc().size_at(first.level.unwrap_or(0));
            shapes::append(vertices, &draw.shape, draw.z, size)?
        }
    };
    Ok(Prepared {
        program,
        vertices,
        inputs,
    })
}

/// `[1, 0.5]`, with no more digits than a 32-bit float has.
pub fn listed(numbers: &[f64]) -> String {
    let spell = |&number: &f64| match number.fract() == 0.0 {
        true => number.to_string(),
        false => (number as f32).to_string(),
    };
    let spelled: Vec<String> = numbers.iter().map(spell).collect();
    format!("[{}]", spelled.join(", "))
}
