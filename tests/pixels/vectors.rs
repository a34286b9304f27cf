//! The blends that SDL and Qt drew, drawn again.

use crate::rows::{Row, qt_rows, sdl_rows};
use crate::*;

fn draw_rows(rig: &Rig, format: Format, rows: &[&Row]) -> Vec<Result<Vec<u8>>> {
    let narrow = |color: [f64; 4]| color.map(|channel| channel as f32);
    let case = |row: &&Row| {
        let draw = Draw {
            second: narrow(row.src1),
            constant: narrow(row.constant),
            ..Draw::new(narrow(row.src)).blend(row.blend)
        };
        (draw, row.dst_texel())
    };
    let cases: Vec<_> = rows.iter().map(case).collect();
    swatches(rig, texture(format), &cases)
}

/// Whether the second source can change the texel, by Vulkan's equations alone.
fn needs_second_source(row: &Row) -> bool {
    let parts = [
        (row.blend.color(), Channels::RGB),
        (row.blend.alpha(), Channels::A),
    ];
    let is_second = |factor: Factor| factor.vulkan_name().contains("SRC1");
    parts.into_iter().any(|(equation, channels)| {
        let is_clamped_to_zero = |minuend| minuend == Factor::Zero && row.format != RGBA16F;
        let has_weights = match equation.op {
            Op::Add => true,
            Op::Subtract => !is_clamped_to_zero(equation.src),
            Op::ReverseSubtract => !is_clamped_to_zero(equation.dst),
            Op::Min | Op::Max => false,
        };
        row.blend.is_enabled()
            && row.blend.write().intersects(channels)
            && has_weights
            && (is_second(equation.src) || is_second(equation.dst))
    })
}

fn judge(row: &Row, outcome: Result<Vec<u8>>) {
    if needs_second_source(row) && !driver_has(Feature::DualSourceBlend) {
        let kind = ErrorKind::MissingFeature(Feature::DualSourceBlend);
        assert!(outcome.is_err(), "{} was drawn", row.place);
        return assert_refused(outcome, kind, &["dualSrcBlend"]);
    }
    let texel = outcome.unwrap_or_else(|error| panic!("{}: {error}", row.place));
    row.assert_matches(&texel, if driver() == Driver::Lavapipe { 1 } else { 2 });
}

/// Checks every row of one format, and returns how many there are.
fn match_all(rows: &[Row], format: Format) -> usize {
    let rows: Vec<_> = rows.iter().filter(|row| row.format == format).collect();
    let outcomes = draw_rows(&Rig::new(), format, &rows);
    (rows.iter().zip(outcomes)).for_each(|(row, outcome)| judge(row, outcome));
    rows.len()
}

#[test]
fn every_row_that_sdl_drew_is_matched() {
    assert_eq!(match_all(&sdl_rows(), RGBA8), 1263);
}

#[test]
fn every_row_that_qt_drew_is_matched() {
    let rows = qt_rows();
    let counts = [RGBA8, SRGBA8, RGBA16F].map(|format| match_all(&rows, format));
    assert_eq!(counts.iter().sum::<usize>(), 1546);
    let dual = rows.iter().filter(|row| row.blend.uses_dual_source());
    let (needed, idle): (Vec<_>, Vec<_>) = dual.partition(|row| needs_second_source(row));
    assert!(!needed.is_empty() && !idle.is_empty());
}

#[test]
fn every_strategy_gives_the_same_bytes() {
    let mut all = [sdl_rows(), qt_rows()].concat();
    fastrand::Rng::with_seed(3).shuffle(&mut all);
    let rigs: Vec<_> = each_strategy().collect();
    for format in [RGBA8, SRGBA8, RGBA16F] {
        let rows: Vec<_> = (all.iter().filter(|row| row.format == format).take(16)).collect();
        let mut first = None;
        for rig in &rigs {
            let outcomes = draw_rows(rig, format, &rows);
            let texels: Vec<_> = outcomes.iter().map(|o| o.as_ref().ok().cloned()).collect();
            assert_eq!(*first.get_or_insert(texels.clone()), texels);
            (rows.iter().zip(outcomes)).for_each(|(row, outcome)| judge(row, outcome));
        }
    }
}
