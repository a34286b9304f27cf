//! `scumble reflect`: what a shader takes and gives.

use std::path::PathBuf;

use scumble::reflect::{Binding, Block, Constant, ImageType, Member, Reflection, Scalar, Variable};
use serde_json::{Value, json};

use crate::failure::{InFile, Result, Status};
use crate::{glsl, output};

const EXAMPLES: &str = "\
Examples:
  scumble reflect water.frag.spv
  scumble reflect water.frag --json
  scumble reflect scene.spv --entry PSMain";

/// List a shader's inputs, outputs, bindings and push constants
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// SPIR-V (.spv), or GLSL (.vert, .tesc, .tese, .geom, .frag)
    file: PathBuf,
    /// The entry point to read [default: the first graphics one]
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status> {
    let spirv: Vec<u8> = glsl::load(&args.file)?;
    let shader: Reflection = match &args.entry {
        Some(name) => Reflection::of_entry(&spirv, name),
        None => Reflection::new(&spirv),
    }
    .in_file(&args.file)?;
    if args.json {
        output::json(&shader_json(&shader));
    } else {
        print(&shader);
    }
    Ok(Status::Done)
}

fn print(shader: &Reflection) {
    let Reflection {
        stage,
        entry,
        version: [major, minor],
        ..
    } = shader;
    output::line(format_args!(
        "{stage} shader {entry:?}, SPIR-V {major}.{minor}"
    ));
    section("inputs", shader.inputs.iter().map(variable_row));
    section("outputs", shader.outputs.iter().map(variable_row));
    section("bindings", shader.bindings.iter().flat_map(binding_rows));
    if let Some(block) = &shader.push_constants {
        let title: String = format!("push constants, {} bytes", block.size);
        section(&title, block.members.iter().map(member_row));
    }
    section(
        "specialization constants",
        shader.constants.iter().map(constant_row),
    );
}

/// Where a thing is, its name, and its type.
type Row = [String; 3];

fn section(title: &str, rows: impl Iterator<Item = Row>) {
    /// One long name should not push every other row off the screen.
    const MAX_WIDTH: usize = 40;
    let rows: Vec<Row> = rows.collect();
    if rows.is_empty() {
        return;
    }
    let [place_width, name_width]: [usize; 2] = [0, 1].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(MAX_WIDTH)
    });
    output::line(format_args!("\n{title}"));
    for [place, name, kind] in rows {
        output::line(format_args!(
            "  {place:place_width$}  {name:name_width$}  {kind}"
        ));
    }
}

/// `float`, `float3`, or `float4x3` for four columns of three rows.
fn type_name(scalar: Scalar, columns: u32, rows: u32) -> String {
    // `uint8` and 4 must not read as `uint84`.
    let gap: &str = if scalar.to_string().ends_with(char::is_numeric) {
        "_"
    } else {
        ""
    };
    match (columns, rows) {
        (1, 1) => scalar.to_string(),
        (1, _) => format!("{scalar}{gap}{rows}"),
        _ => format!("{scalar}{gap}{columns}x{rows}"),
    }
}

/// `first`, then each note whose condition holds.
fn noted(first: String, notes: impl IntoIterator<Item = (bool, String)>) -> String {
    let notes = notes.into_iter().filter(|(holds, _)| *holds);
    notes.fold(first, |text, (_, note)| format!("{text}, {note}"))
}

fn array_note(count: u32) -> (bool, String) {
    match count {
        0 => (true, "array sized at run time".to_owned()),
        _ => (count > 1, format!("array of {count}")),
    }
}

fn variable_row(variable: &Variable) -> Row {
    let Variable {
        location,
        component,
        index,
        ..
    } = *variable;
    [
        noted(
            format!("location {location}"),
            [
                (component > 0, format!("component {component}")),
                (index > 0, format!("index {index}")),
            ],
        ),
        variable.name.clone(),
        noted(
            type_name(variable.scalar, 1, variable.components),
            [(!variable.used, "unused".to_owned())],
        ),
    ]
}

fn binding_rows(binding: &Binding) -> impl Iterator<Item = Row> {
    let mut notes: Vec<(bool, String)> = Vec::new();
    if let Some(image) = binding.image {
        notes.extend([
            (true, format!("{} {}", image.dimension, image.scalar)),
            (image.arrayed, "layered".to_owned()),
            (image.multisampled, "multisampled".to_owned()),
            (image.depth_compare, "depth compare".to_owned()),
        ]);
    }
    notes.extend(
        (binding.block.iter()).map(|block| (block.size > 0, format!("{} bytes", block.size))),
    );
    notes.extend([
        (binding.writable, "writable".to_owned()),
        array_note(binding.count),
    ]);
    let heading: Row = [
        format!("set {}, binding {}", binding.set, binding.binding),
        binding.name.clone(),
        noted(binding.kind.to_string(), notes),
    ];
    let members = binding.block.iter().flat_map(|block| &block.members);
    let indent = |[place, name, kind]: Row| [format!("  {place}"), format!("  {name}"), kind];
    [heading]
        .into_iter()
        .chain(members.map(member_row).map(indent))
}

fn member_row(member: &Member) -> Row {
    let lines: &str = if member.row_major { "rows" } else { "columns" };
    let notes: [(bool, String); 3] = [
        (
            member.columns > 1,
            format!("{lines} {} bytes apart", member.matrix_stride),
        ),
        array_note(member.count),
        (member.count != 1, format!("stride {}", member.stride)),
    ];
    [
        format!("offset {}", member.offset),
        member.name.clone(),
        noted(type_name(member.scalar, member.columns, member.rows), notes),
    ]
}

fn constant_row(constant: &Constant) -> Row {
    [
        format!("id {}", constant.id),
        constant.name.clone(),
        constant.scalar.to_string(),
    ]
}

fn shader_json(shader: &Reflection) -> Value {
    let [major, minor]: [u8; 2] = shader.version;
    json!({
        "stage": shader.stage.to_string(),
        "entry": shader.entry,
        "version": format!("{major}.{minor}"),
        "inputs": Value::from_iter(shader.inputs.iter().map(variable_json)),
        "outputs": Value::from_iter(shader.outputs.iter().map(variable_json)),
        "bindings": Value::from_iter(shader.bindings.iter().map(binding_json)),
        "push_constants": shader.push_constants.as_ref().map(block_json),
        "constants": Value::from_iter(shader.constants.iter().map(constant_json)),
    })
}

fn variable_json(variable: &Variable) -> Value {
    json!({
        "name": variable.name,
        "location": variable.location,
        "component": variable.component,
        "index": variable.index,
        "scalar": variable.scalar.to_string(),
        "components": variable.components,
        "used": variable.used,
    })
}

fn binding_json(binding: &Binding) -> Value {
    json!({
        "name": binding.name,
        "set": binding.set,
        "binding": binding.binding,
        "count": binding.count,
        "kind": binding.kind.to_string(),
        "writable": binding.writable,
        "image": binding.image.map(image_json),
        "block": binding.block.as_ref().map(block_json),
    })
}

fn image_json(image: ImageType) -> Value {
    json!({
        "dimension": image.dimension.to_string(),
        "arrayed": image.arrayed,
        "multisampled": image.multisampled,
        "depth_compare": image.depth_compare,
        "scalar": image.scalar.to_string(),
    })
}

fn block_json(block: &Block) -> Value {
    json!({
        "name": block.name,
        "size": block.size,
        "members": Value::from_iter(block.members.iter().map(member_json)),
    })
}

fn member_json(member: &Member) -> Value {
    json!({
        "name": member.name,
        "offset": member.offset,
        "scalar": member.scalar.to_string(),
        "rows": member.rows,
        "columns": member.columns,
        "matrix_stride": member.matrix_stride,
        "row_major": member.row_major,
        "count": member.count,
        "stride": member.stride,
    })
}

fn constant_json(constant: &Constant) -> Value {
    json!({ "name": constant.name, "id": constant.id, "scalar": constant.scalar.to_string() })
}
