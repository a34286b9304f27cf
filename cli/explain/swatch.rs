//! The picture of `--png`: source, destination and result, each over a checkerboard.

use scumble::{Blend, Factor, Format, FormatInfo, Numeric};

use super::{Color, Subject};
use crate::failure::{Failure, Result};
use crate::picture::Picture;

const BAND: u32 = 32;
const BANDS: usize = 6;
const PANEL: u32 = BAND * BANDS as u32;
const GAP: u32 = 8;
const CELL: u32 = PANEL + GAP;
const CHECKER: u32 = 8;
const BACKGROUND: Color = [0.12, 0.12, 0.12, 1.0];

/// The source, with straight alpha, from the left. Each column crosses each row.
const COLUMNS: [Color; BANDS] = [
    [0.0, 0.0, 0.0, 1.0],
    [1.0, 1.0, 1.0, 1.0],
    [0.9, 0.25, 0.15, 1.0],
    [0.9, 0.25, 0.15, 0.5],
    [0.2, 0.8, 0.35, 0.5],
    [0.0, 0.0, 0.0, 0.0],
];

/// The destination, premultiplied, from the top.
const ROWS: [Color; BANDS] = [
    [0.0, 0.0, 0.0, 1.0],
    [0.5, 0.5, 0.5, 1.0],
    [1.0, 1.0, 1.0, 1.0],
    [0.1, 0.45, 0.9, 1.0],
    [0.45, 0.3, 0.05, 0.5],
    [0.0, 0.0, 0.0, 0.0],
];

/// Draws the two `colors`, or without them a pattern, a row for each attachment.
pub fn draw(subject: &Subject, colors: Option<(Color, Color)>) -> Result<Picture> {
    let shown: Format = match subject.info.numeric() {
        Numeric::Unorm | Numeric::Snorm => Format::R8G8B8A8_UNORM,
        Numeric::Srgb | Numeric::Float => Format::R8G8B8A8_SRGB,
        _ => Format::UNDEFINED,
    };
    let shown: FormatInfo = FormatInfo::of(shown).ok_or_else(|| {
        Failure::invalid(format!(
            "--png draws colours, but {} holds integers; give a normalized or float --format",
            subject.info
        ))
    })?;
    let blends: Vec<Blend> = subject.blends();
    let [width, height]: [u32; 2] = [3 * CELL + GAP, blends.len() as u32 * CELL + GAP];
    let mut bytes: Vec<u8> = BACKGROUND
        .map(|value| (value * 255.0) as u8)
        .repeat((width * height) as usize);
    for (slot, blend) in blends.into_iter().enumerate() {
        // A blend that weighs its source by alpha expects it straight.
        let is_straight: bool = blend.is_enabled() && blend.color().src == Factor::SrcAlpha;
        for (x, y) in (0..PANEL).flat_map(|y| (0..PANEL).map(move |x| (x, y))) {
            let column: Color = COLUMNS[(x / BAND) as usize];
            let column: Color = if is_straight {
                column
            } else {
                premultiply(column)
            };
            let (src, dst): (Color, Color) = colors.unwrap_or((column, ROWS[(y / BAND) as usize]));
            let held =
                |[r, g, b, a]: Color| [r, g, b, if subject.target.is_opaque() { 1.0 } else { a }];
            let result: Color = subject.evaluate(slot, src, dst)?;
            let panels: [Color; 3] = [
                if is_straight { premultiply(src) } else { src },
                held(dst),
                held(result),
            ];
            for (color, panel) in panels.into_iter().zip(0u32..) {
                let index: u32 = (slot as u32 * CELL + GAP + y) * width + panel * CELL + GAP + x;
                shown.encode(over_checker(color, x, y), &mut bytes[index as usize * 4..])?;
            }
        }
    }
    Ok(Picture::rgba8([width, height], bytes))
}

fn premultiply([r, g, b, a]: Color) -> Color {
    [r * a, g * a, b * a, a]
}

fn over_checker([r, g, b, a]: Color, x: u32, y: u32) -> Color {
    let grey: f64 = if (x / CHECKER + y / CHECKER).is_multiple_of(2) {
        0.3
    } else {
        0.42
    };
    let behind: f64 = grey * (1.0 - a.clamp(0.0, 1.0));
    [r + behind, g + behind, b + behind, 1.0]
}
