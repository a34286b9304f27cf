//! Small pass files whose pixels are known. `tests.txt` holds them, one under each heading.

use std::path::Path;

use scumble::{ErrorKind, Gpu, Workaround};

use crate::failure::Result;
use crate::passfile::PassFile;
use crate::scene::Scene;

const TESTS: &str = include_str!("tests.txt");

pub enum Verdict {
    Held,
    Missed(String),
    /// The device lacks an optional feature.
    Unsupported(String),
}

pub fn run(gpu: &Gpu) -> Result<Vec<(&'static str, Verdict)>> {
    let tests = TESTS.split("## ").filter_map(|test| test.split_once('\n'));
    tests
        .map(|(name, text)| Ok((name.trim(), judge(gpu, text)?)))
        .collect()
}

fn judge(gpu: &Gpu, text: &str) -> Result<Verdict> {
    match first_miss(gpu, text) {
        Ok(None) => Ok(Verdict::Held),
        Ok(Some(miss)) => {
            let is_cure = |it: &&Workaround| {
                text.contains(&format!("# cure: {it}")) && !gpu.info().workarounds.contains(it)
            };
            let cures = Workaround::ALL.iter().filter(is_cure);
            let advice: String = cures
                .map(|it| format!("; try --workaround {it}=on"))
                .collect();
            Ok(Verdict::Missed(miss + &advice))
        }
        Err(failure) => match failure.kind() {
            ErrorKind::MissingFeature(it) => Ok(Verdict::Unsupported(format!("needs {it}"))),
            _ => Err(failure),
        },
    }
}

fn first_miss(gpu: &Gpu, text: &str) -> Result<Option<String>> {
    let file: PassFile = PassFile::parse(Path::new("self-test"), text.to_owned())?;
    let scene: Scene = Scene::new(gpu, file, 0, &mut Vec::new())?;
    scene.draw()?;
    let mut misses = (scene.file.probes.iter()).map(|probe| scene.probe(probe).map(|it| it.miss));
    misses.find_map(Result::transpose).transpose()
}
