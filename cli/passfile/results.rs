//! `[[probe]]` and `[[save]]`: what comes out after the last pass.

use std::collections::HashSet;
use std::path::{Component, PathBuf};

use scumble::{FormatInfo, ImageDesc, Numeric, Result};

use super::node::{Node, Table};
use super::{Part, Probe, Save, Scope, portable_path};
use crate::picture::FileKind;

pub fn probe(node: Node<'_>, scope: &Scope<'_>) -> Result<Probe> {
    let keys: &[&str] = &["image", "layer", "level", "at", "expect", "tolerance"];
    let (part, table) = readable_part(node, keys, scope)?;
    table.needed_by("expect", &["tolerance"])?;
    let format: FormatInfo = scope.images[part.image].format;
    let usual_tolerance: f64 = match format.numeric() {
        Numeric::Uint | Numeric::Sint => 0.0,
        Numeric::Float => 0.01,
        _ => 1.0,
    };
    Ok(Probe {
        part,
        at: (table.read("at", |at| at.array("[x, y]", Node::whole))?).unwrap_or([0, 0]),
        expect: table.read("expect", |expect| stored_values(expect, format))?,
        tolerance: table
            .read("tolerance", tolerance)?
            .unwrap_or(usual_tolerance),
    })
}

fn tolerance(node: Node<'_>) -> Result<f64> {
    let number: Option<f64> = node.number().ok().filter(|&number| number >= 0.0);
    number.ok_or_else(|| node.expected("a number, 0 or more"))
}

fn stored_values(node: Node<'_>, format: FormatInfo) -> Result<Vec<f64>> {
    let count: usize = format.channels().bits().count_ones() as usize;
    if node.items().len() != count {
        let form: String = format!("a list of {count}, one for each channel of {format}");
        return Err(node.expected(form));
    }
    node.each(|value| match value.number()? {
        number if format.numeric() == Numeric::Float || number.fract() == 0.0 => Ok(number),
        _ => Err(value.expected(format_args!("the whole number that {format} stores"))),
    })
}

pub fn saves(nodes: Vec<Node<'_>>, scope: &Scope<'_>) -> Result<Vec<Save>> {
    let mut taken: HashSet<String> = HashSet::new();
    let save = |node: Node<'_>| {
        let (part, table) = readable_part(node, &["image", "layer", "level", "file"], scope)?;
        let name: Node<'_> = table.required("file")?;
        let file: PathBuf = file_under_out(name)?;
        // Many file systems ignore case.
        if !taken.insert(file.to_string_lossy().to_lowercase()) {
            return Err(name.invalid(format!("an earlier save already writes {file:?}")));
        }
        Ok(Save { part, file })
    };
    nodes.into_iter().map(save).collect()
}

fn file_under_out(node: Node<'_>) -> Result<PathBuf> {
    let mut file = PathBuf::new();
    for component in portable_path(node)?.components() {
        match component {
            Component::CurDir => {}
            // A colon names a drive or a stream on Windows.
            Component::Normal(name) if !name.to_string_lossy().contains(':') => file.push(name),
            _ => return Err(node.expected("a relative path that stays under --out")),
        }
    }
    match FileKind::of(&file) {
        Ok(_) => Ok(file),
        Err(_) => Err(node.expected("a name that ends with .png or .exr")),
    }
}

fn readable_part<'n>(
    node: Node<'n>,
    keys: &'static [&'static str],
    scope: &Scope<'_>,
) -> Result<(Part, Table<'n>)> {
    let (part, table) = scope.part(node, keys)?;
    let image: &ImageDesc = &scope.images[part.image].desc;
    let (name, samples) = (&image.name, image.samples);
    let refusal: String = if samples > 1 {
        format!("image {name:?} has {samples} samples a pixel; resolve it, and read the result")
    } else if image.renderbuffer {
        format!("image {name:?} is a renderbuffer, which cannot be read; make it a texture")
    } else {
        return Ok((part, table));
    };
    Err(table.required("image")?.invalid(refusal))
}
