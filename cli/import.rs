//! `scumble import`: the blend states of a Unity shader or a QML file.

use std::path::{Path, PathBuf};

use scumble::dialect::unity::{self, Material};
use scumble::dialect::{FileState, ImportedFile, Warning, qt};
use scumble::{Blend, ErrorKind, LogicOp, MAX_ATTACHMENTS};
use serde::Serialize;

use crate::failure::{Failure, InFile, Result, Status};
use crate::{output, text};

const EXAMPLES: &str = "\
Examples:
  scumble import Glass.shader
  scumble import Standard.shader --set _SrcBlend=5 --set _DstBlend=OneMinusSrcAlpha
  scumble import Main.qml --json";

/// Print the blend state of each pass in a Unity shader, or each override in a QML file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A .shader or .qml file
    #[arg(value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// Give a shader's [_Property] a material's value: Unity's number, or a name
    #[arg(long, value_name = "_PROPERTY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Status> {
    let source: String = text::read(&args.file)?;
    let file: ImportedFile = import(args, &source).in_file(&args.file)?;
    let placed = file
        .warnings
        .iter()
        .map(|warning| placed(warning, &args.file));
    let warnings: Vec<String> = placed.collect();
    warnings.iter().for_each(output::warning);

    if args.json {
        let report = Report {
            states: file.states.iter().map(State::new).collect(),
            warnings,
        };
        // Not through `serde_json::Value`, which takes ten times the memory of the text.
        let json: String = serde_json::to_string_pretty(&report)
            .map_err(|error| Failure::invalid(format!("cannot write JSON: {error}")))?;
        output::line(json);
    } else {
        file.states.iter().for_each(print);
    }
    Ok(Status::Done)
}

fn print(found: &FileState) {
    output::line(format_args!(
        "{} (line {})",
        found.name, found.position.line
    ));
    let mut first: usize = 0;
    for run in found.state.targets().chunk_by(Blend::eq) {
        let slots: String = match run.len() {
            1 => format!("target {first}"),
            count => format!("targets {first}-{}", first + count - 1),
        };
        output::line(format_args!("  {slots:<13}{}", run[0]));
        first += run.len();
    }
    if let Some(op) = found.state.logic_op() {
        output::line(format_args!("  logic op     {op}"));
    }
    if found.state.alpha_to_coverage() {
        output::line("  alpha-to-coverage");
    }
}

fn import(args: &Args, source: &str) -> Result<ImportedFile> {
    let extension = args.file.extension().unwrap_or_default();
    if extension.eq_ignore_ascii_case("shader") {
        let set = |material: Material, (name, value): &(String, String)| material.with(name, value);
        let material: Material = args.set.iter().fold(Material::new(), set);
        unity::import_shader(source, &material).map_err(|error| match error.position() {
            Some(position) if error.kind() == ErrorKind::Unset => {
                let message: String = format!("{} (--set _Property=VALUE)", error.message());
                Failure::new(error.kind(), message).at(position)
            }
            _ => error.into(),
        })
    } else if !extension.eq_ignore_ascii_case("qml") {
        Err(Failure::invalid(
            "the name must end in .shader (Unity) or .qml (Qt), to say which it is",
        ))
    } else if args.set.is_empty() {
        Ok(qt::import_qml(source)?)
    } else {
        Err(Failure::invalid(
            "--set is for the properties of a Unity shader; QML has none",
        ))
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let parts: Option<(&str, &str)> = text.split_once('=');
    match parts.map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !value.is_empty() => {
            Ok((name.to_owned(), value.to_owned()))
        }
        _ => Err("expected a name and a value, as in _SrcBlend=5"),
    }
}

fn placed(warning: &Warning, path: &Path) -> String {
    let gap: &str = if warning.position().is_some() {
        ""
    } else {
        " "
    };
    format!("{}:{gap}{warning}", path.display())
}

#[derive(Serialize)]
struct Report<'a> {
    states: Vec<State<'a>>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct State<'a> {
    name: &'a str,
    line: u32,
    logic_op: Option<&'static str>,
    alpha_to_coverage: bool,
    targets: [Target; MAX_ATTACHMENTS],
}

impl<'a> State<'a> {
    fn new(found: &'a FileState) -> Self {
        Self {
            name: &found.name,
            line: found.position.line,
            logic_op: found.state.logic_op().map(LogicOp::vulkan_name),
            alpha_to_coverage: found.state.alpha_to_coverage(),
            targets: found.state.targets().map(Target::new),
        }
    }
}

/// One attachment as JSON, as written and with Vulkan's names.
#[derive(Serialize)]
pub struct Target {
    enabled: bool,
    src_color: &'static str,
    dst_color: &'static str,
    color_op: &'static str,
    src_alpha: &'static str,
    dst_alpha: &'static str,
    alpha_op: &'static str,
    write: String,
}

impl Target {
    pub fn new(blend: Blend) -> Self {
        // In Vulkan an advanced mode takes the place of both ops.
        let advanced: Option<&str> = blend.advanced_mode().map(|mode| mode.vulkan_name());
        Self {
            enabled: blend.is_enabled(),
            src_color: blend.color().src.vulkan_name(),
            dst_color: blend.color().dst.vulkan_name(),
            color_op: advanced.unwrap_or(blend.color().op.vulkan_name()),
            src_alpha: blend.alpha().src.vulkan_name(),
            dst_alpha: blend.alpha().dst.vulkan_name(),
            alpha_op: advanced.unwrap_or(blend.alpha().op.vulkan_name()),
            write: blend.write().to_string(),
        }
    }
}
