//! Between pictures and texels.
//!
//! A PNG holds what the image stores, so an sRGB image goes in and out byte for byte. An EXR holds
//! what a shader would write or read.

use scumble::{Channels as Mask, Format, FormatInfo, Numeric, Result};

use crate::picture::{Channels, FileKind, Picture};

/// The formats whose texels are the pixels of an 8-bit PNG.
const LIKE_PNG: [Format; 3] = [
    Format::R8G8B8A8_UNORM,
    Format::R8G8B8A8_SRGB,
    Format::R8G8B8A8_UINT,
];

/// A result, and whether a value was out of the range of where it went.
pub struct Converted<T> {
    pub value: T,
    pub clamped: bool,
}

pub fn from_picture(picture: Picture, format: FormatInfo) -> Result<Converted<Vec<u8>>> {
    let (coding, top): (FormatInfo, f64) = match picture.channels {
        Channels::Eight(value) if LIKE_PNG.contains(&format.format()) => {
            let clamped: bool = false;
            return Ok(Converted { value, clamped });
        }
        Channels::Eight(_) => (without_curve(format)?, u8::MAX.into()),
        Channels::Sixteen(_) => (without_curve(format)?, u16::MAX.into()),
        Channels::Float(_) => (format, 1.0),
    };
    let least: f64 = match format.numeric() {
        Numeric::Snorm => -1.0,
        _ => 0.0,
    };
    let is_bounded: bool = !format.is_integer() && format.numeric() != Numeric::Float;
    let texel_bytes: usize = format.bytes() as usize;
    let mut value: Vec<u8> = vec![0; picture.pixel_count() * texel_bytes];
    let mut clamped: bool = false;
    for (index, texel) in value.chunks_exact_mut(texel_bytes).enumerate() {
        let mut color: [f64; 4] = picture.pixel(index).map(f64::from);
        if format.is_integer() {
            color = color.map(|channel| (channel * top).round());
        }
        clamped |= is_bounded && color.iter().any(|channel| !(least..=1.0).contains(channel));
        coding.encode(color, texel)?;
    }
    Ok(Converted { value, clamped })
}

/// A lone channel, depth included, comes out grey.
pub fn to_picture(
    texels: Vec<u8>,
    format: FormatInfo,
    size: [u32; 2],
    opaque: bool,
    kind: FileKind,
) -> Result<Converted<Picture>> {
    let mut clamped: bool = false;
    if kind == FileKind::Png && !opaque && LIKE_PNG.contains(&format.format()) {
        let value = Picture::rgba8(size, texels);
        return Ok(Converted { value, clamped });
    }
    let (mut channels, coding, top): (Channels, FormatInfo, f64) = match pixel_bytes(format, kind) {
        4 => (
            Channels::Eight(Vec::new()),
            without_curve(format)?,
            u8::MAX.into(),
        ),
        8 => (Channels::Sixteen(Vec::new()), format, u16::MAX.into()),
        _ => (Channels::Float(Vec::new()), format, 1.0),
    };
    let scale: f64 = if format.is_integer() { 1.0 } else { top };
    for texel in texels.chunks_exact(format.bytes() as usize) {
        let mut color: [f64; 4] = coding.decode(texel)?.map(|channel| channel * scale);
        if format.channels() == Mask::R {
            color = [color[0]; 4];
        }
        if opaque || !format.channels().contains(Mask::A) {
            color[3] = top;
        }
        clamped |= color.iter().any(|&channel| match kind {
            FileKind::Png => !(0.0..=top).contains(&channel),
            FileKind::Exr => format.is_integer() && f64::from(channel as f32) != channel,
        });
        // The casts saturate.
        match &mut channels {
            Channels::Eight(values) => values.extend(color.map(|it| it.round() as u8)),
            Channels::Sixteen(values) => values.extend(color.map(|it| it.round() as u16)),
            Channels::Float(values) => values.extend(color.map(|it| it as f32)),
        }
    }
    let value = Picture { size, channels };
    Ok(Converted { value, clamped })
}

/// The size of a pixel in the picture that [`to_picture`] makes.
pub fn pixel_bytes(format: FormatInfo, kind: FileKind) -> u64 {
    match kind {
        FileKind::Exr => 16,
        FileKind::Png if format.bits().iter().any(|&bits| bits > 8) => 8,
        FileKind::Png => 4,
    }
}

/// The UNORM twin of an sRGB format, and any other format itself.
fn without_curve(format: FormatInfo) -> Result<FormatInfo> {
    FormatInfo::named(&format.to_string().replace("_SRGB", "_UNORM"))
}
