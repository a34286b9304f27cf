//! The canonical key, against the CPU model.

use std::collections::HashSet;

use fastrand::Rng;
use scumble::{
    Blend, BlendKey, BlendState, BlendTarget, Channels, Feature, Format, FormatInfo, Fragment,
    Numeric,
};

use crate::{RGBA8, RGBA32F, random, try_key};

const FORMATS: [Format; 14] = [
    RGBA8,
    RGBA32F,
    Format::B8G8R8A8_SRGB,
    Format::R8_UNORM,
    Format::R5G6B5_UNORM_PACK16,
    Format::A2B10G10R10_UNORM_PACK32,
    Format::R16G16B16A16_UNORM,
    Format::R8G8B8A8_SNORM,
    Format::R16G16_SNORM,
    Format::R16G16B16A16_SFLOAT,
    Format::R32_SFLOAT,
    Format::B10G11R11_UFLOAT_PACK32,
    Format::E5B9G9R9_UFLOAT_PACK32,
    Format::R16G16_UINT,
];

fn key(text: &str, formats: &[Format]) -> BlendKey {
    try_key(text, formats).unwrap()
}

fn key_on_rgba8(blend: Blend) -> BlendKey {
    BlendKey::new(&blend.into(), &[RGBA8.into()]).unwrap()
}

fn random_target(rng: &mut Rng) -> BlendTarget {
    BlendTarget::new(random::pick(rng, &FORMATS)).opaque(rng.u8(..4) == 0)
}

/// Four colours that the format can take, with infinity and NaN among them for floats.
fn operands(rng: &mut Rng, info: FormatInfo) -> [[f64; 4]; 4] {
    let wild = [f64::INFINITY, f64::NEG_INFINITY, f64::NAN, 0.0, -0.0];
    std::array::from_fn(|_| {
        random::color(rng).map(|value| match info.numeric() {
            Numeric::Uint => (value.abs() * 200.0).round(),
            Numeric::Float if rng.u8(..8) == 0 => random::pick(rng, &wild),
            _ => value,
        })
    })
}

/// A state draws what its key's state draws, so all states with that key draw the same. The key's
/// state is given the bare format, as the pipeline is.
fn assert_key_draws_the_same(
    rng: &mut Rng,
    state: &BlendState,
    targets: &[BlendTarget],
    key: BlendKey,
) {
    for (slot, &target) in targets.iter().enumerate() {
        let info = FormatInfo::of(target.format()).unwrap();
        for _ in 0..4 {
            let [src, src1, constant, dst] = operands(rng, info);
            let fragment = Fragment::new(src).src1(src1).constant(constant);
            let written = state.evaluate(slot, target, &fragment, dst).unwrap();
            let keyed = key
                .state()
                .evaluate(slot, target.format(), &fragment, dst)
                .unwrap();
            let is_same =
                |(a, b): (f64, f64)| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
            assert!(
                written.into_iter().zip(keyed).all(is_same),
                "{state} gave {written:?} and {key} gave {keyed:?} on {target:?}, {fragment:?}, {dst:?}"
            );
        }
    }
}

#[test]
fn the_3_258_025_equations_have_251_748_keys_on_rgba_unorm() {
    let equations = random::all_equations();
    assert_eq!(equations.len().pow(2), 3_258_025);
    let mut keys = HashSet::new();
    for &color in &equations {
        let blends = equations.iter().map(|&alpha| Blend::separate(color, alpha));
        keys.extend(blends.map(|blend| key_on_rgba8(blend).state().targets()[0]));
    }
    assert_eq!(keys.len(), 251_748);
}

#[test]
fn no_two_keys_on_rgba_unorm_draw_the_same() {
    let mut rng = Rng::with_seed(4);
    let info = FormatInfo::of(Format::R16G16B16A16_UNORM).unwrap();
    let probes: Vec<_> = (0..64).map(|_| operands(&mut rng, info)).collect();
    let pixels = |key: &BlendKey| -> Vec<_> {
        let pixel = |&[src, src1, constant, dst]: &[[f64; 4]; 4]| {
            let fragment = Fragment::new(src).src1(src1).constant(constant);
            key.state()
                .evaluate(0, info.format(), &fragment, dst)
                .unwrap()
                .map(f64::to_bits)
        };
        probes.iter().map(pixel).collect()
    };
    // Colour and alpha never mix, and 999 × 252 = 251,748.
    for (write, behaviours) in [(Channels::RGB, 999), (Channels::A, 252)] {
        let blends = random::all_equations()
            .into_iter()
            .map(|e| Blend::new(e).with_write(write));
        let keys: HashSet<_> = blends.map(key_on_rgba8).collect();
        assert_eq!(keys.len(), behaviours);
        assert_eq!(
            keys.iter().map(pixels).collect::<HashSet<_>>().len(),
            behaviours
        );
    }
}

#[test]
fn every_equation_draws_what_its_key_draws_on_every_kind_of_target() {
    let mut rng = Rng::with_seed(5);
    let plain = FORMATS[..13].iter().map(|&format| BlendTarget::new(format));
    let opaque = [RGBA8, RGBA32F, Format::R8G8B8A8_SNORM, Format::R32_SFLOAT];
    for target in plain.chain(opaque.map(|format| BlendTarget::new(format).opaque(true))) {
        for equation in random::all_equations() {
            let state = Blend::new(equation).into();
            let key = BlendKey::new(&state, &[target]).unwrap();
            assert_key_draws_the_same(&mut rng, &state, &[target], key);
            assert_eq!(
                BlendKey::new(&key.state(), &[target]),
                Ok(key),
                "{state} on {target:?}"
            );
        }
    }
}

#[test]
fn any_state_draws_what_its_key_draws_and_keying_it_again_changes_nothing() {
    let mut rng = Rng::with_seed(6);
    let mut accepted = 0;
    for _ in 0..30_000 {
        let targets: Vec<_> = (0..rng.usize(1..=3))
            .map(|_| random_target(&mut rng))
            .collect();
        let state = random::state(&mut rng, targets.len());
        if let Ok(key) = BlendKey::new(&state, &targets) {
            assert_key_draws_the_same(&mut rng, &state, &targets, key);
            assert_eq!(
                BlendKey::new(&key.state(), &targets),
                Ok(key),
                "{state} on {targets:?}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > 15_000, "only {accepted} states had a key");
}

#[test]
fn one_blend_for_all_never_needs_independent_blending() {
    let mut rng = Rng::with_seed(7);
    let mut accepted = 0;
    for _ in 0..30_000 {
        let count = rng.usize(2..=4);
        let targets: Vec<_> = (0..count)
            .map(|_| random::pick(&mut rng, &FORMATS[..12]).into())
            .collect();
        let blend = random::blend(&mut rng);
        if let Ok(key) = BlendKey::new(&blend.into(), &targets) {
            assert!(
                !key.features().contains(Feature::IndependentBlend),
                "{blend} on {targets:?}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > 25_000, "only {accepted} blends had a key");
}

#[test]
fn spellings_of_one_behaviour_share_a_key() {
    let rgb565 = Format::R5G6B5_UNORM_PACK16;
    for (a, b, formats) in [
        ("SrcAlpha ConstantColor Min", "min", &[RGBA32F][..]),
        ("off alpha", "off", &[RGBA32F]),
        ("DstColor Zero, DstAlpha Zero", "multiply", &[RGBA32F]),
        (
            "alpha write=RGB",
            "SrcAlpha OneMinusSrcAlpha, Src1Color One write=RGB",
            &[RGBA32F],
        ),
        ("max write=none", "logic xor; write=none", &[RGBA32F]),
        ("One Zero", "off", &[RGBA8]),
        ("dst", "write=none", &[RGBA8]),
        ("premultiplied-additive", "additive write=RGB", &[RGBA8]),
        ("soft-additive", "screen", &[RGBA8]),
        ("src-atop", "premultiplied write=RGB", &[rgb565]),
        (
            "alpha",
            "0: alpha; 1: alpha; 2: additive; listed 0",
            &[RGBA8, RGBA8],
        ),
        ("alpha", "0: alpha write=RGB; 1: alpha", &[rgb565, RGBA8]),
        ("alpha", "off", &[]),
    ] {
        assert_eq!(key(a, formats), key(b, formats), "{a} and {b}");
    }
}

#[test]
fn float_targets_keep_apart_what_infinity_and_nan_tell_apart() {
    for (a, b) in [
        ("One Zero", "off"),
        ("dst", "write=none"),
        ("multiply", "Zero SrcColor"),
    ] {
        assert_ne!(key(a, &[RGBA32F]), key(b, &[RGBA32F]), "{a} and {b}");
    }
}

#[test]
fn an_opaque_target_is_in_the_factors() {
    let state = "DstAlpha OneMinusDstAlpha ReverseSubtract".parse().unwrap();
    let key = BlendKey::new(&state, &[BlendTarget::new(RGBA32F).opaque(true)]).unwrap();
    assert_eq!(key.to_string(), "0: One Zero ReverseSubtract");
}

#[test]
fn a_key_needs_only_what_can_change_a_pixel() {
    use Feature::*;

    for (text, attachments, features, constant) in [
        ("alpha; alpha-to-coverage", 8, &[][..], false),
        ("0: alpha", 2, &[IndependentBlend], false),
        ("1: write=RGB", 2, &[IndependentBlend], false),
        ("One One, One Src1Alpha", 1, &[DualSourceBlend], false),
        ("One One, ConstantColor Src1Alpha write=RGB", 1, &[], false),
        ("ConstantAlpha Src1Color Max", 1, &[], false),
        ("ConstantColor Zero", 1, &[], true),
        ("One OneMinusConstantAlpha", 1, &[ConstantAlphaBlend], true),
        ("logic copy", 2, &[LogicOp], false),
        (
            "advanced hue; alpha-to-one",
            2,
            &[AlphaToOne, AdvancedBlend],
            false,
        ),
        ("off advanced hue", 1, &[], false),
    ] {
        let key = key(text, &vec![RGBA8; attachments]);
        assert_eq!(
            key.features().iter().collect::<Vec<_>>(),
            features,
            "{text}"
        );
        assert_eq!(
            (key.uses_constant(), key.attachments()),
            (constant, attachments),
            "{text}"
        );
    }
}
