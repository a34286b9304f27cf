//! Fitting vertex buffers to the inputs of a vertex shader.

use ash::vk;

use super::program_desc::{Field, VertexLayout};
use super::reflect::{Scalar, Variable};
use crate::base::{Error, ErrorKind, Result, bail, ensure};
use crate::format::{Format, FormatInfo, Numeric};

/// The number that every device allows.
pub(crate) const MAX_VERTEX_BUFFERS: usize = 16;

#[derive(Debug, Default)]
pub(crate) struct VertexInput {
    pub buffers: Vec<vk::VertexInputBindingDescription>,
    pub attributes: Vec<vk::VertexInputAttributeDescription>,
}

/// Whether a shader's variable can be read from, or written to, a format.
pub(crate) fn fits(scalar: Scalar, info: FormatInfo) -> bool {
    match info.numeric() {
        Numeric::Uint => scalar == Scalar::Uint,
        Numeric::Sint => scalar == Scalar::Int,
        _ => scalar == Scalar::Float,
    }
}

impl VertexInput {
    pub(super) fn new(inputs: &[Variable], layouts: &[VertexLayout]) -> Result<Self> {
        ensure!(
            layouts.len() <= MAX_VERTEX_BUFFERS,
            DeviceLimit,
            "{} vertex buffers are more than the {MAX_VERTEX_BUFFERS} that a program can have",
            layouts.len()
        );
        let mut result = Self::default();
        if layouts.is_empty() && !inputs.is_empty() {
            let by_location = |all: VertexLayout, v: &Variable| all.input(v.location.to_string());
            result.add(
                &inputs.iter().fold(VertexLayout::per_vertex(), by_location),
                inputs,
            )?;
        }
        for layout in layouts {
            result.add(layout, inputs)?;
        }
        for Variable { name, location, .. } in inputs {
            let feeds = result.attributes.iter().filter(|a| a.location == *location);
            let count: usize = feeds.count();
            ensure!(
                count == 1,
                ShaderMismatch,
                "the vertex input {name:?} (location {location}) is in {} vertex layout; list it once",
                if count == 0 { "no" } else { "more than one" }
            );
        }
        Ok(result)
    }

    fn add(&mut self, layout: &VertexLayout, inputs: &[Variable]) -> Result<()> {
        let binding: u32 = self.buffers.len() as u32;
        let (mut offset, mut widest): (u32, u32) = (0, 1);
        for field in &layout.fields {
            let (name, format): (&str, Option<Format>) = match field {
                Field::Input(name, format) => (name, *format),
                Field::Padding(bytes) => {
                    offset = offset.saturating_add(*bytes);
                    continue;
                }
            };
            for input in named(inputs, name)? {
                let info: FormatInfo = format_of(input, format)?;
                let alignment: u32 = alignment(info);
                ensure!(
                    offset.is_multiple_of(alignment),
                    InvalidValue,
                    "the vertex input {name:?} starts at byte {offset}, but {info} needs a \
                     multiple of {alignment}; skip some bytes before it"
                );
                self.attributes.push(vk::VertexInputAttributeDescription {
                    location: input.location,
                    binding,
                    format: info.format(),
                    offset,
                });
                offset = offset.saturating_add(info.bytes());
                widest = widest.max(alignment);
            }
        }
        ensure!(
            offset > 0 && offset.is_multiple_of(widest),
            InvalidValue,
            "an element of vertex buffer {binding} has {offset} bytes, but needs a multiple of \
             {widest} above 0; skip some bytes at its end"
        );
        self.buffers.push(vk::VertexInputBindingDescription {
            binding,
            stride: offset,
            input_rate: match layout.is_per_instance {
                true => vk::VertexInputRate::INSTANCE,
                false => vk::VertexInputRate::VERTEX,
            },
        });
        Ok(())
    }
}

/// The input at a location, or every location of the input with a name.
fn named<'a>(inputs: &'a [Variable], name: &str) -> Result<Vec<&'a Variable>> {
    let location: Option<u32> = name.parse().ok();
    let answers = |input: &&Variable| {
        let rest: Option<&str> = input.name.strip_prefix(name);
        Some(input.location) == location || rest.is_some_and(|r| r.is_empty() || r.starts_with('['))
    };
    let found: Vec<&Variable> = inputs.iter().filter(answers).collect();
    if found.is_empty() {
        let known = inputs.iter().map(|input| &input.name);
        return Err(Error::unknown_name("vertex input", name, known));
    }
    Ok(found)
}

fn format_of(input: &Variable, chosen: Option<Format>) -> Result<FormatInfo> {
    let Variable { name, scalar, .. } = input;
    let kind: i32 = match scalar {
        Scalar::Uint => 0,
        Scalar::Int => 1,
        Scalar::Float => 2,
        _ => bail!(
            UnsupportedShader,
            "the vertex input {name:?} is of {scalar}; declare it as float, int or uint"
        ),
    };
    // The 32-bit formats are numbered in threes, by component count.
    let components: i32 = (input.component + input.components).cast_signed();
    let declared = Format::from_raw(Format::R32_UINT.as_raw() + 3 * (components - 1) + kind);
    let format: Format = chosen.unwrap_or(declared);
    let is_fit =
        |info: &FormatInfo| info.is_color() && info.bits()[0] <= 32 && fits(*scalar, *info);
    FormatInfo::of(format).filter(is_fit).ok_or_else(|| {
        let message: String =
            format!("the vertex input {name:?} is of {scalar} and cannot be read from {format:?}");
        Error::new(ErrorKind::ShaderMismatch, message)
    })
}

/// A channel's size, or the texel's if its channels are packed.
fn alignment(info: FormatInfo) -> u32 {
    let packed_bytes = Format::A8B8G8R8_UNORM_PACK32..=Format::A8B8G8R8_SRGB_PACK32;
    match info.bits()[0] {
        bits @ (8 | 16 | 32) if !packed_bytes.contains(&info.format()) => u32::from(bits) / 8,
        _ => info.bytes(),
    }
}
