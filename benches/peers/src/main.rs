//! Times Scumble beside raw ash, wgpu and blade, on the one driver that is in reach.
//! `scripts/bench` runs it, and docs/performance.md gives the method.

mod contenders;
#[path = "../../../tests/allocations/heap.rs"]
mod heap;
mod measure;
mod null;
mod scale;
mod table;
mod work;

use std::iter::once;

use anyhow::{Context, Result, bail};
use scumble::{Gpu, GpuDesc};

use contenders::{Entrant, Library, Scene, entrants};
use measure::{Column, Series, allocations, compare_pixels, draw_time, new_state_time, wall_time};
use table::{Table, figure};
use work::Work;

const WORKS: [(&str, Work); 4] = [
    ("blend", Work::Blends),
    ("program", Work::Programs),
    ("material", Work::Materials),
    ("pass", Work::Passes),
];

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["json"] => print_json(&Gpu::new(&GpuDesc::default())?),
        ["tables"] => print_tables(&Gpu::new(&GpuDesc::default())?, true),
        ["null"] => {
            let gpu: Gpu = null::open()?;
            print_tables(&gpu, false)?;
            print!("\n{}", scale::table(&gpu)?);
            Ok(())
        }
        ["profile", work, contender] => profile(work, contender),
        _ => bail!(
            "usage: scumble-peers json|tables|null|profile WORK CONTENDER; scripts/bench chooses the drivers"
        ),
    }
}

/// Records 100 frames of one work on the null driver, for a profiler to watch.
fn profile(work: &str, contender: &str) -> Result<()> {
    let (_, work) = *WORKS
        .iter()
        .find(|known| known.0 == work)
        .context("no such work")?;
    let mut entrants: Vec<Entrant> = entrants(&null::open()?, false)?;
    let named = entrants
        .iter_mut()
        .find(|entrant| entrant.name.contains(contender));
    let Entrant { contender, .. } = named.context("no such contender")?;
    (0..100).try_for_each(|_| contender.record(work).and_then(|()| contender.discard()))
}

/// Compares two libraries, each in its default way, or raw ash in its faster one.
fn ratio(above: Library, below: Library, entrants: &[Entrant], column: &Column) -> Option<f64> {
    let of = |library: Library| -> Option<&Series> {
        let rows = entrants.iter().zip(column);
        let mut ways =
            rows.filter_map(|(entrant, way)| (entrant.library == library).then_some(way));
        match library {
            Library::Ash => ways.reduce(|a, b| if a.median() <= b.median() { a } else { b }),
            _ => ways.next(),
        }
    };
    of(above)?.over(of(below)?)
}

fn print_json(gpu: &Gpu) -> Result<()> {
    use Library::{Ash, Scumble, Wgpu, WgpuWithCache};
    let mut entrants: Vec<Entrant> = entrants(gpu, true)?;
    compare_pixels(&mut entrants, Work::Blends)?;
    let draws: Column = draw_time(&mut entrants, Work::Blends)?;
    let states: Column = new_state_time(&mut entrants)?;
    let round = |value: f64| (value * 1000.0).round() / 1000.0;
    let compare = |above: Library, below: Library, column: &Column| {
        let found: Option<f64> = ratio(above, below, &entrants, column);
        found.map(round).context("a contender gave no figure")
    };
    let by_name = |column: &Column| -> serde_json::Map<String, serde_json::Value> {
        let rows = entrants.iter().zip(column);
        rows.filter_map(|(entrant, way)| Some((entrant.name.clone(), round(way.median()?).into())))
            .collect()
    };
    let report: serde_json::Value = serde_json::json!({
        "draw_time_over_raw": compare(Scumble, Ash, &draws)?,
        "draw_speedup_over_wgpu": compare(Wgpu, Scumble, &draws)?,
        "new_state_speedup_over_wgpu": compare(Wgpu, Scumble, &states)?,
        "allocations_per_frame": allocations(&Scene::new(gpu)?, Work::Blends)?,
        "new_state_speedup_over_wgpu_with_pipeline_cache": compare(WgpuWithCache, Scumble, &states)?,
        "device": gpu.info().name,
        "draw_ns": by_name(&draws),
        "new_state_ns": by_name(&states),
    });
    println!("{report:#}");
    Ok(())
}

/// A driver that draws nothing has no pixels to compare, and wgpu and blade refuse it.
fn print_tables(gpu: &Gpu, draws_pixels: bool) -> Result<()> {
    let mut entrants: Vec<Entrant> = entrants(gpu, draws_pixels)?;
    let mut columns: Vec<(&str, Column)> = Vec::new();
    for (name, work) in WORKS {
        if draws_pixels {
            compare_pixels(&mut entrants, work).with_context(|| format!("the {name} work"))?;
        }
        columns.push((name, draw_time(&mut entrants, work)?));
    }
    for (name, work, threads) in [
        ("blend ×1", Work::Blends, 1),
        ("blend ×2", Work::Blends, 2),
        ("material ×1", Work::Materials, 1),
        ("material ×2", Work::Materials, 2),
    ] {
        columns.push((name, wall_time(&mut entrants, work, threads)?));
    }
    columns.push(("new blend", new_state_time(&mut entrants)?));

    let mut table = Table::new(["ns a draw"]);
    table.extend_header(columns.iter().map(|&(name, _)| name.to_owned()));
    let mut row = |name: &str, value: &dyn Fn(&Column) -> Option<f64>| {
        let cells = columns.iter().map(|(_, column)| value(column).map(figure));
        table.push(once(name.to_owned()).chain(cells.map(Option::unwrap_or_default)));
    };
    for (index, entrant) in entrants.iter().enumerate() {
        row(&entrant.name, &|column| column[index].median());
    }
    let ratios = [
        ("**Scumble ÷ raw ash**", Library::Scumble, Library::Ash),
        ("**wgpu ÷ Scumble**", Library::Wgpu, Library::Scumble),
        (
            "**wgpu, PipelineCache ÷ Scumble**",
            Library::WgpuWithCache,
            Library::Scumble,
        ),
    ];
    for &(name, above, below) in &ratios[..if draws_pixels { ratios.len() } else { 1 }] {
        row(name, &|column| ratio(above, below, &entrants, column));
    }

    let scene: Scene = Scene::new(gpu)?;
    let most: u64 = WORKS.iter().try_fold(0, |most, &(_, work)| {
        allocations(&scene, work).map(|calls| calls.max(most))
    })?;
    println!(
        "{table}\nRust heap allocations in a steady frame of Scumble's, submit included: {most}."
    );
    Ok(())
}
