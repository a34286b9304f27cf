//! The rules about sampling an image. They need no device.

use std::ops::Range;

use ash::vk::{self, ImageViewType as View};

use super::rendering::Rendering;
use crate::base::{Feature, Result, bail, ensure};
use crate::gpu::DeviceInfo;
use crate::resource::{Filter, Image, SamplerDesc, Span, Subresource, ViewKey};
use crate::shader::reflect::{Dimension, ImageType, Scalar};
use crate::shader::{Slot, fits};

/// The view through which a shader sees `part`: of whatever kind the shader declares.
pub(super) fn sampled_view(
    device: &DeviceInfo,
    slot: &Slot,
    part: Subresource<'_>,
    rendering: &Rendering,
) -> Result<ViewKey> {
    let Some(wanted) = slot.binding.image else {
        bail!(ShaderMismatch, "{slot} takes no image");
    };
    let key: ViewKey = view_for(device, wanted, part).map_err(|error| error.within(slot))?;
    let drawn = rendering.slots.iter().flat_map(|slot| slot.spans());
    check_feedback(part.image, key, drawn).map_err(|error| error.within(slot))?;
    Ok(key)
}

fn view_for(device: &DeviceInfo, wanted: ImageType, part: Subresource<'_>) -> Result<ViewKey> {
    let (image, desc, info) = (part.image, part.image.desc(), part.image.0.info);
    ensure!(
        image.allows(vk::ImageUsageFlags::SAMPLED),
        WrongUsage,
        "{image} cannot be sampled: it is a renderbuffer, or its format or its host does not \
         allow it; draw or resolve into a texture"
    );
    ensure!(
        wanted.multisampled == (desc.samples > 1),
        ShaderMismatch,
        "{image} has a sample count of {}, and sampler2DMS goes with counts above 1 and only \
         with those; change the shader, or resolve the image",
        desc.samples
    );
    let aspect: vk::ImageAspectFlags = match wanted.scalar {
        scalar if info.is_color() && fits(scalar, info) && !wanted.depth_compare => image.aspects(),
        Scalar::Float if info.has_depth() => vk::ImageAspectFlags::DEPTH,
        Scalar::Uint if info.has_stencil() => vk::ImageAspectFlags::STENCIL,
        scalar => bail!(
            ShaderMismatch,
            "{image} is {info}, which a {}{scalar} sampler cannot read",
            if wanted.depth_compare { "shadow " } else { "" }
        ),
    };
    let mut layers: Range<u32> = part.own_layers()?;
    let count: u32 = layers.end - layers.start;
    let is_3d: bool = desc.slices.is_some();
    let kind: View = match (wanted.dimension, wanted.arrayed) {
        (Dimension::D3, _) if is_3d && count == desc.layers_at(part.level.unwrap_or(0)) => {
            layers = 0..1;
            View::TYPE_3D
        }
        (Dimension::D2, false) if !is_3d && count == 1 => View::TYPE_2D,
        (Dimension::D2, true) if !is_3d => View::TYPE_2D_ARRAY,
        (Dimension::Cube, false) if desc.cube && count == 6 => View::CUBE,
        (Dimension::Cube, true) if desc.cube && count.is_multiple_of(6) => View::CUBE_ARRAY,
        (dimension, arrayed) => bail!(
            ShaderMismatch,
            "the shader samples a {dimension}{} texture, which layers {layers:?} of {image} are \
             not; 2d takes one layer, cube six of a cube map, and 3d all of a 3D image",
            if arrayed { " array" } else { "" }
        ),
    };
    if desc.opaque {
        device.require(
            Feature::Swizzle,
            format_args!("sampling the opaque {image}"),
        )?;
    }
    Ok(ViewKey {
        kind,
        aspect,
        level: part.level.unwrap_or(0),
        levels: part.level.map_or(desc.levels, |_| 1),
        layer: layers.start,
        layers: layers.end - layers.start,
        alpha_is_one: desc.opaque,
    })
}

fn check_feedback<'s>(
    image: &Image,
    key: ViewKey,
    mut drawn: impl Iterator<Item = &'s Span>,
) -> Result<()> {
    let is_seen = |span: &&Span| {
        span.image.is(image)
            && (key.level..key.level + key.levels).contains(&span.level)
            && (span.is_3d() || span.meets(&(key.layer..key.layer + key.layers)))
    };
    if let Some(span) = drawn.find(is_seen) {
        bail!(
            Feedback,
            "the pass draws into level {}, layer {} of {image}, so it cannot sample that too; \
             bind another level or layer, or draw into another image",
            span.level,
            span.layer
        );
    }
    Ok(())
}

pub(super) fn check_sampler(
    slot: &Slot,
    image: &Image,
    key: ViewKey,
    sampler: &SamplerDesc,
) -> Result<()> {
    let compares: bool = slot
        .binding
        .image
        .is_some_and(|wanted| wanted.depth_compare);
    ensure!(
        compares == sampler.compare.is_some(),
        ShaderMismatch,
        "{slot} is {} shadow sampler, so bind {image} with a sampler that has {} `compare`",
        if compares { "a" } else { "no" },
        if compares { "a" } else { "no" }
    );
    ensure!(
        sampler.filter == Filter::Nearest || compares || image.can_filter_view(key),
        UnsupportedFormat,
        "{slot}: the device cannot filter {image}, which is {}; use Filter::Nearest",
        image.0.info
    );
    Ok(())
}

#[cfg(test)]
mod tests;
