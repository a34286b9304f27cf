//! How one attachment blends.

use std::fmt;

use super::{Advanced, Factor, Op};
use crate::format::Channels;

/// `source × src  op  destination × dst`, for the colour channels or for alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// What the fragment is multiplied by.
    pub src: Factor,
    /// What the attachment's value is multiplied by.
    pub dst: Factor,
    /// How the two are joined.
    pub op: Op,
}

const FACTOR_BITS: u32 = 5;
const FACTOR_MASK: u32 = (1 << FACTOR_BITS) - 1;
const EQUATION_BITS: u32 = 2 * FACTOR_BITS + 3;
const EQUATION_MASK: u32 = (1 << EQUATION_BITS) - 1;

impl Equation {
    /// The source replaces the destination.
    pub(crate) const REPLACE: Self = Self::new(Factor::One, Factor::Zero, Op::Add);
    /// The destination stays.
    pub(crate) const KEEP: Self = Self::new(Factor::Zero, Factor::One, Op::Add);
    /// A premultiplied source lies over the destination.
    pub(crate) const OVER: Self = Self::new(Factor::One, Factor::OneMinusSrcAlpha, Op::Add);

    /// Makes an equation.
    pub const fn new(src: Factor, dst: Factor, op: Op) -> Self {
        Self { src, dst, op }
    }

    const fn pack(self) -> u32 {
        self.src as u32 | (self.dst as u32) << FACTOR_BITS | (self.op as u32) << (2 * FACTOR_BITS)
    }

    const fn unpack(bits: u32) -> Option<Self> {
        let src: usize = (bits & FACTOR_MASK) as usize;
        let dst: usize = (bits >> FACTOR_BITS & FACTOR_MASK) as usize;
        let op: usize = ((bits & EQUATION_MASK) >> (2 * FACTOR_BITS)) as usize;
        if src < Factor::ALL.len() && dst < Factor::ALL.len() && op < Op::ALL.len() {
            Some(Self::new(Factor::ALL[src], Factor::ALL[dst], Op::ALL[op]))
        } else {
            None
        }
    }

    const fn uses_constant(self) -> bool {
        self.op.uses_factors() && (self.src.is_constant() || self.dst.is_constant())
    }

    const fn uses_dual_source(self) -> bool {
        self.op.uses_factors() && (self.src.is_dual_source() || self.dst.is_dual_source())
    }
}

/// How one attachment blends: a switch, equations for colour and alpha or an advanced mode, and a
/// write mask. The default is [`Blend::OFF`].
///
/// A blend is kept as written: two spellings of one behaviour are unequal, and it keeps its
/// equations while switched off.
///
/// ```
/// use scumble::{Blend, Channels, Equation, Factor, Op};
///
/// const GLOW: Blend =
///     Blend::new(Equation::new(Factor::SrcAlpha, Factor::One, Op::Add)).with_write(Channels::RGB);
/// assert_eq!(GLOW.to_string(), "SrcAlpha One write=RGB");
/// assert_eq!("premultiplied".parse::<Blend>()?, Blend::PREMULTIPLIED);
/// # Ok::<(), scumble::Error>(())
/// ```
// Cache files hold these bits. From the lowest: the colour equation or the advanced mode (13), the
// alpha equation (13), the write mask (4), the switch, and whether the mode is advanced.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Blend(u32);

const WRITE_SHIFT: u32 = 2 * EQUATION_BITS;
const ENABLED: u32 = 1 << 30;
const ADVANCED: u32 = 1 << 31;

impl Blend {
    /// Blends colour and alpha by one equation, and writes every channel.
    pub const fn new(equation: Equation) -> Self {
        Self::separate(equation, equation)
    }

    /// Blends colour and alpha each by its own equation, and writes every channel.
    pub const fn separate(color: Equation, alpha: Equation) -> Self {
        Self(ENABLED | color.pack())
            .with_alpha(alpha)
            .with_write(Channels::RGBA)
    }

    /// Blends by an advanced mode. Drawing with it needs [`Feature::AdvancedBlend`](crate::Feature).
    pub const fn advanced(mode: Advanced) -> Self {
        Self(ADVANCED | ENABLED | mode as u32)
            .with_alpha(Equation::OVER)
            .with_write(Channels::RGBA)
    }

    /// Gives alpha another equation. An advanced mode has its own, so a draw refuses any other.
    #[must_use]
    pub const fn with_alpha(self, alpha: Equation) -> Self {
        Self(self.0 & !(EQUATION_MASK << EQUATION_BITS) | alpha.pack() << EQUATION_BITS)
    }

    /// Writes only these channels, whether blending is on or off.
    #[must_use]
    pub const fn with_write(self, channels: Channels) -> Self {
        let all: u32 = Channels::RGBA.bits() as u32;
        Self(self.0 & !(all << WRITE_SHIFT) | (channels.bits() as u32) << WRITE_SHIFT)
    }

    /// Switches blending on or off, and keeps the equations.
    #[must_use]
    pub const fn with_enabled(self, enabled: bool) -> Self {
        Self(if enabled {
            self.0 | ENABLED
        } else {
            self.0 & !ENABLED
        })
    }

    /// Whether blending is on.
    pub const fn is_enabled(self) -> bool {
        self.0 & ENABLED != 0
    }

    /// The equation of the colour channels. An advanced mode has none, and gives
    /// `One OneMinusSrcAlpha`: what it does where source and destination do not overlap.
    pub const fn color(self) -> Equation {
        match Equation::unpack(self.0) {
            Some(equation) if self.0 & ADVANCED == 0 => equation,
            _ => Equation::OVER,
        }
    }

    /// The equation of alpha. That of every advanced mode is `One OneMinusSrcAlpha`.
    pub const fn alpha(self) -> Equation {
        match Equation::unpack(self.0 >> EQUATION_BITS) {
            Some(equation) => equation,
            None => Equation::OVER,
        }
    }

    /// The channels that are written.
    pub const fn write(self) -> Channels {
        Channels::from_bits_truncate((self.0 >> WRITE_SHIFT) as u8)
    }

    /// The advanced mode, if it has one, switched on or not.
    pub const fn advanced_mode(self) -> Option<Advanced> {
        let index: usize = (self.0 & EQUATION_MASK) as usize;
        if self.0 & ADVANCED != 0 && index < Advanced::ALL.len() {
            Some(Advanced::ALL[index])
        } else {
            None
        }
    }

    /// Whether blending is on and an op that uses its factors names the blend constant.
    pub const fn uses_constant(self) -> bool {
        self.is_enabled() && (self.color().uses_constant() || self.alpha().uses_constant())
    }

    /// Whether blending is on and an op that uses its factors names the second source.
    pub const fn uses_dual_source(self) -> bool {
        self.is_enabled() && (self.color().uses_dual_source() || self.alpha().uses_dual_source())
    }

    #[inline]
    pub(crate) const fn to_bits(self) -> u32 {
        self.0
    }

    pub(crate) const fn from_bits(bits: u32) -> Option<Self> {
        let color_is_valid: bool = if bits & ADVANCED == 0 {
            Equation::unpack(bits).is_some()
        } else {
            Self(bits).advanced_mode().is_some()
        };
        if color_is_valid && Equation::unpack(bits >> EQUATION_BITS).is_some() {
            Some(Self(bits))
        } else {
            None
        }
    }
}

impl Default for Blend {
    fn default() -> Self {
        Self::OFF
    }
}

impl fmt::Debug for Blend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Blend({self})")
    }
}
