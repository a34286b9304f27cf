//! The keys of a draw that say which fragments it makes, and which survive.

use scumble::{Compare, Cull, Raster, Result, Stencil, StencilOp, Topology};

use super::node::{Node, Table};

pub const COMPARISONS: &[(&str, Compare)] = &[
    ("never", Compare::Never),
    ("less", Compare::Less),
    ("equal", Compare::Equal),
    ("less_or_equal", Compare::LessOrEqual),
    ("greater", Compare::Greater),
    ("not_equal", Compare::NotEqual),
    ("greater_or_equal", Compare::GreaterOrEqual),
    ("always", Compare::Always),
];
const STENCIL_OPS: &[(&str, StencilOp)] = &[
    ("keep", StencilOp::Keep),
    ("zero", StencilOp::Zero),
    ("replace", StencilOp::Replace),
    ("invert", StencilOp::Invert),
    ("increment", StencilOp::Increment),
    ("decrement", StencilOp::Decrement),
    ("increment_wrap", StencilOp::IncrementWrap),
    ("decrement_wrap", StencilOp::DecrementWrap),
];
const TOPOLOGIES: &[(&str, Topology)] = &[
    ("points", Topology::Points),
    ("lines", Topology::Lines),
    ("line_strip", Topology::LineStrip),
    ("triangles", Topology::Triangles),
    ("triangle_strip", Topology::TriangleStrip),
];
const CULLS: &[(&str, Cull)] = &[
    ("none", Cull::None),
    ("front", Cull::Front),
    ("back", Cull::Back),
];
#[rustfmt::skip]
const STENCIL_KEYS: &[&str] = &[
    "test", "reference", "pass", "fail", "depth_fail", "read_mask", "write_mask",
];

/// The state, and the stencil reference.
pub fn read(draw: &Table<'_>) -> Result<(Raster, u8)> {
    let mut raster: Raster = Raster::new()
        .topology(
            draw.choice("topology", TOPOLOGIES)?
                .unwrap_or(Topology::Triangles),
        )
        .cull(draw.choice("cull", CULLS)?.unwrap_or(Cull::None))
        .sample_mask(draw.read("sample_mask", Node::whole)?.unwrap_or(u32::MAX))
        .sample_shading(draw.flag("sample_shading")?);

    let test: Option<Compare> = draw.choice("depth_test", COMPARISONS)?;
    let write: bool = (draw.read("depth_write", Node::flag)?).unwrap_or(test.is_some());
    if test.is_some() || write {
        // Vulkan writes depth only while it tests it.
        raster = raster.depth(test.unwrap_or(Compare::Always), write);
    }

    let Some(table) = draw.read("stencil", |node| node.table(STENCIL_KEYS))? else {
        return Ok((raster, 0));
    };
    let op = |key: &str| -> Result<StencilOp> {
        Ok(table.choice(key, STENCIL_OPS)?.unwrap_or(StencilOp::Keep))
    };
    let mask = |key: &str| -> Result<u8> { Ok(table.read(key, Node::byte)?.unwrap_or(u8::MAX)) };
    let stencil: Stencil = Stencil::new(
        table
            .choice("test", COMPARISONS)?
            .unwrap_or(Compare::Always),
    )
    .on_pass(op("pass")?)
    .on_fail(op("fail")?)
    .on_depth_fail(op("depth_fail")?)
    .masks(mask("read_mask")?, mask("write_mask")?);
    let reference: u8 = table.read("reference", Node::byte)?.unwrap_or(0);
    Ok((raster.stencil(stencil, stencil), reference))
}
