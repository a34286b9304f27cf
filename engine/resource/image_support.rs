//! Whether and how a device can make an image.

use ash::vk;

use super::ImageDesc;
use crate::base::{Feature, Result, bail, ensure};
use crate::format::FormatInfo;
use crate::gpu::{Check, Device, Memory, Placement, Workaround};

type Can = vk::FormatFeatureFlags;
type Usage = vk::ImageUsageFlags;

/// The create info of an image that the device is known to support.
pub(super) fn create_info(
    device: &Device,
    desc: &ImageDesc,
    info: FormatInfo,
) -> Result<vk::ImageCreateInfo<'static>> {
    let (format, name) = (desc.format, &device.info.name);
    require_features(device, desc, info)?;
    let create_info: vk::ImageCreateInfo<'static> = unchecked_create_info(device, desc, info);
    let Some(most) = limits(device, &create_info)? else {
        let kind: &str = match desc {
            _ if desc.renderbuffer => "a renderbuffer",
            _ if desc.slices.is_some() => "a 3D image",
            _ => "a texture",
        };
        bail!(
            UnsupportedFormat,
            "{name:?} cannot make {kind} of {format:?}; choose another format{}",
            nearest_format(device, desc, info)
                .map_or(String::new(), |other| format!(", such as {other}"))
        );
    };
    let (ours, max): (vk::Extent3D, vk::Extent3D) = (create_info.extent, most.max_extent);
    for (what, wanted, limit) in [
        ("width", ours.width, max.width),
        ("height", ours.height, max.height),
        ("depth", ours.depth, max.depth),
        ("layer count", desc.array_layers(), most.max_array_layers),
        ("level count", desc.levels, most.max_mip_levels),
    ] {
        ensure!(
            wanted <= limit,
            DeviceLimit,
            "a {what} of {wanted} is past the limit of {limit} that {name:?} has for {format:?}"
        );
    }
    ensure!(
        most.sample_counts.contains(create_info.samples),
        UnsupportedSamples,
        "{name:?} has {:?} samples for {format:?}, not {}",
        counts(most.sample_counts),
        desc.samples
    );
    let bytes: u64 = desc.packed_bytes(info);
    Memory::admit(device, bytes, Placement::Device)?;
    ensure!(
        bytes <= most.max_resource_size,
        DeviceLimit,
        "{bytes} bytes are more than the {} that {name:?} allows in one image",
        most.max_resource_size
    );
    Ok(create_info)
}

/// The sample counts that an image like `desc` can have; none if it cannot be made at all.
pub(crate) fn sample_counts(device: &Device, desc: &ImageDesc) -> Result<Vec<u32>> {
    let info: FormatInfo = desc.check()?;
    let most = limits(device, &unchecked_create_info(device, desc, info))?;
    Ok(most
        .map(|most| counts(most.sample_counts))
        .unwrap_or_default())
}

/// The smallest format that the device has for such an image and that holds at least as much.
fn nearest_format(device: &Device, desc: &ImageDesc, wanted: FormatInfo) -> Option<FormatInfo> {
    let kind = |info: FormatInfo| {
        (
            info.has_depth(),
            info.has_stencil(),
            info.is_color().then(|| info.numeric()),
        )
    };
    let holds_as_much = |other: &FormatInfo| {
        let mut bits = other.bits().into_iter().zip(wanted.bits());
        kind(*other) == kind(wanted)
            && !other.is_compressed()
            && bits.all(|(has, needs)| has >= needs)
    };
    let is_there = |other: &FormatInfo| {
        let desc = ImageDesc {
            format: other.format(),
            ..desc.clone()
        };
        matches!(
            limits(device, &unchecked_create_info(device, &desc, *other)),
            Ok(Some(_))
        )
    };
    FormatInfo::all()
        .filter(holds_as_much)
        .filter(is_there)
        .min_by_key(|other| other.bytes())
}

fn counts(flags: vk::SampleCountFlags) -> Vec<u32> {
    let all = (0..7).map(|power| 1 << power);
    all.filter(|count| flags.as_raw() & count != 0).collect()
}

fn require_features(device: &Device, desc: &ImageDesc, info: FormatInfo) -> Result<()> {
    if info.is_compressed() {
        let format: vk::Format = desc.format;
        device
            .info
            .require(Feature::BcTextures, format_args!("{format:?}"))?;
    }
    if desc.samples > 1 && desc.array_layers() > 1 {
        device.info.require(Feature::MultisampleArray, "it")?;
    }
    Ok(())
}

pub(super) fn attachment_usage(info: FormatInfo) -> (Can, Usage) {
    if info.is_color() {
        (Can::COLOR_ATTACHMENT, Usage::COLOR_ATTACHMENT)
    } else {
        (
            Can::DEPTH_STENCIL_ATTACHMENT,
            Usage::DEPTH_STENCIL_ATTACHMENT,
        )
    }
}

/// A texture gets every use that its format has, so that users need not list them. Storage is
/// left out: it is the one that costs GPUs their compression.
fn usage(device: &Device, desc: &ImageDesc, info: FormatInfo) -> Usage {
    let can: Can = device
        .format_properties(desc.format)
        .optimal_tiling_features;
    let (can_attach, attach): (Can, Usage) = attachment_usage(info);
    if desc.renderbuffer {
        let is_copied: bool = desc.samples > 1
            && (device.info.works_around(Workaround::LateResolve)
                || device.info.works_around(Workaround::CopiedResolve));
        // On Metal a transient image has no memory at all, so what one pass stores is lost.
        let needs_memory: bool = device.info.details.is_portability && !desc.is_fleeting;
        return match can.contains(can_attach) {
            false => Usage::empty(),
            true if is_copied => attach | Usage::TRANSFER_SRC,
            true if needs_memory => attach,
            true => attach | Usage::TRANSIENT_ATTACHMENT,
        };
    }
    let can_draw: bool = can.contains(can_attach)
        && (desc.slices.is_none() || info.is_color() && device.info.has(Feature::SliceRendering));
    let mut usage = Usage::empty();
    if can_draw {
        usage |= attach;
    }
    if can.contains(Can::SAMPLED_IMAGE) {
        usage |= Usage::SAMPLED;
    }
    if usage.is_empty() || !can.contains(Can::TRANSFER_SRC | Can::TRANSFER_DST) {
        return Usage::empty();
    }
    usage | Usage::TRANSFER_SRC | Usage::TRANSFER_DST
}

fn unchecked_create_info(
    device: &Device,
    desc: &ImageDesc,
    info: FormatInfo,
) -> vk::ImageCreateInfo<'static> {
    let usage: Usage = usage(device, desc, info);
    let mut flags = vk::ImageCreateFlags::empty();
    if desc.cube {
        flags |= vk::ImageCreateFlags::CUBE_COMPATIBLE;
    }
    if desc.slices.is_some() && usage.contains(Usage::COLOR_ATTACHMENT) {
        flags |= vk::ImageCreateFlags::TYPE_2D_ARRAY_COMPATIBLE;
    }
    vk::ImageCreateInfo::default()
        .flags(flags)
        .image_type(match desc.slices {
            Some(_) => vk::ImageType::TYPE_3D,
            None => vk::ImageType::TYPE_2D,
        })
        .format(desc.format)
        .extent(vk::Extent3D {
            width: desc.size[0],
            height: desc.size[1],
            depth: desc.slices.unwrap_or(1),
        })
        .mip_levels(desc.levels)
        .array_layers(desc.array_layers())
        .samples(vk::SampleCountFlags::from_raw(desc.samples))
        .usage(usage)
}

fn limits(
    device: &Device,
    info: &vk::ImageCreateInfo<'_>,
) -> Result<Option<vk::ImageFormatProperties>> {
    if info.usage.is_empty() {
        return Ok(None);
    }
    // SAFETY: a query with a format that this device knows and a usage that is not empty.
    let found = unsafe {
        device
            .instance
            .raw
            .get_physical_device_image_format_properties(
                device.info.details.physical,
                info.format,
                info.image_type,
                info.tiling,
                info.usage,
                info.flags,
            )
    };
    match found {
        Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED) => Ok(None),
        found => found.map(Some).check("asking about a format"),
    }
}
