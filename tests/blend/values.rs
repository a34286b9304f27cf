//! Names, numbers and the builders of blends and states.

use scumble::{
    Advanced, Blend, BlendState, Channels, Equation, ErrorKind, Factor, LogicOp, Op, vk,
};

use crate::random;

#[test]
fn every_term_has_the_number_and_name_that_vulkan_gives_it() {
    macro_rules! check {
        ($term:ty, $vulkan:ty, $prefix:literal, $numbers:expr) => {
            assert_eq!(<$term>::ALL.len(), $numbers.count());
            for (index, (term, number)) in <$term>::ALL.iter().copied().zip($numbers).enumerate() {
                assert_eq!(term as usize, index);
                assert_eq!(<$vulkan>::from(term).as_raw(), number);
                let name = format!("{:?}", <$vulkan>::from_raw(number));
                assert_eq!(term.vulkan_name(), name);
                let prefixed = format!("{}{name}", $prefix);
                for spelling in [term.to_string(), name.to_lowercase(), prefixed] {
                    assert_eq!(spelling.parse(), Ok(term), "{spelling}");
                }
            }
        };
    }
    check!(Factor, vk::BlendFactor, "VK_BLEND_FACTOR_", 0..19);
    check!(Op, vk::BlendOp, "VK_BLEND_OP_", 0..5);
    check!(LogicOp, vk::LogicOp, "VK_LOGIC_OP_", 0..16);
    let advanced = || {
        (12..=22)
            .chain(31..=34)
            .map(|number| 1_000_148_000 + number)
    };
    check!(Advanced, vk::BlendOp, "VK_BLEND_OP_", advanced());
}

#[test]
fn channels_are_sets_with_vulkans_bits() {
    let flags = |bits: u8| vk::ColorComponentFlags::from_raw(bits.into());
    for (a, b) in (0..16).flat_map(|a| (0..16).map(move |b| (a, b))) {
        let [x, y] = [a, b].map(|bits| Channels::from_bits(bits).unwrap());
        let (p, q) = (flags(a), flags(b));
        assert_eq!(
            [x | y, x & y, x - y, !x].map(vk::ColorComponentFlags::from),
            [p | q, p & q, p & !q, !p & flags(15)]
        );
        assert_eq!(
            [x.contains(y), x.intersects(y), x.is_empty()],
            [p.contains(q), p.intersects(q), p.is_empty()]
        );
    }
    assert_eq!(Channels::from_bits(16), None);
    assert_eq!(Channels::from_bits_truncate(0xF8), Channels::A);
}

#[test]
fn a_misspelled_factor_suggests_the_right_one() {
    let error = "OneMinusSrcAplha".parse::<Factor>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownName);
    assert_eq!(
        error.to_string(),
        r#"unknown factor "OneMinusSrcAplha"; did you mean "OneMinusSrcAlpha"?"#
    );
}

#[test]
fn a_blend_gives_back_what_it_was_made_of() {
    let equations = random::all_equations();
    for (index, (&color, &alpha)) in equations.iter().zip(equations.iter().rev()).enumerate() {
        let write = Channels::from_bits_truncate(index as u8);
        let enabled = index % 3 != 0;
        let blend = Blend::new(color)
            .with_write(write)
            .with_enabled(enabled)
            .with_alpha(alpha);
        assert_eq!(
            (blend.color(), blend.alpha(), blend.write()),
            (color, alpha, write)
        );
        assert_eq!((blend.is_enabled(), blend.advanced_mode()), (enabled, None));
    }
    for &mode in Advanced::ALL {
        assert_eq!(
            Blend::advanced(mode)
                .with_write(Channels::R)
                .advanced_mode(),
            Some(mode)
        );
    }
}

#[test]
fn a_factor_is_used_only_when_blending_is_on_and_its_op_weighs() {
    let blend =
        |op| Blend::OFF.with_alpha(Equation::new(Factor::ConstantAlpha, Factor::Src1Color, op));
    let uses = |blend: Blend| (blend.uses_constant(), blend.uses_dual_source());
    assert_eq!(uses(blend(Op::Add).with_enabled(true)), (true, true));
    assert_eq!(uses(blend(Op::Add)), (false, false));
    assert_eq!(uses(blend(Op::Max).with_enabled(true)), (false, false));
    assert_eq!(
        uses("SrcAlphaSaturate OneMinusDstAlpha".parse().unwrap()),
        (false, false)
    );
    assert_eq!(uses(Blend::advanced(Advanced::Exclusion)), (false, false));
}

#[test]
fn a_short_list_leaves_the_rest_off_and_changing_a_slot_keeps_the_others() {
    let list = BlendState::each(&[Blend::ALPHA]).unwrap();
    assert_eq!((list.targets()[0], list.listed()), (Blend::ALPHA, 1));
    assert_eq!(list.targets()[1..], [Blend::OFF; 7]);

    let all = BlendState::all(Blend::ALPHA);
    let changed = all
        .with_target(2, Blend::MAX)
        .unwrap()
        .with_target(0, Blend::MIN)
        .unwrap();
    assert_eq!(
        changed.targets()[..4],
        [Blend::MIN, Blend::ALPHA, Blend::MAX, Blend::ALPHA]
    );
    assert_eq!((all.listed(), changed.listed()), (0, 3));
}

#[test]
fn a_ninth_attachment_is_refused() {
    let state = BlendState::default();
    for error in [
        BlendState::each(&[Blend::OFF; 9]),
        state.with_target(8, Blend::OFF),
    ] {
        assert_eq!(error.unwrap_err().kind(), ErrorKind::AttachmentCount);
    }
}

#[test]
fn a_logic_op_takes_masks_but_no_blend() {
    let xor = BlendState::logic(LogicOp::Xor);
    let masked = xor
        .with_target(1, Blend::OFF.with_write(Channels::G))
        .unwrap();
    assert_eq!(
        (masked.logic_op(), masked.targets()[1].write()),
        (Some(LogicOp::Xor), Channels::G)
    );
    assert_eq!(
        xor.with_target(1, Blend::ALPHA).unwrap_err().kind(),
        ErrorKind::InvalidBlend
    );
}

#[test]
fn changing_any_one_part_changes_a_states_identity_and_hash() {
    use std::hash::{BuildHasher, RandomState};

    let base = BlendState::default();
    let mut states = vec![
        base,
        base.with_alpha_to_coverage(true),
        base.with_alpha_to_one(true),
    ];
    states.extend(LogicOp::ALL.map(BlendState::logic));
    for slot in 0..8 {
        let mut slots = [Blend::OFF; 8];
        slots[slot] = Blend::SRC;
        states.extend([
            BlendState::slots(slots),
            base.with_target(slot, Blend::OFF).unwrap(),
        ]);
    }
    let hasher = RandomState::new();
    for (i, a) in states.iter().enumerate() {
        for (j, b) in states.iter().enumerate() {
            assert_eq!(a == b, i == j, "{a} and {b}");
            assert_eq!(
                hasher.hash_one(a) == hasher.hash_one(b),
                i == j,
                "{a} and {b}"
            );
        }
    }
}
