//! The formats that Scumble knows, and where their channels lie.

use super::info::{Kind, Layout};
use super::{Channels, Format, FormatInfo, Numeric};

/// Channels in one word, named from its highest bits down, as Vulkan's `_PACK` formats are.
const fn packed<const N: usize>(letters: &[u8; N], widths: [u8; N]) -> Layout {
    let mut layout: Layout = Layout {
        kind: Kind::Color,
        bytes: 0,
        channels: Channels::NONE,
        offsets: [0; 4],
        widths: [0; 4],
    };
    let mut offset: u32 = 0;
    let mut index: usize = N;
    while index > 0 {
        index -= 1;
        let place: usize = match letters[index] {
            b'R' => 0,
            b'G' => 1,
            b'B' => 2,
            _ => 3,
        };
        if letters[index] != b'E' {
            layout.channels = layout
                .channels
                .union(Channels::from_bits_truncate(1 << place));
        }
        layout.offsets[place] = offset as u8;
        layout.widths[place] = widths[index];
        offset += widths[index] as u32;
    }
    layout.bytes = (offset / 8) as u8;
    layout
}

/// Channels of one width, named in the order of their addresses.
const fn array<const N: usize>(letters: &[u8; N], width: u8) -> Layout {
    let mut highest_first: [u8; N] = *letters;
    let mut index: usize = 0;
    while index < N {
        highest_first[index] = letters[N - 1 - index];
        index += 1;
    }
    packed(&highest_first, [width; N])
}

/// Depth or stencil as a copy to a buffer has it, where 24 bits take four bytes.
const fn aspect(kind: Kind, width: u8) -> Layout {
    Layout {
        kind,
        bytes: (width / 8).next_power_of_two(),
        ..array(b"R", width)
    }
}

const fn block<const N: usize>(letters: &[u8; N], bytes: u8) -> Layout {
    Layout {
        kind: Kind::Compressed,
        bytes,
        ..array(letters, 0)
    }
}

macro_rules! formats {
    ($($layout:expr => $($name:ident: $numeric:ident),+;)+) => {
        pub(super) const NAMES: &[(&str, Format)] = &[$($((stringify!($name), Format::$name),)+)+];

        pub(super) const fn describe(format: Format) -> Option<FormatInfo> {
            let &(numeric, layout): &(Numeric, Layout) = match format {
                $($(Format::$name => const { &(Numeric::$numeric, $layout) },)+)+
                _ => return None,
            };
            Some(FormatInfo { format, numeric, layout })
        }
    };
}

formats! {
    packed(b"RG", [4, 4]) => R4G4_UNORM_PACK8: Unorm;
    packed(b"RGBA", [4, 4, 4, 4]) => R4G4B4A4_UNORM_PACK16: Unorm;
    packed(b"BGRA", [4, 4, 4, 4]) => B4G4R4A4_UNORM_PACK16: Unorm;
    packed(b"ARGB", [4, 4, 4, 4]) => A4R4G4B4_UNORM_PACK16: Unorm;
    packed(b"ABGR", [4, 4, 4, 4]) => A4B4G4R4_UNORM_PACK16: Unorm;
    packed(b"RGB", [5, 6, 5]) => R5G6B5_UNORM_PACK16: Unorm;
    packed(b"BGR", [5, 6, 5]) => B5G6R5_UNORM_PACK16: Unorm;
    packed(b"RGBA", [5, 5, 5, 1]) => R5G5B5A1_UNORM_PACK16: Unorm;
    packed(b"BGRA", [5, 5, 5, 1]) => B5G5R5A1_UNORM_PACK16: Unorm;
    packed(b"ARGB", [1, 5, 5, 5]) => A1R5G5B5_UNORM_PACK16: Unorm;
    packed(b"ABGR", [8, 8, 8, 8]) =>
        A8B8G8R8_UNORM_PACK32: Unorm, A8B8G8R8_SNORM_PACK32: Snorm,
        A8B8G8R8_USCALED_PACK32: Uscaled, A8B8G8R8_SSCALED_PACK32: Sscaled,
        A8B8G8R8_UINT_PACK32: Uint, A8B8G8R8_SINT_PACK32: Sint, A8B8G8R8_SRGB_PACK32: Srgb;
    packed(b"ARGB", [2, 10, 10, 10]) =>
        A2R10G10B10_UNORM_PACK32: Unorm, A2R10G10B10_SNORM_PACK32: Snorm,
        A2R10G10B10_USCALED_PACK32: Uscaled, A2R10G10B10_SSCALED_PACK32: Sscaled,
        A2R10G10B10_UINT_PACK32: Uint, A2R10G10B10_SINT_PACK32: Sint;
    packed(b"ABGR", [2, 10, 10, 10]) =>
        A2B10G10R10_UNORM_PACK32: Unorm, A2B10G10R10_SNORM_PACK32: Snorm,
        A2B10G10R10_USCALED_PACK32: Uscaled, A2B10G10R10_SSCALED_PACK32: Sscaled,
        A2B10G10R10_UINT_PACK32: Uint, A2B10G10R10_SINT_PACK32: Sint;
    packed(b"BGR", [10, 11, 11]) => B10G11R11_UFLOAT_PACK32: Float;
    packed(b"EBGR", [5, 9, 9, 9]) => E5B9G9R9_UFLOAT_PACK32: Float;

    array(b"R", 8) =>
        R8_UNORM: Unorm, R8_SNORM: Snorm, R8_USCALED: Uscaled, R8_SSCALED: Sscaled, R8_UINT: Uint,
        R8_SINT: Sint, R8_SRGB: Srgb;
    array(b"RG", 8) =>
        R8G8_UNORM: Unorm, R8G8_SNORM: Snorm, R8G8_USCALED: Uscaled, R8G8_SSCALED: Sscaled,
        R8G8_UINT: Uint, R8G8_SINT: Sint, R8G8_SRGB: Srgb;
    array(b"RGB", 8) =>
        R8G8B8_UNORM: Unorm, R8G8B8_SNORM: Snorm, R8G8B8_USCALED: Uscaled, R8G8B8_SSCALED: Sscaled,
        R8G8B8_UINT: Uint, R8G8B8_SINT: Sint, R8G8B8_SRGB: Srgb;
    array(b"BGR", 8) =>
        B8G8R8_UNORM: Unorm, B8G8R8_SNORM: Snorm, B8G8R8_USCALED: Uscaled, B8G8R8_SSCALED: Sscaled,
        B8G8R8_UINT: Uint, B8G8R8_SINT: Sint, B8G8R8_SRGB: Srgb;
    array(b"RGBA", 8) =>
        R8G8B8A8_UNORM: Unorm, R8G8B8A8_SNORM: Snorm, R8G8B8A8_USCALED: Uscaled,
        R8G8B8A8_SSCALED: Sscaled, R8G8B8A8_UINT: Uint, R8G8B8A8_SINT: Sint, R8G8B8A8_SRGB: Srgb;
    array(b"BGRA", 8) =>
        B8G8R8A8_UNORM: Unorm, B8G8R8A8_SNORM: Snorm, B8G8R8A8_USCALED: Uscaled,
        B8G8R8A8_SSCALED: Sscaled, B8G8R8A8_UINT: Uint, B8G8R8A8_SINT: Sint, B8G8R8A8_SRGB: Srgb;
    array(b"R", 16) =>
        R16_UNORM: Unorm, R16_SNORM: Snorm, R16_USCALED: Uscaled, R16_SSCALED: Sscaled,
        R16_UINT: Uint, R16_SINT: Sint, R16_SFLOAT: Float;
    array(b"RG", 16) =>
        R16G16_UNORM: Unorm, R16G16_SNORM: Snorm, R16G16_USCALED: Uscaled, R16G16_SSCALED: Sscaled,
        R16G16_UINT: Uint, R16G16_SINT: Sint, R16G16_SFLOAT: Float;
    array(b"RGB", 16) =>
        R16G16B16_UNORM: Unorm, R16G16B16_SNORM: Snorm, R16G16B16_USCALED: Uscaled,
        R16G16B16_SSCALED: Sscaled, R16G16B16_UINT: Uint, R16G16B16_SINT: Sint,
        R16G16B16_SFLOAT: Float;
    array(b"RGBA", 16) =>
        R16G16B16A16_UNORM: Unorm, R16G16B16A16_SNORM: Snorm, R16G16B16A16_USCALED: Uscaled,
        R16G16B16A16_SSCALED: Sscaled, R16G16B16A16_UINT: Uint, R16G16B16A16_SINT: Sint,
        R16G16B16A16_SFLOAT: Float;
    array(b"R", 32) => R32_UINT: Uint, R32_SINT: Sint, R32_SFLOAT: Float;
    array(b"RG", 32) => R32G32_UINT: Uint, R32G32_SINT: Sint, R32G32_SFLOAT: Float;
    array(b"RGB", 32) => R32G32B32_UINT: Uint, R32G32B32_SINT: Sint, R32G32B32_SFLOAT: Float;
    array(b"RGBA", 32) =>
        R32G32B32A32_UINT: Uint, R32G32B32A32_SINT: Sint, R32G32B32A32_SFLOAT: Float;
    array(b"R", 64) => R64_UINT: Uint, R64_SINT: Sint, R64_SFLOAT: Float;
    array(b"RG", 64) => R64G64_UINT: Uint, R64G64_SINT: Sint, R64G64_SFLOAT: Float;
    array(b"RGB", 64) => R64G64B64_UINT: Uint, R64G64B64_SINT: Sint, R64G64B64_SFLOAT: Float;
    array(b"RGBA", 64) =>
        R64G64B64A64_UINT: Uint, R64G64B64A64_SINT: Sint, R64G64B64A64_SFLOAT: Float;

    aspect(Kind::Depth, 16) => D16_UNORM: Unorm;
    aspect(Kind::Depth, 24) => X8_D24_UNORM_PACK32: Unorm;
    aspect(Kind::Depth, 32) => D32_SFLOAT: Float;
    aspect(Kind::Stencil, 8) => S8_UINT: Uint;
    aspect(Kind::DepthStencil, 16) => D16_UNORM_S8_UINT: Unorm;
    aspect(Kind::DepthStencil, 24) => D24_UNORM_S8_UINT: Unorm;
    aspect(Kind::DepthStencil, 32) => D32_SFLOAT_S8_UINT: Float;

    block(b"RGB", 8) => BC1_RGB_UNORM_BLOCK: Unorm, BC1_RGB_SRGB_BLOCK: Srgb;
    block(b"RGBA", 8) => BC1_RGBA_UNORM_BLOCK: Unorm, BC1_RGBA_SRGB_BLOCK: Srgb;
    block(b"RGBA", 16) => BC2_UNORM_BLOCK: Unorm, BC2_SRGB_BLOCK: Srgb;
    block(b"RGBA", 16) => BC3_UNORM_BLOCK: Unorm, BC3_SRGB_BLOCK: Srgb;
    block(b"R", 8) => BC4_UNORM_BLOCK: Unorm, BC4_SNORM_BLOCK: Snorm;
    block(b"RG", 16) => BC5_UNORM_BLOCK: Unorm, BC5_SNORM_BLOCK: Snorm;
    block(b"RGB", 16) => BC6H_UFLOAT_BLOCK: Float, BC6H_SFLOAT_BLOCK: Float;
    block(b"RGBA", 16) => BC7_UNORM_BLOCK: Unorm, BC7_SRGB_BLOCK: Srgb;
}
