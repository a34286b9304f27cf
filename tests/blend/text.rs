//! The text form, which is a stored format.

use scumble::{Advanced, Blend, BlendState, Channels, Equation, ErrorKind, Factor, LogicOp, Op};

use crate::{random, state};

fn pinned() -> Vec<(&'static str, BlendState)> {
    let revealage = Equation::new(Factor::Zero, Factor::OneMinusSrc1Color, Op::ReverseSubtract);
    let max = Equation::new(Factor::One, Factor::Zero, Op::Max);
    let mut slots = [Blend::OFF; 8];
    slots[2] = Blend::ADDITIVE;
    let red = Blend::OFF.with_write(Channels::R);
    vec![
        ("off", BlendState::default()),
        ("alpha", Blend::ALPHA.into()),
        (
            "off write=none",
            Blend::OFF.with_write(Channels::NONE).into(),
        ),
        (
            "off alpha write=RA",
            Blend::ALPHA
                .with_enabled(false)
                .with_write(Channels::R | Channels::A)
                .into(),
        ),
        (
            "Zero OneMinusSrc1Color ReverseSubtract",
            Blend::new(revealage).into(),
        ),
        (
            "One One, One Zero Max write=RGB",
            Blend::ADDITIVE
                .with_alpha(max)
                .with_write(Channels::RGB)
                .into(),
        ),
        (
            "advanced ColorDodge",
            Blend::advanced(Advanced::ColorDodge).into(),
        ),
        (
            "0: alpha; 1: off",
            BlendState::each(&[Blend::ALPHA, Blend::OFF]).unwrap(),
        ),
        (
            "alpha; 0: max",
            BlendState::all(Blend::ALPHA)
                .with_target(0, Blend::MAX)
                .unwrap(),
        ),
        ("2: additive; listed 0", BlendState::slots(slots)),
        (
            "logic Xor; 0: off write=R",
            BlendState::logic(LogicOp::Xor).with_target(0, red).unwrap(),
        ),
        (
            "alpha-to-coverage; alpha-to-one",
            BlendState::default()
                .with_alpha_to_coverage(true)
                .with_alpha_to_one(true),
        ),
    ]
}

#[test]
fn the_stored_spellings_never_change() {
    for (text, value) in pinned() {
        assert_eq!(value.to_string(), text);
        assert_eq!(state(text), value);
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_stores_the_text_form() {
    for (text, value) in pinned() {
        let json = format!("\"{text}\"");
        assert_eq!(serde_json::to_string(&value).unwrap(), json);
        assert_eq!(serde_json::from_str::<BlendState>(&json).unwrap(), value);
    }
    assert_eq!(serde_json::to_string(&Blend::DST_IN).unwrap(), "\"dst-in\"");
    assert_eq!(
        serde_json::from_str::<Blend>("\"One One\"").unwrap(),
        Blend::ADDITIVE
    );
    let error = serde_json::from_str::<Blend>("\"aplha\"").unwrap_err();
    assert!(
        error.to_string().contains("did you mean \"alpha\""),
        "{error}"
    );
}

#[test]
fn the_manual_spells_out_every_preset() {
    let manual = include_str!("../../docs/blending.md");
    for (name, preset) in Blend::PRESETS {
        let (_, cell) = manual.split_once(&format!("| `{name}` | `")).expect(name);
        let (formula, _) = cell.split_once('`').unwrap();
        assert_eq!(formula.parse(), Ok(*preset), "{name}");
        assert_eq!(name.parse(), Ok(*preset), "{name}");
    }
}

#[test]
fn any_blend_or_state_parses_back_exactly() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let blend = random::blend(&mut rng).with_alpha(random::equation(&mut rng));
        assert_eq!(blend.to_string().parse(), Ok(blend));
        let value = random::state(&mut rng, 8);
        assert_eq!(value.to_string().parse(), Ok(value));
    }
}

#[test]
fn case_spacing_prefixes_and_the_order_of_clauses_do_not_matter() {
    for (loose, plain) in [
        (
            "SRC_ALPHA one_minus_src_alpha ADD,VK_BLEND_FACTOR_ONE OneMinusSrcAlpha",
            "alpha",
        ),
        (
            "\u{FEFF}\t1:Src_Over\u{A0}WRITE = bgr ;\r\n Multiply2x;",
            "multiply-2x; 1: premultiplied write=RGB",
        ),
        ("write=a", "off write=A"),
        ("additive, Zero One", "premultiplied-additive"),
        ("AlphaToOne; Advanced hsl-hue", "advanced Hue; alpha-to-one"),
    ] {
        assert_eq!(state(loose), state(plain), "{loose}");
    }
}

#[test]
fn an_error_gives_its_place_and_the_way_out() {
    use ErrorKind::{AttachmentCount, InvalidBlend, Syntax, UnknownName};

    for (text, kind, start) in [
        (
            "",
            Syntax,
            "1:1: expected a preset or two factors, but the text ends",
        ),
        (
            "One",
            Syntax,
            "1:4: expected a destination factor, but the text ends",
        ),
        (
            "One OneMinusSrcAplha",
            UnknownName,
            r#"1:5: unknown factor "OneMinusSrcAplha"; did you mean "OneMinusSrcAlpha"?"#,
        ),
        (
            "SrcAplha One",
            UnknownName,
            r#"1:1: unknown blend "SrcAplha"; did you mean "SrcAlpha"?"#,
        ),
        (
            "One One Sum",
            UnknownName,
            r#"1:9: unknown blend op "Sum"; expected one of Add, "#,
        ),
        (
            "overlay",
            UnknownName,
            r#"1:1: Overlay is an advanced mode; write "advanced Overlay""#,
        ),
        (
            "alpha additive",
            Syntax,
            r#"1:7: expected the end, found "additive""#,
        ),
        (
            "alpha write RGB",
            Syntax,
            r#"1:13: expected "=", found "RGB""#,
        ),
        (
            "alpha;\n\u{A0}1: write=RGX",
            UnknownName,
            "2:11: unknown channel 'X'",
        ),
        ("8: alpha", AttachmentCount, "1:1: there is no color 8"),
        (
            "listed 9",
            Syntax,
            r#"1:8: expected a count from 0 to 8, found "9""#,
        ),
        (
            "alpha; additive",
            InvalidBlend,
            "1:8: an earlier clause already sets this; to list blends, number them",
        ),
        (
            "1: alpha; logic xor",
            InvalidBlend,
            "1:11: the logic op Xor excludes blending",
        ),
    ] {
        let error = text.parse::<BlendState>().unwrap_err();
        assert!(
            error.to_string().starts_with(start),
            "{text:?} gave {error}"
        );
        assert_eq!(error.kind(), kind, "{text:?}");
    }
}

#[test]
fn any_jumble_of_tokens_is_a_state_that_parses_back_or_an_error_with_a_place() {
    let tokens = [
        "off",
        "alpha",
        "One",
        "Zero",
        "Max",
        "advanced",
        "hue",
        "write",
        "=",
        "none",
        "RG",
        ",",
        ";",
        ":",
        "0",
        "7",
        "99999999999999999999",
        "logic",
        "xor",
        "listed",
        "alpha-to-one",
        "é",
        "-",
        "\n",
    ];
    let mut rng = fastrand::Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..5000 {
        let words: Vec<_> = (0..rng.usize(1..6))
            .map(|_| random::pick(&mut rng, &tokens))
            .collect();
        let text = words.join(random::pick(&mut rng, &[" ", " ", ""]));
        match text.parse::<BlendState>() {
            Ok(value) => {
                assert_eq!(state(&value.to_string()), value, "{text:?}");
                accepted += 1;
            }
            Err(error) => assert!(error.position().is_some(), "{text:?}"),
        }
    }
    assert!(accepted > 100, "only {accepted} texts were states");
}
