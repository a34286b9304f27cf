//! Ways to come by SPIR-V, and one-line forms of what reflection finds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use scumble::reflect::{Block, Reflection, Variable};

pub const BUILT: [&str; 8] = [
    "blocks.vert",
    "dual_source.frag",
    "interface.vert",
    "layers.geom",
    "patches.tesc",
    "patches.tese",
    "points.vert",
    "resources.frag",
];

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn built_path(name: &str) -> PathBuf {
    Path::new(env!("OUT_DIR")).join(format!("tests/reflect/{name}.spv"))
}

pub fn built(name: &str) -> Vec<u8> {
    fs::read(built_path(name)).unwrap()
}

pub fn reflect(name: &str) -> Reflection {
    Reflection::new(&built(name)).unwrap()
}

pub fn sample(name: &str) -> Vec<u8> {
    fs::read(repository("tests/reflect/samples").join(name)).unwrap()
}

pub fn dxc_style() -> Vec<u8> {
    assemble(include_str!("samples/dxc-style.spvasm"))
}

/// Runs a tool that reads one file and writes SPIR-V.
pub fn convert(tool: &str, options: &[&str], name: &str, input: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), input).unwrap();
    let output = Command::new(tool)
        .current_dir(&folder)
        .args(options)
        .args([name, "-o", "out.spv"])
        .output()
        .unwrap_or_else(|error| panic!("cannot run {tool}: {error}; scripts/setup installs it"));
    let said = [output.stdout, output.stderr].concat();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&said)
    );
    fs::read(folder.path().join("out.spv")).unwrap()
}

/// Assembles without validating.
pub fn assemble(text: &str) -> Vec<u8> {
    convert(
        "spirv-as",
        &["--target-env", "spv1.3"],
        "in.spvasm",
        text.as_bytes(),
    )
}

/// A fragment shader with more declarations, code in `main`, and functions after it.
pub fn fragment(interface: &str, declarations: &str, code: &str, functions: &str) -> Vec<u8> {
    assemble(&format!(
        "OpCapability Shader
         OpMemoryModel Logical GLSL450
         OpEntryPoint Fragment %main \"main\" {interface}
         %void = OpTypeVoid
         %action = OpTypeFunction %void
         %float = OpTypeFloat 32
         %uint = OpTypeInt 32 0
         %vec4 = OpTypeVector %float 4
         %one = OpConstant %uint 1
         %many = OpConstant %uint 4000000000
         {declarations}
         %main = OpFunction %void None %action
         %start = OpLabel
         {code}
         OpReturn
         OpFunctionEnd
         {functions}"
    ))
}

/// A fragment shader that uses binding 0, of the type `%held` that `declarations` defines.
pub fn with_binding(class: &str, declarations: &str) -> Vec<u8> {
    let declarations = format!(
        "{declarations}
         %pointer = OpTypePointer {class} %held
         %it = OpVariable %pointer {class}
         OpDecorate %it DescriptorSet 0
         OpDecorate %it Binding 0"
    );
    fragment("", &declarations, "%copy = OpCopyObject %pointer %it", "")
}

/// A fragment shader with one output, `%it`, of the type `%held` that `declarations` defines.
pub fn with_output(declarations: &str) -> Vec<u8> {
    let variable = "%pointer = OpTypePointer Output %held %it = OpVariable %pointer Output";
    fragment("%it", &format!("{declarations}\n{variable}"), "", "")
}

pub fn to_words(bytes: &[u8]) -> Vec<u32> {
    bytes.chunks(4).map(bytemuck::pod_read_unaligned).collect()
}

pub fn to_bytes(words: &[u32]) -> Vec<u8> {
    bytemuck::cast_slice(words).to_vec()
}

/// `location.component name scalar×components` for each.
pub fn variables(list: &[Variable]) -> Vec<String> {
    let line = |it: &Variable| {
        format!(
            "{}.{} {} {}×{}",
            it.location, it.component, it.name, it.scalar, it.components
        )
    };
    list.iter().map(line).collect()
}

/// `offset name scalar columns×rows`, then any matrix layout, then any `[count every stride]`.
pub fn members(block: &Block) -> Vec<String> {
    let mut lines = Vec::new();
    for it in &block.members {
        let mut line = format!(
            "{} {} {} {}×{}",
            it.offset, it.name, it.scalar, it.columns, it.rows
        );
        if it.matrix_stride != 0 || it.row_major {
            let lines = if it.row_major { "rows" } else { "columns" };
            line += &format!(" {lines} every {}", it.matrix_stride);
        }
        if (it.count, it.stride) != (1, 0) {
            line += &format!(" [{} every {}]", it.count, it.stride);
        }
        lines.push(line);
    }
    lines
}

/// `set.binding name kind ×count`, then what is special about it.
pub fn bindings(shader: &Reflection) -> Vec<String> {
    let mut lines = Vec::new();
    for it in &shader.bindings {
        let mut line = format!(
            "{}.{} {} {} ×{}",
            it.set, it.binding, it.name, it.kind, it.count
        );
        let mut flags = vec![(it.writable, " writable")];
        if let Some(image) = it.image {
            line += &format!(" {} {}", image.dimension, image.scalar);
            flags.push((image.arrayed, " arrayed"));
            flags.push((image.multisampled, " multisampled"));
            flags.push((image.depth_compare, " compared"));
        }
        line.extend(flags.iter().filter(|flag| flag.0).map(|flag| flag.1));
        lines.push(line);
    }
    lines
}
