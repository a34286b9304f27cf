use scumble::ErrorKind;
use scumble::dialect::WarningKind;
use scumble::dialect::sdl::{BlendFactor as F, BlendMode, BlendOperation as O, Renderer};

use crate::{assert_refused, kinds, rows, state};

#[test]
fn composing_gives_the_number_that_sdl_gave() {
    let mut composed = 0;
    for cells in rows::sdl_cells()
        .iter()
        .filter(|cells| !cells.text("src_color").is_empty())
    {
        let factor = |column| cells.text(column).parse().unwrap();
        let op = |column| cells.text(column).parse().unwrap();
        let parts = (
            factor("src_color"),
            factor("dst_color"),
            op("color_op"),
            factor("src_alpha"),
            factor("dst_alpha"),
            op("alpha_op"),
        );
        let mode = BlendMode::compose(parts.0, parts.1, parts.2, parts.3, parts.4, parts.5);
        assert_eq!((mode.0, mode.decode()), (cells.sdl_mode(), parts));
        composed += 1;
    }
    assert!(composed > 1000);
}

#[test]
fn each_preset_has_sdls_name_number_and_equation() {
    for (name, number, packed, meaning) in [
        ("NONE", 0x00, 0x01210121, "off"),
        (
            "BLEND",
            0x01,
            0x06210651,
            "SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha",
        ),
        (
            "BLEND_PREMULTIPLIED",
            0x10,
            0x06210621,
            "One OneMinusSrcAlpha",
        ),
        ("ADD", 0x02, 0x02110251, "SrcAlpha One, Zero One"),
        ("ADD_PREMULTIPLIED", 0x20, 0x02110221, "One One, Zero One"),
        ("MOD", 0x04, 0x02110311, "Zero SrcColor, Zero One"),
        (
            "MUL",
            0x08,
            0x02110671,
            "DstColor OneMinusSrcAlpha, Zero One",
        ),
    ] {
        let mode = BlendMode(number);
        assert_eq!(mode.to_string(), format!("SDL_BLENDMODE_{name}"));
        for text in [name.to_lowercase(), mode.to_string(), number.to_string()] {
            assert_eq!(text.parse(), Ok(mode));
        }
        assert_eq!(mode.import().unwrap().state, state(meaning));
        assert_eq!(
            format!("{packed:#x}")
                .parse::<BlendMode>()
                .unwrap()
                .import(),
            mode.import()
        );
        assert_eq!(BlendMode::export(&state(meaning)), Ok(mode));
    }
}

#[test]
fn composing_neither_checks_its_arguments_nor_knows_equivalents() {
    let like_mod = BlendMode::compose(F::DST_COLOR, F::ZERO, O::ADD, F::ZERO, F::ONE, O::ADD);
    assert_eq!(like_mod, BlendMode(0x02110171));
    assert_eq!(
        BlendMode::compose(F(0x1F), F(0), O(0), F(0), F(0x7F), O(0)),
        BlendMode(0x7F0001F0)
    );
}

#[test]
fn each_renderer_supports_what_sdls_manual_lists() {
    use Renderer::*;
    let all = [
        Direct3d, Direct3d11, Vulkan, OpenGlEs2, OpenGl, Psp, Software,
    ];
    let with = |op| BlendMode::compose(F::ONE, F::ONE, O::ADD, F::ONE, F::ONE, op);
    for (mode, supporters) in [
        (BlendMode::MUL, 7),
        (with(O::ADD), 5),
        (with(O::REV_SUBTRACT), 4),
        (with(O::MAXIMUM), 3),
        (with(O(6)), 0),
        (BlendMode::INVALID, 0),
    ] {
        let supported: Vec<_> = all
            .into_iter()
            .filter(|&each| mode.is_supported_by(each))
            .collect();
        assert_eq!(supported, all[..supporters], "{mode}");
    }
}

#[test]
fn bad_modes_are_refused_with_the_field() {
    use ErrorKind::*;
    assert_refused(
        "invalid".parse::<BlendMode>().unwrap().import(),
        InvalidBlend,
        "INVALID",
    );
    assert_refused(
        BlendMode(0x03).import(),
        UnknownName,
        "presets are not flags",
    );
    assert_refused(
        BlendMode(0x0B210651).import(),
        UnknownName,
        "destination alpha factor: 11",
    );
    assert_refused(
        BlendMode(0x06210656).import(),
        UnknownName,
        "colour operation: 6",
    );
    assert_refused(
        "BLNED".parse::<BlendMode>(),
        UnknownName,
        "did you mean \"BLEND\"",
    );
    assert_refused("-1".parse::<BlendMode>(), InvalidValue, "\"-1\"");
    assert_refused(
        "SDL_ComposeCustomBlendMode(ONE, ONE)".parse::<BlendMode>(),
        Syntax,
        "six",
    );
}

#[test]
fn factors_on_minimum_and_unused_bits_give_warnings() {
    let warnings = |mode| kinds(&BlendMode(mode).import().unwrap().warnings);
    assert_eq!(warnings(0x02240224), []);
    assert_eq!(warnings(0x02240654), [WarningKind::IgnoredFactors]);
    assert_eq!(warnings(0x16210651), [WarningKind::NoEffect]);
}

#[test]
fn what_sdl_cannot_say_is_named() {
    for (text, part) in [
        ("ConstantColor Zero", "factor ConstantColor"),
        ("SrcAlphaSaturate One", "factor SrcAlphaSaturate"),
        ("One Zero, One Src1Alpha", "factor Src1Alpha"),
        ("alpha write=RGB", "write mask"),
        ("alpha; 2: additive", "targets 0 and 2"),
        ("logic Xor", "logic op Xor"),
        ("advanced Overlay", "advanced mode Overlay"),
        ("alpha-to-coverage", "alpha-to-coverage"),
        ("alpha-to-one", "alpha-to-one"),
    ] {
        assert_refused(
            BlendMode::export(&state(text)),
            ErrorKind::Inexpressible,
            part,
        );
    }
}

#[test]
fn a_blend_for_the_first_attachment_alone_goes_out() {
    let export = |text: &str| BlendMode::export(&text.parse()?);
    assert_eq!(export("0: alpha"), Ok(BlendMode::BLEND));
    assert_refused(
        export("0: alpha; 1: off"),
        ErrorKind::Inexpressible,
        "targets 0 and 1",
    );
}

#[test]
fn a_number_is_read_as_c_writes_it_and_no_other_way() {
    for text in ["16", "16u", "16.0f", "0x10", "0X10U"] {
        assert_eq!(text.parse(), Ok(BlendMode(16)), "{text}");
    }
    // Hexadecimal without its prefix must not pass for a float.
    for text in ["1ff", "0x1uu", "0x+1"] {
        assert_refused(text.parse::<BlendMode>(), ErrorKind::InvalidValue, text);
    }
}

#[test]
fn leftovers_do_not_stop_a_blend_going_out() {
    let export = |text| BlendMode::export(&state(text)).unwrap().0;
    assert_eq!(export("off ConstantColor Src1Color"), 0);
    assert_eq!(export("ConstantColor Src1Color Max"), 0x02250225);
    assert_eq!(export("One One, SrcAlphaSaturate One"), 0x02210221);
}
