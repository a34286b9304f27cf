use scumble::ErrorKind::*;
use scumble::dialect::qt::import_qml;
use scumble::dialect::{ImportedFile, WarningKind};
use scumble::{Factor, Result};

use crate::{PASSES, assert_refused, kinds, state, summary};

fn object(body: &str) -> Result<ImportedFile> {
    import_qml(&format!("PipelineStateOverride {{\n{body}\n}}"))
}

#[test]
fn each_override_is_found_and_nothing_in_strings_scripts_or_comments() {
    let file = import_qml(PASSES).unwrap();
    let glow = "premultiplied; 1: One One Max, One OneMinusSrcAlpha; \
        7: Zero OneMinusSrcAlpha, One OneMinusSrcAlpha write=A";
    assert_eq!(
        summary(&file),
        [
            ("glass", 20, state("premultiplied; 0: alpha write=RGB")),
            ("glow", 34, state(glow)),
            ("PipelineStateOverride 2", 43, state("off premultiplied")),
        ]
    );
    assert_eq!(file.warnings, []);
}

#[test]
fn every_way_to_write_a_constant_reads() {
    for body in [
        "targetBlend3.srcColor: RenderTargetBlend.DstColor",
        "targetBlend3 . srcColor :\n RenderTargetBlend\n.DstColor;",
        "targetBlend3.srcColor: ((4))",
        "targetBlend3.srcColor: \"DstColor\"",
        "TARGETBLEND3.SRCCOLOR: renderTargetBlend.dstcolor",
        "targetBlend3 { srcColor: 4 }",
        "targetBlend3: { srcColor: 4, dstColor: undefined }",
        "onChanged: count++\ntargetBlend3.srcColor: 4 /* a */ // b\nItem { id: inner }",
        "property list<Item> blendEnable: []\ntargetBlend3.srcColor: 4",
    ] {
        let file = object(&format!("blendEnabled: true\n{body}"))
            .unwrap_or_else(|error| panic!("{body}: {error}"));
        assert_eq!(
            file.states[0].state.targets()[3].color().src,
            Factor::DstColor,
            "{body}"
        );
        assert_eq!(
            (file.states[0].name.as_str(), file.warnings),
            ("PipelineStateOverride 0", vec![])
        );
    }
}

#[test]
fn a_binding_that_is_not_a_constant_is_refused_where_it_starts() {
    for value in [
        "root.factor",
        "One",
        "Other.One",
        "root.RenderTargetBlend.One",
        "root.on\n ? RenderTargetBlend.SrcAlpha : RenderTargetBlend.One",
        "true\n ? RenderTargetBlend.SrcAlpha : RenderTargetBlend.One",
        "RenderTargetBlend.One\n + offset",
        "RenderTargetBlend.One || other",
        "(RenderTargetBlend.One, other)",
        "RenderTargetBlend.One.valueOf()",
        "{ return 1 }",
        "`One`",
    ] {
        let result = object(&format!("targetBlend0.srcColor: {value}"));
        assert_refused(
            result,
            InvalidValue,
            "2:24: the binding of \"srcColor\" is not a constant",
        );
    }
    for body in [
        "blendEnabled: !hidden",
        "targetBlend0: shared",
        "targetBlend0: (shared)",
        "targetBlend0: { return a }",
    ] {
        assert_refused(object(body), InvalidValue, "is not a constant");
    }
}

#[test]
fn a_broken_file_is_refused_with_line_column_and_cause() {
    for (body, kind, naming) in [
        (
            "targetBlend8.enable: true",
            UnknownName,
            "2:1: there is no \"targetBlend8\"",
        ),
        (
            "targetBlend.enable: true",
            UnknownName,
            "did you mean \"targetBlend0\"",
        ),
        (
            "blendEnable: true",
            UnknownName,
            "did you mean \"blendEnabled\"",
        ),
        (
            "targetBlend0.srcColour: 1",
            UnknownName,
            "2:14: unknown renderTargetBlend property",
        ),
        (
            "targetBlend0.opColor: RenderTargetBlend.Mx",
            UnknownName,
            "2:23: opColor",
        ),
        ("targetBlend0: 1", InvalidValue, "one property at a time"),
        ("a: \"b", Syntax, "2:4: this string is never closed"),
        (
            "a: `${b}",
            Syntax,
            "2:4: this template string is never closed",
        ),
        (
            "a: /b",
            Syntax,
            "2:4: this regular expression is never closed",
        ),
        (
            "a: /b\\\n/",
            Syntax,
            "2:4: this regular expression is never closed",
        ),
        ("/* a", Syntax, "2:1: this comment is never closed"),
        ("a: [", Syntax, "3:1: expected ] for the bracket at 2:4"),
        ("Item {", Syntax, "1:23: this bracket is never closed"),
        ("}", Syntax, "3:1: this } closes nothing"),
    ] {
        assert_refused(object(body), kind, naming);
    }
    assert_refused(import_qml("Dear reader,"), Syntax, "not QML");
}

#[test]
fn state_that_is_set_elsewhere_gives_a_warning() {
    for text in [
        "Item { }",
        "Item { onClicked: pso.targetBlend0.enable = true }",
        "PropertyChanges { pso.blendEnabled: true }",
        "MyOverride { targetBlend1 { enable: true } }",
        "PipelineStateOveride { }",
    ] {
        let file = import_qml(text).unwrap();
        assert_eq!(
            (file.states, kinds(&file.warnings)),
            (vec![], vec![WarningKind::Unread]),
            "{text}"
        );
    }
}

#[test]
fn two_overrides_in_one_list_are_given_apart_with_a_warning() {
    let (on, off) = (
        "PipelineStateOverride { blendEnabled: true }",
        "PipelineStateOverride { blendEnabled: false }",
    );
    let together = import_qml(&format!(
        "RenderPass {{ commands: [{on}, Filter {{ a: [1] }},\n{off}] }}"
    ))
    .unwrap();
    assert_eq!(together.states[1].state, state("off premultiplied"));
    assert!(
        together.warnings[0]
            .to_string()
            .starts_with("2:1: Qt applies this override on top of the one at 1:25")
    );
    let apart = import_qml(&format!("Item {{ a: [{on}, Filter {{}}]; b: [{off}] }}")).unwrap();
    assert_eq!(apart.warnings, []);
}

#[test]
fn the_blend_of_a_custom_material_is_named_as_unread() {
    let text =
        "CustomMaterial { sourceBlend: CustomMaterial.One; destinationBlend: CustomMaterial.One }";
    let file = import_qml(text).unwrap();
    assert_eq!(kinds(&file.warnings), [WarningKind::Unread; 2]);
    assert!(file.warnings[0].message().contains("sourceBlend"));
}
