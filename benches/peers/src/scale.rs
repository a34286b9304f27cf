//! How lookup time and memory grow with the number of blends in use.

use anyhow::{Context, Result, ensure};
use cpu_time::ThreadTime;
use scumble::{Blend, Channels, Frame, Gpu, GpuDesc, Pass, PassDesc, Strategy};

use crate::contenders::{Scene, beside};
use crate::heap;
use crate::measure::median;
use crate::table::{Table, figure};
use crate::work::{Shading, distinct_blends};

const DRAWS: usize = 100_000;

pub fn table(gpu: &Gpu) -> Result<Table> {
    let mut table = Table::new(["blends in use"]);
    let strategies: [Strategy; 2] = [Strategy::Dynamic, Strategy::Monolithic];
    for strategy in strategies {
        table.extend_header([format!("{strategy}, ns a draw"), format!("{strategy}, KiB")]);
    }
    let masks: Vec<Channels> = (1..16).map(Channels::from_bits_truncate).collect();
    let blends: Vec<Blend> = distinct_blends(DRAWS, &masks);
    for count in [10, 1000, DRAWS] {
        let mut row: Vec<String> = vec![count.to_string()];
        for strategy in strategies {
            let desc: GpuDesc = GpuDesc::default()
                .strategy(strategy)
                .pipeline_capacity(DRAWS + 1);
            let scene: Scene = Scene::new(&beside(gpu, &desc)?)?;
            row.extend(measure(&scene, &blends[..count])?.map(figure));
        }
        table.push(row);
    }
    Ok(table)
}

/// Nanoseconds a draw, and the KiB of Rust heap that the shared cache and one frame's have gained.
fn measure(scene: &Scene, blends: &[Blend]) -> Result<[f64; 2]> {
    let mut order: Vec<Blend> = blends.iter().copied().cycle().take(DRAWS).collect();
    let frame = |order: &[Blend]| -> Result<f64> {
        let mut frame: Frame = scene.gpu.frame()?;
        let mut pass: Pass<'_> = frame.pass(&PassDesc::new("scale").color(&scene.target))?;
        pass.program(&scene.programs[Shading::Plain as usize]);
        let start: ThreadTime = ThreadTime::now();
        for &blend in order {
            pass.blend(blend);
            pass.push(&[0.0f32; 4])?;
            pass.draw(0..3, 0..1)?;
        }
        let time: f64 = start.elapsed().as_nanos() as f64 / DRAWS as f64;
        pass.end();
        scene.gpu.wait(frame.submit()?)?;
        Ok(time)
    };
    frame(&[])?;
    let before: isize = heap::bytes();
    frame(&order)?;
    let grown: f64 = (heap::bytes() - before) as f64 / 1024.0;
    // Otherwise memory would be read in the order in which it was allocated.
    fastrand::Rng::with_seed(4).shuffle(&mut order);
    let times: Vec<f64> = (0..21).map(|_| frame(&order)).collect::<Result<_>>()?;
    ensure!(
        scene.gpu.pipeline_stats().evicted == 0,
        "the cache did not hold every blend"
    );
    Ok([median(times).context("no frame was timed")?, grown])
}
