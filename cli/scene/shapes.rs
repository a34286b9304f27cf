//! The vertices of rects, triangles, circles and text.

use std::ops::Range;

use scumble::{Error, ErrorKind, Result};

use super::font;
use crate::passfile::Shape;

/// The inputs of `shaders/command/shape.glsl`: x, y and z in clip space, then u and v.
pub type Vertex = [f32; 5];

/// Two triangles, anticlockwise in the picture.
const QUAD: [[f32; 2]; 6] = [
    [0.0, 0.0],
    [0.0, 1.0],
    [1.0, 0.0],
    [1.0, 0.0],
    [0.0, 1.0],
    [1.0, 1.0],
];
pub const QUAD_VERTICES: u32 = QUAD.len() as u32;
const MAX_QUADS: usize = 1_000_000;

/// Appends a shape for a target of this size. Text takes one quad for each glyph.
pub fn append(
    vertices: &mut Vec<Vertex>,
    shape: &Shape,
    z: f32,
    size: [u32; 2],
) -> Result<Range<u32>> {
    let start: usize = vertices.len();
    let [width, height]: [f32; 2] = size.map(|side| side as f32);
    let vertex = |[x, y]: [f32; 2], [u, v]: [f32; 2]| -> Vertex {
        [x / width * 2.0 - 1.0, y / height * 2.0 - 1.0, z, u, v]
    };
    let rect = |[x, y, wide, high]: [f32; 4]| {
        QUAD.map(|[u, v]| vertex([x + u * wide, y + v * high], [u, v]))
    };
    // Here `uv` counts dots from the centre of the first, and a pixel's margin holds the soft edge.
    let dots = |[x, y]: [f32; 2], counts: [u32; 2], scale: f32| {
        let margin: f32 = 0.5 + 1.0 / scale;
        QUAD.map(|corner| {
            let span = |axis: usize| (counts[axis] - 1) as f32 + 2.0 * margin;
            let [u, v]: [f32; 2] = [0, 1].map(|axis| corner[axis] * span(axis) - margin);
            vertex([x + u * scale, y + v * scale], [u, v])
        })
    };
    match *shape {
        Shape::Whole => vertices.extend(rect([0.0, 0.0, width, height])),
        Shape::Rect(area) => vertices.extend(rect(area)),
        Shape::Triangle(corners) => {
            vertices.extend(corners.map(|[x, y]| vertex([x, y], [x / width, y / height])));
        }
        Shape::Circle([x, y, radius]) => vertices.extend(dots([x, y], [1, 1], 2.0 * radius)),
        Shape::Text {
            ref text,
            at,
            scale,
        } => {
            for (corner, glyph) in font::lay_out(text) {
                let first: [f32; 2] = [0, 1].map(|i| at[i] + (corner[i] as f32 + 0.5) * scale);
                vertices.extend(dots(first, [glyph.width, font::ROWS as u32], scale));
            }
        }
    }
    if vertices.len() > MAX_QUADS * QUAD.len() {
        let message: String =
            format!("a pass file may draw {MAX_QUADS} shapes and letters at most; split it");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(start as u32..vertices.len() as u32)
}
