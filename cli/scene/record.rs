//! Recording a scene's passes into a frame.

use std::ops::Range;

use scumble::{Attachment, Clear, Error, ErrorKind, Frame, ImageDesc, Pass, PassDesc};

use super::inputs::{Bound, Inputs};
use super::shapes::QUAD_VERTICES;
use super::{Prepared, Scene, font};
use crate::failure::Result;
use crate::passfile::{Color, Draw, Paint, PassSpec, Place, Shape, State, Step, Target, Texture};

const EVERYWHERE: [u32; 4] = [0, 0, u32::MAX, u32::MAX];
/// The glyph of a circle.
const ONE_DOT: u64 = 1;

/// Where `shaders/command/solid.frag` takes its constants: a set that is seldom the user's.
const PAINT_BINDING: (u32, u32) = (3, 0);

/// The constants of `shaders/command/paint.glsl`.
#[derive(Clone, Copy, Default)]
struct PaintConstants {
    color: Color,
    color1: Color,
    glyph: u64,
    integer_slots: u32,
    views: u32,
    slice: f32,
}

impl PaintConstants {
    fn words(self) -> [u32; 17] {
        let floats = |color: Color| color.map(|channel| (channel as f32).to_bits());
        let whole: [u32; 4] = self.color.map(|channel| channel as i64 as u32);
        let [low, high]: [u32; 2] = [self.glyph as u32, (self.glyph >> 32) as u32];
        let last: [u32; 4] = [low, high, self.integer_slots, self.views];
        let rows: [[u32; 4]; 4] = [floats(self.color), whole, floats(self.color1), last];
        let mut words: [u32; 17] = [self.slice.to_bits(); 17];
        words[..16].copy_from_slice(rows.as_flattened());
        words
    }
}

impl Scene {
    pub(super) fn record(
        &self,
        frame: &mut Frame,
        step: &Step,
        prepared: &[Prepared],
    ) -> Result<()> {
        let spec: &PassSpec = match step {
            Step::Draw(spec) => spec,
            Step::Composite(it) => {
                let done: scumble::Result<()> = frame.composite(
                    self.one_layer(it.source),
                    self.one_layer(it.target),
                    it.mode,
                );
                return done.map_err(|error| self.file.locate(it.place, error));
            }
        };
        let begun: scumble::Result<Pass<'_>> = frame.pass(&self.describe(spec));
        let mut pass: Pass<'_> =
            begun.map_err(|error| self.file.locate(place_at_fault(spec, &error), error))?;
        for (draw, prepared) in spec.draws.iter().zip(prepared) {
            let drawn: scumble::Result<()> = self.record_draw(&mut pass, spec, draw, prepared);
            drawn.map_err(|error| self.file.locate(draw.place, error))?;
        }
        Ok(())
    }

    fn describe<'a>(&'a self, spec: &'a PassSpec) -> PassDesc<'a> {
        let mut desc: PassDesc<'a> = PassDesc::new(&spec.name)
            .views(spec.views.unwrap_or(1))
            .layers(spec.layers.unwrap_or(1));
        if let Some(samples) = spec.samples {
            desc = desc.samples(samples);
        }
        if let Some(depth) = &spec.depth {
            desc = desc.depth(self.attachment(depth));
        }
        let colors = spec.colors.iter().map(|color| self.attachment(color));
        colors.fold(desc, PassDesc::color)
    }

    fn attachment(&self, target: &Target) -> Attachment<'_> {
        let mut attachment: Attachment<'_> = Attachment::new(self.subresource(target.part));
        if let Some(value) = target.clear {
            attachment = attachment.clear(value);
        }
        if let Some(resolve) = target.resolve {
            attachment = attachment.resolve(self.subresource(resolve));
        }
        if target.keep_samples {
            attachment = attachment.keep_samples();
        }
        attachment
    }

    fn record_draw(
        &self,
        pass: &mut Pass<'_>,
        spec: &PassSpec,
        draw: &Draw,
        prepared: &Prepared,
    ) -> scumble::Result<()> {
        let rect: Option<[f32; 4]> = match draw.shape {
            Shape::Rect(rect) => Some(rect),
            _ => None,
        };
        if let Some(program) = &prepared.program {
            pass.program(program);
            set_state(pass, &draw.state)?;
            if let Some(shapes) = &self.shapes {
                pass.vertex_buffer(0, shapes)?;
            }
            self.bind(pass, &prepared.inputs)?;
        }
        let vertices: Range<u32> = prepared.vertices.clone();
        match &draw.paint {
            Paint::Clear { colors, depth } => {
                pass.scissor(rect.map_or(EVERYWHERE, |rect| rect.map(|side| side as u32)));
                self.clear(pass, spec, colors, *depth)
            }
            Paint::Own(shaders) if shaders.has_vertex_stage() => {
                rect.map_or(Ok(()), |rect| pass.viewport(rect, 0.0..1.0))?;
                if let Some(color) = shaders.color {
                    let constants = PaintConstants {
                        color,
                        ..self.usual_paint(spec)
                    };
                    pass.uniform(PAINT_BINDING, &constants.words())?;
                }
                pass.draw(vertices, 0..shaders.instances)
            }
            Paint::Own(shaders) => pass.draw(vertices, 0..spec.layers.unwrap_or(shaders.instances)),
            Paint::BuiltIn {
                colors,
                color1,
                texture,
            } => {
                let constants = PaintConstants {
                    color1: color1.unwrap_or_default(),
                    slice: texture.map_or(Ok(0.0), |texture| self.slice(texture))?,
                    ..self.usual_paint(spec)
                };
                paint(pass, spec, &draw.shape, vertices, colors, constants)
            }
        }
    }

    fn usual_paint(&self, spec: &PassSpec) -> PaintConstants {
        let is_integer = |target: &Target| self.file.images[target.part.image].format.is_integer();
        let integers = spec.colors.iter().map(is_integer).rev();
        PaintConstants {
            integer_slots: integers.fold(0, |bits, bit| bits << 1 | u32::from(bit)),
            views: u32::MAX,
            ..PaintConstants::default()
        }
    }

    fn bind(&self, pass: &mut Pass<'_>, inputs: &Inputs) -> scumble::Result<()> {
        if !inputs.push.is_empty() {
            pass.push(inputs.push.as_slice())?;
        }
        for (buffer, slot) in inputs.vertex_buffers.iter().zip(0u32..) {
            pass.vertex_buffer(slot, buffer)?;
        }
        inputs
            .bound
            .iter()
            .try_for_each(|&(point, ref bound)| match bound {
                Bound::Uniform(bytes) => pass.uniform(point, bytes.as_slice()),
                Bound::Storage(buffer) => pass.bind(point, buffer),
                Bound::Texture(part, None) => pass.bind(point, self.subresource(*part)),
                Bound::Texture(part, Some(sampler)) => {
                    pass.bind(point, (self.subresource(*part), sampler))
                }
                Bound::Sampler(sampler) => pass.bind(point, sampler),
            })
    }

    fn clear(
        &self,
        pass: &mut Pass<'_>,
        spec: &PassSpec,
        colors: &[Clear],
        depth: Option<Clear>,
    ) -> scumble::Result<()> {
        for (slot, &color) in colors.iter().enumerate() {
            pass.clear_color(slot, color)?;
        }
        if let (Some(Clear::DepthStencil(depth, stencil)), Some(target)) = (depth, &spec.depth) {
            let format: scumble::FormatInfo = self.file.images[target.part.image].format;
            if format.has_depth() {
                pass.clear_depth(depth)?;
            }
            if format.has_stencil() {
                pass.clear_stencil(stencil)?;
            }
        }
        Ok(())
    }

    /// The middle of a 3D texture's chosen slice, from 0 to 1.
    fn slice(&self, Texture { part, .. }: Texture) -> scumble::Result<f32> {
        let desc: &ImageDesc = self.images[part.image].desc();
        let (slice, level): (u32, u32) = (part.layer.unwrap_or(0), part.level.unwrap_or(0));
        let slices: u32 = desc.layers_at(level);
        if slice >= slices {
            let message: String = format!(
                "slice {slice} does not fit image {:?}, which has {slices} at level {level}",
                desc.name
            );
            return Err(Error::new(ErrorKind::OutOfRange, message));
        }
        Ok((slice as f32 + 0.5) / slices as f32)
    }
}

/// Sets all state, since no draw inherits any.
fn set_state(pass: &mut Pass<'_>, state: &State) -> scumble::Result<()> {
    pass.blend(state.blend);
    if let Some(constant) = state.constant {
        pass.blend_constant(constant);
    }
    pass.raster(state.raster);
    pass.stencil_reference(state.stencil_reference);
    pass.scissor(state.scissor.unwrap_or(EVERYWHERE));
    let [width, height]: [f32; 2] = pass.size().map(|side| side as f32);
    pass.viewport([0.0, 0.0, width, height], 0.0..1.0)
}

/// Draws a shape in one colour, or once for each view or layer in its own.
fn paint(
    pass: &mut Pass<'_>,
    spec: &PassSpec,
    shape: &Shape,
    vertices: Range<u32>,
    colors: &[Color],
    mut constants: PaintConstants,
) -> scumble::Result<()> {
    for (&color, index) in colors.iter().zip(0u32..) {
        let (views, layers): (u32, Range<u32>) = match (colors.len(), spec.layers) {
            (1, layers) => (u32::MAX, 0..layers.unwrap_or(1)),
            (_, Some(_)) => (u32::MAX, index..index + 1),
            (_, None) => (1 << index, 0..1),
        };
        (constants.color, constants.views) = (color, views);
        let mut draw = |glyph: u64, vertices: Range<u32>| {
            pass.push(&PaintConstants { glyph, ..constants }.words())?;
            pass.draw(vertices, layers.clone())
        };
        if let Shape::Text { text, .. } = shape {
            let quads = vertices.clone().step_by(QUAD_VERTICES as usize);
            for ((_, glyph), first) in font::lay_out(text).zip(quads) {
                draw(glyph.dots, first..first + QUAD_VERTICES)?;
            }
        } else {
            draw(ONE_DOT, vertices.clone())?;
        }
    }
    Ok(())
}

/// The attachment that an error begins by naming, or else the pass.
fn place_at_fault(spec: &PassSpec, error: &Error) -> Place {
    let colors = spec.colors.iter().enumerate();
    let colors = colors.map(|(slot, color)| (format!("color {slot}"), color));
    let depth = spec.depth.iter().map(|depth| ("depth".to_owned(), depth));
    let is_named = |(role, _): &(String, &Target)| {
        (error.message()).starts_with(&format!("pass {:?}, {role}:", spec.name))
    };
    let named: Option<(String, &Target)> = colors.chain(depth).find(is_named);
    named.map_or(spec.place, |(_, target)| target.part.place)
}
