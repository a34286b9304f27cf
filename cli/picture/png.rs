//! PNG of every colour type and depth.

use std::io::{self, BufRead, Seek, Write};

use png::{BitDepth, ColorType, Decoder, DecodingError, Encoder, Limits, Transformations};
use scumble::ErrorKind;

use super::{Channels, Picture, check_budget};
use crate::failure::{Failure, Result};

pub fn read(file: impl BufRead + Seek, budget: u64) -> Result<Picture> {
    let broken = |error: DecodingError| {
        let message: String = format!("this PNG is damaged: {error}");
        Failure::new(ErrorKind::Syntax, message)
    };
    let bytes: usize = usize::try_from(budget).unwrap_or(usize::MAX);
    let mut decoder = Decoder::new_with_limits(file, Limits { bytes });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    // Palettes, small depths and colour keys all become grey or RGB with alpha.
    decoder.set_transformations(Transformations::EXPAND | Transformations::ALPHA);
    let header: &png::Info<'_> = decoder.read_header_info().map_err(broken)?;
    let size: [u32; 2] = [header.width, header.height];
    let deep: bool = header.bit_depth == BitDepth::Sixteen;
    check_budget(size.map(u64::from), if deep { 8 } else { 4 }, budget)?;

    let mut reader = decoder.read_info().map_err(broken)?;
    let mut decoded: Vec<u8> = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame: png::OutputInfo = reader.next_frame(&mut decoded).map_err(broken)?;
    let channels: Channels = if deep {
        let (pairs, _) = decoded.as_chunks::<2>();
        let values: Vec<u16> = pairs.iter().copied().map(u16::from_be_bytes).collect();
        Channels::Sixteen(with_colour(values, frame.color_type))
    } else {
        Channels::Eight(with_colour(decoded, frame.color_type))
    };
    Ok(Picture { size, channels })
}

fn with_colour<T: Copy>(values: Vec<T>, color_type: ColorType) -> Vec<T> {
    if color_type == ColorType::Rgba {
        return values;
    }
    let (pixels, _) = values.as_chunks::<2>();
    let spread = |&[grey, alpha]: &[T; 2]| [grey, grey, grey, alpha];
    pixels.iter().flat_map(spread).collect()
}

pub fn write(picture: &Picture, file: impl Write) -> io::Result<()> {
    let widened: Vec<u8>;
    let (depth, bytes): (BitDepth, &[u8]) = match &picture.channels {
        Channels::Eight(values) => (BitDepth::Eight, values),
        Channels::Sixteen(_) | Channels::Float(_) => {
            let values = (0..picture.pixel_count()).flat_map(|index| picture.pixel(index));
            // The cast saturates, which clamps to 0..=1.
            let quantise = |value: f32| ((value * 65535.0).round() as u16).to_be_bytes();
            widened = values.flat_map(quantise).collect();
            (BitDepth::Sixteen, &widened)
        }
    };
    let mut encoder = Encoder::new(file, picture.size[0], picture.size[1]);
    encoder.set_color(ColorType::Rgba);
    encoder.set_depth(depth);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(bytes)?;
    Ok(writer.finish()?)
}
