//! Broken and hostile modules. Most of these abort, hang or overflow spirv-reflect on its own.

use scumble::ErrorKind::{self, InvalidShader, TooLarge, UnsupportedShader};
use scumble::reflect::Reflection;

use crate::support::*;

#[track_caller]
fn assert_refused(spirv: &[u8], kind: ErrorKind, words: &str) {
    let error = Reflection::new(spirv).unwrap_err();
    assert!(
        error.kind() == kind && error.message().contains(words),
        "{error:?}"
    );
}

fn edited(edit: impl FnOnce(&mut Vec<u32>)) -> Vec<u8> {
    let mut words = to_words(&built("dual_source.frag"));
    edit(&mut words);
    to_bytes(&words)
}

/// A module with these words before its first instruction.
fn starting_with(instruction: &[u32]) -> Vec<u8> {
    edited(|words| drop(words.splice(5..5, instruction.iter().copied())))
}

fn declaring(declarations: &str) -> Vec<u8> {
    fragment("", declarations, "", "")
}

fn running(code: &str) -> Vec<u8> {
    fragment("", "", code, "")
}

fn lines(count: u32, line: impl Fn(u32) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// A uniform block whose one member has the type `%member`.
fn block_of(declarations: &str) -> Vec<u8> {
    let block =
        "%held = OpTypeStruct %member OpDecorate %held Block OpMemberDecorate %held 0 Offset 0";
    with_binding("Uniform", &format!("{declarations}\n{block}"))
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_refused(b"", InvalidShader, "empty");
    assert_refused(
        b"#version 450\nvoid main() {}",
        InvalidShader,
        "compile it first",
    );
    assert_refused(b"DXBC\x01\x02\x03\x04", InvalidShader, "-spirv");
    assert_refused(b"\xff\xfe\x03\x00\x02\x00", InvalidShader, "redirection");
    assert_refused(b"\x1f\x8b\x08\x00", InvalidShader, "gzip");
    assert_refused(b"\x89PNG\r\n\x1a\n", InvalidShader, "magic number");
}

#[test]
fn a_long_name_is_cut_short_in_a_message() {
    let name = "x".repeat(5000);
    let constant = "OpDecorate %c SpecId 0 %c = OpConstant %uint 7";
    let module = declaring(&format!("OpName %c \"{name}\" {constant}"));
    assert_refused(
        &module,
        InvalidShader,
        &format!("\"{}\"... has", &name[..80]),
    );
}

#[test]
fn a_header_is_checked() {
    assert_refused(&edited(|it| it[1] = 0x0001_0700), UnsupportedShader, "1.7");
    assert_refused(&edited(|it| it[1] = 99), InvalidShader, "not a version");
    assert_refused(
        &edited(|it| it[3] = u32::MAX),
        InvalidShader,
        "id bound 4294967295",
    );
    assert_refused(&edited(|it| it[3] = 3), InvalidShader, "outside 1..3");
    assert_refused(&edited(|it| it.resize(4 << 20 | 1, 0)), TooLarge, "16 MiB");
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    for name in ["points.vert", "blocks.vert"] {
        let spirv = built(name);
        for length in 0..spirv.len() {
            assert_refused(&spirv[..length], InvalidShader, "SPIR-V");
        }
    }
}

#[test]
fn instructions_must_fit_the_grammar() {
    let (name, capability) = (5, 17);
    assert_refused(
        &starting_with(&[capability]),
        InvalidShader,
        "byte 20 (opcode 17) has no length",
    );
    assert_refused(
        &starting_with(&[1 << 16 | capability]),
        InvalidShader,
        "middle of its operands",
    );
    assert_refused(
        &starting_with(&[3 << 16 | capability, 1, 1]),
        InvalidShader,
        "too many",
    );
    assert_refused(
        &starting_with(&[3 << 16 | name, 1, 0x6161_6161]),
        InvalidShader,
        "middle",
    );
    assert_refused(
        &starting_with(&[1 << 16 | 60_000]),
        UnsupportedShader,
        "unknown opcode",
    );
    assert_refused(
        &starting_with(&[2 << 16 | capability, 999]),
        UnsupportedShader,
        "Capability 999",
    );
}

#[test]
fn an_operation_cannot_nest_operations() {
    let (float, id, operation) = (1, 2, 52);
    let mut nested = vec![3 << 16 | 22, float, 32, 60_003 << 16 | operation, float, id];
    nested.resize(60_006, operation);
    assert_refused(&starting_with(&nested), UnsupportedShader, "operation 52");
}

#[test]
fn ids_must_be_defined_once_and_be_what_they_are_taken_for() {
    assert_refused(
        &running("OpStore %nowhere %one"),
        InvalidShader,
        "never defined",
    );
    assert_refused(
        &starting_with(&[2 << 16 | 19, 1]),
        InvalidShader,
        "a second time",
    );
    assert_refused(&declaring("%x = OpUndef %one"), InvalidShader, "for a type");
    assert_refused(
        &declaring("%x = OpTypeStruct %one"),
        InvalidShader,
        "no type",
    );
    assert_refused(
        &declaring("%x = OpVariable %float Input"),
        InvalidShader,
        "no pointer",
    );
    assert_refused(
        &running("%x = OpLoad %float %one"),
        InvalidShader,
        "no pointer",
    );
    assert_refused(&running("OpStore %one %one"), InvalidShader, "no pointer");
    assert_refused(
        &running("%x = OpFunctionCall %void %one"),
        InvalidShader,
        "no function",
    );
    assert_refused(
        &running("OpBranch %one %x = OpLabel"),
        InvalidShader,
        "no block",
    );
    assert_refused(&fragment("%one", "", "", ""), InvalidShader, "no variable");
    let member = "%x = OpTypeStruct %float OpMemberName %x 4000000000 \"far\"";
    assert_refused(&declaring(member), InvalidShader, "no member");
}

#[test]
fn instructions_must_stand_in_their_place() {
    assert_refused(&running("%x = OpLabel"), InvalidShader, "out of place");
    assert_refused(&running("OpReturn"), InvalidShader, "out of place");
    assert_refused(&running("%x = OpTypeBool"), InvalidShader, "out of place");
    assert_refused(
        &declaring("%x = OpIAdd %uint %one %one"),
        InvalidShader,
        "out of place",
    );
    assert_refused(
        &declaring("OpMemoryModel Logical GLSL450"),
        InvalidShader,
        "one memory model",
    );
}

#[test]
fn types_may_not_be_cyclic_deep_or_misshapen() {
    assert_refused(&declaring("%x = OpTypeStruct %x"), InvalidShader, "itself");
    let pair = "%x = OpTypePointer Uniform %y %y = OpTypeStruct %x";
    assert_refused(&declaring(pair), InvalidShader, "later");
    let announced = "OpTypeForwardPointer %x Uniform %x = OpTypeStruct %x";
    assert_refused(&declaring(announced), InvalidShader, "no pointer");
    let nested = lines(1000, |it| format!("%t{} = OpTypeArray %t{it} %one", it + 1));
    assert_refused(
        &declaring(&format!("%t0 = OpTypeBool {nested}")),
        TooLarge,
        "32 deep",
    );
    for shape in [
        "Int 7 0",
        "Vector %float 9",
        "Matrix %float 2",
        "Image %float 2D 0 0 0 0 Unknown",
    ] {
        assert_refused(
            &declaring(&format!("%x = OpType{shape}")),
            InvalidShader,
            "do not fit",
        );
    }
}

#[test]
fn types_that_expand_without_bound_are_too_large() {
    let doubling = lines(29, |it| {
        format!("%t{} = OpTypeStruct %t{it} %t{it}", it + 1)
    });
    let doubling = format!("%t0 = OpTypeStruct {doubling} %member = OpTypeStruct %t29");
    assert_refused(&block_of(&doubling), TooLarge, "expand");

    let empties =
        "%empty = OpTypeStruct %held = OpTypeArray %empty %many OpDecorate %it Location 0";
    assert_refused(&with_output(empties), TooLarge, "expand");

    let inner = "%row = OpTypeArray %float %many OpDecorate %row ArrayStride 0
                 %rows = OpTypeStruct %row OpMemberDecorate %rows 0 Offset 0
                 %member = OpTypeRuntimeArray %rows OpDecorate %member ArrayStride 16";
    assert_refused(&block_of(inner), TooLarge, "expand");

    let long = "%member = OpTypeArray %vec4 %many OpDecorate %member ArrayStride 16";
    assert_refused(&block_of(long), TooLarge, "ends at byte 64000000000");

    let square = "%s = OpTypeSampler %row = OpTypeArray %s %many %held = OpTypeArray %row %many";
    assert_refused(
        &with_binding("UniformConstant", square),
        TooLarge,
        "elements",
    );

    let kinds = lines(3000, |it| format!("%t{it} = OpTypeStruct"));
    let all = lines(3000, |it| format!("%t{it}"));
    assert_refused(
        &block_of(&format!("{kinds} %member = OpTypeStruct {all}")),
        TooLarge,
        "2048 types",
    );
}

#[test]
fn recursion_is_refused() {
    assert_refused(
        &running("%x = OpFunctionCall %void %main"),
        InvalidShader,
        "recursive",
    );
}

#[test]
fn a_long_chain_of_calls_with_countless_paths_reads() {
    let function = |it: u32, calls: &str| {
        format!(
            "%f{it} = OpFunction %void None %action %l{it} = OpLabel {calls} OpReturn OpFunctionEnd"
        )
    };
    let call = |from: u32, to: u32| format!("%c{from}_{to} = OpFunctionCall %void %f{to} ");
    let chain = lines(20_000, |it| {
        function(it, &(call(it, it + 1) + &call(it, it + 2)))
    });
    let last = function(20_000, "") + "\n" + &function(20_001, "OpStore %it %one");
    let output =
        "%p = OpTypePointer Output %uint %it = OpVariable %p Output OpDecorate %it Location 0";
    let spirv = fragment(
        "%it",
        output,
        "%c = OpFunctionCall %void %f0",
        &(chain + &last),
    );
    assert!(Reflection::new(&spirv).unwrap().outputs[0].used);
}

#[test]
fn a_name_longer_than_the_buffers_of_the_c_code_reads() {
    let name = "n".repeat(5000);
    let block = format!(
        "%held = OpTypeStruct %float OpDecorate %held BufferBlock OpMemberDecorate %held 0 Offset 0
         OpName %it \"{name}\" OpMemberName %held 0 \"{name}\""
    );
    let binding = Reflection::new(&with_binding("Uniform", &block))
        .unwrap()
        .bindings
        .remove(0);
    assert_eq!(binding.name, name);
    assert_eq!(binding.block.unwrap().members[0].name, name);
}

#[test]
fn a_resource_that_vulkan_cannot_bind_is_named() {
    let plain = "%held = OpTypeVector %float 2 OpName %it \"offset\"";
    let loose = "binding \"offset\": it is neither an image nor a sampler";
    assert_refused(
        &with_binding("UniformConstant", plain),
        UnsupportedShader,
        loose,
    );
    assert_refused(
        &with_binding("Uniform", "%held = OpTypeStruct %float"),
        InvalidShader,
        "not a block",
    );
    assert_refused(
        &block_of("%member = OpTypeSampler"),
        UnsupportedShader,
        "in a buffer",
    );
    assert_refused(
        &block_of("%member = OpTypeBool"),
        InvalidShader,
        "use a uint",
    );
    assert_refused(
        &block_of("%member = OpTypeStruct %float"),
        InvalidShader,
        "Offset",
    );
    assert_refused(
        &block_of("%member = OpTypeMatrix %vec4 4"),
        InvalidShader,
        "MatrixStride",
    );
    assert_refused(
        &block_of("%member = OpTypeArray %vec4 %one"),
        InvalidShader,
        "ArrayStride",
    );
    let unnumbered = "%s = OpTypeSampler %p = OpTypePointer UniformConstant %s
                      %it = OpVariable %p UniformConstant";
    assert_refused(
        &fragment("", unnumbered, "%x = OpLoad %s %it", ""),
        InvalidShader,
        "binding = ",
    );
}

#[test]
fn an_output_that_fits_no_location_is_named() {
    let output = |more: &str| {
        with_output(&format!(
            "%held = OpTypeVector %float 3 OpName %it \"tint\" {more}"
        ))
    };
    assert_refused(
        &output(""),
        InvalidShader,
        "fragment output \"tint\": it has no location",
    );
    let at = |more: &str| output(&format!("OpDecorate %it Location 0 OpDecorate %it {more}"));
    assert_refused(&at("Component 2"), InvalidShader, "from component 2");
    assert_refused(&at("Component 4294967295"), InvalidShader, "do not fit");
    assert_refused(&at("Location 4294967295"), InvalidShader, "do not fit");
    assert_refused(&at("Index 2"), InvalidShader, "index is 2");

    let two = "%p = OpTypePointer Output %uint %a = OpVariable %p Output %b = OpVariable %p Output
               OpDecorate %a Location 5 OpDecorate %b Location 5";
    assert_refused(
        &fragment("%a %b", two, "", ""),
        InvalidShader,
        "overlap at location 5",
    );
    assert_refused(
        &fragment("%a", two, "OpStore %b %one", ""),
        InvalidShader,
        "does not list",
    );
}
