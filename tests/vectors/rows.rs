//! The rows of `sdl3.tsv` and `qrhi.tsv`, in one form. Test binaries include this file by `#[path]`.

// Each binary uses its own part.
#![allow(dead_code)]

use std::collections::HashMap;

use scumble::dialect::sdl::BlendMode;
use scumble::{Blend, Channels, Equation, Format, FormatInfo};

/// One blend that SDL or Qt drew.
#[derive(Clone, Debug)]
pub struct Row {
    /// File and line, for messages.
    pub place: String,
    pub format: Format,
    pub blend: Blend,
    pub constant: [f64; 4],
    pub src: [f64; 4],
    pub src1: [f64; 4],
    /// The texel before the draw, as a shader would read it.
    pub dst: [f64; 4],
    /// The texel after the draw, as `FormatInfo::stored` gives it.
    pub out: [f64; 4],
}

impl Row {
    pub fn info(&self) -> FormatInfo {
        FormatInfo::of(self.format).unwrap()
    }

    /// The bytes of the texel before the draw.
    pub fn dst_texel(&self) -> Vec<u8> {
        self.texel(self.dst)
    }

    pub fn texel(&self, color: [f64; 4]) -> Vec<u8> {
        let mut texel = vec![0; self.info().bytes() as usize];
        self.info().encode(color, &mut texel).unwrap();
        texel
    }

    /// Panics unless the texel is within `steps` of the row's result, or 0.01 for floats.
    pub fn assert_matches(&self, texel: &[u8], steps: u32) {
        let is_float = self.format == Format::R16G16B16A16_SFLOAT;
        let tolerance = if is_float { 0.01 } else { f64::from(steps) };
        let stored = self.info().stored(texel).unwrap();
        let is_close = (0..4).all(|c| (stored[c] - self.out[c]).abs() <= tolerance);
        assert!(is_close, "got {stored:?} for {self:?}");
    }
}

/// The cells of one line, by column name.
pub struct Cells {
    place: String,
    cells: HashMap<&'static str, &'static str>,
}

impl Cells {
    pub fn text(&self, column: &str) -> &'static str {
        self.cells[column]
    }

    pub fn sdl_mode(&self) -> u32 {
        u32::from_str_radix(&self.text("mode_u32")[2..], 16).unwrap()
    }

    fn color(&self, column: &str) -> [f64; 4] {
        let numbers = self
            .text(column)
            .split(',')
            .map(|number| number.parse().unwrap());
        numbers.collect::<Vec<_>>().try_into().unwrap()
    }

    fn equation(&self, columns: [&str; 3]) -> Equation {
        let [src, dst, op] = columns.map(|column| self.text(column));
        Equation::new(
            src.parse().unwrap(),
            dst.parse().unwrap(),
            op.parse().unwrap(),
        )
    }
}

fn table(name: &str, text: &'static str, rows: usize) -> Vec<Cells> {
    let header: Vec<_> = text.lines().next().unwrap().split('\t').collect();
    let cells = |(line, number): (&'static str, usize)| Cells {
        place: format!("{name}:{number}"),
        cells: header.iter().copied().zip(line.split('\t')).collect(),
    };
    let table: Vec<_> = text.lines().zip(1..).skip(1).map(cells).collect();
    assert_eq!(table.len(), rows, "rows of {name}");
    table
}

pub fn sdl_cells() -> Vec<Cells> {
    table("sdl3.tsv", include_str!("sdl3.tsv"), 1263)
}

pub fn qt_cells() -> Vec<Cells> {
    table("qrhi.tsv", include_str!("qrhi.tsv"), 1546)
}

/// Every row of `sdl3.tsv`.
pub fn sdl_rows() -> Vec<Row> {
    let row = |cells: Cells| Row {
        format: Format::R8G8B8A8_UNORM,
        blend: BlendMode(cells.sdl_mode())
            .import()
            .unwrap()
            .state
            .targets()[0],
        constant: [0.0; 4],
        src: cells.color("src").map(|byte| byte / 255.0),
        src1: [0.0; 4],
        dst: cells.color("dst").map(|byte| byte / 255.0),
        out: cells.color("out"),
        place: cells.place,
    };
    sdl_cells().into_iter().map(row).collect()
}

/// Every row of `qrhi.tsv`.
pub fn qt_rows() -> Vec<Row> {
    qt_cells().into_iter().map(qt_row).collect()
}

fn qt_row(cells: Cells) -> Row {
    let mut dst = cells.color("dst");
    let format = match cells.text("target") {
        "rgba8" => Format::R8G8B8A8_UNORM,
        "srgba8" => Format::R8G8B8A8_SRGB,
        "rgba16f" => Format::R16G16B16A16_SFLOAT,
        other => panic!("{}: unknown target {other}", cells.place),
    };
    if format != Format::R16G16B16A16_SFLOAT {
        let bytes = dst.map(|value| (value * 255.0).round() as u8);
        dst = FormatInfo::of(format).unwrap().decode(&bytes).unwrap();
    }
    let color = cells.equation(["src_color", "dst_color", "op_color"]);
    let alpha = cells.equation(["src_alpha", "dst_alpha", "op_alpha"]);
    let write = Channels::from_bits(cells.text("color_write").parse().unwrap()).unwrap();
    Row {
        format,
        blend: Blend::separate(color, alpha)
            .with_write(write)
            .with_enabled(cells.text("enable") == "1"),
        constant: cells.color("constant"),
        src: cells.color("src"),
        src1: cells.color("src1"),
        dst,
        out: cells.color("out"),
        place: cells.place,
    }
}
