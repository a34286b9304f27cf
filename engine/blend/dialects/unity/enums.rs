//! The enums of `UnityEngine.Rendering`, whose numbers materials store.

use std::fmt;
use std::ops::BitOr;

use crate::dialect::numbers::numbers;
use crate::dialect::values;
use crate::{Advanced, Channels, Factor, LogicOp, Op, Result};

numbers! {
    /// `BlendMode`: a factor.
    BlendMode(Factor): "Unity blend factor", "";
    ZERO "Zero" = 0 => Factor::Zero,
    ONE "One" = 1 => Factor::One,
    DST_COLOR "DstColor" = 2 => Factor::DstColor,
    SRC_COLOR "SrcColor" = 3 => Factor::SrcColor,
    ONE_MINUS_DST_COLOR "OneMinusDstColor" = 4 => Factor::OneMinusDstColor,
    SRC_ALPHA "SrcAlpha" = 5 => Factor::SrcAlpha,
    ONE_MINUS_SRC_COLOR "OneMinusSrcColor" = 6 => Factor::OneMinusSrcColor,
    DST_ALPHA "DstAlpha" = 7 => Factor::DstAlpha,
    ONE_MINUS_DST_ALPHA "OneMinusDstAlpha" = 8 => Factor::OneMinusDstAlpha,
    SRC_ALPHA_SATURATE "SrcAlphaSaturate" = 9 => Factor::SrcAlphaSaturate,
    ONE_MINUS_SRC_ALPHA "OneMinusSrcAlpha" = 10 => Factor::OneMinusSrcAlpha,
}

/// The three kinds of thing that Unity's `BlendOp` names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::blend::dialect) enum Operation {
    Basic(Op),
    Logic(LogicOp),
    Advanced(Advanced),
}

numbers! {
    /// `BlendOp`. It prints as ShaderLab spells it, and parses from that or from C#'s name.
    BlendOp(Operation): "Unity blend op", "";
    ADD "Add" = 0 => Operation::Basic(Op::Add),
    SUBTRACT "Sub" = 1 => Operation::Basic(Op::Subtract),
    REVERSE_SUBTRACT "RevSub" = 2 => Operation::Basic(Op::ReverseSubtract),
    MIN "Min" = 3 => Operation::Basic(Op::Min),
    MAX "Max" = 4 => Operation::Basic(Op::Max),
    LOGICAL_CLEAR "LogicalClear" = 5 => Operation::Logic(LogicOp::Clear),
    LOGICAL_SET "LogicalSet" = 6 => Operation::Logic(LogicOp::Set),
    LOGICAL_COPY "LogicalCopy" = 7 => Operation::Logic(LogicOp::Copy),
    LOGICAL_COPY_INVERTED "LogicalCopyInverted" = 8 => Operation::Logic(LogicOp::CopyInverted),
    LOGICAL_NOOP "LogicalNoop" = 9 => Operation::Logic(LogicOp::NoOp),
    LOGICAL_INVERT "LogicalInvert" = 10 => Operation::Logic(LogicOp::Invert),
    LOGICAL_AND "LogicalAnd" = 11 => Operation::Logic(LogicOp::And),
    LOGICAL_NAND "LogicalNand" = 12 => Operation::Logic(LogicOp::Nand),
    LOGICAL_OR "LogicalOr" = 13 => Operation::Logic(LogicOp::Or),
    LOGICAL_NOR "LogicalNor" = 14 => Operation::Logic(LogicOp::Nor),
    LOGICAL_XOR "LogicalXor" = 15 => Operation::Logic(LogicOp::Xor),
    LOGICAL_EQUIVALENCE "LogicalEquiv" = 16 => Operation::Logic(LogicOp::Equivalent),
    LOGICAL_AND_REVERSE "LogicalAndReverse" = 17 => Operation::Logic(LogicOp::AndReverse),
    LOGICAL_AND_INVERTED "LogicalAndInverted" = 18 => Operation::Logic(LogicOp::AndInverted),
    LOGICAL_OR_REVERSE "LogicalOrReverse" = 19 => Operation::Logic(LogicOp::OrReverse),
    LOGICAL_OR_INVERTED "LogicalOrInverted" = 20 => Operation::Logic(LogicOp::OrInverted),
    MULTIPLY "Multiply" = 21 => Operation::Advanced(Advanced::Multiply),
    SCREEN "Screen" = 22 => Operation::Advanced(Advanced::Screen),
    OVERLAY "Overlay" = 23 => Operation::Advanced(Advanced::Overlay),
    DARKEN "Darken" = 24 => Operation::Advanced(Advanced::Darken),
    LIGHTEN "Lighten" = 25 => Operation::Advanced(Advanced::Lighten),
    COLOR_DODGE "ColorDodge" = 26 => Operation::Advanced(Advanced::ColorDodge),
    COLOR_BURN "ColorBurn" = 27 => Operation::Advanced(Advanced::ColorBurn),
    HARD_LIGHT "HardLight" = 28 => Operation::Advanced(Advanced::HardLight),
    SOFT_LIGHT "SoftLight" = 29 => Operation::Advanced(Advanced::SoftLight),
    DIFFERENCE "Difference" = 30 => Operation::Advanced(Advanced::Difference),
    EXCLUSION "Exclusion" = 31 => Operation::Advanced(Advanced::Exclusion),
    HSL_HUE "HSLHue" = 32 => Operation::Advanced(Advanced::Hue),
    HSL_SATURATION "HSLSaturation" = 33 => Operation::Advanced(Advanced::Saturation),
    HSL_COLOR "HSLColor" = 34 => Operation::Advanced(Advanced::Color),
    HSL_LUMINOSITY "HSLLuminosity" = 35 => Operation::Advanced(Advanced::Luminosity),
}

/// `ColorWriteMask`. Its bits run the other way from everybody else's: red is 8.
///
/// ```
/// use scumble::{Channels, dialect::unity::ColorWriteMask};
///
/// assert_eq!(ColorWriteMask::from(Channels::RGB), ColorWriteMask(14));
/// assert_eq!(ColorWriteMask::RED | ColorWriteMask::ALPHA, ColorWriteMask(9));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct ColorWriteMask(pub u32);

impl ColorWriteMask {
    /// Writes alpha.
    pub const ALPHA: Self = Self(1);
    /// Writes blue.
    pub const BLUE: Self = Self(2);
    /// Writes green.
    pub const GREEN: Self = Self(4);
    /// Writes red.
    pub const RED: Self = Self(8);
    /// Writes every channel.
    pub const ALL: Self = Self(15);

    pub(super) fn channels(self) -> Result<Channels> {
        let reversed: u8 = values::mask_bits(self.0)?.bits();
        Ok(Channels::from_bits_truncate(reversed.reverse_bits() >> 4))
    }
}

impl BitOr for ColorWriteMask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl From<Channels> for ColorWriteMask {
    fn from(channels: Channels) -> Self {
        Self(u32::from(channels.bits().reverse_bits() >> 4))
    }
}

impl fmt::Display for ColorWriteMask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.channels() {
            Ok(channels) if !channels.is_empty() => channels.fmt(f),
            _ => self.0.fmt(f),
        }
    }
}

impl Operation {
    pub(super) fn spelled(self) -> BlendOp {
        // The table has every operation.
        BlendOp(BlendOp::TABLE.meaning(self).map_or(0, |row| row.number))
    }
}
