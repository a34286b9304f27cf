use scumble::dialect::unity::{BlendMode, BlendOp, ColorWriteMask, Commands, Material};
use scumble::dialect::{Imported, WarningKind};
use scumble::{BlendState, ErrorKind, Result};

use crate::{assert_refused, kinds, state};

fn import(text: &str) -> Result<Imported> {
    text.parse::<Commands>()?.import()
}

fn with(text: &str, value: impl std::fmt::Display) -> Result<BlendState> {
    Ok(text
        .parse::<Commands>()?
        .import_with(&Material::new().with("_P", value))?
        .state)
}

#[track_caller]
fn assert_all_mean(cases: &[(&str, &str)]) {
    for (commands, meaning) in cases {
        let imported = import(commands).unwrap();
        assert_eq!(
            (imported.state, imported.warnings),
            (state(meaning), vec![]),
            "{commands}"
        );
    }
}

#[test]
fn every_example_of_the_reference_reads() {
    assert_all_mean(&[
        ("Blend Off", "off"),
        ("Blend One One Blend 1 Off", "additive; 1: off"),
        ("Blend One Zero", "One Zero"),
        ("Blend 1 One Zero", "1: One Zero"),
        ("Blend One Zero, Zero One", "One Zero, Zero One"),
        ("Blend 1 One Zero, Zero One", "1: One Zero, Zero One"),
        (
            "Blend SrcAlpha OneMinusSrcAlpha // Traditional transparency",
            "SrcAlpha OneMinusSrcAlpha",
        ),
        (
            "Blend One OneMinusSrcAlpha // Premultiplied transparency",
            "premultiplied",
        ),
        ("Blend One One // Additive", "additive"),
        (
            "Blend OneMinusDstColor One // Soft additive",
            "OneMinusDstColor One",
        ),
        ("Blend DstColor Zero // Multiplicative", "DstColor Zero"),
        (
            "Blend DstColor SrcColor // 2x multiplicative",
            "DstColor SrcColor",
        ),
    ]);
}

#[test]
fn every_form_of_the_other_commands_reads() {
    assert_all_mean(&[
        ("BlendOp Sub Blend One One", "One One Subtract"),
        (
            "Blend One One BlendOp RevSub, Min",
            "One One ReverseSubtract, One One Min",
        ),
        (
            "Blend One One BlendOp 7 Max , ReverseSubtract",
            "additive; 7: One One Max, One One ReverseSubtract",
        ),
        (
            "Blend 1 One One  BlendOp Max  ColorMask RGB",
            "off One Zero Max write=RGB; 1: max write=RGB",
        ),
        ("ColorMask 0", "write=none"),
        ("ColorMask Off Blend False", "write=none"),
        ("colormask abr", "write=RBA"),
        ("ColorMask 0 1 ColorMask A 2", "1: write=none; 2: write=A"),
        ("ColorMask 0 -1", "write=none"),
        ("AlphaToMask On", "alpha-to-coverage"),
        ("AlphaToMask True alphatomask off", "off"),
        ("BlendOp LogicalXor ColorMask R 1", "logic Xor; 1: write=R"),
        ("BlendOp Overlay", "advanced Overlay"),
        ("Blend Off BlendOp HSLColor", "advanced Color"),
        ("BLEND one ONE; ZWrite Off\nCull [_Cull]", "additive"),
        ("Offset -1, -1 Blend One One Offset [_A], 0", "additive"),
    ]);
}

#[test]
fn the_last_command_wins_and_no_index_means_every_target() {
    assert_all_mean(&[
        ("Blend 1 One One Blend Zero One", "Zero One"),
        ("Blend Zero One Blend 0 One One", "Zero One; 0: additive"),
        ("ColorMask R 3 ColorMask G", "write=G"),
    ]);
    assert_eq!(
        import("BlendOp Multiply Blend Off").unwrap().state,
        state("off")
    );
}

#[test]
fn a_materials_numbers_are_unitys_enums() {
    let factors = "Zero One DstColor SrcColor OneMinusDstColor SrcAlpha OneMinusSrcColor DstAlpha
        OneMinusDstAlpha SrcAlphaSaturate OneMinusSrcAlpha";
    for (number, name) in (0..).zip(factors.split_whitespace()) {
        assert_eq!(
            with("Blend [_P] One", format!("{number}.0")),
            Ok(state(&format!("{name} One")))
        );
        assert_eq!(BlendMode(number).to_string(), name);
    }
    let basic =
        ["Add", "Subtract", "ReverseSubtract", "Min", "Max"].map(|op| format!("One One {op}"));
    let logic = "Clear Set Copy CopyInverted NoOp Invert And Nand Or Nor Xor Equivalent AndReverse
        AndInverted OrReverse OrInverted";
    let advanced = "Multiply Screen Overlay Darken Lighten ColorDodge ColorBurn HardLight SoftLight
        Difference Exclusion Hue Saturation Color Luminosity";
    let meanings = (basic.into_iter())
        .chain(logic.split_whitespace().map(|op| format!("logic {op}")))
        .chain(
            advanced
                .split_whitespace()
                .map(|mode| format!("advanced {mode}")),
        );
    for (number, meaning) in (0..).zip(meanings) {
        assert_eq!(
            with("Blend One One BlendOp [_P]", number),
            Ok(state(&meaning))
        );
    }
    assert_eq!("LogicalEquiv".parse(), Ok(BlendOp(16)));
    assert_eq!(
        "UnityEngine.Rendering.BlendOp.LogicalEquivalence".parse(),
        Ok(BlendOp(16))
    );
    for (mask, channels) in [
        (8, "R"),
        (4, "G"),
        (2, "B"),
        (1, "A"),
        (14, "RGB"),
        (0, "none"),
    ] {
        let expected = Ok(state(&format!("write={channels}")));
        assert_eq!(with("ColorMask [_P]", mask), expected);
        assert_eq!(with("ColorMask [_P]", ColorWriteMask(mask)), expected);
    }
    assert_eq!(with("AlphaToMask [_P]", 1), Ok(state("alpha-to-coverage")));
}

#[test]
fn a_number_that_is_no_enum_is_refused_not_rounded() {
    use ErrorKind::*;
    assert_refused(
        with("Blend [_P] One", 11),
        UnknownName,
        "1:7: property \"_P\": 11",
    );
    assert_refused(with("Blend [_P] One", 0.5), InvalidValue, "\"0.5\"");
    assert_refused(with("BlendOp [_P]", 36), UnknownName, "36");
    assert_refused(with("ColorMask [_P]", 16), InvalidValue, "0 to 15");
}

#[test]
fn each_trap_gives_its_warning() {
    use WarningKind::*;
    for (text, kind, naming) in [
        (
            "Blend SrcAlpha One BlendOp Min",
            IgnoredFactors,
            "Min ignores its factors, SrcAlpha and One",
        ),
        (
            "Blend SrcAlpha One BlendOp Screen",
            IgnoredFactors,
            "Screen",
        ),
        (
            "Blend SrcAlpha One BlendOp LogicalOr",
            IgnoredFactors,
            "LogicalOr",
        ),
        ("BlendOp Add, Max", NoEffect, "Max"),
        ("ColorMask 12", Surprising, "means RG"),
    ] {
        let warnings = import(text).unwrap().warnings;
        assert_eq!(kinds(&warnings), [kind], "{text}");
        assert!(warnings[0].message().contains(naming), "{warnings:?}");
    }
}

#[test]
fn mistakes_are_refused_with_their_place() {
    use ErrorKind::*;
    for (text, kind, naming) in [
        (
            "Blend 8 One One",
            InvalidBlend,
            "1:7: there is no render target \"8\"; they run from 0 to 7",
        ),
        ("ColorMask RGB 1.5", InvalidBlend, "1:15"),
        ("Blend One", Syntax, "1:10: expected a destination factor"),
        ("Blend One, One", Syntax, "1:10"),
        ("Blend 1 5 10", Syntax, "expected a source factor"),
        (
            "Blend One One Zero One",
            Syntax,
            "1:15: \"Zero\" is one too many",
        ),
        ("Blend One One, One One, One", Syntax, "one too many"),
        (
            "Blend One\n OneMinusSrcAplha",
            UnknownName,
            "2:2: unknown Unity blend factor",
        ),
        ("Blend One ConstantColor", UnknownName, "ConstantColor"),
        ("ColorMask R G B", Syntax, "one word"),
        ("ColorMask RGX", UnknownName, "1:11"),
        ("ColourMask RGB", UnknownName, "did you mean \"ColorMask\""),
        ("AlphaToMask Yes", InvalidValue, "On or Off"),
        (
            "BlendOp 1 LogicalXor",
            InvalidBlend,
            "one logic op serves all targets",
        ),
        ("BlendOp Overlay, Add", InvalidBlend, "give only one"),
        ("Blend [_A] [_B]", Unset, "\"_A\" has no value"),
        ("Blend [] One", Syntax, "expected a source factor"),
        ("", Syntax, "expected a command"),
    ] {
        assert_refused(import(text), kind, naming);
    }
}

#[test]
fn going_out_spells_the_fewest_commands() {
    for (text, commands) in [
        ("off", "Blend Off"),
        (
            "alpha",
            "Blend SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha",
        ),
        (
            "SrcAlpha Zero Max write=RGB",
            "Blend One One  BlendOp Max  ColorMask RGB",
        ),
        (
            "1: One One ReverseSubtract; 2: write=none",
            "Blend 1 One One  BlendOp 1 RevSub  ColorMask 0 2",
        ),
        (
            "logic Equivalent; alpha-to-coverage",
            "Blend One One  BlendOp LogicalEquiv  AlphaToMask On",
        ),
        ("advanced Hue", "Blend One One  BlendOp HSLHue"),
    ] {
        assert_eq!(
            Commands::export(&state(text)).unwrap().to_string(),
            commands
        );
    }
    for (text, part) in [
        ("One ConstantAlpha", "factor ConstantAlpha"),
        ("3: Src1Color One", "factor Src1Color"),
        ("alpha-to-one", "alpha-to-one"),
        ("advanced Hue, One One", "its own alpha equation"),
    ] {
        assert_refused(
            Commands::export(&state(text)),
            ErrorKind::Inexpressible,
            part,
        );
    }
}
