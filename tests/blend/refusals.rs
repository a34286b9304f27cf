//! The checks that need no device.

use scumble::{Advanced, Blend, BlendKey, BlendTarget, ErrorKind, Format};

use crate::{RGBA8, RGBA32F, try_key};

#[test]
fn each_rule_names_the_slot_and_the_values() {
    use ErrorKind::*;

    let shared = Format::E5B9G9R9_UFLOAT_PACK32;
    for (text, formats, kind, start) in [
        (
            "additive",
            &[RGBA8, Format::R32_UINT][..],
            BlendFormat,
            "color 1: R32_UINT holds integers, which cannot blend",
        ),
        (
            "One Zero",
            &[Format::R8_SINT],
            BlendFormat,
            "color 0: R8_SINT holds integers",
        ),
        (
            "advanced hue",
            &[Format::R8_UINT],
            BlendFormat,
            "color 0: R8_UINT holds integers",
        ),
        (
            "logic xor",
            &[RGBA8, RGBA32F],
            BlendFormat,
            "color 1: the logic op Xor does not apply to R32G32B32A32_SFLOAT",
        ),
        (
            "logic copy",
            &[Format::R8_SRGB],
            BlendFormat,
            "color 0: the logic op Copy does not apply to R8_SRGB",
        ),
        (
            "write=RGA",
            &[shared],
            BlendFormat,
            "color 0: the channels of E5B9G9R9_UFLOAT_PACK32 share an exponent, so RG",
        ),
        (
            "1: off",
            &[RGBA8],
            AttachmentCount,
            "the blend state lists color 1, but the pass has 1 colour attachment;",
        ),
        (
            "off",
            &[RGBA8; 9],
            AttachmentCount,
            "9 colour attachments are more than the 8",
        ),
        (
            "0: One Src1Color",
            &[RGBA8; 2],
            InvalidBlend,
            r#"color 0: dual source blending ("One Src1Color, One Src1Alpha") can write color 0 only, but color 1 is written"#,
        ),
        (
            "0: write=none; 1: One Src1Alpha",
            &[RGBA8; 2],
            InvalidBlend,
            "color 1: dual source blending",
        ),
        (
            "0: advanced hue; 1: advanced color",
            &[RGBA8; 2],
            InvalidBlend,
            r#"color 1: "advanced Color" cannot go with the advanced mode Hue of color 0"#,
        ),
        (
            "0: alpha; 1: advanced hue",
            &[RGBA8; 2],
            InvalidBlend,
            r#"color 0: "alpha" cannot go with the advanced mode Hue of color 1"#,
        ),
        (
            "advanced hue, One One",
            &[RGBA8],
            InvalidBlend,
            "color 0: the advanced mode Hue blends alpha itself",
        ),
        (
            "off",
            &[Format::D32_SFLOAT],
            FormatMismatch,
            "color 0: D32_SFLOAT cannot be a colour attachment",
        ),
        (
            "off",
            &[Format::BC7_UNORM_BLOCK],
            FormatMismatch,
            "color 0: BC7_UNORM_BLOCK cannot be",
        ),
        (
            "off",
            &[Format::ASTC_4X4_SRGB_BLOCK],
            UnsupportedFormat,
            "color 0: ASTC_4X4_SRGB_BLOCK is not",
        ),
    ] {
        let error = try_key(text, formats).unwrap_err();
        assert!(error.message().starts_with(start), "{text} gave {error}");
        assert_eq!(error.kind(), kind, "{text}");
    }
}

#[test]
fn an_attachment_that_is_not_written_refuses_nothing_and_does_not_blend() {
    for (text, second) in [
        ("additive write=A", Format::R32_UINT),
        ("logic xor; 1: write=none", RGBA32F),
        ("0: One Src1Alpha; 1: alpha write=none", RGBA8),
        ("0: advanced hue; 1: alpha write=none", RGBA8),
        ("0: additive write=A; 1: write=none", Format::R32_SFLOAT),
    ] {
        let key = try_key(text, &[RGBA8, second]).unwrap();
        assert_eq!(
            key.state().targets()[1].to_string(),
            "off write=none",
            "{text}"
        );
    }
}

#[test]
fn a_slot_without_an_image_takes_the_blend_of_the_others() {
    let key = try_key("0: alpha", &[RGBA8, Format::UNDEFINED]).unwrap();
    assert_eq!(key.to_string(), "0: alpha; 1: alpha");
}

#[test]
fn an_advanced_mode_is_refused_only_where_an_opaque_target_stores_an_alpha() {
    let state = Blend::advanced(Advanced::Overlay).into();
    let key = |format| BlendKey::new(&state, &[BlendTarget::new(format).opaque(true)]);
    assert_eq!(key(RGBA8).unwrap_err().kind(), ErrorKind::BlendFormat);
    assert_eq!(
        key(Format::R8G8_UNORM).unwrap().advanced_mode(),
        Some(Advanced::Overlay)
    );
}
