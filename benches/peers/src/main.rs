//! Times Scumble beside raw ash, wgpu and blade, on the one driver that is in reach.
//! `scripts/bench` runs it, and docs/performance.md gives the method.

mod contenders;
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
use measure::{Column, allocations, compare_pixels, draw_time, new_state_time, wall_time};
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

/// The figure of the library's default way, or for raw ash that of its faster one.
fn of(library: Library, entrants: &[Entrant], column: &Column) -> Option<f64> {
    let rows = entrants.iter().zip(column);
    let mut figures =
        rows.filter_map(|(entrant, figure)| figure.filter(|_| entrant.library == library));
    match library {
        Library::Ash => figures.reduce(f64::min),
        _ => figures.next(),
    }
}

fn print_json(gpu: &Gpu) -> Result<()> {
    let mut entrants: Vec<Entrant> = entrants(gpu, true)?;
    compare_pixels(&mut entrants, Work::Blends)?;
    let draws: Column = draw_time(&mut entrants, Work::Blends)?;
    let states: Column = new_state_time(&mut entrants)?;
    let get = |library: Library, column: &Column| {
        of(library, &entrants, column).context("a contender gave no figure")
    };
    let round = |value: f64| (value * 1000.0).round() / 1000.0;
    let by_name = |column: &Column| -> serde_json::Map<String, serde_json::Value> {
        let rows = entrants.iter().zip(column);
        rows.filter_map(|(entrant, &figure)| Some((entrant.name.clone(), round(figure?).into())))
            .collect()
    };
    let (draw, state): (f64, f64) = (
        get(Library::Scumble, &draws)?,
        get(Library::Scumble, &states)?,
    );
    let report: serde_json::Value = serde_json::json!({
        "draw_time_over_raw": round(draw / get(Library::Ash, &draws)?),
        "draw_speedup_over_wgpu": round(get(Library::Wgpu, &draws)? / draw),
        "new_state_speedup_over_wgpu": round(get(Library::Wgpu, &states)? / state),
        "allocations_per_frame": allocations(&Scene::new(gpu)?, Work::Blends)?,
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
        row(&entrant.name, &|column| column[index]);
    }
    let ratio = |above: Library, below: Library, column: &Column| {
        Some(of(above, &entrants, column)? / of(below, &entrants, column)?)
    };
    row("**Scumble ÷ raw ash**", &|column| {
        ratio(Library::Scumble, Library::Ash, column)
    });
    if draws_pixels {
        row("**wgpu ÷ Scumble**", &|column| {
            ratio(Library::Wgpu, Library::Scumble, column)
        });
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
