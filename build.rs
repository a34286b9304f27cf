//! Turns each `shaders/PATH` into `$OUT_DIR/PATH.spv`.
//!
//! Committed SPIR-V is taken when it matches its source, so only those who edit a shader need a
//! compiler.

#[path = "shaders/catalog.rs"]
mod catalog;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

fn folder_from_cargo(variable: &str) -> io::Result<PathBuf> {
    env::var_os(variable)
        .map(PathBuf::from)
        .ok_or_else(|| io::Error::other(format!("{variable} is not set; build with cargo")))
}

fn build() -> io::Result<()> {
    let root: PathBuf = folder_from_cargo("CARGO_MANIFEST_DIR")?.join("shaders");
    let out: PathBuf = folder_from_cargo("OUT_DIR")?;
    for shader in catalog::shaders(&root)? {
        let relative: &Path = (shader.source.strip_prefix(&root)).map_err(io::Error::other)?;
        let mut spirv: PathBuf = out.join(relative);
        spirv.as_mut_os_string().push(".spv");
        fs::create_dir_all(spirv.parent().unwrap_or(&out))?;
        if shader.committed.exists() {
            // `fs::copy` would carry over the permissions of a read-only source tree.
            fs::write(&spirv, fs::read(&shader.committed)?)?;
        } else {
            catalog::compile(&shader.source, &spirv)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=shaders");
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
