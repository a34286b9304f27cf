//! The files of `cases/`. Their probes are worked out from Vulkan's equations.
//!
//! | header comment | meaning |
//! | --- | --- |
//! | none | it holds on every driver |
//! | `needs: FEATURE` | a driver without that feature exits 3 and names it |
//! | `pipelines: N` | it makes N pipelines under every strategy |
//! | `refused, naming: TEXT` | it exits 2, and the message holds TEXT |

use std::fs;

use crate::support::{Folder, in_repository, is_lavapipe};

struct Case {
    path: String,
    text: String,
}

impl Case {
    fn all(folder: &str, at_least: usize) -> Vec<Self> {
        let entries = fs::read_dir(in_repository("tests/command").join(folder)).unwrap();
        let cases: Vec<Self> = entries
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
            .map(|path| Self {
                text: fs::read_to_string(&path).unwrap(),
                path: path.to_str().unwrap().to_owned(),
            })
            .collect();
        assert!(cases.len() >= at_least);
        cases
    }

    fn header(&self, label: &str) -> Option<&str> {
        let prefix = format!("# {label}: ");
        self.text
            .lines()
            .find_map(|line| line.strip_prefix(&prefix))
    }
}

fn every_case_holds(options: &[&str]) {
    for case in Case::all("cases", 21) {
        let run = Folder::new().render_file(&case.path, options);
        // SwiftShader lacks both features that cases need.
        if let Some(feature) = case.header("needs") {
            run.holds_if(is_lavapipe(), feature);
            continue;
        }
        let report = run.holds();
        let probes = report["probes"].as_array().unwrap();
        assert_eq!(probes.len(), case.text.matches("[[probe]]").count());
        if let ["--strategy", strategy] = options {
            assert_eq!(report["strategy"], *strategy);
        }
        if let Some(count) = case.header("pipelines") {
            let created = report["pipelines"]["created"].to_string();
            assert_eq!(created, count, "{}", case.path);
        }
    }
}

#[test]
fn every_case_holds_with_whole_pipelines() {
    every_case_holds(&["--strategy", "monolithic"]);
}

#[test]
fn every_case_holds_with_pipeline_libraries() {
    every_case_holds(&["--strategy", "library"]);
}

#[test]
fn every_case_holds_with_dynamic_blend_state_or_it_is_named_as_missing() {
    let options = ["--strategy", "dynamic"];
    if is_lavapipe() {
        every_case_holds(&options);
    } else {
        let run = Folder::new().render_file(&Case::all("cases", 1)[0].path, &options);
        run.exits(3).says("dynamic blend state");
    }
}

#[test]
fn every_case_holds_with_the_workarounds_forced_on() {
    every_case_holds(&["--workaround", "all=on"]);
}

#[test]
fn without_the_workarounds_only_lavapipe_misses() {
    let options = ["--workaround", "all=off"];
    if !is_lavapipe() {
        return every_case_holds(&options);
    }
    for name in ["multiview-clipped-triangle", "multiview-msaa-with-offsets"] {
        let path = in_repository(&format!("tests/command/cases/{name}.toml"));
        let run = Folder::new().render_file(path.to_str().unwrap(), &options);
        run.exits(1).says("expected");
    }
}

#[test]
fn every_refused_case_names_its_cause_and_its_place() {
    for case in Case::all("cases/refused", 11) {
        let run = Folder::new().render_file(&case.path, &[]);
        let error = run.refuses(&format!("{}:", case.path)).json()["error"].take();
        let cause = case.header("refused, naming").unwrap();
        assert!(
            error["message"].as_str().unwrap().contains(cause),
            "{error}"
        );
        // The fault is in the last two lines of each file.
        let lines = case.text.lines().count() as u64;
        assert!(error["line"].as_u64().unwrap() >= lines - 1, "{error}");
    }
}
