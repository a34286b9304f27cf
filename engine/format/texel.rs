//! Turning colours into texels and back.

use half::f16;

use super::{Format, FormatInfo, Numeric, float};
use crate::base::{Result, ensure};

/// What a missing channel reads as.
const MISSING: [f64; 4] = [0.0, 0.0, 0.0, 1.0];
const ALPHA: usize = 3;

/// The bits of each channel of one texel, in R, G, B, A order.
pub(crate) type Fields = [u64; 4];

impl FormatInfo {
    /// Stores a colour as a shader would write it: linear for sRGB, and whole numbers for integer
    /// formats. It fills the first [`bytes`](Self::bytes) of `texel`.
    ///
    /// Normalized channels clamp, and store NaN as 0. A number that an integer channel cannot hold
    /// is an error, since Vulkan leaves its result undefined.
    pub fn encode(self, color: [f64; 4], texel: &mut [u8]) -> Result<()> {
        self.check_texel(texel.len())?;
        let fields: Fields = self.quantize(color)?;
        texel[..self.bytes() as usize].fill(0);
        for (channel, field) in fields.into_iter().enumerate() {
            let (bytes, shift) = self.span(channel);
            for (byte, bits) in texel[bytes].iter_mut().zip((field << shift).to_le_bytes()) {
                *byte |= bits;
            }
        }
        Ok(())
    }

    /// Reads the first texel as a shader would. Missing channels are those of `[0, 0, 0, 1]`.
    pub fn decode(self, texel: &[u8]) -> Result<[f64; 4]> {
        Ok(self.dequantize(self.fields(texel)?))
    }

    /// Reads the first texel as it is stored: floats for float formats, and integers for all
    /// others. Missing channels are those of `[0, 0, 0, 1]`.
    pub fn stored(self, texel: &[u8]) -> Result<[f64; 4]> {
        let fields: Fields = self.fields(texel)?;
        Ok(self.each_channel(|channel| self.number(fields, channel)))
    }

    pub(crate) fn quantize(self, color: [f64; 4]) -> Result<Fields> {
        if self.has_shared_exponent() {
            return Ok(float::encode_shared([color[0], color[1], color[2]]));
        }
        let mut fields: Fields = [0; 4];
        for channel in (0..4).filter(|&channel| self.channels().has(channel)) {
            fields[channel] = self.field(color[channel], channel)?;
        }
        Ok(self.truncate(fields))
    }

    pub(crate) fn dequantize(self, fields: Fields) -> [f64; 4] {
        self.each_channel(|channel| {
            let number: f64 = self.number(fields, channel);
            let (_, top) = self.integer_range(channel);
            match self.numeric {
                Numeric::Srgb if channel != ALPHA => srgb_to_linear(number / top),
                Numeric::Unorm | Numeric::Srgb => number / top,
                // The two lowest codes both stand for -1.
                Numeric::Snorm => (number / top).max(-1.0),
                _ => number,
            }
        })
    }

    /// Clears the bits that lie past each channel's width.
    pub(crate) fn truncate(self, fields: Fields) -> Fields {
        std::array::from_fn(|channel| {
            let spare: u32 = u64::BITS - u32::from(self.layout.widths[channel]);
            fields[channel] & u64::MAX.checked_shr(spare).unwrap_or(0)
        })
    }

    pub(crate) fn has_shared_exponent(self) -> bool {
        self.format == Format::E5B9G9R9_UFLOAT_PACK32
    }

    fn check_texel(self, length: usize) -> Result<()> {
        ensure!(
            !self.is_compressed(),
            UnsupportedFormat,
            "{self} is compressed and has no single texels; sample it into an uncompressed image"
        );
        ensure!(
            length >= self.bytes() as usize,
            SizeMismatch,
            "a texel of {self} takes {} bytes, but there are {length}",
            self.bytes()
        );
        Ok(())
    }

    /// The bytes that a channel touches, and its lowest bit in the first of them.
    fn span(self, channel: usize) -> (std::ops::Range<usize>, usize) {
        let start: usize = self.layout.offsets[channel].into();
        let end: usize = start + usize::from(self.layout.widths[channel]);
        (start / 8..end.div_ceil(8), start % 8)
    }

    fn fields(self, texel: &[u8]) -> Result<Fields> {
        self.check_texel(texel.len())?;
        Ok(self.truncate(std::array::from_fn(|channel| {
            let (bytes, shift) = self.span(channel);
            texel[bytes]
                .iter()
                .rev()
                .fold(0, |word, &byte| word << 8 | u64::from(byte))
                >> shift
        })))
    }

    fn each_channel(self, value: impl Fn(usize) -> f64) -> [f64; 4] {
        std::array::from_fn(|channel| {
            if self.channels().has(channel) {
                value(channel)
            } else {
                MISSING[channel]
            }
        })
    }

    fn is_signed(self) -> bool {
        matches!(
            self.numeric,
            Numeric::Snorm | Numeric::Sint | Numeric::Sscaled
        )
    }

    fn integer_range(self, channel: usize) -> (f64, f64) {
        let codes: f64 = (1_u128 << self.layout.widths[channel]) as f64;
        if self.is_signed() {
            (-codes / 2.0, codes / 2.0 - 1.0)
        } else {
            (0.0, codes - 1.0)
        }
    }

    /// The integer or float that a field spells.
    fn number(self, fields: Fields, channel: usize) -> f64 {
        let field: u64 = fields[channel];
        let width: u8 = self.layout.widths[channel];
        match (self.numeric, width) {
            _ if self.has_shared_exponent() => float::decode_shared(field, fields[ALPHA]),
            (Numeric::Float, 16) => f16::from_bits(field as u16).to_f64(),
            (Numeric::Float, 32) => f32::from_bits(field as u32).into(),
            (Numeric::Float, 64) => f64::from_bits(field),
            (Numeric::Float, _) => float::decode_small(field, width),
            _ if self.is_signed() => ((field << (64 - width)) as i64 >> (64 - width)) as f64,
            _ => field as f64,
        }
    }

    /// The bits for a value, not yet cut to the channel's width.
    fn field(self, value: f64, channel: usize) -> Result<u64> {
        let width: u8 = self.layout.widths[channel];
        let (bottom, top) = self.integer_range(channel);
        let integer: f64 = match (self.numeric, width) {
            (Numeric::Float, 16) => return Ok(f16::from_f64(value).to_bits().into()),
            (Numeric::Float, 32) => return Ok((value as f32).to_bits().into()),
            (Numeric::Float, 64) => return Ok(value.to_bits()),
            (Numeric::Float, _) => return Ok(float::encode_small(value, width)),
            (Numeric::Srgb, _) if channel != ALPHA => linear_to_srgb(value.clamp(0.0, 1.0)) * top,
            (Numeric::Unorm | Numeric::Srgb, _) => value.clamp(0.0, 1.0) * top,
            (Numeric::Snorm, _) => value.clamp(-1.0, 1.0) * top,
            _ => {
                ensure!(
                    value.fract() == 0.0 && (bottom..=top).contains(&value),
                    InvalidValue,
                    "channel {} of {self} holds whole numbers from {bottom} to {top}, not {value}",
                    super::channels::LETTERS[channel]
                );
                value
            }
        };
        Ok(if self.is_signed() {
            integer.round() as i64 as u64
        } else {
            integer.round() as u64
        })
    }
}

fn srgb_to_linear(value: f64) -> f64 {
    if value <= 0.04045 {
        value / 12.92
    } else {
        ((value + 0.055) / 1.055).powf(2.4)
    }
}

fn linear_to_srgb(value: f64) -> f64 {
    if value <= 0.003_130_8 {
        value * 12.92
    } else {
        1.055 * value.powf(1.0 / 2.4) - 0.055
    }
}
