//! SDL3, D3D12, Unity and Qt, in and out. No test here needs a device.

#[cfg(feature = "cli")]
mod command;
mod d3d12;
mod encodings;
mod limits;
mod qml;
mod qt;
#[allow(dead_code)]
#[path = "../blend/random.rs"]
mod random;
mod round_trip;
#[path = "../vectors/rows.rs"]
mod rows;
mod sdl;
mod shaders;
mod unity;

use std::fmt::Debug;

use scumble::dialect::unity::{Material, import_shader};
use scumble::dialect::{ImportedFile, Warning, WarningKind};
use scumble::{BlendState, ErrorKind, Result};

const GLASS: &str = include_str!("samples/Glass.shader");
const LEGACY: &str = include_str!("samples/Legacy.shader");
const PASSES: &str = include_str!("samples/Passes.qml");

/// A state in Scumble's own text form, as it comes from a dialect: with no count of attachments.
fn state(text: &str) -> BlendState {
    format!("{text}; listed 0").parse().unwrap()
}

fn shader(text: &str) -> Result<ImportedFile> {
    import_shader(text, &Material::new())
}

fn kinds(warnings: &[Warning]) -> Vec<WarningKind> {
    warnings.iter().map(Warning::kind).collect()
}

/// The name, line and state of each entry.
fn summary(file: &ImportedFile) -> Vec<(&str, u32, BlendState)> {
    let states = file.states.iter();
    states
        .map(|found| (found.name.as_str(), found.position.line, found.state))
        .collect()
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, kind: ErrorKind, naming: &str) {
    let error = result.expect_err(naming);
    assert!(
        error.kind() == kind && error.to_string().contains(naming),
        "{error:?} lacks {kind:?} or {naming:?}"
    );
}
