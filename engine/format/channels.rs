//! Sets of colour channels.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Sub, SubAssign};
use std::str::FromStr;

use ash::vk;

use crate::base::{Error, Result, bail};

pub(super) const LETTERS: [char; 4] = ['R', 'G', 'B', 'A'];

/// The channels that a format has, or that a blend writes. `|`, `&`, `-` and `!` work as on sets.
///
/// ```
/// use scumble::Channels;
///
/// assert_eq!("ar".parse::<Channels>()?, Channels::R | Channels::A);
/// assert_eq!((!Channels::A).to_string(), "RGB");
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Channels(u8);

impl Channels {
    /// No channel.
    pub const NONE: Self = Self(0);
    /// Red.
    pub const R: Self = Self(1);
    /// Green.
    pub const G: Self = Self(2);
    /// Blue.
    pub const B: Self = Self(4);
    /// Alpha.
    pub const A: Self = Self(8);
    /// The colour channels.
    pub const RGB: Self = Self(7);
    /// Colour and alpha.
    pub const RGBA: Self = Self(15);

    /// Vulkan's bits: red is 1 and alpha is 8.
    pub const fn bits(self) -> u8 {
        self.0
    }

    /// The set with these bits, or `None` above 15.
    pub const fn from_bits(bits: u8) -> Option<Self> {
        if bits <= Self::RGBA.0 {
            Some(Self(bits))
        } else {
            None
        }
    }

    /// The set with the lowest four of these bits.
    pub const fn from_bits_truncate(bits: u8) -> Self {
        Self(bits & Self::RGBA.0)
    }

    /// `|`, for constants.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether it has no channel.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has all of these channels.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether it has any of these channels.
    pub const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the set holds the channel at this place in R, G, B, A.
    pub(crate) const fn has(self, index: usize) -> bool {
        self.bits() >> index & 1 != 0
    }
}

macro_rules! operator {
    ($plain:ident::$method:ident, $assign:ident::$assign_method:ident, $bits:expr) => {
        impl $plain for Channels {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self($bits(self.0, other.0))
            }
        }

        impl $assign for Channels {
            #[inline]
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    };
}

operator!(BitOr::bitor, BitOrAssign::bitor_assign, u8::bitor);
operator!(BitAnd::bitand, BitAndAssign::bitand_assign, u8::bitand);
operator!(Sub::sub, SubAssign::sub_assign, |a: u8, b: u8| a & !b);

impl Not for Channels {
    type Output = Self;

    fn not(self) -> Self {
        Self::RGBA - self
    }
}

impl fmt::Debug for Channels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Channels({self})")
    }
}

impl fmt::Display for Channels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let present = (0..LETTERS.len()).filter(|&index| self.has(index));
        f.pad(&present.map(|index| LETTERS[index]).collect::<String>())
    }
}

/// Takes the letters in any order and case. The empty text is [`Channels::NONE`].
impl FromStr for Channels {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.chars().try_fold(Self::NONE, |channels, letter| {
            let upper: char = letter.to_ascii_uppercase();
            let Some(index) = LETTERS.iter().position(|&known| known == upper) else {
                bail!(
                    UnknownName,
                    "unknown channel {letter:?}; a write mask is made of the letters R, G, B and A"
                );
            };
            Ok(channels | Self::from_bits_truncate(1 << index))
        })
    }
}

impl From<Channels> for vk::ColorComponentFlags {
    fn from(channels: Channels) -> Self {
        Self::from_raw(channels.bits().into())
    }
}
