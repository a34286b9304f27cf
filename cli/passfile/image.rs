//! `[image.NAME]`, and the colours that go into images.

use std::path::{Path, PathBuf};

use scumble::{Clear, FormatInfo, ImageDesc, Numeric, Result};

use super::node::{Node, Table};
use super::{Color, ImageSpec, Place, Warnings, portable_path};

const KEYS: &[&str] = &[
    "size",
    "format",
    "layers",
    "cube",
    "levels",
    "samples",
    "renderbuffer",
    "opaque",
    "fill",
    "file",
];
const MAX_NAME_CHARS: usize = 200;

pub fn read(
    place: Place,
    node: Node<'_>,
    folder: &Path,
    warnings: &mut Warnings,
) -> Result<ImageSpec> {
    if !node.is_table() {
        return Err(node.invalid("an image needs a name, as in [image.canvas]"));
    }
    let table: Table<'_> = node.table(KEYS)?;
    table.excludes("file", &["fill"])?;
    let format: FormatInfo = match table.get("format") {
        Some(name) => FormatInfo::named(name.string()?).map_err(|error| name.locate(error))?,
        None => FormatInfo::named("R8G8B8A8_UNORM")?,
    };
    let sides: Vec<u32> = table.each("size", Node::count)?;
    let mut desc: ImageDesc = match sides[..] {
        [width, height] => ImageDesc::new(format.format(), [width, height]),
        [width, height, depth] => ImageDesc::new(format.format(), [width, height]).slices(depth),
        _ if table.get("size").is_none() && table.get("file").is_some() => {
            ImageDesc::new(format.format(), [0, 0])
        }
        _ => {
            let form: &str = "[width, height] or [width, height, depth]";
            return Err(table.required("size")?.expected(form));
        }
    };
    desc.name = name(node, node.key)?;
    desc.layers = table.read("layers", Node::count)?;
    desc.cube = table.flag("cube")?;
    desc.levels = table.read("levels", Node::count)?.unwrap_or(1);
    desc.samples = table.read("samples", sample_count)?.unwrap_or(1);
    desc.renderbuffer = table.flag("renderbuffer")?;
    desc.opaque = table.flag("opaque")?;
    let fill: Option<Clear> = table.read("fill", |fill| clear_for(fill, format))?;
    warn_of_range(table.get("fill"), &[format], warnings);
    desc.fill = Some(fill.unwrap_or(as_clear([0.0; 4], format)));
    let files: Vec<(Place, PathBuf)> = table.each("file", |file| {
        Ok((file.place, folder.join(portable_path(file)?)))
    })?;
    if format.is_compressed() {
        let message: String = format!("{format} is compressed, and a pass file cannot fill it");
        return Err(table.required("format")?.invalid(message));
    }
    if let Some(file) = table.get("file") {
        if files.is_empty() {
            return Err(file.expected("a file, or a list with one for each layer"));
        }
        if desc.samples > 1 || desc.renderbuffer || !format.is_color() {
            return Err(file.invalid(
                "a picture can only be loaded into a colour texture with one sample; \
                 load it into one, and draw that here",
            ));
        }
    }
    Ok(ImageSpec {
        place,
        desc,
        format,
        files,
    })
}

/// A name that messages and Vulkan's debug labels can carry.
pub fn name(node: Node<'_>, name: &str) -> Result<String> {
    if name.chars().count() > MAX_NAME_CHARS || name.contains(char::is_control) {
        let message: String =
            format!("a name may have {MAX_NAME_CHARS} characters at most, all of them printable");
        return Err(node.invalid(message));
    }
    Ok(name.to_owned())
}

pub fn sample_count(node: Node<'_>) -> Result<u32> {
    let count: Option<u32> = node.whole_within(1, 64).ok();
    (count.filter(|count| count.is_power_of_two()))
        .ok_or_else(|| node.expected("1, 2, 4, 8, 16, 32 or 64"))
}

/// A colour, or a depth and a stencil value, whichever the format holds.
pub fn clear_for(node: Node<'_>, format: FormatInfo) -> Result<Clear> {
    let numbers: Color = match format.is_color() {
        true => color_for(node, &[format])?,
        false => depth_and_stencil(node, format)?,
    };
    Ok(as_clear(numbers, format))
}

fn as_clear(numbers: Color, format: FormatInfo) -> Clear {
    match (format.is_color(), format.is_integer()) {
        (true, true) => Clear::Integer(numbers.map(|number| number as i64)),
        (true, false) => Clear::Float(numbers.map(|number| number as f32)),
        (false, _) => Clear::DepthStencil(numbers[0] as f32, numbers[1] as u8),
    }
}

/// A colour that each of the formats can take. Channels left out are those of `[0, 0, 0, 1]`.
pub fn color_for(node: Node<'_>, formats: &[FormatInfo]) -> Result<Color> {
    let channels: Vec<Node<'_>> = node.items();
    if !node.is_list() || !(1..=4).contains(&channels.len()) {
        return Err(node.expected("[red, green, blue, alpha]"));
    }
    let mut color: Color = [0.0, 0.0, 0.0, 1.0];
    for (channel, given) in color.iter_mut().zip(channels) {
        *channel = given.number()?;
    }
    for format in formats.iter().filter(|format| format.is_integer()) {
        let mut texel: Vec<u8> = vec![0; format.bytes() as usize];
        (format.encode(color, &mut texel)).map_err(|error| node.locate(error))?;
    }
    Ok(color)
}

/// The warning for a channel that seems to run to 255, where every format stops at 1.
pub fn range_warning(channels: &[f64], formats: &[FormatInfo]) -> Option<String> {
    let stops_at_one = |format: &FormatInfo| {
        format.is_color() && matches!(format.numeric(), Numeric::Unorm | Numeric::Srgb)
    };
    let format: &FormatInfo = formats
        .first()
        .filter(|_| formats.iter().all(stops_at_one))?;
    let channel: &f64 = channels.iter().find(|&&channel| channel >= 2.0)?;
    Some(format!(
        "{channel} is clamped to 1, since colours on {format} run from 0 to 1; \
         divide 8-bit values by 255"
    ))
}

/// Gives the [`range_warning`] of a colour, or of a list with one for each view.
pub fn warn_of_range(color: Option<Node<'_>>, formats: &[FormatInfo], warnings: &mut Warnings) {
    let Some(node) = color else {
        return;
    };
    let items = node.items().into_iter().flat_map(Node::items);
    let channels: Vec<f64> = items.filter_map(|item| item.number().ok()).collect();
    if let Some(message) = range_warning(&channels, formats) {
        warnings.add(node.place, message);
    }
}

fn depth_and_stencil(node: Node<'_>, format: FormatInfo) -> Result<Color> {
    let stencil = |node: Node<'_>| node.byte().map(f64::from);
    match node.items()[..] {
        [value] if !format.has_depth() => Ok([0.0, stencil(value)?, 0.0, 0.0]),
        [depth] => Ok([depth.fraction()?.into(), 0.0, 0.0, 0.0]),
        [depth, value] if format.has_depth() && format.has_stencil() => {
            Ok([depth.fraction()?.into(), stencil(value)?, 0.0, 0.0])
        }
        _ if format.has_depth() && format.has_stencil() => {
            Err(node.expected("a depth, or [depth, stencil]"))
        }
        _ => Err(node.expected(format_args!("one number for {format}"))),
    }
}
