//! What is known about a format without a device.

use std::fmt;

use super::table::{self, NAMES};
use super::{Channels, Format};
use crate::base::names::{fold, folds_to, quoted};
use crate::base::{Error, ErrorKind, Result};

/// How the bits of a channel stand for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numeric {
    /// From 0 to 1, in even steps.
    Unorm,
    /// From -1 to 1, in even steps.
    Snorm,
    /// From 0 to 1, with colour stored on the sRGB curve. Alpha is in even steps.
    Srgb,
    /// An unsigned integer.
    Uint,
    /// A signed integer.
    Sint,
    /// A floating-point number, signed or not.
    Float,
    /// An unsigned integer that shaders read as a float. For vertex inputs.
    Uscaled,
    /// A signed integer that shaders read as a float. For vertex inputs.
    Sscaled,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Color,
    Compressed,
    Depth,
    Stencil,
    DepthStencil,
}

/// Where the channels lie in a little-endian texel.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Layout {
    pub kind: Kind,
    pub bytes: u8,
    pub channels: Channels,
    /// The lowest bit of R, G, B and A. A shared exponent takes the place of A.
    pub offsets: [u8; 4],
    pub widths: [u8; 4],
}

/// The size and meaning of a format's texels, and a codec for them.
///
/// It knows Vulkan's uncompressed colour formats, the depth and stencil formats, and BC1 to BC7.
/// A format with depth and stencil is described by its depth, as a copy to a buffer lays it out.
///
/// ```
/// use scumble::FormatInfo;
///
/// let info = FormatInfo::named("b8g8r8a8_srgb")?;
/// let mut texel = [0; 4];
/// info.encode([0.5, 0.0, 1.0, 0.2], &mut texel)?;
/// assert_eq!(texel, [255, 0, 188, 51]);
/// assert_eq!(info.stored(&texel)?, [188.0, 0.0, 255.0, 51.0]);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FormatInfo {
    pub(super) format: Format,
    pub(super) numeric: Numeric,
    pub(super) layout: Layout,
}

impl FormatInfo {
    /// Describes a format, if it is one that Scumble knows.
    #[inline]
    pub const fn of(format: Format) -> Option<Self> {
        table::describe(format)
    }

    /// Finds a format by Vulkan's name. Case, underscores and `VK_FORMAT_` do not matter.
    pub fn named(name: &str) -> Result<Self> {
        let folded: String = fold(name);
        let bare: &str = folded.strip_prefix("vkformat").unwrap_or(&folded);
        Self::folded(bare).ok_or_else(|| {
            let given: &str = name.strip_prefix("VK_FORMAT_").unwrap_or(name);
            let Some(meant) = Self::folded(&in_vulkan_words(bare)) else {
                return Error::unknown_name("format", given, NAMES.iter().map(|&(known, _)| known));
            };
            let message: String = format!(
                "unknown format {}; did you mean \"{meant}\"?",
                quoted(given)
            );
            Error::new(ErrorKind::UnknownName, message)
        })
    }

    fn folded(name: &str) -> Option<Self> {
        let &(_, format) = NAMES.iter().find(|(known, _)| folds_to(known, name))?;
        Self::of(format)
    }

    /// Every format that Scumble knows.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().filter_map(|&(_, format)| Self::of(format))
    }

    /// The format that this describes.
    pub const fn format(self) -> Format {
        self.format
    }

    /// The size of a texel, or of a compressed block.
    pub const fn bytes(self) -> u32 {
        self.layout.bytes as u32
    }

    /// The width and height of a block in texels: `[1, 1]` unless the format is compressed.
    pub const fn block(self) -> [u32; 2] {
        if self.is_compressed() { [4, 4] } else { [1, 1] }
    }

    /// The channels that are stored. Depth, or stencil without depth, counts as R.
    pub const fn channels(self) -> Channels {
        self.layout.channels
    }

    /// How the channels stand for numbers.
    pub const fn numeric(self) -> Numeric {
        self.numeric
    }

    /// The bits of R, G, B and A: 0 where the channel is missing or compressed.
    pub const fn bits(self) -> [u8; 4] {
        let [r, g, b, a]: [u8; 4] = self.layout.widths;
        [
            r,
            g,
            b,
            if self.channels().contains(Channels::A) {
                a
            } else {
                0
            },
        ]
    }

    /// Whether shaders read and write it as integers.
    pub const fn is_integer(self) -> bool {
        matches!(self.numeric, Numeric::Uint | Numeric::Sint)
    }

    /// Whether it holds depth.
    pub const fn has_depth(self) -> bool {
        matches!(self.layout.kind, Kind::Depth | Kind::DepthStencil)
    }

    /// Whether it holds stencil.
    pub const fn has_stencil(self) -> bool {
        matches!(self.layout.kind, Kind::Stencil | Kind::DepthStencil)
    }

    /// Whether it holds colour, compressed or not.
    pub const fn is_color(self) -> bool {
        matches!(self.layout.kind, Kind::Color | Kind::Compressed)
    }

    /// Whether it is stored in blocks, which can be sampled but not drawn into.
    pub const fn is_compressed(self) -> bool {
        matches!(self.layout.kind, Kind::Compressed)
    }
}

/// What Vulkan would call a folded name of DXGI's, OpenGL's or WebGPU's, such as `rgba16f`.
fn in_vulkan_words(name: &str) -> String {
    let name: &str = name.strip_prefix("dxgiformat").unwrap_or(name);
    let (layout, ending): (&str, &str) =
        name.split_at(name.trim_end_matches(char::is_alphabetic).len());
    let numeric: &str = match ending {
        "" => "unorm",
        "unormsrgb" => "srgb",
        "f" | "float" => "sfloat",
        "ui" => "uint",
        "i" => "sint",
        _ => ending,
    };
    let (channels, bits): (&str, &str) =
        layout.split_at(layout.trim_end_matches(char::is_numeric).len());
    match channels {
        "rg" | "rgb" | "bgr" | "rgba" | "bgra" => {
            let each: Vec<String> = channels.chars().map(|it| format!("{it}{bits}")).collect();
            each.concat() + numeric
        }
        _ => format!("{layout}{numeric}"),
    }
}

/// Vulkan's name, without its prefix.
impl fmt::Display for FormatInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry: Option<&(&str, Format)> = NAMES.iter().find(|entry| entry.1 == self.format);
        f.pad(entry.map_or("", |entry| entry.0))
    }
}

impl fmt::Debug for FormatInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FormatInfo({self})")
    }
}
