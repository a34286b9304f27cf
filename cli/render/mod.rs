//! `scumble render`: draw a pass file, check its probes and save its pictures.

mod destination;

use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use scumble::{Gpu, PipelineStats, Progress};
use serde_json::{Value, json};

use crate::device::DeviceArgs;
use crate::failure::{Result, Status};
use crate::output;
use crate::passfile::{PassFile, Probe, Save};
use crate::picture::{FileKind, Picture};
use crate::scene::{Converted, Reading, Scene, listed};

const EXAMPLES: &str = "\
Examples:
  scumble render showcase.toml --out pictures
  scumble render stereo.toml --validate --json
  scumble render stereo.toml --device llvmpipe --cache .pipelines";

/// Each miss that is printed costs a scan of the file for its line.
const MISSES_SHOWN: usize = 100;

/// Draw a pass file without a window, check its probes and save its pictures
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The pass file
    #[arg(value_name = "FILE.toml", value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The folder to save pictures in
    #[arg(long, value_name = "DIR", default_value = ".", value_hint = clap::ValueHint::DirPath)]
    out: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    device: DeviceArgs,
}

struct Outcome {
    device: String,
    strategy: String,
    readings: Vec<Reading>,
    saved: Vec<PathBuf>,
    pipelines: PipelineStats,
}

pub fn run(args: &Args) -> Result<Status> {
    let file: PassFile = PassFile::load(&args.file)?;
    let (outcome, validation) = args.device.with_gpu(|gpu| render(gpu, file, args))?;
    let missed: usize = outcome
        .readings
        .iter()
        .filter(|it| it.miss.is_some())
        .count();
    if args.json {
        output::json(&outcome.to_json(&validation));
    } else {
        outcome.print(missed);
    }
    Ok(Status::of_checks(missed == 0 && validation.is_empty()))
}

fn render(gpu: &Gpu, file: PassFile, args: &Args) -> Result<Outcome> {
    let scene: Scene = Scene::new(gpu, file, args.device.picture_budget(), &mut Vec::new())?;
    await_prewarming(gpu)?;
    scene.draw()?;

    let probes: &[Probe] = &scene.file.probes;
    let readings: Vec<Reading> =
        (probes.iter().map(|it| scene.probe(it))).collect::<Result<_>>()?;
    let misses =
        (probes.iter().zip(&readings)).filter_map(|(it, found)| Some((it, found.miss.as_ref()?)));
    for (probe, miss) in misses.take(MISSES_SHOWN) {
        output::error(scene.file.remark(probe.part.place, miss));
    }
    let saved: Vec<PathBuf> = save_all(&scene, &args.out)?;
    if probes.is_empty() && saved.is_empty() {
        output::warning("nothing that was drawn was kept; add a [[probe]] or a [[save]]");
    }
    if let Err(error) = gpu.save_cache() {
        output::warning(error);
    }
    Ok(Outcome {
        device: gpu.info().name.clone(),
        strategy: gpu.strategy().to_string(),
        readings,
        saved,
        pipelines: gpu.pipeline_stats(),
    })
}

/// Waits for the pipelines that `--cache` remembers. The bar shows on a terminal only.
fn await_prewarming(gpu: &Gpu) -> Result<()> {
    let style = ProgressStyle::with_template("prewarming {bar:30} {pos}/{len} pipelines");
    let bar = ProgressBar::no_length().with_style(style.unwrap_or(ProgressStyle::default_bar()));
    loop {
        let progress: Progress = gpu.prewarm_progress(Duration::from_millis(50))?;
        if progress.is_done() {
            bar.finish_and_clear();
            return Ok(());
        }
        bar.set_length(progress.total);
        bar.set_position(progress.done);
    }
}

fn save_all(scene: &Scene, out: &Path) -> Result<Vec<PathBuf>> {
    let saves: &[Save] = &scene.file.saves;
    // A mistake in any save is found before the first is written.
    for save in saves {
        scene.stored(save.part, [0, 0])?;
    }
    let prepare = |save: &Save| {
        destination::prepare(out, &save.file).map_err(|it| scene.file.locate(save.part.place, it))
    };
    let paths: Vec<PathBuf> = saves.iter().map(prepare).collect::<Result<_>>()?;
    for (save, path) in saves.iter().zip(&paths) {
        let picture: Converted<Picture> = scene.picture(save.part, FileKind::of(path)?)?;
        picture.value.write(path)?;
        if picture.clamped {
            let warning: String = format!("{path:?} cannot hold every value, and has the nearest");
            output::warning(scene.file.remark(save.part.place, &warning));
        }
    }
    Ok(paths)
}

impl Outcome {
    fn print(&self, missed: usize) {
        output::line(format_args!("drawn on {}", self.device));
        for (reading, number) in self.readings.iter().zip(1u32..) {
            let verdict: &str = if reading.miss.is_some() {
                " missed"
            } else {
                ""
            };
            output::line(format_args!(
                "probe {number}: {}{verdict}",
                listed(&reading.value)
            ));
        }
        if missed > 0 {
            output::line(format_args!(
                "{missed} of {} probes missed",
                self.readings.len()
            ));
        }
        for path in &self.saved {
            output::line(format_args!("saved {}", path.display()));
        }
    }

    fn to_json(&self, validation: &[String]) -> Value {
        let probe = |reading: &Reading| {
            let value: Vec<Value> = reading.value.iter().copied().map(json_number).collect();
            json!({ "value": value, "ok": reading.miss.is_none() })
        };
        let saved = self.saved.iter().map(|path| path.to_string_lossy());
        json!({
            "device": self.device,
            "strategy": self.strategy,
            "probes": self.readings.iter().map(probe).collect::<Value>(),
            "saved": saved.collect::<Value>(),
            "pipelines": {
                "created": self.pipelines.created,
                "created_in_draw": self.pipelines.created_in_draw,
            },
            "warnings": output::warnings(),
            "validation": validation,
        })
    }
}

/// JSON has no infinity and no NaN, so those are text.
fn json_number(number: f64) -> Value {
    match number {
        _ if !number.is_finite() => number.to_string().to_lowercase().into(),
        _ if number as i64 as f64 == number => (number as i64).into(),
        _ => number.into(),
    }
}
