//! `scumble import`, as a script sees it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::{GLASS, LEGACY, PASSES};

/// Saves the file, imports it, and gives the exit status, standard output and standard error.
fn import(name: &str, contents: impl AsRef<[u8]>, options: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_scumble"));
    command.current_dir(folder.path()).arg("import");
    if !options.contains(&"--") {
        command.arg(name);
    }
    let output = command.args(options).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

fn report(name: &str, contents: impl AsRef<[u8]>, options: &[&str]) -> Value {
    let (status, out, errors) = import(name, contents, &[options, &["--json"]].concat());
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn json_gives_eight_targets_as_written_with_vulkans_names() {
    let target = json!({
        "enabled": true, "src_color": "ONE", "dst_color": "DST_COLOR", "color_op": "ADD",
        "src_alpha": "ONE", "dst_alpha": "ONE_MINUS_SRC_ALPHA", "alpha_op": "ADD", "write": "RGB",
    });
    let report = report(
        "Glass.shader",
        GLASS,
        &["--set", "_SrcBlend=1", "--set=_DstBlend = DstColor"],
    );
    assert_eq!(
        report["states"][1],
        json!({ "name": "FORWARD", "line": 35, "logic_op": null, "alpha_to_coverage": false, "targets": vec![target; 8] })
    );
    assert_eq!(report["states"][0]["targets"][7]["write"], "");
    assert_eq!(report["warnings"].as_array().unwrap().len(), 3);
}

#[test]
fn json_names_logic_ops_and_advanced_modes() {
    let text =
        "Shader \"S\" { SubShader { Pass { BlendOp LogicalNoop } Pass { BlendOp HSLHue } } }";
    let states = &report("a.shader", text, &[])["states"];
    assert_eq!(states[0]["logic_op"], "NO_OP");
    assert_eq!(states[1]["targets"][0]["color_op"], "HSL_HUE_EXT");
    assert_eq!(states[1]["targets"][0]["alpha_op"], "HSL_HUE_EXT");
}

#[test]
fn states_go_to_standard_output_and_warnings_to_standard_error() {
    let (status, out, errors) = import("Glass.shader", GLASS, &[]);
    assert_eq!(
        (status, out.as_str()),
        (
            0,
            "DEPTH (line 26)\n  targets 0-7  off write=none\nFORWARD (line 35)\n  targets 0-7  alpha write=RGB\n"
        )
    );
    assert!(
        errors.starts_with("warning: Glass.shader:33:9: GrabPass"),
        "{errors}"
    );
}

#[test]
fn neighbouring_targets_that_agree_share_a_line() {
    let text =
        "Shader \"S\" { SubShader { Pass { BlendOp LogicalOr ColorMask R 1 AlphaToMask On } } }";
    let expected = "SubShader 0, Pass 0 (line 1)
  target 0     off
  target 1     off write=R
  targets 2-7  off
  logic op     Or
  alpha-to-coverage
";
    assert_eq!(import("a.shader", text, &[]).1, expected);
}

#[test]
fn a_file_as_windows_saves_it_gives_the_same_states() {
    for (name, sample) in [("old effects.shader", LEGACY), ("main view.qml", PASSES)] {
        let text = format!(
            "\u{feff}{}",
            sample.lines().collect::<Vec<_>>().join("\r\n")
        );
        let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(
            report(&name.to_uppercase(), bytes, &[])["states"],
            report(name, sample, &[])["states"]
        );
    }
}

#[test]
fn invalid_input_exits_2_and_names_the_file_the_place_and_the_cause() {
    let bound = "PipelineStateOverride {\n  blendEnabled: root.on\n}";
    let global = "Shader \"S\" { SubShader { ColorMask [_M] } }";
    let huge = " ".repeat((16 << 20) + 1);
    for (name, contents, options, naming) in [
        (
            "a.qml",
            bound,
            &[][..],
            "a.qml:2:17: the binding of \"blendEnabled\" is not a constant",
        ),
        (
            "a.shader",
            global,
            &[],
            "a.shader:1:36: property \"_M\" has no value",
        ),
        ("a.shader", global, &[], "--set"),
        ("a.shader", global, &["--set", "_M"], "_SrcBlend=5"),
        ("a.shader", global, &["--set", "_M=99"], "0 to 15"),
        ("a.qml", PASSES, &["--set", "_M=1"], "QML has none"),
        ("a.txt", GLASS, &[], ".shader (Unity) or .qml (Qt)"),
        (
            "a.shader",
            "\0\0\x01",
            &[],
            "a.shader:1:1: this is binary data",
        ),
        ("a.shader", &huge, &[], "16 MB"),
        ("a.shader", "", &["--", "b.shader"], "b.shader: cannot read"),
        ("a.shader", "", &["--", "."], "folder"),
    ] {
        let (status, out, errors) = import(name, contents, options);
        assert!(
            status == 2 && out.is_empty() && errors.contains(naming),
            "{status}: {errors}"
        );
    }
}
