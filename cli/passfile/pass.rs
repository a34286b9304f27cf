//! `[[pass]]` and its attachments.

use scumble::{FormatInfo, MAX_ATTACHMENTS, Result};

use super::draw::{self, Setup};
use super::node::{Node, Table};
use super::{Composite, PassSpec, Scope, Step, Target, Warnings, image};

const KEYS: &[&str] = &[
    "name",
    "views",
    "layers",
    "samples",
    "color",
    "depth",
    "draw",
    "composite",
];
const TARGET_KEYS: &[&str] = &[
    "image",
    "layer",
    "level",
    "clear",
    "resolve",
    "keep_samples",
];

/// `number` counts the file's passes from 1, and names one that has no name.
pub fn read(
    node: Node<'_>,
    number: u32,
    scope: &Scope<'_>,
    warnings: &mut Warnings,
) -> Result<Step> {
    let table: Table<'_> = node.table(KEYS)?;
    let name: Option<String> = table.read("name", |name| image::name(name, name.string()?))?;
    table.only_with("composite", &["name"])?;
    if let Some(entry) = table.get("composite") {
        return composite(entry, scope).map(Step::Composite);
    }
    table.excludes("views", &["layers"])?;
    let mut pass = PassSpec {
        place: node.place,
        name: name.unwrap_or_else(|| number.to_string()),
        views: table.read("views", Node::count)?,
        layers: table.read("layers", Node::count)?,
        samples: table.read("samples", image::sample_count)?,
        colors: table.each("color", |entry| target(entry, scope, warnings))?,
        depth: table.read("depth", |entry| target(entry, scope, warnings))?,
        draws: Vec::new(),
    };
    if pass.colors.is_empty() && pass.depth.is_none() {
        let message: &str = "a pass needs an attachment, as in color = [{ image = \"canvas\" }]";
        return Err(node.invalid(message));
    }
    if pass.colors.len() > MAX_ATTACHMENTS {
        let most: String = format!("a list of {MAX_ATTACHMENTS} attachments at most");
        return Err(table.required("color")?.expected(most));
    }

    let format = |target: &Target| -> FormatInfo { scope.images[target.part.image].format };
    let setup = Setup {
        scope,
        colors: pass.colors.iter().map(format).collect(),
        depth: pass.depth.as_ref().map(format),
        is_layered: pass.layers.is_some(),
        views: pass.views.or(pass.layers).unwrap_or(1),
    };
    pass.draws = table.each("draw", |entry| draw::read(entry, &setup, warnings))?;
    Ok(Step::Draw(pass))
}

fn target(node: Node<'_>, scope: &Scope<'_>, warnings: &mut Warnings) -> Result<Target> {
    let (part, table) = scope.part(node, TARGET_KEYS)?;
    let format: FormatInfo = scope.images[part.image].format;
    image::warn_of_range(table.get("clear"), &[format], warnings);
    Ok(Target {
        part,
        clear: table.read("clear", |clear| image::clear_for(clear, format))?,
        resolve: table.read("resolve", |resolve| scope.plain_part(resolve))?,
        keep_samples: table.flag("keep_samples")?,
    })
}

fn composite(node: Node<'_>, scope: &Scope<'_>) -> Result<Composite> {
    let table: Table<'_> = node.table(&["source", "target", "mode"])?;
    Ok(Composite {
        place: node.place,
        source: scope.plain_part(table.required("source")?)?,
        target: scope.plain_part(table.required("target")?)?,
        mode: table.required("mode")?.parsed()?,
    })
}
