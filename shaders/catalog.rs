//! Finds the GLSL under `shaders/` and the committed SPIR-V that belongs to it.
//!
//! `DIR/NAME.frag` is committed as `DIR/spirv/NAME.frag.DIGEST.spv`. The build script, the tests and
//! `scripts/shaders` share this file. The last builds it with bare `rustc`, so it uses only `std`.

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{fs, str};

const STAGES: [&str; 5] = ["vert", "tesc", "tese", "geom", "frag"];

/// Each compiler with its options, in order of preference. Both keep names, which reflection needs.
const COMPILERS: [(&str, &[&str]); 2] = [
    ("glslc", &["--target-env=vulkan1.2"]),
    ("glslangValidator", &["-V", "--target-env", "vulkan1.2"]),
];

/// One GLSL stage.
pub struct Shader {
    /// The GLSL file.
    pub source: PathBuf,
    /// Where the SPIR-V of today's source is committed. The file is absent if that has not been done.
    pub committed: PathBuf,
}

/// Every shader under `root`, sorted.
pub fn shaders(root: &Path) -> io::Result<Vec<Shader>> {
    let mut shaders: Vec<Shader> = Vec::new();
    for source in files(root, &STAGES)? {
        let mut name: OsString = source.file_name().unwrap_or_default().to_owned();
        name.push(format!(".{:016x}.spv", digest(&source)?));
        let committed: PathBuf = source.with_file_name("spirv").join(name);
        shaders.push(Shader { source, committed });
    }
    Ok(shaders)
}

/// Committed SPIR-V under `root` whose source has changed or gone.
#[allow(dead_code, reason = "the build script has no use for it")]
pub fn orphans(root: &Path, shaders: &[Shader]) -> io::Result<Vec<PathBuf>> {
    let mut found: Vec<PathBuf> = files(root, &["spv"])?;
    found.retain(|file| {
        file.parent().and_then(Path::file_name) == Some(OsStr::new("spirv"))
            && shaders.iter().all(|shader| shader.committed != *file)
    });
    Ok(found)
}

/// Compiles `source` with the first compiler that is installed. Both paths must be absolute, so
/// that neither can be taken for an option.
pub fn compile(source: &Path, spirv: &Path) -> io::Result<()> {
    for (compiler, options) in COMPILERS {
        let mut command = Command::new(compiler);
        command.args(options).arg("-o").arg(spirv).arg(source);
        let output: Output = match command.output() {
            Err(error) if error.kind() == ErrorKind::NotFound => continue,
            other => other?,
        };
        if output.status.success() {
            return Ok(());
        }
        return Err(io::Error::other(format!(
            "{compiler} refused {}:\n{}{}",
            source.display(),
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr),
        )));
    }
    Err(io::Error::other(format!(
        "{} is new or has changed, and no shader compiler is on PATH; install glslc or \
         glslangValidator (Debian: `apt-get install glslc`; elsewhere: the Vulkan SDK)",
        source.display()
    )))
}

/// The files under `folder` that have one of these extensions, sorted.
fn files(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path: PathBuf = entry?.path();
        let extension: Option<&str> = path.extension().and_then(OsStr::to_str);
        if path.is_dir() {
            found.extend(files(&path, extensions)?);
        } else if extension.is_some_and(|extension| extensions.contains(&extension)) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// 64-bit FNV-1a over a source and all that it includes. Carriage returns are left out, so that a
/// checkout with CRLF line ends gives the same digest.
fn digest(source: &Path) -> io::Result<u64> {
    let mut digest: u64 = 0xcbf2_9ce4_8422_2325;
    let mut parts: Vec<PathBuf> = vec![source.canonicalize()?];
    let mut next: usize = 0;
    while let Some(part) = parts.get(next).cloned() {
        next += 1;
        let text: Vec<u8> = fs::read(&part)?;
        for &byte in text.iter().filter(|&&byte| byte != b'\r').chain(&[0]) {
            digest = (digest ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
        for name in text.split(|&byte| byte == b'\n').filter_map(included_name) {
            // A missing file may sit under `#if 0`. If it matters, the compiler says so.
            if let Ok(included) = part.with_file_name(name).canonicalize()
                && !parts.contains(&included)
            {
                parts.push(included);
            }
        }
    }
    Ok(digest)
}

/// The name in `#include "name"`, which is relative to the file that has the line.
fn included_name(line: &[u8]) -> Option<&str> {
    let directive: &[u8] = line.trim_ascii_start().strip_prefix(b"#")?;
    let operand: &[u8] = directive.trim_ascii_start().strip_prefix(b"include")?;
    str::from_utf8(operand.split(|&byte| byte == b'"').nth(1)?).ok()
}
