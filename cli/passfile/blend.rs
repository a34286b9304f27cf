//! One `blend` value: text, spelled out, advanced, or in a dialect; or a list of them.

use std::str::FromStr;

use scumble::dialect::{Imported, d3d12, qt, sdl, unity};
use scumble::{
    Blend, BlendState, Channels, Equation, Error, Factor, LogicOp, MAX_ATTACHMENTS, Op, Result,
};

use super::Warnings;
use super::node::{Node, Table, Tree};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "src_color", "dst_color", "color_op", "src_alpha", "dst_alpha", "alpha_op",
    "enabled", "write", "advanced", "sdl", "d3d12", "unity", "qt",
];
const COLOR_KEYS: [&str; 3] = ["src_color", "dst_color", "color_op"];
const ALPHA_KEYS: [&str; 3] = ["src_alpha", "dst_alpha", "alpha_op"];

/// A blend state, with the constant that its dialect starts with.
pub struct Blending {
    pub state: BlendState,
    pub default_constant: Option<[f32; 4]>,
}

impl<T: Into<BlendState>> From<T> for Blending {
    fn from(state: T) -> Self {
        Self {
            state: state.into(),
            default_constant: None,
        }
    }
}

/// Reads what may follow `blend =` in a pass file, and gives its warnings. The text form needs
/// no quotes here.
pub fn read_blend(text: &str) -> Result<(Blending, Vec<String>)> {
    let text: &str = text.trim();
    if !text.starts_with(['{', '[', '"', '\'']) {
        return Ok((text.parse::<BlendState>()?.into(), Vec::new()));
    }
    let mut warnings = Warnings::default();
    let blending: Blending = read(Tree::value(text)?.root("blend"), &mut warnings)?;
    let messages = warnings.in_order().into_iter();
    Ok((
        blending,
        messages.map(|(_, text)| text.to_owned()).collect(),
    ))
}

/// Joins a draw's `blend`, `logic_op` and alpha switches. `usual` stands in for a missing `blend`.
pub fn of_draw(draw: &Table<'_>, usual: Blend, warnings: &mut Warnings) -> Result<Blending> {
    let given: Option<Blending> = draw.read("blend", |node| read(node, warnings))?;
    let mut blending: Blending = given.unwrap_or(usual.into());
    let mut state: BlendState = blending.state;
    let to_coverage: Option<bool> = draw.read("alpha_to_coverage", Node::flag)?;
    let to_coverage: bool = to_coverage.unwrap_or(state.alpha_to_coverage());
    let to_one: bool = (draw.read("alpha_to_one", Node::flag)?).unwrap_or(state.alpha_to_one());
    if let Some(node) = draw.get("logic_op") {
        state = with_logic_op(state, node.parsed()?).map_err(|error| node.locate(error))?;
    }
    blending.state = (state.with_alpha_to_coverage(to_coverage)).with_alpha_to_one(to_one);
    Ok(blending)
}

fn with_logic_op(state: BlendState, op: LogicOp) -> Result<BlendState> {
    let blends: [Blend; MAX_ATTACHMENTS] = state.targets();
    let mut logic: BlendState = BlendState::logic(op).with_write_masks(blends.map(Blend::write));
    for (slot, blend) in blends.into_iter().enumerate() {
        // This refuses a blend that is on, and keeps the length of a list.
        if blend.is_enabled() || slot < state.listed() {
            logic = logic.with_target(slot, blend)?;
        }
    }
    Ok(logic)
}

fn read(node: Node<'_>, warnings: &mut Warnings) -> Result<Blending> {
    if !node.is_list() {
        return one(node, warnings);
    }
    if node.items().len() > MAX_ATTACHMENTS {
        return Err(node.expected(format_args!("a list of {MAX_ATTACHMENTS} at most")));
    }
    let mut blends: Vec<Blend> = Vec::new();
    let mut default_constant: Option<[f32; 4]> = None;
    for item in node.items() {
        let blending: Blending = one(item, warnings)?;
        let blend: Blend = blending.state.targets()[0];
        if blending.state != BlendState::all(blend) {
            return Err(item.invalid(
                "a blend in a list is for one attachment, but this one sets the whole state; \
                 give it alone",
            ));
        }
        blends.push(blend);
        default_constant = default_constant.or(blending.default_constant);
    }
    Ok(Blending {
        state: BlendState::each(&blends)?,
        default_constant,
    })
}

fn one(node: Node<'_>, warnings: &mut Warnings) -> Result<Blending> {
    if node.is_string() {
        let state: Result<BlendState> = node.parsed();
        if state.is_err() && node.parsed::<unity::Commands>().is_ok() {
            return Err(node.invalid("these are Unity's commands; write them as { unity = \"…\" }"));
        }
        return Ok(state?.into());
    }
    if !node.is_table() {
        return Err(node.expected("a preset such as \"alpha\", or a table"));
    }
    let table: Table<'_> = node.table(KEYS)?;
    let dialects = ["sdl", "d3d12", "unity", "qt"].into_iter();
    let Some(value) = dialects.filter_map(|name| table.get(name)).next() else {
        return Ok(spelled_out(&table, warnings)?.into());
    };
    table.only_with(value.key, &[])?;
    let imported: Imported = import(value)?;
    for warning in &imported.warnings {
        warnings.add(value.place, warning.message());
    }
    Ok(Blending {
        state: imported.state,
        default_constant: imported.default_constant,
    })
}

fn spelled_out(table: &Table<'_>, warnings: &mut Warnings) -> Result<Blend> {
    table.only_with("advanced", &["enabled", "write"])?;
    let replace = Equation::new(Factor::One, Factor::Zero, Op::Add);
    let color: Equation = equation(table, COLOR_KEYS, replace, warnings)?;
    let alpha: Equation = equation(table, ALPHA_KEYS, color, warnings)?;
    let mut terms = COLOR_KEYS.iter().chain(&ALPHA_KEYS);
    let blend: Blend = match table.read("advanced", Node::parsed)? {
        Some(mode) => Blend::advanced(mode),
        None => {
            Blend::separate(color, alpha).with_enabled(terms.any(|key| table.get(key).is_some()))
        }
    };
    let enabled: bool = (table.read("enabled", Node::flag)?).unwrap_or(blend.is_enabled());
    let write: Channels = table.read("write", Node::parsed)?.unwrap_or(Channels::RGBA);
    Ok(blend.with_enabled(enabled).with_write(write))
}

fn equation(
    table: &Table<'_>,
    [src, dst, op]: [&str; 3],
    usual: Equation,
    warnings: &mut Warnings,
) -> Result<Equation> {
    let op: Op = table.read(op, Node::parsed)?.unwrap_or(usual.op);
    let src: Option<Factor> = table.read(src, Node::parsed)?;
    let dst: Option<Factor> = table.read(dst, Node::parsed)?;
    let weighs: bool = [src, dst].into_iter().flatten().any(|f| f != Factor::One);
    if weighs && matches!(op, Op::Min | Op::Max) {
        let message: String =
            format!("{op} ignores its factors; it compares the values as they are");
        warnings.add(table.node.place, message);
    }
    Ok(Equation::new(
        src.unwrap_or(usual.src),
        dst.unwrap_or(usual.dst),
        op,
    ))
}

fn import(node: Node<'_>) -> Result<Imported> {
    let imported: Result<Imported> = match node.key {
        "sdl" => (node.spelling()?.parse()).and_then(sdl::BlendMode::import),
        "d3d12" => fields(node, d3d12::BlendDesc::set)?.import(),
        "unity" => node.parsed::<unity::Commands>()?.import(),
        _ if names_qt_targets(node)? => fields(node, qt::PipelineStateOverride::set)?.import(),
        _ => fields(node, qt::RenderTargetBlend::set)?.import(),
    };
    imported.map_err(|error| node.locate(error))
}

fn names_qt_targets(node: Node<'_>) -> Result<bool> {
    let is_target = |name: &str| name.trim().to_ascii_lowercase().starts_with("target");
    Ok(match node.is_string() {
        true => node.string()?.split([';', ',', '\n']).any(is_target),
        false => (node.entries()?.iter()).any(|(_, entry)| is_target(entry.key)),
    })
}

type Setter<T> = fn(&mut T, &str, &str) -> Result<()>;

/// A dialect's value from a table of its fields, or from its own text.
fn fields<T: Default + FromStr<Err = Error>>(node: Node<'_>, set: Setter<T>) -> Result<T> {
    if node.is_string() {
        return node.parsed();
    }
    let mut value = T::default();
    set_fields(&mut value, node, "", set)?;
    Ok(value)
}

/// Tables and lists within the table give paths such as `RenderTarget[1].SrcBlend`.
fn set_fields<T>(value: &mut T, table: Node<'_>, prefix: &str, set: Setter<T>) -> Result<()> {
    for (_, node) in table.entries()? {
        let path: String = format!("{prefix}{:.80}", node.key);
        if node.is_list() {
            for (index, item) in node.items().into_iter().enumerate() {
                set_fields(value, item, &format!("{path}[{index}]."), set)?;
            }
        } else if node.is_table() {
            set_fields(value, node, &format!("{path}."), set)?;
        } else {
            set(value, &path, &node.spelling()?).map_err(|error| node.locate(error))?;
        }
    }
    Ok(())
}
