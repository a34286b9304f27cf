//! Sets of colour channels.

use std::fmt;
use std::str::FromStr;

use ash::vk;

use crate::base::{Error, Result, bail};

pub(super) const LETTERS: [char; 4] = ['R', 'G', 'B', 'A'];

bitflags::bitflags! {
    /// The channels that a format has, or that a blend writes. The bits are Vulkan's.
    ///
    /// ```
    /// use scumble::Channels;
    ///
    /// assert_eq!("ar".parse::<Channels>()?, Channels::R | Channels::A);
    /// assert_eq!(Channels::RGB.to_string(), "RGB");
    /// # Ok::<(), scumble::Error>(())
    /// ```
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Channels: u8 {
        /// Red.
        const R = 1;
        /// Green.
        const G = 2;
        /// Blue.
        const B = 4;
        /// Alpha.
        const A = 8;
        /// The colour channels.
        const RGB = 7;
        /// Colour and alpha.
        const RGBA = 15;
    }
}

impl Channels {
    /// No channel.
    pub const NONE: Self = Self::empty();

    /// Whether the set holds the channel at this place in R, G, B, A.
    pub(crate) const fn has(self, index: usize) -> bool {
        self.bits() >> index & 1 != 0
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
        Self::from_raw(channels.intersection(Channels::RGBA).bits().into())
    }
}
