//! Other versions of SPIR-V, other compilers, and modules with several entry points.

use std::fs;

use scumble::ErrorKind;
use scumble::reflect::{Reflection, Stage};

use crate::support::*;

fn glslang(name: &str, options: &[&str]) -> Reflection {
    let source = fs::read(repository("shaders/tests/reflect").join(name)).unwrap();
    Reflection::new(&convert("glslangValidator", options, name, &source)).unwrap()
}

#[test]
fn every_version_of_spirv_gives_the_same_reflection() {
    for name in ["resources.frag", "interface.vert"] {
        let expected = reflect(name);
        for minor in 0..=6 {
            let found = glslang(name, &["-V", "--target-env", &format!("spirv1.{minor}")]);
            assert_eq!(found.version, [1, minor]);
            assert_eq!(found.inputs, expected.inputs);
            assert_eq!(found.outputs, expected.outputs);
            assert_eq!(found.bindings, expected.bindings);
            assert_eq!(found.constants, expected.constants);
        }
    }
}

#[test]
fn stripped_spirv_has_the_same_layout_with_numbers_for_names() {
    let push = glslang("blocks.vert", &["-V", "-g0"])
        .push_constants
        .unwrap();
    assert_eq!(
        members(&push),
        [
            "16 0 uint64 1×1",
            "24 1 double 1×1",
            "32 2 half 1×1",
            "34 3 uint8 1×1"
        ]
    );
}

#[test]
fn each_entry_point_of_a_slang_module_has_only_its_own_resources() {
    for spirv in ["slang.spv", "slang-debug.spv"].map(sample) {
        let vertex = Reflection::new(&spirv).unwrap();
        assert_eq!((vertex.stage, &*vertex.entry), (Stage::Vertex, "place"));
        assert_eq!(variables(&vertex.inputs), ["0.0 position float×3"]);
        assert_eq!(
            bindings(&vertex),
            [
                "0.0 camera uniform buffer ×1",
                "0.1 offsets storage buffer ×1"
            ]
        );
        assert_eq!(vertex.push_constants, None);

        let fragment = Reflection::of_entry(&spirv, "shade").unwrap();
        let sources: Vec<_> = fragment
            .outputs
            .iter()
            .map(|it| (it.location, it.index))
            .collect();
        assert_eq!(sources, [(0, 0), (0, 1)]);
        assert_eq!(
            bindings(&fragment),
            [
                "1.0 shadow sampled image ×1 2d float compared",
                "1.1 comparison sampler ×1"
            ]
        );
        assert_eq!(
            members(&fragment.push_constants.unwrap()),
            ["0 tint float 1×4", "16 index uint 1×1"]
        );
    }
}

#[test]
fn a_compute_or_absent_entry_point_is_named() {
    let compute = Reflection::of_entry(&sample("slang.spv"), "count").unwrap_err();
    assert_eq!(compute.kind(), ErrorKind::UnsupportedShader);
    assert!(
        compute.message().contains("\"count\" is a compute shader"),
        "{compute}"
    );

    let absent = Reflection::of_entry(&sample("slang.spv"), "shader").unwrap_err();
    assert_eq!(absent.kind(), ErrorKind::UnknownName);
    assert!(
        absent.message().contains("did you mean \"shade\""),
        "{absent}"
    );
}

#[test]
fn the_habits_of_dxc_read() {
    let shader = Reflection::of_entry(&dxc_style(), "PSMain").unwrap();
    assert_eq!(variables(&shader.inputs), ["0.0 in.var.TEXCOORD0 float×2"]);
    assert_eq!(
        bindings(&shader),
        [
            "0.0 $Globals uniform buffer ×1",
            "0.1 shadow sampled image ×1 2d float compared",
            "0.1 compare sampler ×1",
            "0.2 hits storage buffer ×1 writable",
            "0.3 counter.var.hits storage buffer ×1 writable",
        ]
    );
    let block = |index: usize| shader.bindings[index].block.as_ref().unwrap();
    assert_eq!(members(block(0)), ["0 world float 3×2 rows every 16"]);
    assert_eq!(block(0).size, 28);
    assert_eq!(members(block(3)), ["0 0 float 1×1 [0 every 4]"]);
}
