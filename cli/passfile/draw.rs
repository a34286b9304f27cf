//! `pass.draw`: a shape, what paints it, and the state that it is drawn with.

use std::path::PathBuf;

use scumble::{Blend, FormatInfo, Result, vk};

use super::blend::{self, Blending};
use super::image::{color_for, value_for};
use super::node::{Node, Table};
use super::{
    Color, Draw, Paint, Place, Scope, Setting, Shaders, Shape, State, Texture, Value, Warnings,
    portable_path,
};

#[rustfmt::skip]
const KEYS: &[&str] = &[
    "rect", "triangle", "text", "at", "scale", "z",
    "color", "color1", "texture", "clear", "clear_depth",
    "vertex", "geometry", "fragment", "vertices", "instances", "topology", "set",
    "blend", "constant", "logic_op", "alpha_to_coverage", "alpha_to_one",
    "scissor", "cull", "depth_test", "depth_write", "stencil", "sample_mask", "sample_shading",
];
const STAGES: [(&str, &str); 3] = [
    ("vertex", "vert"),
    ("geometry", "geom"),
    ("fragment", "frag"),
];
const MAX_TEXT_CHARS: usize = 4096;
const WHITE: Color = [1.0; 4];

const COMPARISONS: &[(&str, vk::CompareOp)] = &[
    ("never", vk::CompareOp::NEVER),
    ("less", vk::CompareOp::LESS),
    ("equal", vk::CompareOp::EQUAL),
    ("less_or_equal", vk::CompareOp::LESS_OR_EQUAL),
    ("greater", vk::CompareOp::GREATER),
    ("not_equal", vk::CompareOp::NOT_EQUAL),
    ("greater_or_equal", vk::CompareOp::GREATER_OR_EQUAL),
    ("always", vk::CompareOp::ALWAYS),
];
const STENCIL_OPS: &[(&str, vk::StencilOp)] = &[
    ("keep", vk::StencilOp::KEEP),
    ("zero", vk::StencilOp::ZERO),
    ("replace", vk::StencilOp::REPLACE),
    ("invert", vk::StencilOp::INVERT),
    ("increment_and_clamp", vk::StencilOp::INCREMENT_AND_CLAMP),
    ("decrement_and_clamp", vk::StencilOp::DECREMENT_AND_CLAMP),
    ("increment_and_wrap", vk::StencilOp::INCREMENT_AND_WRAP),
    ("decrement_and_wrap", vk::StencilOp::DECREMENT_AND_WRAP),
];
const TOPOLOGIES: &[(&str, vk::PrimitiveTopology)] = &[
    ("point_list", vk::PrimitiveTopology::POINT_LIST),
    ("line_list", vk::PrimitiveTopology::LINE_LIST),
    ("line_strip", vk::PrimitiveTopology::LINE_STRIP),
    ("triangle_list", vk::PrimitiveTopology::TRIANGLE_LIST),
    ("triangle_strip", vk::PrimitiveTopology::TRIANGLE_STRIP),
];
const CULL_MODES: &[(&str, vk::CullModeFlags)] = &[
    ("none", vk::CullModeFlags::NONE),
    ("front", vk::CullModeFlags::FRONT),
    ("back", vk::CullModeFlags::BACK),
];
const FILTERS: &[(&str, vk::Filter)] = &[
    ("nearest", vk::Filter::NEAREST),
    ("linear", vk::Filter::LINEAR),
];
const WRAPS: &[(&str, vk::SamplerAddressMode)] = &[
    ("clamp", vk::SamplerAddressMode::CLAMP_TO_EDGE),
    ("repeat", vk::SamplerAddressMode::REPEAT),
    ("mirror", vk::SamplerAddressMode::MIRRORED_REPEAT),
];

/// What a draw must fit: the pass around it.
pub struct Setup<'a> {
    pub scope: &'a Scope<'a>,
    pub colors: Vec<FormatInfo>,
    pub depth: Option<FormatInfo>,
    /// Views or layers.
    pub views: u32,
}

pub fn read(node: Node<'_>, setup: &Setup<'_>, warnings: &mut Warnings) -> Result<Draw> {
    let table: Table<'_> = node.table(KEYS)?;
    check_company(&table)?;
    let state: State = state(&table, setup, warnings)?;
    let has = |key: &str| table.get(key).is_some();
    let paint: Paint = if has("clear") || has("clear_depth") {
        clear(&table, setup)?
    } else if has("vertex") || has("fragment") {
        Paint::Own(Box::new(shaders(&table, setup.scope)?))
    } else {
        built_in(&table, setup, &state)?
    };
    Ok(Draw {
        place: node.place,
        shape: shape(&table)?,
        z: table.read("z", Node::fraction)?.unwrap_or(0.0),
        paint,
        state,
    })
}

/// Refuses every key that would have no effect beside the others.
fn check_company(table: &Table<'_>) -> Result<()> {
    table.only_with("clear", &["clear_depth", "rect"])?;
    table.only_with("clear_depth", &["clear", "rect"])?;
    table.excludes("rect", &["triangle", "text"])?;
    table.excludes("text", &["triangle", "texture", "vertex", "fragment"])?;
    table.excludes("vertex", &["triangle", "z"])?;
    table.needed_by("text", &["at", "scale"])?;
    table.needed_by("vertex", &["vertices", "topology", "geometry"])?;
    if table.get("vertex").is_none() {
        table.needed_by("fragment", &["set", "instances"])?;
    }
    for stage in ["vertex", "fragment"] {
        table.excludes(stage, &["color", "color1", "texture"])?;
    }
    Ok(())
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
    let color = |node: Node<'_>| match setup.colors[..] {
        [] => Err(node.invalid("this pass has no colour attachment to clear")),
        _ => color_for(node, &setup.colors),
    };
    let depth = |node: Node<'_>| match setup.depth {
        None => Err(node.invalid("this pass has no depth attachment to clear")),
        Some(format) => value_for(node, format),
    };
    Ok(Paint::Clear {
        color: table.read("clear", color)?,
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
        texture: table.read("texture", |node| texture(node, setup.scope))?,
    })
}

fn texture(node: Node<'_>, scope: &Scope<'_>) -> Result<Texture> {
    let (part, table) = scope.part(node, &["image", "layer", "level", "filter", "wrap"])?;
    Ok(Texture {
        part,
        filter: table.read("filter", |node| node.choice(FILTERS))?,
        wrap: (table.read("wrap", |node| node.choice(WRAPS))?).unwrap_or(WRAPS[0].1),
    })
}

fn shaders(table: &Table<'_>, scope: &Scope<'_>) -> Result<Shaders> {
    let mut stages: Vec<(&str, Place, PathBuf)> = Vec::new();
    for (key, ending) in STAGES {
        if let Some(node) = table.get(key) {
            stages.push((ending, node.place, scope.folder.join(portable_path(node)?)));
        }
    }
    let mut settings: Vec<Setting> = Vec::new();
    if let Some(set) = table.get("set") {
        add_settings(set, "", scope, &mut settings)?;
    }
    let vertices: u32 = table.read("vertices", Node::whole)?.unwrap_or(3);
    Ok(Shaders {
        stages,
        vertices: table.get("vertex").map(|_| vertices),
        instances: table.read("instances", Node::whole)?.unwrap_or(1),
        topology: (table.read("topology", |node| node.choice(TOPOLOGIES))?)
            .unwrap_or(vk::PrimitiveTopology::TRIANGLE_LIST),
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
    let is_soft_text: bool = table.get("text").is_some()
        && table.get("logic_op").is_none()
        && !setup.colors.iter().any(|format| format.is_integer());
    let usual: Blend = if is_soft_text {
        Blend::ALPHA
    } else {
        Blend::OFF
    };
    let constant = |node: Node<'_>| Ok(color_for(node, &[])?.map(|channel| channel as f32));
    let depth_test: Option<vk::CompareOp> =
        table.read("depth_test", |node| node.choice(COMPARISONS))?;
    let depth_write: bool =
        (table.read("depth_write", Node::flag)?).unwrap_or(depth_test.is_some());
    let blending: Blending = blend::of_draw(table, usual, warnings)?;
    Ok(State {
        blend: blending.state,
        constant: (table.read("constant", constant)?).or(blending.default_constant),
        scissor: table.read("scissor", pixel_rect)?,
        cull: (table.read("cull", |node| node.choice(CULL_MODES))?).unwrap_or_default(),
        // Vulkan writes depth only while it tests it.
        depth_test: depth_test.or(depth_write.then_some(vk::CompareOp::ALWAYS)),
        depth_write,
        stencil: table.read("stencil", stencil)?,
        sample_mask: table.read("sample_mask", Node::whole)?.unwrap_or(u32::MAX),
        sample_shading: table.read("sample_shading", Node::fraction)?,
    })
}

fn pixel_rect(node: Node<'_>) -> Result<[u32; 4]> {
    node.array("[x, y, width, height]", |side| {
        side.whole_within(0, 1 << 24)
    })
}

fn stencil(node: Node<'_>) -> Result<vk::StencilOpState> {
    let table: Table<'_> = node.table(&[
        "test",
        "reference",
        "pass",
        "fail",
        "depth_fail",
        "read_mask",
        "write_mask",
    ])?;
    let op = |key: &str| table.read(key, |node| node.choice(STENCIL_OPS));
    let byte = |key: &str| table.read(key, |node| node.whole_within(0, 255));
    let test: Option<vk::CompareOp> = table.read("test", |node| node.choice(COMPARISONS))?;
    Ok(vk::StencilOpState {
        compare_op: test.unwrap_or(vk::CompareOp::ALWAYS),
        reference: byte("reference")?.unwrap_or(0),
        pass_op: op("pass")?.unwrap_or(vk::StencilOp::KEEP),
        fail_op: op("fail")?.unwrap_or(vk::StencilOp::KEEP),
        depth_fail_op: op("depth_fail")?.unwrap_or(vk::StencilOp::KEEP),
        compare_mask: byte("read_mask")?.unwrap_or(255),
        write_mask: byte("write_mask")?.unwrap_or(255),
    })
}
