//! `scumble reflect`, run as a user runs it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::support::*;

fn run(file: &Path, options: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scumble"));
    command
        .arg("reflect")
        .arg(file)
        .args(options)
        .output()
        .unwrap()
}

fn printed(file: &Path, options: &[&str]) -> String {
    let output = run(file, options);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    String::from_utf8(output.stdout).unwrap()
}

fn json_of(file: &Path) -> Value {
    serde_json::from_str(&printed(file, &["--json"])).unwrap()
}

#[test]
fn json_has_every_key_even_where_there_is_nothing_to_list() {
    let output = |name: &str, index: u32| {
        json!({"name": name, "location": 0, "component": 0, "index": index, "scalar": "float",
               "components": 4, "used": true})
    };
    assert_eq!(
        json_of(&built_path("dual_source.frag")),
        json!({"stage": "fragment", "entry": "main", "version": "1.5", "inputs": [],
               "outputs": [output("color", 0), output("coverage", 1)],
               "bindings": [], "push_constants": null, "constants": []})
    );
}

#[test]
fn json_describes_blocks_images_and_constants() {
    let shader = json_of(&built_path("resources.frag"));
    assert_eq!(
        shader["bindings"][0],
        json!({"name": "camera", "set": 0, "binding": 0, "count": 1, "kind": "uniform buffer",
               "writable": false, "image": null,
               "block": {"name": "Camera", "size": 64, "members": [
                   {"name": "view", "offset": 0, "scalar": "float", "rows": 4, "columns": 4,
                    "matrix_stride": 16, "row_major": false, "count": 1, "stride": 0}]}})
    );
    assert_eq!(
        shader["bindings"][4]["image"],
        json!({"dimension": "2d", "arrayed": true, "multisampled": false, "depth_compare": false,
               "scalar": "float"})
    );
    assert_eq!(
        shader["constants"][0],
        json!({"name": "DITHER", "id": 2, "scalar": "bool"})
    );
}

#[test]
fn glsl_reflects_as_its_spirv_does() {
    let source = repository("shaders/tests/reflect/blocks.vert");
    assert_eq!(json_of(&source), json_of(&built_path("blocks.vert")));
}

#[test]
fn text_is_a_table_for_each_part_of_the_chosen_entry_point() {
    let text = printed(
        &repository("tests/reflect/samples/slang.spv"),
        &["--entry", "shade"],
    );
    assert_eq!(
        text,
        r#"fragment shader "shade", SPIR-V 1.5

inputs
  location 0  input.uv  float2

outputs
  location 0           entryPointParam_shade.color     float4
  location 0, index 1  entryPointParam_shade.coverage  float4

bindings
  set 1, binding 0  shadow      sampled image, 2d float, depth compare
  set 1, binding 1  comparison  sampler

push constants, 20 bytes
  offset 0   tint   float4
  offset 16  index  uint
"#
    );
}

#[test]
fn a_cut_or_absent_file_is_invalid_input_and_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let cut = folder.path().join("cut short.spv");
    fs::write(&cut, &built("points.vert")[..100]).unwrap();
    for (file, kind) in [
        (cut, "InvalidShader"),
        (folder.path().join("absent.spv"), "Io"),
    ] {
        let output = run(&file, &["--json"]);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(file.to_str().unwrap()));
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["error"]["kind"], kind);
    }
}
