//! The pass-file format, read without a device. `docs/pass-files.md` describes it.

mod blend;
mod draw;
mod image;
mod model;
mod node;
mod pass;
mod raster;
mod results;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use scumble::{Error, ErrorKind};

pub use blend::read_blend;
pub use image::range_warning;
pub use model::*;
use node::{Node, Table, Tree};
pub use node::{Place, is_whole_within};

use crate::failure::{Failure, InFile, Result};
use crate::text;

/// The newest version of the format that this release reads.
const VERSION: u32 = 1;

pub struct PassFile {
    pub path: PathBuf,
    text: String,
    pub images: Vec<ImageSpec>,
    pub steps: Vec<Step>,
    pub probes: Vec<Probe>,
    pub saves: Vec<Save>,
    pub warnings: Warnings,
}

impl PassFile {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(path, text::read(path)?)
    }

    /// Reads `text` as if it were the file at `path`.
    pub fn parse(path: &Path, text: String) -> Result<Self> {
        let mut file = Self {
            path: path.to_owned(),
            text: String::new(),
            images: Vec::new(),
            steps: Vec::new(),
            probes: Vec::new(),
            saves: Vec::new(),
            warnings: Warnings::default(),
        };
        file.read(&text).in_file(path)?;
        Ok(Self { text, ..file })
    }

    /// Blames a place in this file, unless the error is about another file.
    pub fn locate(&self, place: Place, error: impl Into<Failure>) -> Failure {
        error.into().or_at(&self.path, place.position(&self.text))
    }

    /// `file:line:column: message`
    pub fn remark(&self, place: Place, message: &str) -> String {
        self.locate(place, Failure::invalid(message)).to_string()
    }

    fn read(&mut self, text: &str) -> scumble::Result<()> {
        let tree: Tree<'_> = Tree::document(text)?;
        let root: Node<'_> = tree.root("the file");
        check_version(root)?;
        let root: Table<'_> = root.table(&["version", "image", "pass", "probe", "save"])?;

        let folder: &Path = self.path.parent().unwrap_or(Path::new(""));
        for (place, entry) in root.read("image", Node::entries)?.unwrap_or_default() {
            self.images
                .push(image::read(place, entry, folder, &mut self.warnings)?);
        }
        let scope = Scope::new(&self.images, folder);
        for (entry, number) in root.each("pass", Ok)?.into_iter().zip(1u32..) {
            let step: Step = pass::read(entry, number, &scope, &mut self.warnings)?;
            self.steps.push(step);
        }
        self.probes = root.each("probe", |entry| results::probe(entry, &scope))?;
        self.saves = results::saves(root.each("save", Ok)?, &scope)?;
        if self.images.is_empty() {
            let message: &str = "there is nothing to draw into; add a table such as [image.canvas]";
            return Err(root.node.invalid(message));
        }
        Ok(())
    }
}

/// Comes before all else, since a later version may have keys that this one lacks.
fn check_version(root: Node<'_>) -> scumble::Result<()> {
    for (_, entry) in root.entries()? {
        if entry.key.eq_ignore_ascii_case("version") && entry.count()? > VERSION {
            return Err(entry.invalid(format!(
                "this is a pass file of version {}, and scumble {} reads up to version \
                 {VERSION}; update scumble",
                entry.count()?,
                env!("CARGO_PKG_VERSION"),
            )));
        }
    }
    Ok(())
}

/// Each distinct warning, with the first place that gave it.
#[derive(Clone, Default)]
pub struct Warnings(BTreeMap<String, Place>);

impl Warnings {
    /// More would hide the output, and each costs a scan of the text for its line.
    const MOST: usize = 100;

    pub fn add(&mut self, place: Place, message: impl Into<String>) {
        if self.0.len() < Self::MOST {
            self.0.entry(message.into()).or_insert(place);
        }
    }

    pub fn in_order(&self) -> Vec<(Place, &str)> {
        let entries = self.0.iter().map(|(text, &place)| (place, text.as_str()));
        let mut warnings: Vec<(Place, &str)> = entries.collect();
        warnings.sort_unstable();
        warnings
    }
}

/// What names in the file can refer to: its images, and the files beside it.
struct Scope<'a> {
    images: &'a [ImageSpec],
    by_name: HashMap<&'a str, usize>,
    /// `None` where two names differ in case alone.
    by_lower_case: HashMap<String, Option<usize>>,
    folder: &'a Path,
}

impl<'a> Scope<'a> {
    fn new(images: &'a [ImageSpec], folder: &'a Path) -> Self {
        let names = images
            .iter()
            .map(|image| image.desc.name.as_str())
            .zip(0usize..);
        let mut by_lower_case: HashMap<String, Option<usize>> = HashMap::new();
        for (name, index) in names.clone() {
            (by_lower_case.entry(name.to_lowercase()))
                .and_modify(|found| *found = None)
                .or_insert(Some(index));
        }
        Self {
            images,
            by_name: names.collect(),
            by_lower_case,
            folder,
        }
    }

    fn image(&self, node: Node<'_>) -> scumble::Result<usize> {
        let name: &str = node.string()?;
        let exact: Option<usize> = self.by_name.get(name).copied();
        let found: Option<usize> =
            exact.or_else(|| *self.by_lower_case.get(&name.to_lowercase())?);
        let known = self.images.iter().map(|image| &image.desc.name);
        found.ok_or_else(|| node.locate(Error::unknown_name("image", name, known)))
    }

    /// Reads `{ image, layer, level, … }`, or an image's name alone, and gives the other keys back.
    fn part<'n>(
        &self,
        node: Node<'n>,
        keys: &'static [&'static str],
    ) -> scumble::Result<(Part, Table<'n>)> {
        let table: Table<'n> = node.table_or_lone("image", keys)?;
        let part = Part {
            place: node.place,
            image: self.image(table.required("image")?)?,
            layer: table.read("layer", Node::whole)?,
            level: table.read("level", Node::whole)?,
        };
        Ok((part, table))
    }

    fn plain_part(&self, node: Node<'_>) -> scumble::Result<Part> {
        Ok(self.part(node, &["image", "layer", "level"])?.0)
    }
}

/// A path as written on any system.
fn portable_path(node: Node<'_>) -> scumble::Result<PathBuf> {
    let name: &str = node.string()?;
    if name.is_empty() || name.contains(char::is_control) {
        let message: String = format!(
            "{:?} is no file name; in double quotes, write / or \\\\ between folders",
            format!("{name:.80}")
        );
        return Err(node.locate(Error::new(ErrorKind::InvalidValue, message)));
    }
    Ok(PathBuf::from(name.replace('\\', "/")))
}

#[cfg(test)]
mod tests;
