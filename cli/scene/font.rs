//! The font of `text` draws.

use std::sync::LazyLock;

/// Printable ASCII, drawn 16 glyphs to a band.
const SHEET: &str = include_str!("font.txt");
const GLYPHS_PER_BAND: usize = 16;
const COLUMNS: usize = 5;
pub const ROWS: usize = 9;
/// From the top of one line to the top of the next, in dots.
const LINE_PITCH: u32 = 11;

#[derive(Clone, Copy)]
pub struct Glyph {
    /// Bit `row * 5 + column` is set where there is a dot.
    pub dots: u64,
    pub width: u32,
}

static GLYPHS: LazyLock<Vec<Glyph>> = LazyLock::new(|| {
    let lines: Vec<&str> = SHEET.lines().collect();
    let glyph = |index: usize| {
        let top: usize = index / GLYPHS_PER_BAND * (ROWS + 1);
        let left: usize = index % GLYPHS_PER_BAND * (COLUMNS + 1);
        let mut glyph = Glyph { dots: 0, width: 0 };
        for (row, line) in lines[top..top + ROWS].iter().enumerate() {
            let cells = line.bytes().skip(left).take_while(|&cell| cell != b' ');
            for (column, cell) in cells.enumerate() {
                glyph.dots |= u64::from(cell == b'#') << (row * COLUMNS + column);
                glyph.width = column as u32 + 1;
            }
        }
        glyph
    };
    (0..=usize::from(b'~' - b' ')).map(glyph).collect()
});

/// Each glyph that leaves a mark, with its top left corner in dots from that of the text.
pub fn lay_out(text: &str) -> impl Iterator<Item = ([u32; 2], Glyph)> {
    text.lines().zip(0u32..).flat_map(|(line, row)| {
        let index = |byte: u8| usize::from(byte.wrapping_sub(b' '));
        let glyphs = line.bytes().filter_map(move |byte| GLYPHS.get(index(byte)));
        let placed = glyphs.scan(0, move |pen: &mut u32, &glyph| {
            let corner: [u32; 2] = [*pen, row * LINE_PITCH];
            *pen += glyph.width + 1;
            Some((corner, glyph))
        });
        placed.filter(|(_, glyph)| glyph.dots != 0)
    })
}
