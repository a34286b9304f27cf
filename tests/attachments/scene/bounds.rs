//! What a sample may hold. Vulkan leaves rounding to the driver, so each operation widens the
//! bounds a little; a sample that nothing touched has no slack at all.

use scumble::*;

/// Linear RGBA, or depth and stencil in the first two places.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: [f64; 4],
    pub high: [f64; 4],
}

impl Bounds {
    pub fn exactly(value: [f64; 4]) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub fn cleared(info: FormatInfo, value: Clear) -> Self {
        let stored = |color| Self::exactly(rounded(info, color));
        match value {
            Clear::Float(color) => stored(color.map(f64::from)).widened(info, Channels::RGBA),
            Clear::Integer(color) => stored(color.map(|n| n as f64)),
            Clear::DepthStencil(depth, stencil) => {
                Self::exactly([0.0, stencil.into(), 0.0, 1.0]).with_depth(info, depth.into())
            }
            other => panic!("no model of {other:?}"),
        }
    }

    pub fn with_depth(mut self, info: FormatInfo, depth: f64) -> Self {
        let slack = 0.5f64.powi(info.bits()[0].min(20).into());
        (self.low[0], self.high[0]) = (depth - slack, depth + slack);
        self
    }

    pub fn with_stencil(mut self, stencil: u8) -> Self {
        (self.low[1], self.high[1]) = (stencil.into(), stencil.into());
        self
    }

    /// Blends over each corner of the bounds.
    pub fn blended(
        mut self,
        state: &BlendState,
        slot: usize,
        target: BlendTarget,
        fragment: &Fragment,
    ) -> Self {
        let blend = state.targets()[slot];
        let info = FormatInfo::of(target.format()).unwrap();
        // Decoding is good to a step, and near black that is several steps of the result.
        if info.numeric() == Numeric::Srgb && blend.is_enabled() {
            self = self.widened(info, blend.write() & Channels::RGB);
        }
        // An advanced mode mixes the colour channels, and an equation does not.
        let is_corner =
            |corner: &u32| blend.advanced_mode().is_some() || matches!(corner % 8, 0 | 7);
        let corners = (0..if self.low == self.high { 1 } else { 16 }).filter(is_corner);
        let results = corners.map(|corner| {
            let dst = std::array::from_fn(|c| [self.low, self.high][corner as usize >> c & 1][c]);
            Self::exactly(state.evaluate(slot, target, fragment, dst).unwrap())
        });
        (results.reduce(Self::or).unwrap()).widened(info, blend.write())
    }

    pub fn resolved(info: FormatInfo, samples: &[Self]) -> Self {
        if !info.is_color() || info.is_integer() || samples.iter().all(|s| *s == samples[0]) {
            return samples[0];
        }
        let mean = |side: fn(&Self) -> [f64; 4]| {
            let sum = |c: usize| samples.iter().map(|s| side(s)[c]).sum::<f64>();
            rounded(info, std::array::from_fn(|c| sum(c) / samples.len() as f64))
        };
        let (low, high) = (mean(|s| s.low), mean(|s| s.high));
        Self { low, high }.widened(info, Channels::RGBA)
    }

    pub fn holds(&self, channel: usize, value: f64) -> bool {
        (self.low[channel] - 1e-7..=self.high[channel] + 1e-7).contains(&value)
    }

    fn or(self, other: Self) -> Self {
        Self {
            low: std::array::from_fn(|c| self.low[c].min(other.low[c])),
            high: std::array::from_fn(|c| self.high[c].max(other.high[c])),
        }
    }

    /// By one step of the format each way.
    fn widened(mut self, info: FormatInfo, channels: Channels) -> Self {
        let channels = (channels & info.channels()).bits();
        for c in (0..4).filter(|c| channels >> c & 1 != 0) {
            self.low[c] = neighbour(info, c, self.low[c], -1.0);
            self.high[c] = neighbour(info, c, self.high[c], 1.0);
        }
        self
    }
}

pub fn rounded(info: FormatInfo, color: [f64; 4]) -> [f64; 4] {
    let mut texel = [0; 32];
    info.encode(color, &mut texel).unwrap();
    info.decode(&texel).unwrap()
}

fn neighbour(info: FormatInfo, channel: usize, value: f64, direction: f64) -> f64 {
    let bits = i32::from(info.bits()[channel]);
    let step = |bits: i32| direction / (2f64.powi(bits) - 1.0);
    match info.numeric() {
        Numeric::Srgb if channel < 3 => {
            let (grey, mut byte) = (FormatInfo::of(Format::R8_SRGB).unwrap(), [0]);
            grey.encode([value; 4], &mut byte).unwrap();
            let next = byte[0].saturating_add_signed(direction as i8);
            grey.decode(&[next]).unwrap()[0]
        }
        Numeric::Unorm | Numeric::Srgb => (value + step(bits)).clamp(0.0, 1.0),
        Numeric::Snorm => (value + step(bits - 1)).clamp(-1.0, 1.0),
        // A difference is only as exact as its operands, which are about 1.
        Numeric::Float => {
            let mantissa = match bits {
                32 => 20,
                16 => 10,
                unsigned => unsigned - 5,
            };
            value + step(mantissa) * value.abs().max(1.0)
        }
        _ => value,
    }
}
