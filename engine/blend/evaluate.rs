//! The CPU model: what a blend leaves in one texel. It follows the state as written and shares no
//! rule with the canonical key, so that each can test the other.

use super::state::check_slot;
use super::{Blend, BlendState, BlendTarget, Equation, Factor, LogicOp, Op, advanced};
use crate::base::{Error, ErrorKind, Result};
use crate::format::{Channels, Fields, FormatInfo, Numeric};

const ALPHA: usize = 3;

/// What a draw brings to a blend, as the shader has it: linear, unclamped, in R, G, B, A order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fragment {
    src: [f64; 4],
    src1: Option<[f64; 4]>,
    constant: Option<[f64; 4]>,
}

impl Fragment {
    /// A fragment with this output.
    pub const fn new(src: [f64; 4]) -> Self {
        Self {
            src,
            src1: None,
            constant: None,
        }
    }

    /// Adds the second output, for dual source blending.
    #[must_use]
    pub const fn src1(self, src1: [f64; 4]) -> Self {
        Self {
            src1: Some(src1),
            ..self
        }
    }

    /// Adds the blend constant.
    #[must_use]
    pub const fn constant(self, constant: [f64; 4]) -> Self {
        Self {
            constant: Some(constant),
            ..self
        }
    }
}

impl BlendState {
    /// What attachment `slot` holds after `fragment` is drawn over `dst`, with Vulkan's clamping,
    /// sRGB and missing channels. `dst` and the result are rounded to the format, and are what
    /// [`FormatInfo::decode`] gives. The sample is taken as covered, whatever alpha-to-coverage does.
    ///
    /// A blend that the format cannot take is an error, and so is a factor whose constant or second
    /// source the fragment lacks.
    ///
    /// ```
    /// use scumble::{Blend, BlendState, Format, Fragment};
    ///
    /// let red = Fragment::new([1.0, 0.0, 0.0, 0.6]);
    /// let blue = [0.0, 0.0, 1.0, 1.0];
    /// let out = BlendState::all(Blend::ALPHA).evaluate(0, Format::R8G8B8A8_UNORM, &red, blue)?;
    /// assert_eq!(out, [0.6, 0.0, 0.4, 1.0]);
    /// # Ok::<(), scumble::Error>(())
    /// ```
    pub fn evaluate(
        &self,
        slot: usize,
        target: impl Into<BlendTarget>,
        fragment: &Fragment,
        dst: [f64; 4],
    ) -> Result<[f64; 4]> {
        check_slot(slot)?;
        let texel: Result<[f64; 4]> = self.draw(slot, target.into(), *fragment, dst);
        texel.map_err(|error| error.within(format_args!("color {slot}")))
    }

    fn draw(
        &self,
        slot: usize,
        target: BlendTarget,
        mut fragment: Fragment,
        dst: [f64; 4],
    ) -> Result<[f64; 4]> {
        let blend: Blend = self.targets()[slot];
        let info: FormatInfo = target.accept(blend, self.logic_op())?;
        let write: Channels = blend.write() & info.channels();
        let before: Fields = info.quantize(dst)?;
        let dst: [f64; 4] = info.dequantize(before);
        // Vulkan promises this of output 0 only.
        if self.alpha_to_one() && slot == 0 && !info.is_integer() {
            fragment.src[ALPHA] = 1.0;
        }
        let color: [f64; 4] = if blend.is_enabled() {
            let is_opaque: bool = target.has_spare_channel(info);
            Operands {
                fragment,
                dst,
                numeric: info.numeric(),
                is_opaque,
            }
            .blend(blend, write)?
        } else {
            fragment.src
        };
        let mut after: Fields = info.quantize(masked(write, color, dst))?;
        if let Some(op) = self.logic_op() {
            let bits: Fields = std::array::from_fn(|c| combine_bits(op, after[c], before[c]));
            after = masked(write, info.truncate(bits), before);
        }
        Ok(info.dequantize(after))
    }
}

fn masked<T: Copy>(write: Channels, new: [T; 4], old: [T; 4]) -> [T; 4] {
    std::array::from_fn(|channel| {
        if write.has(channel) {
            new[channel]
        } else {
            old[channel]
        }
    })
}

/// Vulkan numbers the logic ops by their truth tables.
fn combine_bits(op: LogicOp, s: u64, d: u64) -> u64 {
    let cases = [s & d, s & !d, !s & d, !s & !d].into_iter().enumerate();
    cases
        .filter(|&(row, _)| op as u32 >> row & 1 != 0)
        .fold(0, |bits, (_, case)| bits | case)
}

struct Operands {
    fragment: Fragment,
    dst: [f64; 4],
    numeric: Numeric,
    is_opaque: bool,
}

impl Operands {
    fn blend(&self, blend: Blend, write: Channels) -> Result<[f64; 4]> {
        if let Some(mode) = blend.advanced_mode() {
            let src: [f64; 4] = self.fragment.src.map(|value| self.clamp(value));
            let dst: [f64; 4] = std::array::from_fn(|channel| self.dst_factor(channel));
            return Ok(advanced::blend(mode, src, dst));
        }
        let mut color: [f64; 4] = self.dst;
        for channel in (0..4).filter(|&channel| write.has(channel)) {
            let equation: Equation = if channel == ALPHA {
                blend.alpha()
            } else {
                blend.color()
            };
            color[channel] = self.solve(equation, channel)?;
        }
        Ok(color)
    }

    fn solve(&self, equation: Equation, channel: usize) -> Result<f64> {
        let (s, d): (f64, f64) = (self.clamp(self.fragment.src[channel]), self.dst[channel]);
        let weight = |factor: Factor| self.factor(factor, channel).map(|value| self.clamp(value));
        Ok(match equation.op {
            Op::Add => s * weight(equation.src)? + d * weight(equation.dst)?,
            Op::Subtract => s * weight(equation.src)? - d * weight(equation.dst)?,
            Op::ReverseSubtract => d * weight(equation.dst)? - s * weight(equation.src)?,
            Op::Min => s.min(d),
            Op::Max => s.max(d),
        })
    }

    fn factor(&self, factor: Factor, channel: usize) -> Result<f64> {
        let given = |color: Option<[f64; 4]>, what: &str, channel: usize| match color {
            Some(color) => Ok(self.clamp(color[channel])),
            None => Err(Error::new(
                ErrorKind::Unset,
                format!("{factor} needs {what}; give one"),
            )),
        };
        let src = |channel: usize| self.clamp(self.fragment.src[channel]);
        let constant = |channel: usize| given(self.fragment.constant, "a blend constant", channel);
        let src1 = |channel: usize| given(self.fragment.src1, "a second source", channel);
        Ok(match factor {
            Factor::Zero => 0.0,
            Factor::One => 1.0,
            Factor::SrcColor => src(channel),
            Factor::OneMinusSrcColor => 1.0 - src(channel),
            Factor::DstColor => self.dst_factor(channel),
            Factor::OneMinusDstColor => 1.0 - self.dst_factor(channel),
            Factor::SrcAlpha => src(ALPHA),
            Factor::OneMinusSrcAlpha => 1.0 - src(ALPHA),
            Factor::DstAlpha => self.dst_factor(ALPHA),
            Factor::OneMinusDstAlpha => 1.0 - self.dst_factor(ALPHA),
            Factor::ConstantColor => constant(channel)?,
            Factor::OneMinusConstantColor => 1.0 - constant(channel)?,
            Factor::ConstantAlpha => constant(ALPHA)?,
            Factor::OneMinusConstantAlpha => 1.0 - constant(ALPHA)?,
            Factor::SrcAlphaSaturate if channel == ALPHA => 1.0,
            Factor::SrcAlphaSaturate if self.is_opaque => 0.0,
            Factor::SrcAlphaSaturate => src(ALPHA).min(1.0 - self.dst[ALPHA]),
            Factor::Src1Color => src1(channel)?,
            Factor::OneMinusSrc1Color => 1.0 - src1(channel)?,
            Factor::Src1Alpha => src1(ALPHA)?,
            Factor::OneMinusSrc1Alpha => 1.0 - src1(ALPHA)?,
        })
    }

    fn dst_factor(&self, channel: usize) -> f64 {
        if channel == ALPHA && self.is_opaque {
            1.0
        } else {
            self.dst[channel]
        }
    }

    /// Normalized formats clamp the operands and the factors; float formats clamp nothing.
    fn clamp(&self, value: f64) -> f64 {
        match self.numeric {
            Numeric::Float => value,
            _ if value.is_nan() => 0.0,
            Numeric::Snorm => value.clamp(-1.0, 1.0),
            _ => value.clamp(0.0, 1.0),
        }
    }
}
