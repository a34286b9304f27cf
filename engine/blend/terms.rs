//! The words that blends are made of: factors, ops, logic ops and advanced modes.

use std::fmt;
use std::str::FromStr;

use ash::vk;

use crate::base::names::{fold, folds_to};
use crate::base::{Error, Result};

/// Whether a folded spelling is `name` or `vulkan_name`, with or without Vulkan's suffix.
fn spells(folded: &str, name: &str, vulkan_name: &str) -> bool {
    [name, vulkan_name, vulkan_name.trim_end_matches("_EXT")]
        .into_iter()
        .any(|known| folds_to(known, folded))
}

/// An array where Vulkan's set is closed, and a slice where it may grow.
macro_rules! all {
    (open: $($value:expr),+) => {
        /// Every value that this release knows, in the order of its number.
        pub const ALL: &'static [Self] = &[$($value),+];
    };
    ($count:literal: $($value:expr),+) => {
        /// Every value, in the order of its number.
        pub const ALL: [Self; $count] = [$($value),+];
    };
}

macro_rules! terms {
    (
        $(#[$attribute:meta])*
        $name:ident, $what:literal, $vulkan_type:ident, $prefix:literal, $count:tt;
        $($variant:ident = $vulkan:ident, $doc:literal;)+
    ) => {
        $(#[$attribute])*
        ///
        /// Parsing ignores case and underscores, and takes Vulkan's name with or without its prefix.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $(#[doc = $doc] $variant,)+
        }

        impl $name {
            all!($count: $(Self::$variant),+);

            #[doc = concat!("The name in Vulkan, after `", $prefix, "`.")]
            pub const fn vulkan_name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($vulkan),)+
                }
            }

            pub(super) fn find(text: &str) -> Option<Self> {
                let folded: String = fold(text);
                let bare: &str = folded.strip_prefix(&fold($prefix)).unwrap_or(&folded);
                let mut all = Self::ALL.iter().copied();
                all.find(|term| spells(bare, term.name(), term.vulkan_name()))
            }

            pub(crate) const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($variant),)+
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let known = Self::ALL.iter().map(|term| term.name());
                Self::find(text).ok_or_else(|| Error::unknown_name($what, text, known))
            }
        }

        impl From<$name> for vk::$vulkan_type {
            fn from(term: $name) -> Self {
                match term {
                    $($name::$variant => Self::$vulkan,)+
                }
            }
        }
    };
}

terms! {
    /// What the source or the destination is multiplied by. The numbers are Vulkan's.
    ///
    /// In an alpha equation, a colour factor means its alpha.
    Factor, "factor", BlendFactor, "VK_BLEND_FACTOR_", 19;
    Zero = ZERO, "0.";
    One = ONE, "1.";
    SrcColor = SRC_COLOR, "The same channel of the fragment.";
    OneMinusSrcColor = ONE_MINUS_SRC_COLOR, "1 less the same channel of the fragment.";
    DstColor = DST_COLOR, "The same channel of the attachment.";
    OneMinusDstColor = ONE_MINUS_DST_COLOR, "1 less the same channel of the attachment.";
    SrcAlpha = SRC_ALPHA, "The fragment's alpha.";
    OneMinusSrcAlpha = ONE_MINUS_SRC_ALPHA, "1 less the fragment's alpha.";
    DstAlpha = DST_ALPHA, "The attachment's alpha, or 1 if it has none.";
    OneMinusDstAlpha = ONE_MINUS_DST_ALPHA, "1 less the attachment's alpha, or 0 if it has none.";
    ConstantColor = CONSTANT_COLOR, "The same channel of the blend constant.";
    OneMinusConstantColor = ONE_MINUS_CONSTANT_COLOR, "1 less the same channel of the constant.";
    ConstantAlpha = CONSTANT_ALPHA, "The blend constant's alpha.";
    OneMinusConstantAlpha = ONE_MINUS_CONSTANT_ALPHA, "1 less the blend constant's alpha.";
    SrcAlphaSaturate = SRC_ALPHA_SATURATE, "`min(src.a, 1 - dst.a)` for colour, and 1 for alpha.";
    Src1Color = SRC1_COLOR, "The same channel of the fragment's second output.";
    OneMinusSrc1Color = ONE_MINUS_SRC1_COLOR, "1 less the same channel of the second output.";
    Src1Alpha = SRC1_ALPHA, "The second output's alpha.";
    OneMinusSrc1Alpha = ONE_MINUS_SRC1_ALPHA, "1 less the second output's alpha.";
}

impl Factor {
    pub(crate) const fn is_constant(self) -> bool {
        let number: u32 = self as u32;
        Self::ConstantColor as u32 <= number && number <= Self::OneMinusConstantAlpha as u32
    }

    pub(crate) const fn is_dual_source(self) -> bool {
        self as u32 >= Self::Src1Color as u32
    }

    /// The factor that has the same value in an alpha equation and does not name a colour.
    pub(crate) const fn for_alpha(self) -> Self {
        match self {
            Self::SrcColor => Self::SrcAlpha,
            Self::OneMinusSrcColor => Self::OneMinusSrcAlpha,
            Self::DstColor => Self::DstAlpha,
            Self::OneMinusDstColor => Self::OneMinusDstAlpha,
            Self::ConstantColor => Self::ConstantAlpha,
            Self::OneMinusConstantColor => Self::OneMinusConstantAlpha,
            Self::Src1Color => Self::Src1Alpha,
            Self::OneMinusSrc1Color => Self::OneMinusSrc1Alpha,
            Self::SrcAlphaSaturate => Self::One,
            other => other,
        }
    }
}

terms! {
    /// How the two sides of an equation are joined. The numbers are Vulkan's.
    Op, "blend op", BlendOp, "VK_BLEND_OP_", 5;
    Add = ADD, "The weighted source plus the weighted destination.";
    Subtract = SUBTRACT, "The weighted source less the weighted destination.";
    ReverseSubtract = REVERSE_SUBTRACT, "The weighted destination less the weighted source.";
    Min = MIN, "The smaller of source and destination. The factors are ignored.";
    Max = MAX, "The larger of source and destination. The factors are ignored.";
}

impl Op {
    pub(crate) const fn uses_factors(self) -> bool {
        !matches!(self, Self::Min | Self::Max)
    }
}

terms! {
    /// A bitwise operation on the source `s` and the destination `d`. The numbers are Vulkan's.
    LogicOp, "logic op", LogicOp, "VK_LOGIC_OP_", 16;
    Clear = CLEAR, "All zeros.";
    And = AND, "`s & d`";
    AndReverse = AND_REVERSE, "`s & !d`";
    Copy = COPY, "`s`";
    AndInverted = AND_INVERTED, "`!s & d`";
    NoOp = NO_OP, "`d`";
    Xor = XOR, "`s ^ d`";
    Or = OR, "`s | d`";
    Nor = NOR, "`!(s | d)`";
    Equivalent = EQUIVALENT, "`!(s ^ d)`";
    Invert = INVERT, "`!d`";
    OrReverse = OR_REVERSE, "`s | !d`";
    CopyInverted = COPY_INVERTED, "`!s`";
    OrInverted = OR_INVERTED, "`!s | d`";
    Nand = NAND, "`!(s & d)`";
    Set = SET, "All ones.";
}

terms! {
    /// A blend mode of image editors, beyond what factors can say. Source and destination are
    /// premultiplied.
    #[non_exhaustive]
    Advanced, "advanced mode", BlendOp, "VK_BLEND_OP_", open;
    Multiply = MULTIPLY_EXT, "The product of the colours.";
    Screen = SCREEN_EXT, "The inverse of the product of the inverses.";
    Overlay = OVERLAY_EXT, "Multiplies where the destination is dark, screens where it is light.";
    Darken = DARKEN_EXT, "The darker of each channel.";
    Lighten = LIGHTEN_EXT, "The lighter of each channel.";
    ColorDodge = COLORDODGE_EXT, "Divides the destination by the inverse of the source.";
    ColorBurn = COLORBURN_EXT, "Divides the inverse of the destination by the source, and inverts.";
    HardLight = HARDLIGHT_EXT, "Multiplies where the source is dark, screens where it is light.";
    SoftLight = SOFTLIGHT_EXT, "A gentler hard light.";
    Difference = DIFFERENCE_EXT, "The distance between the colours.";
    Exclusion = EXCLUSION_EXT, "A difference with less contrast.";
    Hue = HSL_HUE_EXT, "The source's hue, with the destination's saturation and luminosity.";
    Saturation = HSL_SATURATION_EXT, "The source's saturation; the rest is the destination's.";
    Color = HSL_COLOR_EXT, "The source's hue and saturation, with the destination's luminosity.";
    Luminosity = HSL_LUMINOSITY_EXT, "The source's luminosity; the rest is the destination's.";
}
