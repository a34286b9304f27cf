//! What an attachment means to blending, and what it refuses.

use super::{Blend, Equation, LogicOp};
use crate::base::{Result, bail, ensure};
use crate::format::{Channels, Format, FormatInfo, Numeric};

/// What blending needs to know about a colour attachment. [`Format::UNDEFINED`] stands for a slot
/// that has no image.
///
/// ```
/// use scumble::{BlendTarget, Format};
///
/// let rgbx = BlendTarget::new(Format::B8G8R8A8_UNORM).opaque(true);
/// assert!(rgbx.is_opaque());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlendTarget {
    format: Format,
    opaque: bool,
}

impl BlendTarget {
    /// An attachment of this format, whose alpha counts if it has one.
    pub const fn new(format: Format) -> Self {
        Self {
            format,
            opaque: false,
        }
    }

    /// Makes the fourth channel a spare one: every factor takes destination alpha as 1, and
    /// `SrcAlphaSaturate` weighs colour by 0. The channel is still written unless it is masked.
    #[must_use]
    pub const fn opaque(self, opaque: bool) -> Self {
        Self { opaque, ..self }
    }

    /// The format.
    pub const fn format(self) -> Format {
        self.format
    }

    /// Whether it is marked opaque.
    pub const fn is_opaque(self) -> bool {
        self.opaque
    }

    /// Whether it stores an alpha that blending must not take for one.
    pub(super) fn has_spare_channel(self, info: FormatInfo) -> bool {
        self.opaque && info.channels().contains(Channels::A)
    }

    /// Describes the format, and refuses what it cannot take. A blend that writes none of its
    /// channels is always taken.
    pub(super) fn accept(self, blend: Blend, logic_op: Option<LogicOp>) -> Result<FormatInfo> {
        let Some(info) = FormatInfo::of(self.format) else {
            bail!(
                UnsupportedFormat,
                "{:?} is not a format that Scumble can draw into",
                self.format
            );
        };
        ensure!(
            info.is_color() && !info.is_compressed(),
            FormatMismatch,
            "{info} cannot be a colour attachment; use an uncompressed colour format"
        );
        let write: Channels = blend.write() & info.channels();
        if write.is_empty() {
            return Ok(info);
        }
        ensure!(
            !info.has_shared_exponent() || write == Channels::RGB,
            BlendFormat,
            "the channels of {info} share an exponent, so {write} cannot be written alone; write RGB or nothing"
        );
        let is_normalized: bool = matches!(info.numeric(), Numeric::Unorm | Numeric::Snorm);
        if let Some(op) = logic_op {
            ensure!(
                is_normalized || info.is_integer(),
                BlendFormat,
                "the logic op {op} does not apply to {info}; use a UINT, SINT, UNORM or SNORM format"
            );
        }
        ensure!(
            !blend.is_enabled()
                || is_normalized
                || matches!(info.numeric(), Numeric::Srgb | Numeric::Float),
            BlendFormat,
            "{info} holds integers, which cannot blend; turn \"{blend}\" off for this attachment, or use a float or normalized format"
        );
        check_advanced_alpha(blend)?;
        Ok(info)
    }
}

/// Vulkan takes one advanced op for colour and alpha together.
pub(super) fn check_advanced_alpha(blend: Blend) -> Result<()> {
    if let Some(mode) = blend.advanced_mode() {
        ensure!(
            !blend.is_enabled() || blend.alpha() == Equation::OVER,
            InvalidBlend,
            "the advanced mode {mode} blends alpha itself; drop the alpha equation \"{}\"",
            blend.alpha()
        );
    }
    Ok(())
}

impl From<Format> for BlendTarget {
    fn from(format: Format) -> Self {
        Self::new(format)
    }
}
