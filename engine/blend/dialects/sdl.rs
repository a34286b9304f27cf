//! SDL3's `SDL_BlendMode`.
//!
//! ```
//! use scumble::Blend;
//! use scumble::dialect::sdl::{BlendFactor as F, BlendMode, BlendOperation as O};
//!
//! let custom = BlendMode::compose(F::ONE, F::ONE, O::ADD, F::ONE, F::ONE, O::ADD);
//! assert_eq!(custom, BlendMode(0x0221_0221));
//! assert_eq!(custom.import()?.state, Blend::ADDITIVE.into());
//! assert_eq!(BlendMode::export(&Blend::ALPHA.into())?, BlendMode::BLEND);
//! # Ok::<(), scumble::Error>(())
//! ```

use std::fmt;
use std::str::FromStr;

use super::export::Dialect;
use super::numbers::{Row, Table, numbers};
use super::{Imported, WarningKind, values};
use crate::base::{bail, ensure};
use crate::{Blend, BlendState, Channels, Equation, Error, Factor, Op, Result};

const SDL: Dialect = Dialect {
    name: "SDL3",
    logic_ops: false,
    advanced_modes: false,
    alpha_to_coverage: false,
};

const COMPOSE: &str = "SDL_ComposeCustomBlendMode";
const UNUSED_BITS: u32 = 0xF000_F000;

numbers! {
    /// `SDL_BlendFactor`. `SDL_GPUBlendFactor` is another enum, with other numbers.
    BlendFactor(Factor): "SDL blend factor", "SDL_BLENDFACTOR_";
    ZERO = 1 => Factor::Zero,
    ONE = 2 => Factor::One,
    SRC_COLOR = 3 => Factor::SrcColor,
    ONE_MINUS_SRC_COLOR = 4 => Factor::OneMinusSrcColor,
    SRC_ALPHA = 5 => Factor::SrcAlpha,
    ONE_MINUS_SRC_ALPHA = 6 => Factor::OneMinusSrcAlpha,
    DST_COLOR = 7 => Factor::DstColor,
    ONE_MINUS_DST_COLOR = 8 => Factor::OneMinusDstColor,
    DST_ALPHA = 9 => Factor::DstAlpha,
    ONE_MINUS_DST_ALPHA = 10 => Factor::OneMinusDstAlpha,
}

numbers! {
    /// `SDL_BlendOperation`.
    BlendOperation(Op): "SDL blend operation", "SDL_BLENDOPERATION_";
    ADD = 1 => Op::Add,
    SUBTRACT = 2 => Op::Subtract,
    REV_SUBTRACT = 3 => Op::ReverseSubtract,
    MINIMUM = 4 => Op::Min,
    MAXIMUM = 5 => Op::Max,
}

/// The SDL renderers whose support for custom modes is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Renderer {
    /// `direct3d`: every mode.
    Direct3d,
    /// `direct3d11`: every mode.
    Direct3d11,
    /// `opengl`: modes that only add.
    OpenGl,
    /// `opengles2`: modes without a minimum or a maximum.
    OpenGlEs2,
    /// `psp`: the presets.
    Psp,
    /// `software`: the presets.
    Software,
    /// `vulkan`: every mode.
    Vulkan,
}

/// `SDL_BlendMode`: a preset, or six packed fields.
///
/// It parses from a preset's name, a number, or a call of `SDL_ComposeCustomBlendMode`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct BlendMode(pub u32);

/// Each preset means its packed form.
const PRESETS: Table<u32> = {
    const fn preset(mode: BlendMode, names: &'static [&'static str], packed: u32) -> Row<u32> {
        Row {
            number: mode.0,
            names,
            meaning: packed,
        }
    }
    Table {
        what: "SDL blend mode",
        prefix: "SDL_BLENDMODE_",
        rows: &[
            preset(BlendMode::NONE, &["NONE"], 0x0121_0121),
            preset(BlendMode::BLEND, &["BLEND"], 0x0621_0651),
            preset(
                BlendMode::BLEND_PREMULTIPLIED,
                &["BLEND_PREMULTIPLIED"],
                0x0621_0621,
            ),
            preset(BlendMode::ADD, &["ADD"], 0x0211_0251),
            preset(
                BlendMode::ADD_PREMULTIPLIED,
                &["ADD_PREMULTIPLIED"],
                0x0211_0221,
            ),
            preset(BlendMode::MOD, &["MOD"], 0x0211_0311),
            preset(BlendMode::MUL, &["MUL"], 0x0211_0671),
        ],
    }
};

/// The arguments of [`BlendMode::compose`], in its order.
pub type Parts = (
    BlendFactor,
    BlendFactor,
    BlendOperation,
    BlendFactor,
    BlendFactor,
    BlendOperation,
);

impl BlendMode {
    /// No blending.
    pub const NONE: Self = Self(0x00);
    /// A straight-alpha source over the target.
    pub const BLEND: Self = Self(0x01);
    /// A premultiplied source over the target.
    pub const BLEND_PREMULTIPLIED: Self = Self(0x10);
    /// Adds the source times its alpha, and keeps the target's alpha.
    pub const ADD: Self = Self(0x02);
    /// Adds the source, and keeps the target's alpha.
    pub const ADD_PREMULTIPLIED: Self = Self(0x20);
    /// Multiplies the colours, and keeps the target's alpha.
    pub const MOD: Self = Self(0x04);
    /// Multiplies as far as a premultiplied source covers, and keeps the target's alpha.
    pub const MUL: Self = Self(0x08);
    /// What SDL uses for "no mode". Nothing accepts it.
    pub const INVALID: Self = Self(0x7FFF_FFFF);

    /// `SDL_ComposeCustomBlendMode`, bit for bit. Like SDL, it checks nothing, and it gives a
    /// preset only for exactly that preset's six arguments.
    pub const fn compose(
        src_color: BlendFactor,
        dst_color: BlendFactor,
        color_op: BlendOperation,
        src_alpha: BlendFactor,
        dst_alpha: BlendFactor,
        alpha_op: BlendOperation,
    ) -> Self {
        let color: u32 = color_op.0 | src_color.0 << 4 | dst_color.0 << 8;
        let alpha: u32 = alpha_op.0 | src_alpha.0 << 4 | dst_alpha.0 << 8;
        let packed: u32 = color | alpha << 16;
        let mut presets: &[Row<u32>] = PRESETS.rows;
        while let [preset, rest @ ..] = presets {
            if preset.meaning == packed {
                return Self(preset.number);
            }
            presets = rest;
        }
        Self(packed)
    }

    /// The six fields, unchecked. A preset is expanded first.
    pub fn decode(self) -> Parts {
        let packed: u32 = self.preset().map_or(self.0, |preset| preset.meaning);
        let factor = |shift: u32| BlendFactor(packed >> shift & 0xF);
        let op = |shift: u32| BlendOperation(packed >> shift & 0xF);
        (factor(4), factor(8), op(0), factor(20), factor(24), op(16))
    }

    /// Whether `SDL_SetRenderDrawBlendMode` takes this mode on that renderer.
    pub fn is_supported_by(self, renderer: Renderer) -> bool {
        let Ok(blend) = self.blend() else {
            return false;
        };
        let (color, alpha): (Op, Op) = (blend.color().op, blend.alpha().op);
        match renderer {
            Renderer::Direct3d | Renderer::Direct3d11 | Renderer::Vulkan => true,
            Renderer::OpenGl => color == Op::Add && alpha == Op::Add,
            Renderer::OpenGlEs2 => color.uses_factors() && alpha.uses_factors(),
            Renderer::Psp | Renderer::Software => self.preset().is_some(),
        }
    }

    /// The state that gives SDL's pixels, on every target. [`Self::NONE`] is blending off.
    pub fn import(self) -> Result<Imported> {
        ensure!(
            self != Self::INVALID,
            InvalidBlend,
            "SDL_BLENDMODE_INVALID is not a blend"
        );
        let blend: Blend = self.blend().map_err(|error| {
            let hint: &str = if self.0 <= 0xFF {
                " (presets are not flags)"
            } else {
                ""
            };
            error.within(format_args!("SDL blend mode {:#010x}{hint}", self.0))
        })?;
        let mut imported = Imported::new(blend.with_enabled(blend != Blend::SRC).into());
        if self.0 & UNUSED_BITS != 0 {
            let message: String = format!(
                "SDL never reads bits {:#010x} of {:#010x}",
                self.0 & UNUSED_BITS,
                self.0
            );
            imported.warn(WarningKind::NoEffect, message);
        }
        Ok(imported)
    }

    /// The mode for a state. SDL has one target, no write mask, and ten of the factors.
    /// So the state must be one blend for all attachments, or for the first alone.
    pub fn export(state: &BlendState) -> Result<Self> {
        let blend: Blend = match SDL.targets(state)? {
            [first, others @ ..] if state.listed() <= 1 && others == [Blend::OFF; 7] => first,
            _ => SDL.only_target(state)?,
        };
        if blend.write() != Channels::RGBA {
            return Err(SDL.cannot_express(format_args!("the write mask \"{}\"", blend.write())));
        }
        let factor = |factor: Factor| match BlendFactor::TABLE.meaning(factor) {
            Some(row) => Ok(BlendFactor(row.number)),
            None => Err(SDL.cannot_express(format_args!("the factor {factor}"))),
        };
        let alpha_factor = |given: Factor| match given {
            Factor::SrcAlphaSaturate => Ok(BlendFactor::ONE),
            _ => factor(given),
        };
        // SDL lists the ops in Vulkan's order, from 1.
        let op = |op: Op| BlendOperation(op as u32 + 1);
        let (color, alpha): (Equation, Equation) = (blend.color(), blend.alpha());
        Ok(Self::compose(
            factor(color.src)?,
            factor(color.dst)?,
            op(color.op),
            alpha_factor(alpha.src)?,
            alpha_factor(alpha.dst)?,
            op(alpha.op),
        ))
    }

    fn preset(self) -> Option<&'static Row<u32>> {
        PRESETS.rows.iter().find(|preset| preset.number == self.0)
    }

    fn blend(self) -> Result<Blend> {
        let equation = |part: &str, src: BlendFactor, dst: BlendFactor, op: BlendOperation| {
            let factor = |side: &str, factor: BlendFactor| {
                let row: Result<&Row<Factor>> = BlendFactor::TABLE.numbered(factor.0);
                row.map_err(|error| error.within(format_args!("{side} {part} factor")))
            };
            let (src, dst): (&Row<Factor>, &Row<Factor>) =
                (factor("source", src)?, factor("destination", dst)?);
            let op: Result<&Row<Op>> = BlendOperation::TABLE.numbered(op.0);
            op.map(|op| Equation::new(src.meaning, dst.meaning, op.meaning))
                .map_err(|error| error.within(format_args!("{part} operation")))
        };
        let (src, dst, op, src_alpha, dst_alpha, alpha_op): Parts = self.decode();
        Ok(Blend::separate(
            equation("colour", src, dst, op)?,
            equation("alpha", src_alpha, dst_alpha, alpha_op)?,
        ))
    }
}

impl fmt::Display for BlendMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (a, b, c, d, e, g): Parts = self.decode();
        if self.preset().is_some() {
            PRESETS.write(self.0, f)
        } else if self.blend().is_err() || Self::compose(a, b, c, d, e, g) != *self {
            write!(f, "{:#010x}", self.0)
        } else {
            let lines: [String; 2] = [
                format!("{COMPOSE}({a}, {b}, {c},"),
                format!("{d}, {e}, {g})"),
            ];
            values::write_parts(f, &lines, " ")
        }
    }
}

impl fmt::Debug for BlendMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "BlendMode({:#010x})", self.0)
    }
}

impl FromStr for BlendMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(number) = values::number(text)? {
            return Ok(Self(number));
        }
        let Some((function, rest)) = text.split_once('(') else {
            return match values::without_prefix(text, &[PRESETS.prefix]).as_str() {
                "invalid" => Ok(Self::INVALID),
                _ => Ok(Self(PRESETS.named(text)?.number)),
            };
        };
        values::key("SDL function", function, &[COMPOSE])?;
        let list: Option<&str> = rest.trim().trim_end_matches(';').strip_suffix(')');
        let arguments: Vec<&str> = list.unwrap_or_default().splitn(7, ',').collect();
        let [a, b, c, d, e, f] = arguments[..] else {
            bail!(
                Syntax,
                "{COMPOSE} takes six arguments in brackets: two factors and an operation for colour, then for alpha"
            );
        };
        Ok(Self::compose(
            a.parse()?,
            b.parse()?,
            c.parse()?,
            d.parse()?,
            e.parse()?,
            f.parse()?,
        ))
    }
}
