//! `pass.draw`: a shape, what paints it, and the state that it is drawn with.

use std::path::PathBuf;

use scumble::reflect::Stage;
use scumble::{Blend, Filter, FormatInfo, ImageDesc, Result, Wrap};

use super::blend::{self, Blending};
use super::image::{clear_for, color_for, warn_of_range};
use super::node::{Node, Table};
use super::raster;
use super::{
    Color, Draw, Paint, Place, Sampling, Scope, Setting, Shaders, Shape, State, Texture, Value,
    Warnings, portable_path,
};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "rect", "triangle", "circle", "text", "at", "scale", "z",
    "color", "color1", "texture", "clear", "clear_depth",
    "vertex", "geometry", "fragment", "vertices", "instances", "topology", "set",
    "blend", "constant", "logic_op", "alpha_to_coverage", "alpha_to_one",
    "scissor", "cull", "depth_test", "depth_write", "stencil", "sample_mask", "sample_shading",
];
const STAGES: [(&str, Stage); 3] = [
    ("vertex", Stage::Vertex),
    ("geometry", Stage::Geometry),
    ("fragment", Stage::Fragment),
];
/// Their edges fade out through alpha.
const SOFT_SHAPES: [&str; 2] = ["circle", "text"];
const MAX_TEXT_CHARS: usize = 4096;
const WHITE: Color = [1.0; 4];

const FILTERS: &[(&str, Filter)] = &[("nearest", Filter::Nearest), ("linear", Filter::Linear)];
const WRAPS: &[(&str, Wrap)] = &[
    ("clamp", Wrap::Clamp),
    ("repeat", Wrap::Repeat),
    ("mirror", Wrap::Mirror),
];

/// What a draw must fit: the pass around it.
pub struct Setup<'a> {
    pub scope: &'a Scope<'a>,
    pub colors: Vec<FormatInfo>,
    pub depth: Option<FormatInfo>,
    /// Views or layers.
    pub views: u32,
    pub is_layered: bool,
}

pub fn read(node: Node<'_>, setup: &Setup<'_>, warnings: &mut Warnings) -> Result<Draw> {
    let table: Table<'_> = node.table(KEYS)?;
    check_company(&table, setup)?;
    let state: State = state(&table, setup, warnings)?;
    let has = |key: &str| table.get(key).is_some();
    let paint: Paint = if has("clear") || has("clear_depth") {
        clear(&table, setup)?
    } else if has("vertex") || has("fragment") {
        Paint::Own(Box::new(shaders(&table, setup)?))
    } else {
        built_in(&table, setup, &state)?
    };
    warn_of_range(table.get("clear"), &setup.colors, warnings);
    // A colour above 1 brightens a texture.
    if !has("texture") {
        warn_of_range(table.get("color"), &setup.colors, warnings);
    }
    Ok(Draw {
        place: node.place,
        shape: shape(&table)?,
        z: table.read("z", Node::fraction)?.unwrap_or(0.0),
        paint,
        state,
    })
}

/// Refuses every key that would have no effect beside the others.
fn check_company(table: &Table<'_>, setup: &Setup<'_>) -> Result<()> {
    table.only_with("clear", &["clear_depth", "rect"])?;
    table.only_with("clear_depth", &["clear", "rect"])?;
    table.excludes("rect", &["triangle"])?;
    table.excludes("text", &["circle"])?;
    for soft in SOFT_SHAPES {
        table.excludes(soft, &["rect", "triangle", "texture", "vertex", "fragment"])?;
    }
    table.excludes("vertex", &["triangle", "z"])?;
    table.needed_by("text", &["at", "scale"])?;
    table.needed_by("vertex", &["vertices", "topology", "geometry"])?;
    if table.get("vertex").is_none() {
        table.needed_by("fragment", &["set", "instances"])?;
    }
    if setup.is_layered {
        // A shape's instances are the layers.
        table.needed_by("vertex", &["instances"])?;
    }
    table.excludes("vertex", &["color1", "texture"])?;
    table.excludes("fragment", &["color", "color1", "texture"])
}

fn shape(table: &Table<'_>) -> Result<Shape> {
    let point = |node: Node<'_>| node.array("[x, y]", Node::finite);
    if let Some(node) = table.get("rect") {
        let rect: [f32; 4] = node.array("[x, y, width, height]", Node::finite)?;
        if rect[2] <= 0.0 || rect[3] <= 0.0 {
            return Err(node.invalid("a rect's width and height must be more than 0"));
        }
        return Ok(Shape::Rect(rect));
    }
    if let Some(node) = table.get("triangle") {
        let corners: [[f32; 2]; 3] = node.array("[[x, y], [x, y], [x, y]]", point)?;
        return Ok(Shape::Triangle(corners));
    }
    if let Some(node) = table.get("circle") {
        return match node.array("[x, y, radius]", Node::finite)? {
            circle @ [_, _, radius] if radius > 0.0 => Ok(Shape::Circle(circle)),
            _ => Err(node.invalid("a circle's radius must be more than 0")),
        };
    }
    let Some(node) = table.get("text") else {
        return Ok(Shape::Whole);
    };
    let text: &str = node.string()?;
    if let Some(odd) = text.chars().find(|c| !matches!(c, ' '..='~' | '\n')) {
        return Err(node.invalid(format!("the font has printable ASCII only, and no {odd:?}")));
    }
    if text.len() > MAX_TEXT_CHARS {
        return Err(node.expected(format_args!("{MAX_TEXT_CHARS} characters at most")));
    }
    let scale = |node: Node<'_>| match node.finite()? {
        scale if scale > 0.0 => Ok(scale),
        _ => Err(node.expected("more than 0")),
    };
    Ok(Shape::Text {
        text: text.to_owned(),
        at: table.read("at", point)?.unwrap_or_default(),
        scale: table.read("scale", scale)?.unwrap_or(1.0),
    })
}

fn clear(table: &Table<'_>, setup: &Setup<'_>) -> Result<Paint> {
    // Clears cover whole pixels.
    table.read("rect", pixel_rect)?;
    let colors = |node: Node<'_>| match setup.colors[..] {
        [] => Err(node.invalid("this pass has no colour attachment to clear")),
        _ => setup
            .colors
            .iter()
            .map(|&format| clear_for(node, format))
            .collect(),
    };
    let depth = |node: Node<'_>| match setup.depth {
        None => Err(node.invalid("this pass has no depth attachment to clear")),
        Some(format) => clear_for(node, format),
    };
    Ok(Paint::Clear {
        colors: table.read("clear", colors)?.unwrap_or_default(),
        depth: table.read("clear_depth", depth)?,
    })
}

fn built_in(table: &Table<'_>, setup: &Setup<'_>, state: &State) -> Result<Paint> {
    let color = |node: Node<'_>| color_for(node, &setup.colors);
    let colors: Vec<Color> = match table.get("color") {
        None => vec![WHITE],
        Some(list) if list.items().first().is_some_and(|first| first.is_list()) => {
            if list.items().len() != setup.views as usize {
                let views: u32 = setup.views;
                let form: String = format!("a colour, or a list of {views} (one for each view)");
                return Err(list.expected(form));
            }
            list.each(color)?
        }
        Some(one) => vec![color(one)?],
    };
    let color1: Option<Color> = table.read("color1", |node| color_for(node, &[]))?;
    let blends: &[Blend] = &state.blend.targets()[..setup.colors.len()];
    let dual_source: bool = blends.iter().any(|blend| blend.uses_dual_source());
    if dual_source && color1.is_none() {
        let message: &str = "this blend reads a second source; give it as color1";
        return Err(table.required("blend")?.invalid(message));
    }
    Ok(Paint::BuiltIn {
        colors,
        // Writing it unread would need dual-source blending for nothing.
        color1: color1.filter(|_| dual_source),
        texture: table.read("texture", |node| plain_texture(node, setup.scope))?,
    })
}

fn texture(node: Node<'_>, scope: &Scope<'_>) -> Result<Texture> {
    let keys: &[&str] = &["image", "layer", "level", "filter", "wrap", "compare"];
    let (part, table) = scope.part(node, keys)?;
    let sampling = Sampling {
        filter: table.choice("filter", FILTERS)?,
        wrap: table.choice("wrap", WRAPS)?,
        compare: table.choice("compare", raster::COMPARISONS)?,
    };
    Ok(Texture { part, sampling })
}

/// A built-in draw's texture: one sample a pixel, read within its edges.
fn plain_texture(node: Node<'_>, scope: &Scope<'_>) -> Result<Texture> {
    let (part, _) = scope.part(node, &["image", "layer", "level", "filter"])?;
    let desc: &ImageDesc = &scope.images[part.image].desc;
    if desc.samples > 1 {
        return Err(node.invalid(format!(
            "image {:?} is multisampled; resolve it, or read it with sampler2DMS in a shader",
            desc.name
        )));
    }
    texture(node, scope)
}

fn shaders(table: &Table<'_>, setup: &Setup<'_>) -> Result<Shaders> {
    let scope: &Scope<'_> = setup.scope;
    let mut stages: Vec<(Stage, Place, PathBuf)> = Vec::new();
    for (key, stage) in STAGES {
        if let Some(node) = table.get(key) {
            stages.push((stage, node.place, scope.folder.join(portable_path(node)?)));
        }
    }
    let mut settings: Vec<Setting> = Vec::new();
    if let Some(set) = table.get("set") {
        add_settings(set, "", scope, &mut settings)?;
    }
    let color: Option<Color> = table.read("color", |node| color_for(node, &setup.colors))?;
    Ok(Shaders {
        stages,
        color: (table.get("fragment").is_none()).then_some(color.unwrap_or(WHITE)),
        vertices: table.read("vertices", Node::whole)?,
        instances: table.read("instances", Node::whole)?.unwrap_or(1),
        settings,
    })
}

fn add_settings(
    table: Node<'_>,
    prefix: &str,
    scope: &Scope<'_>,
    settings: &mut Vec<Setting>,
) -> Result<()> {
    for (place, node) in table.entries()? {
        let name: String = super::image::name(node, &format!("{prefix}{}", node.key))?;
        let first: Option<Node<'_>> = node.items().first().copied();
        let value: Value = if first.is_some_and(names_an_image) {
            Value::Textures(node.each(|item| texture(item, scope))?)
        } else if node.is_table() {
            add_settings(node, &format!("{name}."), scope, settings)?;
            continue;
        } else {
            let mut numbers: Vec<f64> = Vec::new();
            add_numbers(node, &mut numbers)?;
            Value::Numbers(numbers)
        };
        settings.push(Setting { place, name, value });
    }
    Ok(())
}

fn names_an_image(node: Node<'_>) -> bool {
    let is_image_key = |(_, entry): &(Place, Node<'_>)| {
        entry.key.eq_ignore_ascii_case("image") && entry.is_string()
    };
    node.is_string() || node.is_table() && node.entries().iter().flatten().any(is_image_key)
}

fn add_numbers(node: Node<'_>, numbers: &mut Vec<f64>) -> Result<()> {
    if node.is_list() {
        return (node.items().into_iter()).try_for_each(|item| add_numbers(item, numbers));
    }
    numbers.push(match node.is_flag() {
        true => f64::from(node.flag()?),
        false => node.number()?,
    });
    Ok(())
}

fn state(table: &Table<'_>, setup: &Setup<'_>, warnings: &mut Warnings) -> Result<State> {
    let is_soft: bool = SOFT_SHAPES.iter().any(|key| table.get(key).is_some())
        && table.get("logic_op").is_none()
        && !setup.colors.iter().any(|format| format.is_integer());
    let usual: Blend = if is_soft { Blend::ALPHA } else { Blend::OFF };
    let constant = |node: Node<'_>| Ok(color_for(node, &[])?.map(|channel| channel as f32));
    let (raster, stencil_reference) = raster::read(table)?;
    let blending: Blending = blend::of_draw(table, usual, warnings)?;
    let constant: Option<[f32; 4]> =
        (table.read("constant", constant)?).or(blending.default_constant);
    // The engine would take the constant of an earlier draw.
    let blends: &[Blend] = &blending.state.targets()[..setup.colors.len()];
    if constant.is_none() && blends.iter().any(|blend| blend.uses_constant()) {
        let message: &str =
            "this blend reads the blend constant; give the draw constant = [r, g, b, a]";
        return Err(table.node.invalid(message));
    }
    Ok(State {
        blend: blending.state,
        constant,
        scissor: table.read("scissor", pixel_rect)?,
        raster,
        stencil_reference,
    })
}

fn pixel_rect(node: Node<'_>) -> Result<[u32; 4]> {
    node.array("[x, y, width, height]", |side| {
        side.whole_within(0, 1 << 24)
    })
}
