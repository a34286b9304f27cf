use std::mem::offset_of;

use scumble::dialect::d3d12::{Blend, BlendDesc, Bool, LogicOp, RenderTargetBlendDesc as Target};
use scumble::dialect::{Imported, WarningKind};
use scumble::{BlendState, ErrorKind, Factor, Format, Fragment, Op, Result};

use crate::{assert_refused, kinds, state};

fn import(text: &str) -> Result<Imported> {
    text.parse::<BlendDesc>()?.import()
}

#[test]
fn the_descriptors_have_the_layout_of_d3d12_h() {
    let offsets = [
        offset_of!(Target, blend_enable),
        offset_of!(Target, logic_op_enable),
        offset_of!(Target, src_blend),
        offset_of!(Target, dest_blend),
        offset_of!(Target, blend_op),
        offset_of!(Target, src_blend_alpha),
        offset_of!(Target, dest_blend_alpha),
        offset_of!(Target, blend_op_alpha),
        offset_of!(Target, logic_op),
        offset_of!(Target, render_target_write_mask),
    ];
    assert_eq!(offsets, [0, 4, 8, 12, 16, 20, 24, 28, 32, 36]);
    assert_eq!((size_of::<Target>(), align_of::<Target>()), (40, 4));
    assert_eq!(offset_of!(BlendDesc, independent_blend_enable), 4);
    assert_eq!(offset_of!(BlendDesc, render_target), 8);
    assert_eq!((size_of::<BlendDesc>(), align_of::<BlendDesc>()), (328, 4));
}

#[test]
fn the_defaults_are_those_of_the_reference() {
    let listed = "BlendEnable = FALSE; LogicOpEnable = FALSE
        SrcBlend = D3D12_BLEND_ONE; DestBlend = D3D12_BLEND_ZERO; BlendOp = D3D12_BLEND_OP_ADD
        SrcBlendAlpha = D3D12_BLEND_ONE; DestBlendAlpha = D3D12_BLEND_ZERO
        BlendOpAlpha = D3D12_BLEND_OP_ADD; LogicOp = D3D12_LOGIC_OP_NOOP
        RenderTargetWriteMask = D3D12_COLOR_WRITE_ENABLE_ALL";
    assert_eq!(listed.parse(), Ok(Target::default()));
    let imported = BlendDesc::default().import().unwrap();
    assert_eq!((imported.state, imported.warnings), (state("off"), vec![]));
    assert_eq!(imported.default_constant, Some([1.0; 4]));
    // Alpha does not follow colour.
    let imported = import("BlendEnable = true, SrcBlend = SRC_ALPHA, DestBlend = INV_SRC_ALPHA");
    assert_eq!(
        imported.unwrap().state,
        state("SrcAlpha OneMinusSrcAlpha, One Zero")
    );
}

#[test]
fn every_factor_and_op_has_its_number() {
    // In Vulkan's order.
    let numbers = [
        1, 2, 3, 4, 9, 10, 5, 6, 7, 8, 14, 15, 20, 21, 11, 16, 17, 18, 19,
    ];
    for (factor, number) in Factor::ALL.into_iter().zip(numbers) {
        let target = Target {
            blend_enable: Bool(-1),
            src_blend: Blend(number),
            ..Target::default()
        };
        assert_eq!(
            target.import().unwrap().state.targets()[0].color().src,
            factor
        );
    }
    for (op, number) in Op::ALL.into_iter().zip(1..) {
        let imported = import(&format!("BlendEnable = 1; BlendOpAlpha = {number}")).unwrap();
        assert_eq!(imported.state.targets()[7].alpha().op, op);
    }
}

#[test]
fn every_logic_op_has_its_truth_table() {
    let (s, d) = (0b1100_u8, 0b1010_u8);
    let expected = [
        0,
        !0,
        s,
        !s,
        d,
        !d,
        s & d,
        !(s & d),
        s | d,
        !(s | d),
        s ^ d,
        !(s ^ d),
        s & !d,
        !s & d,
        s | !d,
        !s | d,
    ];
    for (number, bits) in (0..).zip(expected) {
        let target = Target {
            logic_op_enable: Bool::TRUE,
            logic_op: LogicOp(number),
            ..Target::default()
        };
        let state: BlendState = target.import().unwrap().state;
        let out = state.evaluate(
            0,
            Format::R8_UINT,
            &Fragment::new([s.into(); 4]),
            [d.into(); 4],
        );
        assert_eq!(out.unwrap()[0], f64::from(bits), "{}", target.logic_op);
    }
}

#[test]
fn slot_0_governs_every_target_unless_blending_is_independent() {
    let slots = "BlendEnable = TRUE; DestBlend = ONE; RenderTargetWriteMask = RED | ALPHA
        RenderTarget[2].BlendEnable = TRUE; AlphaToCoverageEnable = TRUE";
    let shared = import(&format!(
        "{slots}; RenderTarget[3].SrcBlendAlpha = SRC_COLOR"
    ))
    .unwrap();
    assert_eq!(
        shared.state,
        state("One One, One Zero write=RA; alpha-to-coverage")
    );
    assert_eq!(kinds(&shared.warnings), [WarningKind::NoEffect]);
    let independent = import(&format!("{slots}; independent_blend_enable = true")).unwrap();
    assert_eq!(
        independent.state,
        state("0: One One, One Zero write=RA; 2: One Zero; alpha-to-coverage")
    );
    assert_eq!(independent.warnings, []);
}

#[test]
fn a_zeroed_descriptor_is_off_and_writes_nothing() {
    let mut zeroed = Target::default();
    for member in [
        "SrcBlend",
        "DestBlend",
        "BlendOp",
        "SrcBlendAlpha",
        "DestBlendAlpha",
        "BlendOpAlpha",
    ] {
        zeroed.set(member, "0").unwrap();
    }
    zeroed.render_target_write_mask = 0;
    let imported = zeroed.import().unwrap();
    assert_eq!(imported.state, state("write=none"));
    assert_eq!(kinds(&imported.warnings), [WarningKind::Surprising]);
    zeroed.blend_enable = Bool::TRUE;
    assert_refused(zeroed.import(), ErrorKind::UnknownName, "SrcBlend: 0");
}

#[test]
fn what_d3d12_rejects_is_refused_by_member() {
    use ErrorKind::*;
    for (text, kind, naming) in [
        (
            "BlendEnable = 1; LogicOpEnable = 1",
            InvalidBlend,
            "LogicOpEnable",
        ),
        (
            "LogicOpEnable = 1; IndependentBlendEnable = 1",
            InvalidBlend,
            "IndependentBlendEnable",
        ),
        (
            "BlendEnable = 1; SrcBlend = SRC1_COLOR; BlendOpAlpha = MAX",
            InvalidBlend,
            "SRC1",
        ),
        (
            "IndependentBlendEnable = 1; RenderTarget[1].BlendEnable = 1; RenderTarget[1].SrcBlend = SRC1_ALPHA",
            InvalidBlend,
            "RenderTarget[1]",
        ),
        ("SrcBlend = 12", UnknownName, "SrcBlend: 12"),
        ("BlendOp = 6", UnknownName, "BlendOp: 6"),
        (
            "LogicOpEnable = 1; LogicOp = 16",
            UnknownName,
            "LogicOp: 16",
        ),
        (
            "RenderTargetWriteMask = 16",
            InvalidValue,
            "RenderTargetWriteMask",
        ),
        (
            "RenderTarget[8].BlendEnable = 1",
            UnknownName,
            "RenderTarget[7]",
        ),
        (
            "BlendEnable = maybe",
            InvalidValue,
            "BlendEnable: expected true or false",
        ),
        ("DstBlend = ONE", UnknownName, "did you mean \"DestBlend\""),
        (
            "SrcBlend = D3D12_BLEND_SRC_APLHA",
            UnknownName,
            "did you mean \"D3D12_BLEND_SRC_ALPHA\"",
        ),
        ("BlendEnable", Syntax, "name = value"),
    ] {
        assert_refused(import(text), kind, naming);
    }
    let wide = Target {
        render_target_write_mask: 0xFF,
        ..Target::default()
    };
    assert_refused(wide.import(), InvalidValue, "RenderTargetWriteMask: 255");
}

#[test]
fn alpha_slots_refuse_exactly_the_factors_that_end_in_color() {
    for member in ["SrcBlendAlpha", "DestBlendAlpha"] {
        for factor in (1..=11).chain(14..=21).map(Blend) {
            let result = import(&format!("BlendEnable = TRUE; {member} = {factor}"));
            if factor.to_string().ends_with("_COLOR") {
                assert_refused(result, ErrorKind::InvalidBlend, member);
            } else {
                result.unwrap();
            }
        }
    }
}

#[test]
fn going_out_spells_c_and_swaps_colour_factors_for_their_alpha_twins() {
    let desc = BlendDesc::export(&state("DstColor Zero write=RG")).unwrap();
    assert_eq!(
        format!("{desc:#}"),
        "RenderTarget[0].BlendEnable = TRUE;
RenderTarget[0].SrcBlend = D3D12_BLEND_DEST_COLOR;
RenderTarget[0].DestBlend = D3D12_BLEND_ZERO;
RenderTarget[0].BlendOp = D3D12_BLEND_OP_ADD;
RenderTarget[0].SrcBlendAlpha = D3D12_BLEND_DEST_ALPHA;
RenderTarget[0].DestBlendAlpha = D3D12_BLEND_ZERO;
RenderTarget[0].BlendOpAlpha = D3D12_BLEND_OP_ADD;
RenderTarget[0].RenderTargetWriteMask = D3D12_COLOR_WRITE_ENABLE_RED | D3D12_COLOR_WRITE_ENABLE_GREEN;"
    );
}

#[test]
fn what_d3d12_cannot_say_is_named() {
    for (text, part) in [
        ("advanced Screen", "advanced mode Screen"),
        ("alpha-to-one", "alpha-to-one"),
        ("logic Xor; 1: write=R", "write mask for each target"),
        ("1: One Src1Color", "target 1"),
        ("One Src1Color, One One Max", "Min or Max"),
    ] {
        assert_refused(
            BlendDesc::export(&state(text)),
            ErrorKind::Inexpressible,
            part,
        );
    }
}

#[test]
fn factors_without_blend_enable_give_a_warning() {
    let warnings = |text: &str| {
        text.parse::<BlendDesc>()
            .unwrap()
            .import()
            .unwrap()
            .warnings
    };
    assert_eq!(
        kinds(&warnings("SrcBlend = SRC_ALPHA")),
        [WarningKind::NoEffect]
    );
    let second = warnings("IndependentBlendEnable = TRUE; RenderTarget[1].DestBlend = ONE");
    assert!(second[0].message().contains("of target 1"));
    assert_eq!(warnings("SrcBlend = ONE; DestBlend = ZERO"), []);
}
