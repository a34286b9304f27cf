use scumble::ErrorKind::*;
use scumble::dialect::WarningKind;
use scumble::dialect::unity::{Material, import_shader};

use crate::{GLASS, LEGACY, assert_refused, kinds, shader, state, summary};

fn pass(body: &str) -> String {
    format!("Shader \"S\" {{ SubShader {{ Pass {{\n{body}\n}} }} }}")
}

#[test]
fn both_shaders_of_the_reference_blend_their_pass() {
    let blend = "// Enable regular alpha blending\nBlend SrcAlpha OneMinusSrcAlpha";
    for body in [
        format!("Pass\n{{\n{blend}\n}}"),
        format!("{blend}\nPass\n{{\n}}"),
    ] {
        let file = shader(&format!(
            "Shader \"Examples/CommandExample\"\n{{\nSubShader\n{{\n{body}\n}}\n}}"
        ))
        .unwrap();
        assert_eq!((file.states.len(), file.warnings), (1, vec![]));
        assert_eq!(file.states[0].state, state("SrcAlpha OneMinusSrcAlpha"));
    }
}

#[test]
fn commands_are_found_only_where_unity_would_find_them() {
    use WarningKind::*;
    let file = shader(GLASS).unwrap();
    assert_eq!(
        summary(&file),
        [
            ("DEPTH", 26, state("write=none")),
            ("FORWARD", 35, state("alpha write=RGB"))
        ]
    );
    assert_eq!(
        kinds(&file.warnings),
        [
            Unread,
            PropertyDefault,
            PropertyDefault,
            PropertyDefault,
            Unread
        ]
    );
    assert!(file.warnings[0].to_string().starts_with("33:9: GrabPass"));
    assert!(
        file.warnings[4]
            .to_string()
            .starts_with("44:9: UsePass \"Samples/Other/SHADOW\"")
    );
}

#[test]
fn passes_inherit_each_command_from_their_subshader_and_categories() {
    assert_eq!(
        summary(&shader(LEGACY).unwrap()),
        [
            (
                "SubShader 0, Pass 0",
                15,
                state("SrcAlpha One write=RGB; alpha-to-coverage")
            ),
            (
                "SubShader 0, Pass 1",
                19,
                state("multiply write=RGB; alpha-to-coverage")
            ),
            (
                "SubShader 1, Pass 0",
                30,
                state("SrcAlpha One ReverseSubtract write=A")
            ),
            ("SubShader 2", 33, state("additive")),
        ]
    );
}

#[test]
fn a_material_overrides_defaults_by_number_or_name() {
    let material = Material::new()
        .with("_SrcBlend", 1)
        .with("_DstBlend", "one")
        .with("_Mask", "RA");
    let file = import_shader(GLASS, &material).unwrap();
    assert_eq!(
        file.states[1].state,
        state("One One, One OneMinusSrcAlpha write=RA")
    );
    assert!(!kinds(&file.warnings).contains(&WarningKind::PropertyDefault));
    let slip = Material::new().with("_SrcBlnd", 1);
    assert_refused(
        import_shader(GLASS, &slip),
        UnknownName,
        "did you mean \"_SrcBlend\"",
    );
}

#[test]
fn properties_may_follow_their_use() {
    let text = "Shader \"S\" { SubShader { Pass { Blend One [ _D ] } } Properties { _D (\"\", Float) = 1 } }";
    assert_eq!(shader(text).unwrap().states[0].state, state("additive"));
}

#[test]
fn a_property_without_a_value_is_never_guessed() {
    for (properties, naming) in [
        (
            "",
            "2:7: property \"_A\" has no value: no Properties block declares it; set one, and for \"_B\" too",
        ),
        ("_a (\"\", Float) = 1", "letter case counts"),
        ("_A (\"\", Vector) = (1, 1, 1, 1)", "not a number"),
        (
            "_A (\"\", Float) = 1 _A (\"\", Float) = 5",
            "declared twice",
        ),
    ] {
        let text =
            pass("Blend [_A] [_B]").replacen('{', &format!("{{ Properties {{ {properties} }}"), 1);
        assert_refused(shader(&text), Unset, naming);
        let material = Material::new().with("_A", 1).with("_B", 1);
        assert_eq!(
            import_shader(&text, &material).unwrap().states[0].state,
            state("additive")
        );
    }
}

#[test]
fn oddities_of_real_files_leave_the_state_alone() {
    for body in [
        "Blend\nOne\nOne",
        "Blend/**/One/* a\nb */One",
        "Blend\u{a0}One\u{3000}One\u{200b}",
        "Blend One One;",
        "/* src/*.png */ Blend One One /* as in C */",
        "/* Blend Off /*/ Blend One One /**/ Blend One One",
        "GLSLPROGRAM void main() { ENDGLSL Blend One One",
        "HLSLPROGRAM\n//ENDCG\nfloat ENDHLSL_; ENDHLSL Blend One One",
        "Blend One One Stencil { Pass [_Op] } PackageRequirements { \"a\": \"[1,2)\" }",
        "Blend One One Tags { } Color [_Color] GpuProgramID 7",
        "// Blend Off\rBlend One One",
    ] {
        let file = shader(&pass(body)).unwrap_or_else(|error| panic!("{body}: {error}"));
        assert_eq!(
            summary(&file),
            [("SubShader 0, Pass 0", 1, state("additive"))],
            "{body}"
        );
    }
}

#[test]
fn a_broken_file_is_refused_with_line_column_and_cause() {
    for (text, kind, naming) in [
        (
            pass("  /* Blend"),
            Syntax,
            "2:3: this comment is never closed",
        ),
        (pass("Name \"A"), Syntax, "2:6: this string is never closed"),
        (
            pass("Blend [_A One"),
            Syntax,
            "2:7: this bracket is never closed",
        ),
        (
            pass("CGPROGRAM ENDHLSL"),
            Syntax,
            "2:1: this CGPROGRAM is never closed",
        ),
        (
            pass("CGPROGRAM //ENDCG\n} Pass { CGPROGRAM ENDCG"),
            Syntax,
            "2:1: this CGPROGRAM",
        ),
        (
            pass("Pass { }"),
            Syntax,
            "2:1: a Pass cannot be directly in the Pass at 1:26",
        ),
        (
            pass("} } Pass { { {"),
            Syntax,
            "a Pass cannot be directly in the Shader",
        ),
        (pass("} } } Blend One One"), Syntax, "2:7: Blend belongs in"),
        (pass("Tags {"), Syntax, "1:1: this Shader is never closed"),
        (pass("Pass Replace"), Syntax, "expected { after Pass"),
        (
            pass("Blned One One"),
            UnknownName,
            "2:1: unknown Unity command \"Blned\"; did you mean \"Blend\"",
        ),
        (pass("} Pas {"), UnknownName, "did you mean \"Pass\""),
        (
            pass("} Technique { Blend One One"),
            UnknownName,
            "2:3: unknown block",
        ),
        (
            pass("/* é */ Blend AppSrcAdd AppDstAdd"),
            UnknownName,
            "2:15",
        ),
        (
            pass("BlendOp 1 LogicalOr"),
            InvalidBlend,
            "1:26: one logic op",
        ),
        (
            "shader_type canvas_item;".to_owned(),
            Syntax,
            "1:1: expected Shader",
        ),
        (
            pass("\x1b[32mBlend One One"),
            Syntax,
            "2:1: this is a terminal's escape code",
        ),
        (String::new(), Syntax, "the text ends"),
    ] {
        assert_refused(shader(&text), kind, naming);
    }
}

#[test]
fn a_shader_with_only_a_fallback_says_so() {
    let file = shader("Shader \"S\" { Fallback \"Diffuse\" }").unwrap();
    assert_eq!(
        (file.states, kinds(&file.warnings)),
        (vec![], vec![WarningKind::Unread])
    );
}
