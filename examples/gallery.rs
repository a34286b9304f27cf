//! Every preset and every advanced mode: a colour wheel, blended over a moving sunset.

mod common;

use common::{easel::Easel, program};
use scumble::window::{self, WindowDesc};
use scumble::{Advanced, Attachment, Blend, Encoding, Factor, Format, Frame, Gpu, GpuDesc, Image};
use scumble::{ImageDesc, Pass, PassDesc, Program, Result, SurfaceDesc};

const GRID: [u32; 2] = [9, 5];
/// A cell at the window's first size: a tile, and a label beneath it.
const CELL: u32 = 144;
const TILE: u32 = 116;
// Image editors blend colours as they are stored, so the modes look familiar without sRGB.
const FORMAT: Format = Format::R8G8B8A8_UNORM;

/// What `gallery_paint.frag` can paint.
const SUNSET: u32 = 0;
const WHEEL: u32 = 1;
const STRAIGHT_WHEEL: u32 = 2;
const CHEQUERS: u32 = 3;

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let painter: Program = program!(gpu, "viewport.vert", "gallery_paint.frag")?;
    let mut easel: Easel = Easel::new(&gpu)?;

    let presets = Blend::PRESETS
        .iter()
        .map(|&(name, blend)| (name.to_owned(), blend));
    let advanced = Advanced::ALL
        .iter()
        .map(|&mode| (format!("advanced {mode}"), Blend::advanced(mode)));
    let blends: Vec<(String, Blend)> = presets.chain(advanced).collect();
    let layers = |count: u32| gpu.image(&ImageDesc::new(FORMAT, [TILE; 2]).layers(count));
    let (subjects, tiles): (Image, Image) = (layers(4)?, layers(blends.len() as u32)?);

    let linear: SurfaceDesc = SurfaceDesc::default().encoding(Encoding::Linear);
    let desc = WindowDesc::new("gallery").size(GRID.map(|cells| cells * CELL));
    window::run(&gpu, &desc.surface(linear), |frame, tick| {
        for subject in [SUNSET, WHEEL, STRAIGHT_WHEEL, CHEQUERS] {
            let mut pass: Pass =
                frame.pass(&PassDesc::new("paint").color(subjects.layer(subject)))?;
            pass.program(&painter);
            pass.uniform("Clock", &tick.time().as_secs_f32())?;
            pass.push(&subject)?;
            pass.draw(0..3, 0..1)?;
        }
        for (&(_, blend), index) in blends.iter().zip(0..) {
            blend_tile(&gpu, frame, &easel, &subjects, (&tiles, index), blend)?;
        }

        let wall: Attachment = Attachment::new(tick.image()).clear([0.07, 0.07, 0.09, 1.0]);
        let mut pass: Pass = frame.pass(&PassDesc::new("sheet").color(wall))?;
        let cell: [f32; 2] = [0, 1].map(|axis| pass.size()[axis] as f32 / GRID[axis] as f32);
        let zoom: f32 = cell[0].min(cell[1]) / CELL as f32;
        let side: f32 = TILE as f32 * zoom;
        for ((name, _), index) in blends.iter().zip(0u32..) {
            let middle: f32 = ((index % GRID[0]) as f32 + 0.5) * cell[0];
            let top: f32 = (index / GRID[0]) as f32 * cell[1] + 8.0 * zoom;
            let rect: [f32; 4] = [middle - side / 2.0, top, side, side];
            easel.picture(&mut pass, subjects.layer(CHEQUERS), rect, Blend::OFF)?;
            easel.picture(&mut pass, tiles.layer(index), rect, Blend::PREMULTIPLIED)?;
            let below: [f32; 2] = [middle, top + side + 5.0 * zoom];
            easel.label(&mut pass, name, below, zoom.floor().max(1.0))?;
        }
        Ok(())
    })
}

fn blend_tile(
    gpu: &Gpu,
    frame: &mut Frame,
    easel: &Easel,
    subjects: &Image,
    (tiles, index): (&Image, u32),
    blend: Blend,
) -> Result<()> {
    let whole: [f32; 4] = [0.0, 0.0, TILE as f32, TILE as f32];
    let mut pass: Pass = frame.pass(&PassDesc::new("tile").color(tiles.layer(index)))?;
    easel.picture(&mut pass, subjects.layer(SUNSET), whole, Blend::OFF)?;
    match blend.advanced_mode() {
        // Many devices cannot draw with these modes, but every one can composite.
        Some(mode) if gpu.supports(blend, FORMAT).is_err() => {
            pass.end();
            frame.composite(subjects.layer(WHEEL), tiles.layer(index), mode)
        }
        None if blend.color().src == Factor::SrcAlpha => {
            easel.picture(&mut pass, subjects.layer(STRAIGHT_WHEEL), whole, blend)
        }
        _ => easel.picture(&mut pass, subjects.layer(WHEEL), whole, blend),
    }
}
