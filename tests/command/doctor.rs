//! `scumble doctor`.

use serde_json::{Value, json};

use crate::support::{Folder, is_lavapipe};

fn doctor(workaround: &[&str], status: i32) -> Value {
    let args = [&["doctor", "--validate", "--json"], workaround].concat();
    Folder::new().run(&args).exits(status).json()
}

fn missed(report: &Value) -> Vec<&str> {
    let tests = report["tests"].as_array().unwrap().iter();
    let missed = tests.filter(|test| test["ok"] == false);
    missed.map(|test| test["name"].as_str().unwrap()).collect()
}

#[test]
fn the_self_test_passes_and_the_report_has_what_the_driver_has() {
    let report = doctor(&[], 0);
    let (name, workarounds) = match is_lavapipe() {
        true => ("llvmpipe", json!(["late-resolve", "split-views"])),
        false => ("SwiftShader", json!(["copied-resolve"])),
    };
    assert!(report["device"].as_str().unwrap().contains(name));
    assert_eq!(report["workarounds"], workarounds);
    assert_eq!(report["samples"], json!([1, 4]));
    assert_eq!(report["features"]["dualSrcBlend"], is_lavapipe());
    assert_eq!(report["devices"][0]["name"], report["device"]);
    let passed = report["tests"].as_array().unwrap().iter();
    assert!(passed.filter(|test| test["ok"] == true).count() >= 6);
}

#[test]
fn without_its_workaround_each_defect_is_found_and_its_cure_is_named() {
    for (workaround, test, is_faulty) in [
        ("late-resolve", "resolve between layers", is_lavapipe()),
        (
            "split-views",
            "multiview with a clipped triangle",
            is_lavapipe(),
        ),
        ("copied-resolve", "resolve into a cube face", !is_lavapipe()),
    ] {
        let option = format!("{workaround}=off");
        let report = doctor(&["--workaround", &option], is_faulty.into());
        assert_eq!(missed(&report).contains(&test), is_faulty, "{report}");
        let advice = format!("--workaround {workaround}=on");
        assert_eq!(report.to_string().contains(&advice), is_faulty, "{report}");
    }
    let run = Folder::new().run(&["doctor", "--workaround", "all=off"]);
    assert!(run.exits(1).stdout.contains("MISSED  resolve"));
}
