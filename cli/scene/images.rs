//! Making a pass file's images, with their first contents.

use std::ops::Range;

use scumble::{ErrorKind, Gpu, Image, ImageDesc};

use super::texels::{self, Converted};
use crate::failure::{Failure, Result};
use crate::output;
use crate::passfile::{ImageSpec, PassFile};
use crate::picture::Picture;

pub fn make(gpu: &Gpu, file: &PassFile, spec: &ImageSpec, budget: u64) -> Result<Image> {
    let read = |index: usize| {
        let (place, path) = &spec.files[index];
        Picture::read(path, budget).map_err(|error| file.locate(*place, error))
    };
    let mut first: Option<Picture> = (!spec.files.is_empty()).then(|| read(0)).transpose()?;
    let mut desc: ImageDesc = spec.desc.clone();
    if let Some(picture) = first.as_ref().filter(|_| desc.size == [0, 0]) {
        desc.size = picture.size;
    }
    let made: scumble::Result<Image> = gpu.image(&desc);
    let image: Image = made.map_err(|error| file.locate(spec.place, error))?;

    let (files, layers): (usize, u32) = (spec.files.len(), desc.layers_at(0));
    if files > 1 && files != layers as usize {
        let message: String =
            format!("{files} files do not fit {layers} layers; give one for all, or one for each");
        return Err(file.locate(spec.place, Failure::invalid(message)));
    }
    for (index, (place, path)) in spec.files.iter().enumerate() {
        let picture: Picture = first.take().map_or_else(|| read(index), Ok)?;
        let targets: Range<u32> = if files == 1 {
            0..layers
        } else {
            index as u32..index as u32 + 1
        };
        let loaded: Result<bool> = load(gpu, &image, spec, picture, targets);
        if loaded.map_err(|error| file.locate(*place, error.in_file(path)))? {
            let warning: String = format!(
                "{path:?} has values that {} clamps; a format such as R16G16B16A16_SFLOAT keeps them",
                spec.format
            );
            output::warning(file.remark(*place, &warning));
        }
    }
    Ok(image)
}

/// Says whether values were clamped.
fn load(
    gpu: &Gpu,
    image: &Image,
    spec: &ImageSpec,
    picture: Picture,
    layers: Range<u32>,
) -> Result<bool> {
    let ([width, height], [wide, high]) = (picture.size, image.desc().size);
    if [width, height] != [wide, high] {
        let message: String = format!(
            "it is {width} x {height}, but {image} is {wide} x {high}; \
             leave size out, and scale it with a draw"
        );
        return Err(Failure::new(ErrorKind::SizeMismatch, message));
    }
    let Converted { value, clamped } = texels::from_picture(picture, spec.format)?;
    for layer in layers {
        gpu.write(image.layer(layer), &value)?;
    }
    Ok(clamped)
}
