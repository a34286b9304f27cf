//! OpenEXR: the first layer that has colour or luminance.

use std::io::{self, Read, Seek, Write};

use exr::meta::header::Header;
use exr::prelude::{
    Image, MetaData, ReadChannels, ReadLayers, ReadSpecificChannel, SpecificChannels, Vec2,
    WritableImage,
};
use scumble::ErrorKind;

use super::{Channels, Picture, check_budget};
use crate::failure::{Failure, Result};

pub fn read(mut file: impl Read + Seek, budget: u64) -> Result<Picture> {
    let broken = |error: exr::error::Error| {
        let message: String = format!("cannot read this EXR: {error}");
        Failure::new(ErrorKind::Syntax, message)
    };
    let meta: MetaData = MetaData::read_from_buffered(&mut file, false).map_err(broken)?;
    for header in &meta.headers {
        let Vec2(width, height) = header.layer_size;
        let pixel_bytes: usize = header.channels.bytes_per_pixel.max(16);
        check_budget([width as u64, height as u64], pixel_bytes as u64, budget)?;
    }
    let has = |name: &str| {
        let holds = |header: &Header| header.channels.list.iter().any(|c| c.name.eq(name));
        meta.headers.iter().any(holds)
    };
    let grey: bool = !has("R") && has("Y");
    if !grey && !has("R") {
        let message: &str = "this EXR has neither an R nor a Y channel; export it as RGB or RGBA";
        return Err(Failure::new(ErrorKind::Syntax, message));
    }
    file.rewind().map_err(|error| broken(error.into()))?;

    type Rows = (usize, Vec<[f32; 4]>);
    let image = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .specific_channels()
        .required(if grey { "Y" } else { "R" })
        .optional("G", 0.0)
        .optional("B", 0.0)
        .optional("A", 1.0)
        .collect_pixels(
            |size: Vec2<usize>, _| -> Rows { (size.width(), vec![[0.0; 4]; size.area()]) },
            move |(width, pixels): &mut Rows,
                  at: Vec2<usize>,
                  (r, g, b, a): (f32, f32, f32, f32)| {
                pixels[at.y() * *width + at.x()] = if grey { [r, r, r, a] } else { [r, g, b, a] };
            },
        )
        .first_valid_layer()
        .all_attributes()
        .from_buffered(file)
        .map_err(broken)?;
    let Vec2(width, height) = image.layer_data.size;
    let (_, pixels): Rows = image.layer_data.channel_data.pixels;
    Ok(Picture {
        size: [width as u32, height as u32],
        channels: Channels::Float(pixels.into_flattened()),
    })
}

pub fn write(picture: &Picture, file: impl Write + Seek) -> io::Result<()> {
    let [width, height]: [usize; 2] = picture.size.map(|side| side as usize);
    let channels = SpecificChannels::rgba(|at: Vec2<usize>| -> (f32, f32, f32, f32) {
        picture.pixel(at.y() * width + at.x()).into()
    });
    let image = Image::from_channels((width, height), channels);
    image.write().to_buffered(file).map_err(io::Error::other)
}
