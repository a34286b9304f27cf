//! Choosing a swapchain's settings from what a window offers. It needs no device.

use ash::vk::{self, CompositeAlphaFlagsKHR as Alpha, PresentModeKHR as Mode};

use super::{CompositeAlpha, Encoding};
use crate::base::{Result, bail, ensure};
use crate::format::Format;

pub(super) const COLOR_SPACE: vk::ColorSpaceKHR = vk::ColorSpaceKHR::SRGB_NONLINEAR;

const ALPHAS: [(CompositeAlpha, Alpha); 4] = [
    (CompositeAlpha::Opaque, Alpha::OPAQUE),
    (CompositeAlpha::Premultiplied, Alpha::PRE_MULTIPLIED),
    (CompositeAlpha::Straight, Alpha::POST_MULTIPLIED),
    (CompositeAlpha::Inherit, Alpha::INHERIT),
];

pub(super) fn format(encoding: Encoding, offered: &[vk::SurfaceFormatKHR]) -> Result<Format> {
    let fitting: [Format; 3] = match encoding {
        Encoding::Srgb => [
            Format::B8G8R8A8_SRGB,
            Format::R8G8B8A8_SRGB,
            Format::A8B8G8R8_SRGB_PACK32,
        ],
        Encoding::Linear => [
            Format::B8G8R8A8_UNORM,
            Format::R8G8B8A8_UNORM,
            Format::A8B8G8R8_UNORM_PACK32,
        ],
    };
    let plain = offered.iter().filter(|it| it.color_space == COLOR_SPACE);
    let formats: Vec<Format> = plain.map(|it| it.format).collect();
    match formats.iter().find(|format| fitting.contains(format)) {
        Some(&format) => Ok(format),
        None => bail!(
            UnsupportedFormat,
            "the window has no 8-bit format for Encoding::{encoding:?}, only {formats:?}; \
             choose another encoding"
        ),
    }
}

pub(super) fn present_mode(vsync: bool, offered: &[Mode]) -> Result<Mode> {
    if vsync {
        // Every surface has it.
        return Ok(Mode::FIFO);
    }
    let mut unpaced = [Mode::IMMEDIATE, Mode::MAILBOX].into_iter();
    match unpaced.find(|mode| offered.contains(mode)) {
        Some(mode) => Ok(mode),
        None => bail!(
            Window,
            "the window always waits for the display (it offers {offered:?}); turn vsync on"
        ),
    }
}

pub(super) fn alpha(wanted: CompositeAlpha, offered: Alpha) -> Result<Alpha> {
    let possible = || ALPHAS.iter().filter(|(_, bit)| offered.contains(*bit));
    match possible().find(|(alpha, _)| *alpha == wanted) {
        Some(&(_, bit)) => Ok(bit),
        None => bail!(
            Window,
            "the window cannot do CompositeAlpha::{wanted:?}; choose one of {:?}",
            Vec::from_iter(possible().map(|(alpha, _)| alpha))
        ),
    }
}

/// The size of the images, or `None` while the window has no area. Vulkan's word counts where it
/// has one, since the size from the window's last event may be stale.
pub(super) fn size(asked: [u32; 2], offered: &vk::SurfaceCapabilitiesKHR) -> Option<[u32; 2]> {
    let pair = |extent: vk::Extent2D| [extent.width, extent.height];
    let (least, most) = (offered.min_image_extent, offered.max_image_extent);
    let wanted: [u32; 2] = match pair(offered.current_extent) {
        [u32::MAX, _] => asked,
        current => current,
    };
    // Not `clamp`: a minimised window may have a maximum below its minimum.
    let size: [u32; 2] = [0, 1].map(|i| wanted[i].max(pair(least)[i]).min(pair(most)[i]));
    (!wanted.contains(&0) && !size.contains(&0)).then_some(size)
}

/// One more than the least, so that drawing need not wait for the window system.
pub(super) fn image_count(offered: &vk::SurfaceCapabilitiesKHR) -> u32 {
    let wanted: u32 = offered.min_image_count.saturating_add(1);
    match offered.max_image_count {
        0 => wanted,
        most => wanted.min(most),
    }
}

/// Copies are asked for where they can be had. What needs them says so where they cannot.
pub(super) fn usage(
    offered: vk::ImageUsageFlags,
    format_can: vk::FormatFeatureFlags,
) -> Result<vk::ImageUsageFlags> {
    use vk::{FormatFeatureFlags as Can, ImageUsageFlags as Usage};
    let usage: Usage = [
        (Usage::COLOR_ATTACHMENT, Can::COLOR_ATTACHMENT),
        (Usage::TRANSFER_SRC, Can::TRANSFER_SRC),
        (Usage::TRANSFER_DST, Can::TRANSFER_DST),
    ]
    .into_iter()
    .filter(|&(usage, needs)| offered.contains(usage) && format_can.contains(needs))
    .fold(Usage::empty(), |all, (usage, _)| all | usage);
    ensure!(
        usage.contains(Usage::COLOR_ATTACHMENT),
        UnsupportedFormat,
        "the device cannot draw into the window's format; choose another encoding or device"
    );
    Ok(usage)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    fn window(current: [u32; 2], least: [u32; 2], most: [u32; 2]) -> vk::SurfaceCapabilitiesKHR {
        let extent = |[width, height]: [u32; 2]| vk::Extent2D { width, height };
        vk::SurfaceCapabilitiesKHR::default()
            .current_extent(extent(current))
            .min_image_extent(extent(least))
            .max_image_extent(extent(most))
    }

    #[test]
    fn the_asked_size_counts_only_where_the_window_has_none_of_its_own() {
        let fixed = window([30, 20], [30, 20], [30, 20]);
        assert_eq!(size([99, 99], &fixed), Some([30, 20]));
        let free = window([u32::MAX; 2], [4, 4], [64, 64]);
        assert_eq!(size([30, 20], &free), Some([30, 20]));
        assert_eq!(size([1, 99], &free), Some([4, 64]));
        assert_eq!(size([0, 20], &free), None);
        assert_eq!(size([9, 9], &window([0, 0], [1, 1], [64, 64])), None);
        assert_eq!(size([9, 9], &window([9, 9], [1, 1], [0, 0])), None);
    }

    #[test]
    fn the_image_count_stays_within_what_the_window_allows() {
        let count = |least, most| {
            let offered = vk::SurfaceCapabilitiesKHR::default().min_image_count(least);
            image_count(&offered.max_image_count(most))
        };
        assert_eq!([count(2, 0), count(2, 8), count(2, 2)], [3, 3, 2]);
    }

    #[test]
    fn an_encoding_gets_no_format_of_the_other_nor_of_another_colour_space() {
        let offered = [
            (Format::B8G8R8A8_SRGB, vk::ColorSpaceKHR::BT709_LINEAR_EXT),
            (Format::A2B10G10R10_UNORM_PACK32, COLOR_SPACE),
            (Format::R8G8B8A8_UNORM, COLOR_SPACE),
        ]
        .map(|(format, color_space)| vk::SurfaceFormatKHR {
            format,
            color_space,
        });
        assert_eq!(
            format(Encoding::Linear, &offered),
            Ok(Format::R8G8B8A8_UNORM)
        );
        let error = format(Encoding::Srgb, &offered).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnsupportedFormat);
        assert!(error.message().contains("R8G8B8A8_UNORM"), "{error}");
    }

    #[test]
    fn without_vsync_no_mode_that_waits_is_taken() {
        let all = [Mode::FIFO, Mode::MAILBOX, Mode::IMMEDIATE];
        assert_eq!(present_mode(true, &all), Ok(Mode::FIFO));
        assert_eq!(present_mode(false, &all), Ok(Mode::IMMEDIATE));
        assert_eq!(present_mode(false, &all[..2]), Ok(Mode::MAILBOX));
        let error = present_mode(false, &[Mode::FIFO, Mode::FIFO_RELAXED]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Window);
    }

    #[test]
    fn a_composite_alpha_that_is_not_offered_lists_those_that_are() {
        let offered = Alpha::INHERIT | Alpha::POST_MULTIPLIED;
        assert_eq!(
            alpha(CompositeAlpha::Straight, offered),
            Ok(Alpha::POST_MULTIPLIED)
        );
        let error = alpha(CompositeAlpha::Opaque, offered).unwrap_err();
        assert!(error.message().contains("[Straight, Inherit]"), "{error}");
    }
}
