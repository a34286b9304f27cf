//! One spelling for each behaviour of one attachment.

use super::{Blend, Equation, Factor, Op};
use crate::format::{Channels, FormatInfo, Numeric};

/// Leaves the attachment as it is.
pub(super) const UNTOUCHED: Blend = Blend::OFF.with_write(Channels::NONE);
const ZERO: Equation = Equation::new(Factor::Zero, Factor::Zero, Op::Add);

/// The values that take part in a blend. The narrower they are, the more equations are alike.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Range {
    /// From 0 to 1.
    Unit,
    /// From -1 to 1.
    Signed,
    /// Infinity and NaN too, so a product with zero need not be zero.
    Unbounded,
}

/// All that the canonical form takes from a format.
#[derive(Clone, Copy)]
pub(super) struct Domain {
    channels: Channels,
    range: Range,
}

impl Domain {
    /// A slot without an image.
    pub const EMPTY: Self = Self {
        channels: Channels::NONE,
        range: Range::Unit,
    };

    pub fn of(info: FormatInfo) -> Self {
        let range: Range = match info.numeric() {
            Numeric::Unorm | Numeric::Srgb => Range::Unit,
            Numeric::Snorm => Range::Signed,
            _ => Range::Unbounded,
        };
        Self {
            channels: info.channels(),
            range,
        }
    }

    /// A domain whose canonical forms are right for both.
    pub fn join(self, other: Self) -> Self {
        Self {
            channels: self.channels | other.channels,
            range: self.range.max(other.range),
        }
    }

    pub fn canonical(self, blend: Blend) -> Blend {
        let mut write: Channels = blend.write() & self.channels;
        let mut result: Blend = Blend::OFF;
        if let (true, Some(mode)) = (blend.is_enabled(), blend.advanced_mode()) {
            result = Blend::advanced(mode);
        } else if blend.is_enabled() {
            let is_bounded: bool = self.range != Range::Unbounded;
            let mut blends: bool = false;
            let mut part = |equation: Equation, channels: Channels| {
                let equation: Equation = self.simplify(equation, channels);
                if is_bounded && equation == Equation::KEEP {
                    write -= channels;
                }
                if !write.intersects(channels) {
                    return Equation::REPLACE;
                }
                blends |= !is_bounded || equation != Equation::REPLACE;
                equation
            };
            let color: Equation = part(blend.color(), Channels::RGB);
            let alpha: Equation = part(map_factors(blend.alpha(), Factor::for_alpha), Channels::A);
            result = Blend::separate(color, alpha).with_enabled(blends);
        }
        match write {
            Channels::NONE => UNTOUCHED,
            // A full mask tells the driver that it need not read the attachment.
            _ if write == self.channels => result,
            _ => result.with_write(write),
        }
    }

    fn simplify(self, mut equation: Equation, part: Channels) -> Equation {
        // Vulkan ignores the factors of Min and Max, so all their spellings share one pipeline.
        if !equation.op.uses_factors() {
            return Equation::new(Factor::One, Factor::One, equation.op);
        }
        if !self.channels.contains(Channels::A) {
            equation = map_factors(equation, |factor| match factor {
                // It is min(src.a, 0), which a negative alpha keeps from being 0.
                Factor::SrcAlphaSaturate if self.range != Range::Unit => factor,
                _ => without_dst_alpha(factor),
            });
        }
        match self.range {
            Range::Unit => cancel_products(drop_zero_terms(equation, true), part),
            Range::Signed => drop_zero_terms(equation, false),
            Range::Unbounded => equation,
        }
    }
}

fn map_factors(equation: Equation, map: impl Fn(Factor) -> Factor) -> Equation {
    Equation::new(map(equation.src), map(equation.dst), equation.op)
}

fn without_dst_alpha(factor: Factor) -> Factor {
    match factor {
        Factor::DstAlpha => Factor::One,
        Factor::OneMinusDstAlpha | Factor::SrcAlphaSaturate => Factor::Zero,
        other => other,
    }
}

/// Vulkan has no format with a spare channel, so the factors stop naming it.
pub(super) fn for_opaque_target(blend: Blend) -> Blend {
    if blend.advanced_mode().is_some() {
        return blend;
    }
    let color: Equation = map_factors(blend.color(), without_dst_alpha);
    let alpha: Equation = map_factors(blend.alpha(), |factor| {
        without_dst_alpha(factor.for_alpha())
    });
    Blend::separate(color, alpha)
        .with_write(blend.write())
        .with_enabled(blend.is_enabled())
}

/// Subtracting zero is adding it. Subtracting from zero gives 0 where nothing is negative.
fn drop_zero_terms(equation: Equation, is_unsigned: bool) -> Equation {
    let (minuend, subtrahend): (Factor, Factor) = match equation.op {
        Op::Subtract => (equation.src, equation.dst),
        Op::ReverseSubtract => (equation.dst, equation.src),
        _ => return equation,
    };
    if subtrahend == Factor::Zero {
        Equation {
            op: Op::Add,
            ..equation
        }
    } else if minuend == Factor::Zero && is_unsigned {
        ZERO
    } else {
        equation
    }
}

/// Both sides can form the product of source `s` and destination `d`, which gives twelve more
/// identities between 0 and 1. None brings in a factor of the destination, so an opaque target's
/// form stays free of its alpha.
fn cancel_products(equation: Equation, part: Channels) -> Equation {
    use Factor::{One, Zero};
    use Op::{Add, ReverseSubtract, Subtract};

    let own = |factor: Factor| {
        if part == Channels::A {
            factor.for_alpha()
        } else {
            factor
        }
    };
    let (s, not_s): (Factor, Factor) = (own(Factor::SrcColor), own(Factor::OneMinusSrcColor));
    let (d, not_d): (Factor, Factor) = (own(Factor::DstColor), own(Factor::OneMinusDstColor));
    let is = |src: Factor, dst: Factor| equation.src == src && equation.dst == dst;
    match equation.op {
        Add if is(d, Zero) => Equation::new(Zero, s, Add),
        Add if is(d, not_s) => Equation::KEEP,
        Add if is(not_d, s) => Equation::REPLACE,
        Add if is(not_d, One) => Equation::new(One, not_s, Add),
        Add if is(not_d, Zero) => Equation::new(One, s, Subtract),
        Subtract if is(d, One) => ZERO,
        ReverseSubtract if is(One, s) => ZERO,
        ReverseSubtract if is(d, One) => Equation::new(Zero, not_s, Add),
        Subtract | ReverseSubtract if is(d, s) => ZERO,
        Subtract | ReverseSubtract if is(not_d, not_s) => Equation::new(One, One, equation.op),
        _ => equation,
    }
}
