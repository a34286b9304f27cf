//! Format descriptions and texel codecs.

use scumble::{Channels, ErrorKind, Format, FormatInfo, Numeric};

use crate::assert_close;

fn info(name: &str) -> FormatInfo {
    FormatInfo::named(name).unwrap()
}

/// The texel as one little-endian number.
fn encode(name: &str, color: [f64; 4]) -> u128 {
    let mut texel = [0; 16];
    texel[..info(name).bytes() as usize].fill(0xAA);
    info(name).encode(color, &mut texel).unwrap();
    u128::from_le_bytes(texel)
}

fn decode(name: &str, texel: u128) -> [f64; 4] {
    info(name).decode(&texel.to_le_bytes()).unwrap()
}

#[test]
fn every_core_format_up_to_bc7_is_known_by_vulkans_name() {
    let core = (1..=Format::BC7_SRGB_BLOCK.as_raw()).map(Format::from_raw);
    for format in core.chain([Format::A4R4G4B4_UNORM_PACK16, Format::A4B4G4R4_UNORM_PACK16]) {
        let (info, name) = (FormatInfo::of(format).unwrap(), format!("{format:?}"));
        assert_eq!((info.format(), info.to_string()), (format, name.clone()));
        assert_eq!(FormatInfo::named(&format!("VK_FORMAT_{name}")), Ok(info));
    }
    assert_eq!(FormatInfo::all().count(), 148);
    assert_eq!(FormatInfo::of(Format::UNDEFINED), None);
    assert_eq!(FormatInfo::of(Format::ASTC_4X4_UNORM_BLOCK), None);
}

#[test]
fn every_uncompressed_colour_format_is_laid_out_as_its_name_says() {
    for info in FormatInfo::all().filter(|info| info.is_color() && !info.is_compressed()) {
        let name = info.to_string();
        let words: Vec<_> = name.split('_').collect();
        let letters = words[0].chars().filter(char::is_ascii_alphabetic);
        let widths = words[0]
            .split(char::is_alphabetic)
            .skip(1)
            .map(|w| w.parse::<u8>().unwrap());
        let mut fields: Vec<_> = letters.zip(widths).collect();
        if name.contains("PACK") {
            fields.reverse();
        }
        let numeric = format!("{:?}", info.numeric()).to_uppercase();
        assert_eq!(
            numeric,
            words[1]
                .replace("SFLOAT", "FLOAT")
                .replace("UFLOAT", "FLOAT"),
            "{name}"
        );

        let (mut offset, mut bits) = (0, [0; 4]);
        for (letter, width) in fields {
            if let Some(channel) = "RGBA".find(letter) {
                bits[channel] = width;
                let mut texel = [0; 32];
                texel[offset / 8] = 1 << (offset % 8);
                let stored = info.stored(&texel).unwrap();
                let is_lit = |c: &usize| info.bits()[*c] != 0 && stored[*c] != 0.0;
                assert_eq!(
                    (0..4).filter(is_lit).collect::<Vec<_>>(),
                    [channel],
                    "{name}"
                );
                assert!(
                    info.numeric() == Numeric::Float || stored[channel] == 1.0,
                    "{name}"
                );
            }
            offset += usize::from(width);
        }
        assert_eq!(
            (info.bits(), info.bytes() as usize * 8),
            (bits, offset),
            "{name}"
        );
        assert_eq!(
            Ok(info.channels()),
            words[0].replace(|c| !"RGBA".contains(c), "").parse()
        );
    }
}

#[test]
fn depth_stencil_and_block_formats_have_the_sizes_of_a_buffer_copy() {
    for (name, bytes, depth, stencil) in [
        ("D16_UNORM", 2, true, false),
        ("X8_D24_UNORM_PACK32", 4, true, false),
        ("D32_SFLOAT", 4, true, false),
        ("S8_UINT", 1, false, true),
        ("D16_UNORM_S8_UINT", 2, true, true),
        ("D24_UNORM_S8_UINT", 4, true, true),
        ("D32_SFLOAT_S8_UINT", 4, true, true),
    ] {
        let info = info(name);
        assert_eq!(
            (info.bytes(), info.has_depth(), info.has_stencil()),
            (bytes, depth, stencil)
        );
        assert_eq!(
            (info.is_color(), info.block(), info.channels()),
            (false, [1, 1], Channels::R)
        );
    }
    for info in FormatInfo::all().filter(|info| info.to_string().starts_with("BC")) {
        let is_small = ["BC1", "BC4"].contains(&&info.to_string()[..3]);
        assert_eq!(
            (info.bytes(), info.block()),
            (if is_small { 8 } else { 16 }, [4, 4]),
            "{info}"
        );
    }
    // A copy leaves the top byte of 24-bit depth undefined.
    assert_eq!(decode("D24_UNORM_S8_UINT", 0x5AFF_FFFF)[0], 1.0);
}

#[test]
fn texels_have_the_bits_that_the_specification_gives() {
    let inf = f64::INFINITY;
    for (name, color, texel) in [
        ("R5G6B5_UNORM_PACK16", [1.0, 1.0 / 63.0, 0.0, 1.0], 0xF820),
        (
            "A2B10G10R10_UINT_PACK32",
            [1023.0, 0.0, 1.0, 2.0],
            0x8010_03FF,
        ),
        (
            "A2R10G10B10_SINT_PACK32",
            [-512.0, 1.0, -1.0, -2.0],
            0xA000_07FF,
        ),
        ("R8G8_SNORM", [-1.0, 1.0, 0.0, 1.0], 0x7F81),
        ("R32_UINT", [3_735_928_559.0, 0.0, 0.0, 1.0], 0xDEAD_BEEF),
        ("R64_SINT", [-2.0, 0.0, 0.0, 1.0], 0xFFFF_FFFF_FFFF_FFFE),
        ("R16G16B16_SFLOAT", [1.0, -2.0, inf, 1.0], 0x7C00_C000_3C00),
        ("R32_SFLOAT", [1.5, 0.0, 0.0, 1.0], 0x3FC0_0000),
        (
            "B10G11R11_UFLOAT_PACK32",
            [1.0, 65024.0, inf, 1.0],
            0x3C0 | 0x7BF << 11 | 0x3E0 << 22,
        ),
        (
            "B10G11R11_UFLOAT_PACK32",
            [0.5f64.powi(20), 0.0, 0.5f64.powi(14), 1.0],
            1 | 0x20 << 22,
        ),
        (
            "E5B9G9R9_UFLOAT_PACK32",
            [1.0, 0.5, 0.0, 1.0],
            256 | 128 << 9 | 16 << 27,
        ),
        (
            "E5B9G9R9_UFLOAT_PACK32",
            [0.0, 0.0, 65408.0, 1.0],
            511 << 18 | 31 << 27,
        ),
    ] {
        assert_eq!(encode(name, color), texel, "{name}");
        assert_eq!(decode(name, texel), color, "{name}");
    }
}

#[test]
fn values_outside_a_format_are_clamped_or_rounded_as_vulkan_does() {
    assert_eq!(
        encode("R8G8B8A8_UNORM", [-3.0, 7.0, f64::NAN, 0.499]),
        0x7F00_FF00
    );
    assert_eq!(encode("R8_SNORM", [-3.0; 4]), 0x81);
    assert_eq!(decode("R8_SNORM", 0x80)[0], -1.0);
    assert_eq!(info("R8_SNORM").stored(&[0x80]).unwrap()[0], -128.0);
    let small = "B10G11R11_UFLOAT_PACK32";
    assert_eq!(
        decode(small, encode(small, [-1.0, 1e300, 1.999, 0.0])),
        [0.0, 65024.0, 2.0, 1.0]
    );
    assert!(decode(small, encode(small, [f64::NAN; 4]))[0].is_nan());
    let shared = "E5B9G9R9_UFLOAT_PACK32";
    assert_eq!(
        decode(shared, encode(shared, [1.9999, f64::NAN, -1.0, 0.0])),
        [2.0, 0.0, 0.0, 1.0]
    );
    assert_eq!(
        decode(shared, encode(shared, [f64::INFINITY; 4]))[0],
        65408.0
    );
}

#[test]
fn srgb_bends_colour_and_leaves_alpha_alone() {
    assert_eq!(
        encode("R8G8B8A8_SRGB", [0.5, 0.18, 0.002, 0.2]).to_le_bytes()[..4],
        [188, 118, 7, 51]
    );
    assert_close(
        decode("R8G8B8A8_SRGB", 0x80FF_0A80),
        [0.21586, 0.003035, 1.0, 0.50196],
        1e-5,
    );
}

#[test]
fn encoding_what_was_decoded_keeps_the_colour_in_every_format() {
    let mut rng = fastrand::Rng::with_seed(3);
    for info in FormatInfo::all().filter(|info| !info.is_compressed()) {
        for _ in 0..300 {
            let mut texel: [u8; 32] = std::array::from_fn(|_| rng.u8(..));
            let color = info.decode(&texel).unwrap();
            info.encode(color, &mut texel).unwrap();
            assert_eq!(
                format!("{:?}", info.decode(&texel).unwrap()),
                format!("{color:?}"),
                "{info}"
            );
        }
    }
}

#[test]
fn bad_texels_and_names_are_typed_errors() {
    for value in [256.0, -1.0, 0.5, f64::NAN, f64::INFINITY] {
        let error = info("R8G8_UINT")
            .encode([0.0, value, 0.5, 0.5], &mut [0; 2])
            .unwrap_err();
        let message =
            format!("channel G of R8G8_UINT holds whole numbers from 0 to 255, not {value}");
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::InvalidValue, &*message)
        );
    }
    assert_eq!(
        info("R32_SFLOAT").decode(&[0; 3]).unwrap_err().kind(),
        ErrorKind::SizeMismatch
    );
    let error = info("BC7_SRGB_BLOCK")
        .encode([0.0; 4], &mut [0; 16])
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnsupportedFormat);
    assert_eq!(
        FormatInfo::named("r16g16b16a16_float")
            .unwrap_err()
            .message(),
        r#"unknown format "r16g16b16a16_float"; did you mean "R16G16B16A16_SFLOAT"?"#
    );
}
