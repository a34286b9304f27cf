//! The CPU model, against pixels that others drew and values worked out from Vulkan's equations.

use scumble::{BlendState, BlendTarget, ErrorKind, Format, Fragment, LogicOp};

use crate::rows::{self, Row};
use crate::{RGBA8, RGBA32F, assert_close, draw, state};

fn assert_model_matches(rows: &[Row]) {
    for row in rows {
        let fragment = Fragment::new(row.src).src1(row.src1).constant(row.constant);
        let color = BlendState::all(row.blend)
            .evaluate(0, row.format, &fragment, row.dst)
            .unwrap();
        row.assert_matches(&row.texel(color), 1);
    }
}

#[test]
fn every_pixel_that_sdl_drew_is_matched() {
    assert_model_matches(&rows::sdl_rows());
}

#[test]
fn every_pixel_that_qt_drew_is_matched() {
    assert_model_matches(&rows::qt_rows());
}

#[test]
fn the_porter_duff_operators_keep_the_regions_that_define_them() {
    // Opaque red covers 3/4 of the pixel and opaque blue 1/2, independently.
    let (src, dst) = ([0.75, 0.0, 0.0, 0.75], [0.0, 0.0, 0.5, 0.5]);
    let (src_only, dst_only, both) = (0.375, 0.125, 0.375);
    for (name, red, blue) in [
        ("clear", 0.0, 0.0),
        ("src", src_only + both, 0.0),
        ("dst", 0.0, dst_only + both),
        ("src-over", src_only + both, dst_only),
        ("dst-over", src_only, dst_only + both),
        ("src-in", both, 0.0),
        ("dst-in", 0.0, both),
        ("src-out", src_only, 0.0),
        ("dst-out", 0.0, dst_only),
        ("src-atop", both, dst_only),
        ("dst-atop", src_only, both),
        ("xor", src_only, dst_only),
        ("plus", src_only + both, dst_only + both),
    ] {
        assert_eq!(
            draw(name, RGBA32F, src, dst),
            [red, 0.0, blue, red + blue],
            "{name}"
        );
    }
}

#[test]
fn normalized_targets_clamp_operands_factors_and_results_and_floats_do_not() {
    let (src, dst) = ([2.0, -0.5, 0.25, -0.5], [0.25, 0.25, -0.5, 0.5]);
    // The destination's factor is 1, then 1.5 clamped to 1, then 1.5.
    for (format, expected) in [
        (Format::R16G16B16A16_UNORM, [1.0, 0.25, 0.25, 0.5]),
        (Format::R16G16B16A16_SNORM, [1.0, -0.25, -0.25, 0.0]),
        (RGBA32F, [2.375, -0.125, -0.5, 0.25]),
    ] {
        assert_close(draw("premultiplied", format, src, dst), expected, 1e-4);
    }
    assert_eq!(draw("multiply", RGBA8, [2.0; 4], [0.4; 4]), [0.4; 4]);
}

#[test]
fn a_missing_or_spare_alpha_reads_as_one() {
    let opaque = BlendTarget::new(RGBA8).opaque(true);
    for target in [Format::R8G8B8_UNORM.into(), opaque] {
        let red = |text| draw(text, target, [0.8; 4], [0.4, 0.4, 0.4, 0.0])[0];
        assert_eq!(red("DstAlpha OneMinusDstAlpha"), 0.8);
        assert_eq!(red("SrcAlphaSaturate One"), 0.4);
    }
    assert_eq!(
        draw("additive", Format::R8_UNORM, [0.2; 4], [0.4; 4]),
        [0.6, 0.0, 0.0, 1.0]
    );
    assert_eq!(draw("off", opaque, [0.2; 4], [0.4; 4]), [0.2; 4]);
}

#[test]
fn a_zero_factor_does_not_hide_infinity_on_a_float_target() {
    assert!(draw("One Zero", RGBA32F, [1.0; 4], [f64::INFINITY; 4])[0].is_nan());
    assert_eq!(draw("off", RGBA32F, [1.0; 4], [f64::INFINITY; 4]), [1.0; 4]);
}

#[test]
fn each_logic_op_is_its_boolean_formula() {
    let (s, d) = (0xCC_u8, 0xAA_u8);
    let results = [
        0,
        s & d,
        s & !d,
        s,
        !s & d,
        d,
        s ^ d,
        s | d,
        !(s | d),
        !(s ^ d),
        !d,
        s | !d,
        !s,
        !s | d,
        !(s & d),
        0xFF,
    ];
    for (op, result) in LogicOp::ALL.into_iter().zip(results) {
        let check = |format, value: fn(u8) -> f64| {
            let got = draw(
                &format!("logic {op}; write=R"),
                format,
                [value(s); 4],
                [value(d); 4],
            );
            assert_eq!(
                got,
                [value(result), value(d), 0.0, 1.0],
                "{op} on {format:?}"
            );
        };
        check(Format::R8G8_UINT, f64::from);
        check(Format::R8G8_SINT, |byte| f64::from(byte as i8));
        check(Format::R8G8_UNORM, |byte| f64::from(byte) / 255.0);
        check(Format::R8G8_SNORM, |byte| f64::from(byte as i8) / 127.0);
    }
    let inverted = draw(
        "logic invert",
        Format::A2B10G10R10_UINT_PACK32,
        [0.0; 4],
        [1.0; 4],
    );
    assert_eq!(inverted, [1022.0, 1022.0, 1022.0, 2.0]);
}

#[test]
fn each_slot_has_its_own_blend_and_alpha_to_one_reaches_the_first() {
    let state = state("alpha; 2: additive; alpha-to-one");
    let at = |slot| {
        state
            .evaluate(slot, RGBA32F, &Fragment::new([0.5; 4]), [1.0; 4])
            .unwrap()
    };
    assert_eq!(
        [at(0), at(1), at(2)],
        [[0.5, 0.5, 0.5, 1.0], [0.75, 0.75, 0.75, 1.0], [1.5; 4]]
    );
}

#[test]
fn the_model_refuses_what_has_no_defined_result() {
    for (text, slot, format, kind) in [
        ("ConstantColor Zero", 0, RGBA8, ErrorKind::Unset),
        ("One Src1Alpha", 0, RGBA8, ErrorKind::Unset),
        ("additive", 0, Format::R32_UINT, ErrorKind::BlendFormat),
        ("logic xor", 0, RGBA32F, ErrorKind::BlendFormat),
        ("off", 0, Format::R8_UINT, ErrorKind::InvalidValue),
        ("off", 8, RGBA8, ErrorKind::AttachmentCount),
    ] {
        let result = state(text).evaluate(slot, format, &Fragment::new([300.0; 4]), [0.0; 4]);
        assert_eq!(result.unwrap_err().kind(), kind, "{text}");
    }
}
