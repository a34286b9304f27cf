use scumble::dialect::WarningKind;
use scumble::dialect::qt::{PipelineStateOverride, RenderTargetBlend};
use scumble::{ErrorKind, Fragment};

use crate::{assert_refused, kinds, rows, state};

fn target(text: &str) -> RenderTargetBlend {
    text.parse().unwrap()
}

#[test]
fn imported_values_give_the_pixels_that_qt_drew() {
    let columns = [
        "enable",
        "color_write",
        "src_color",
        "dst_color",
        "op_color",
        "src_alpha",
        "dst_alpha",
        "op_alpha",
    ];
    for (cells, row) in rows::qt_cells().iter().zip(rows::qt_rows()) {
        let mut target = RenderTargetBlend::default();
        for column in columns {
            target.set(column, cells.text(column)).unwrap();
        }
        let fragment = Fragment::new(row.src).src1(row.src1).constant(row.constant);
        let out = target
            .import()
            .unwrap()
            .state
            .evaluate(0, row.format, &fragment, row.dst);
        row.assert_matches(&row.texel(out.unwrap()), 1);
    }
}

#[test]
fn the_defaults_are_those_of_the_reference() {
    let listed = "blendEnabled: false; srcColor: One; dstColor: OneMinusSrcAlpha; opColor: Add
        srcAlpha: One; dstAlpha: OneMinusSrcAlpha; opAlpha: Add; colorWrite: R | G | B | A";
    assert_eq!(target(listed), RenderTargetBlend::default());
    // Alpha does not follow colour.
    let imported = target("enable: true; dstColor: One").import().unwrap();
    assert_eq!(imported.state, state("One One, One OneMinusSrcAlpha"));
}

#[test]
fn every_constant_of_the_reference_reads_by_name_and_by_number() {
    let factors = "Zero One SrcColor OneMinusSrcColor DstColor OneMinusDstColor SrcAlpha OneMinusSrcAlpha
        DstAlpha OneMinusDstAlpha ConstantColor OneMinusConstantColor ConstantAlpha
        OneMinusConstantAlpha SrcAlphaSaturate Src1Color OneMinusSrc1Color Src1Alpha OneMinusSrc1Alpha";
    for (number, name) in factors.split_whitespace().enumerate() {
        let named = target(&format!("dstAlpha: RenderTargetBlend.{name}"));
        assert_eq!(named.dst_alpha.to_string(), name);
        assert_eq!(named, target(&format!("dstAlpha: {number}")));
    }
    for (number, name) in ["Add", "Subtract", "ReverseSubtract", "Min", "Max"]
        .iter()
        .enumerate()
    {
        assert_eq!(
            target(&format!("opColor: QRhiGraphicsPipeline::{name}")),
            target(&format!("opColor: {number}"))
        );
    }
    assert_eq!(
        target("COLORWRITE: renderTargetBlend.R | RenderTargetBlend.B"),
        target("colorWrite: 5")
    );
}

#[test]
fn undefined_restores_a_default() {
    assert_eq!(
        target("dstColor: Zero; colorWrite: 0; dstColor: undefined; colorWrite: undefined"),
        target("")
    );
    let text = "blendEnabled: true; targetBlend2.opAlpha: Max; targetBlend2: undefined; blendEnabled: undefined";
    assert_eq!(text.parse(), Ok(PipelineStateOverride::default()));
}

#[test]
fn the_pass_wide_switch_turns_every_target_on_and_a_lone_target_switch_warns() {
    let import = |text: &str| {
        text.parse::<PipelineStateOverride>()
            .unwrap()
            .import()
            .unwrap()
    };
    let wide =
        import("blendEnabled: true; targetBlend0.srcColor: SrcAlpha; targetBlend1.enable: false");
    assert_eq!(
        (wide.state, wide.warnings),
        (state("premultiplied; 0: alpha"), vec![])
    );
    let lone = import("targetBlend1.enable: true");
    assert_eq!(lone.state, state("off premultiplied; 1: premultiplied"));
    assert_eq!(kinds(&lone.warnings), [WarningKind::Surprising]);
}

#[test]
fn going_out_never_relies_on_the_switch_of_one_target() {
    let exported = PipelineStateOverride::export(&state("premultiplied; 1: off")).unwrap();
    assert!(exported.blend_enabled);
    assert_eq!(
        exported.target_blend[1].to_string(),
        "enable: true; dstColor: RenderTargetBlend.Zero; dstAlpha: RenderTargetBlend.Zero"
    );
}

#[test]
fn bad_properties_and_what_qt_cannot_say_are_named() {
    use ErrorKind::*;
    for (text, kind, naming) in [
        ("srcColour: One", UnknownName, "did you mean \"srcColor\""),
        (
            "srcColor: RenderTargetBlend.SrcAplha",
            UnknownName,
            "did you mean \"SrcAlpha\"",
        ),
        ("srcColor: 19", UnknownName, "0 to 18"),
        ("opAlpha: One", UnknownName, "opAlpha"),
        ("colorWrite: 16", InvalidValue, "0 to 15"),
    ] {
        assert_refused(text.parse::<RenderTargetBlend>(), kind, naming);
    }
    for part in [
        "logic Xor",
        "advanced Overlay",
        "alpha-to-coverage",
        "alpha-to-one",
    ] {
        let naming = part.rsplit(' ').next().unwrap();
        assert_refused(
            PipelineStateOverride::export(&state(part)),
            Inexpressible,
            naming,
        );
    }
    assert_refused(
        RenderTargetBlend::export(&state("1: alpha")),
        Inexpressible,
        "targets 0 and 1",
    );
}

#[test]
fn factors_without_a_switch_give_a_warning() {
    let pass: PipelineStateOverride = "targetBlend1.dstColor: One".parse().unwrap();
    for imported in [target("dstColor: One").import(), pass.import()] {
        assert_eq!(kinds(&imported.unwrap().warnings), [WarningKind::NoEffect]);
    }
    assert_eq!(target("colorWrite: 7").import().unwrap().warnings, []);
}
