//! The blends that have names.

use super::Factor::{
    self, DstAlpha, DstColor, One, OneMinusDstAlpha, OneMinusDstColor, OneMinusSrcAlpha,
    OneMinusSrcColor, SrcAlpha, SrcColor, Zero,
};
use super::{Blend, Equation, Op};

const fn sum(src: Factor, dst: Factor) -> Blend {
    Blend::new(Equation::new(src, dst, Op::Add))
}

const fn color_only(src: Factor, dst: Factor) -> Blend {
    sum(src, dst).with_alpha(Equation::KEEP)
}

const fn unweighted(op: Op) -> Blend {
    Blend::new(Equation::new(One, One, op))
}

macro_rules! presets {
    ($($(#[$doc:meta])+ $constant:ident, $name:literal = $blend:expr;)+) => {
        impl Blend {
            $($(#[$doc])+ pub const $constant: Self = $blend;)+

            /// Every preset with its name in the text form. A blend that has two names is printed
            /// by the first.
            pub const PRESETS: &'static [(&'static str, Self)] = &[$(($name, Self::$constant)),+];
        }
    };
}

presets! {
    /// No blending: the source replaces the destination.
    OFF, "off" = sum(One, Zero).with_enabled(false);
    /// A source with straight alpha over the destination. The result is premultiplied.
    ALPHA, "alpha" = sum(SrcAlpha, OneMinusSrcAlpha).with_alpha(Equation::OVER);
    /// A source with premultiplied alpha over the destination.
    PREMULTIPLIED, "premultiplied" = sum(One, OneMinusSrcAlpha);
    /// Source plus destination.
    ADDITIVE, "additive" = sum(One, One);
    /// Adds the source weighted by its alpha, and keeps the destination's alpha.
    ALPHA_ADDITIVE, "alpha-additive" = color_only(SrcAlpha, One);
    /// Adds the source's colour, and keeps the destination's alpha.
    PREMULTIPLIED_ADDITIVE, "premultiplied-additive" = color_only(One, One);
    /// Adds less where the destination is already bright.
    SOFT_ADDITIVE, "soft-additive" = sum(OneMinusDstColor, One);
    /// Source times destination.
    MULTIPLY, "multiply" = sum(DstColor, Zero);
    /// Twice source times destination, so that mid grey changes nothing.
    MULTIPLY_2X, "multiply-2x" = sum(DstColor, SrcColor);
    /// Multiplies the colours, and keeps the destination's alpha.
    MODULATE, "modulate" = color_only(Zero, SrcColor);
    /// Multiplies by a premultiplied source where it covers, and keeps the destination's alpha.
    PREMULTIPLIED_MULTIPLY, "premultiplied-multiply" = color_only(DstColor, OneMinusSrcAlpha);
    /// The inverse of the product of the inverses.
    SCREEN, "screen" = sum(One, OneMinusSrcColor);
    /// Destination less source.
    SUBTRACTIVE, "subtractive" = unweighted(Op::ReverseSubtract);
    /// The smaller value of each channel.
    MIN, "min" = unweighted(Op::Min);
    /// The larger value of each channel.
    MAX, "max" = unweighted(Op::Max);

    /// Porter-Duff: nothing is left. Like all of these operators, it is for premultiplied colours.
    CLEAR, "clear" = sum(Zero, Zero);
    /// Porter-Duff: the source alone.
    SRC, "src" = sum(One, Zero);
    /// Porter-Duff: the destination alone.
    DST, "dst" = sum(Zero, One);
    /// Porter-Duff: the source over the destination. The same as [`Blend::PREMULTIPLIED`].
    SRC_OVER, "src-over" = Self::PREMULTIPLIED;
    /// Porter-Duff: the destination over the source.
    DST_OVER, "dst-over" = sum(OneMinusDstAlpha, One);
    /// Porter-Duff: the source, where the destination is.
    SRC_IN, "src-in" = sum(DstAlpha, Zero);
    /// Porter-Duff: the destination, where the source is.
    DST_IN, "dst-in" = sum(Zero, SrcAlpha);
    /// Porter-Duff: the source, where the destination is not.
    SRC_OUT, "src-out" = sum(OneMinusDstAlpha, Zero);
    /// Porter-Duff: the destination, where the source is not.
    DST_OUT, "dst-out" = sum(Zero, OneMinusSrcAlpha);
    /// Porter-Duff: the source over the destination, only where the destination is.
    SRC_ATOP, "src-atop" = sum(DstAlpha, OneMinusSrcAlpha);
    /// Porter-Duff: the destination over the source, only where the source is.
    DST_ATOP, "dst-atop" = sum(OneMinusDstAlpha, SrcAlpha);
    /// Porter-Duff: each, where the other is not.
    XOR, "xor" = sum(OneMinusDstAlpha, OneMinusSrcAlpha);
    /// Porter-Duff: the sum. The same as [`Blend::ADDITIVE`].
    PLUS, "plus" = Self::ADDITIVE;
}
