//! `scumble view`: a pass file in a window, drawn again whenever it or what it reads changes.

mod cursor;
mod screen;
mod watch;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use scumble::window::{self, Key, Tick, WindowDesc};
use scumble::{Encoding, ErrorKind, Frame, Gpu, SurfaceDesc};

use crate::device::DeviceArgs;
use crate::failure::{Failure, Result, Status};
use crate::output;
use crate::passfile::{Part, PassFile};
use crate::picture::FileKind;
use crate::scene::Scene;
use screen::Screen;
use watch::Watch;

const KEYS: &str = "\
Keys:
  Left, Right         the previous or next image
  Down, Up            the previous or next layer, face or slice
  Page Up, Page Down  the previous or next mip level
  S                   save what is shown as a PNG, at its own size
  Q, Escape           quit

Examples:
  scumble view showcase.toml
  scumble view stereo.toml --validate --out screenshots";

/// Show a pass file in a window, and draw it again when it, a shader or a picture changes
#[derive(clap::Args)]
#[command(after_help = KEYS)]
pub struct Args {
    /// The pass file
    #[arg(value_name = "FILE.toml", value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The folder to save screenshots in
    #[arg(long, value_name = "DIR", default_value = ".", value_hint = clap::ValueHint::DirPath)]
    out: PathBuf,
    #[command(flatten)]
    device: DeviceArgs,
}

struct Viewer<'a> {
    gpu: &'a Gpu,
    args: &'a Args,
    screen: Screen,
    watch: Watch,
    /// The last scene that drew, and the part of it that is shown.
    shown: Option<(Scene, Part)>,
    /// Of the last load.
    status: Status,
    /// The window's, as last set.
    title: String,
}

pub fn run(args: &Args) -> Result<Status> {
    // A file that is broken can be mended while the window is open, but this is a mistyped name.
    fs::metadata(&args.file).map_err(|error| Failure::io("read", &args.file, &error))?;
    let (status, validation) = args.device.with_gpu(|gpu| {
        let mut viewer = Viewer {
            gpu,
            args,
            screen: Screen::new(gpu)?,
            watch: Watch::new()?,
            shown: None,
            status: Status::Done,
            title: String::new(),
        };
        viewer.reload();
        // A PNG's bytes go to the display as they are.
        let surface: SurfaceDesc = SurfaceDesc::default().encoding(Encoding::Linear);
        let desc: WindowDesc = WindowDesc::new("scumble").size(viewer.screen.window_size());
        window::run(gpu, &desc.surface(surface), |frame, tick| {
            viewer.tick(frame, tick)
        })?;
        if let Err(error) = gpu.save_cache() {
            output::warning(error);
        }
        Ok(viewer.status)
    })?;
    Ok(match status {
        Status::Done => Status::of_checks(validation.is_empty()),
        other => other,
    })
}

impl Viewer<'_> {
    fn tick(&mut self, frame: &mut Frame, tick: &Tick<'_>) -> Result<()> {
        if self.watch.take_change(tick.pause()) {
            self.reload();
        }
        for &key in tick.keys() {
            match key {
                Key::Escape | Key::Char('q' | 'Q') => tick.close(),
                Key::Char('s' | 'S') => self.save().unwrap_or_else(output::error),
                key => self.step(key).unwrap_or_else(output::error),
            }
        }
        let title: String = self.describe();
        if title != self.title {
            tick.set_title(&title);
            self.title = title;
        }
        self.screen.draw(frame, tick.image())
    }

    /// A failure is printed, and leaves the last good picture.
    fn reload(&mut self) {
        let started: SystemTime = SystemTime::now();
        let mut sources: Vec<PathBuf> = vec![self.args.file.clone()];
        let mut loaded: Result<Status> = self.load(&mut sources);
        // The budget is for one scene. The screen keeps its own copy of the picture.
        if matches!(&loaded, Err(it) if it.kind() == ErrorKind::OverBudget)
            && self.shown.take().is_some()
        {
            loaded = self.load(&mut sources);
        }
        self.watch.follow(&sources, started);
        self.status = loaded.unwrap_or_else(|failure| {
            output::error(&failure);
            failure.status()
        });
    }

    fn load(&mut self, sources: &mut Vec<PathBuf>) -> Result<Status> {
        let file: PassFile = PassFile::load(&self.args.file)?;
        let before = self.shown.as_ref().map(|(old, part)| (&old.file, *part));
        let part: Part = cursor::start(&file, before)?;
        let scene: Scene = Scene::new(self.gpu, file, self.args.device.picture_budget(), sources)?;
        scene.draw()?;
        let mut status: Status = Status::Done;
        for probe in &scene.file.probes {
            if let Some(miss) = scene.probe(probe)?.miss {
                output::error(scene.file.remark(probe.part.place, &miss));
                status = Status::Missed;
            }
        }
        self.screen
            .show(scene.picture(part, FileKind::Png)?.value)?;
        self.shown = Some((scene, part));
        output::line(format_args!("drew {}", self.args.file.display()));
        Ok(status)
    }

    fn step(&mut self, key: Key) -> Result<()> {
        if let Some((scene, part)) = &mut self.shown
            && let Some(next) = cursor::step(&scene.file, *part, key)
        {
            self.screen
                .show(scene.picture(next, FileKind::Png)?.value)?;
            *part = next;
        }
        Ok(())
    }

    /// Under the first free name of `STEM-1.png`, `STEM-2.png` and so on.
    fn save(&self) -> Result<()> {
        let Some((scene, part)) = &self.shown else {
            return Err(Failure::invalid(
                "there is no picture to save; mend the file first",
            ));
        };
        let out: &Path = &self.args.out;
        fs::create_dir_all(out).map_err(|error| Failure::io("make a folder of", out, &error))?;
        let stem = self
            .args
            .file
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let mut paths = (1u64..).map(|number| out.join(format!("{stem}-{number}.png")));
        let path: PathBuf =
            (paths.find(|path| path.symlink_metadata().is_err())).unwrap_or_default();
        scene.picture(*part, FileKind::Png)?.value.write(&path)?;
        output::line(format_args!("saved {}", path.display()));
        Ok(())
    }

    fn describe(&self) -> String {
        let mut title: String = (self.args.file.file_name().unwrap_or_default())
            .to_string_lossy()
            .into_owned();
        if let Some((scene, part)) = &self.shown {
            title = format!("{title}: {}", cursor::describe(&scene.file, *part));
        }
        if !matches!(self.status, Status::Done | Status::Missed) {
            title += " (error)";
        }
        title
    }
}
