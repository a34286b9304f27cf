//! `api.txt` lists the public API. A line that goes or changes is a break.

use std::collections::BTreeSet;
use std::process::Command;

use crate::*;

/// Marker traits that no one is promised, and methods that their trait's line already implies.
const NOISE: [&str; 16] = [
    "::Freeze for",
    "Unpin for",
    "UnwindSafe for",
    "::StructuralPartialEq for",
    "::clone(&self)",
    "::cmp(&self",
    "::default()",
    "::deserialize<",
    "::eq(&self",
    "::fmt(&self",
    "::from(",
    "::from_str(",
    "::hash<",
    "::partial_cmp(&self",
    "::serialize<",
    "::drop(&mut self)",
];

fn current() -> Vec<String> {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("api");
    // rustdoc's JSON is the only full account of an API, and is not yet stable.
    let output = Command::new(env!("CARGO"))
        .current_dir(root())
        .env("RUSTC_BOOTSTRAP", "1")
        .args(["rustdoc", "--lib", "--locked", "--no-default-features"])
        .args(["--features", "window,serde", "--target-dir"])
        .arg(&target)
        .args(["--", "-Zunstable-options", "--output-format=json"])
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let api = public_api::Builder::from_rustdoc_json(target.join("doc/scumble.json"))
        .omit_blanket_impls(true)
        .build()
        .expect("the public-api crate must be one that reads this toolchain's JSON");
    let mut seen = BTreeSet::new();
    let lines = api.items().map(ToString::to_string);
    let lines = lines.filter(|line| !NOISE.iter().any(|noise| line.contains(noise)));
    lines.filter(|line| seen.insert(line.clone())).collect()
}

#[test]
fn the_public_api_is_the_listed_one() {
    let (path, current) = (root().join("tests/project/api.txt"), current());
    let listed = std::fs::read_to_string(&path).unwrap();
    let listed: BTreeSet<&str> = listed.lines().collect();
    let now: BTreeSet<&str> = current.iter().map(String::as_str).collect();
    let gone: Vec<_> = listed.difference(&now).collect();
    assert!(
        gone.is_empty(),
        "programs that use these would break: {gone:#?}"
    );
    if std::env::var_os("SCUMBLE_EXTEND_API").is_some() {
        return std::fs::write(path, current.join("\n") + "\n").unwrap();
    }
    let new: Vec<_> = now.difference(&listed).collect();
    assert!(
        new.is_empty(),
        "set SCUMBLE_EXTEND_API=1 to promise these for good: {new:#?}"
    );
}
