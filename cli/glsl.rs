//! From a shader's file to SPIR-V.
//!
//! The compiler never sees the user's files. It gets numbered UTF-8 copies in a folder of their
//! own, so no encoding can confuse it and no name can become one of its options.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use scumble::{ErrorKind, Position};
use tempfile::TempDir;

use crate::failure::{Failure, Result};
use crate::{output, text};

const STAGES: [&str; 5] = ["vert", "frag", "geom", "tesc", "tese"];
const MAX_SPIRV_BYTES: u64 = 16 << 20;
const MAX_FILES: usize = 256;
const COPY_PREFIX: &str = "scumble-source-";
const COMPILERS: [(&str, &[&str]); 2] = [
    ("glslc", &["--target-env=vulkan1.2"]),
    ("glslangValidator", &["--target-env", "vulkan1.2"]),
];

/// The SPIR-V of a `.spv` file, or of GLSL whose name tells its stage (`x.frag`, `x.frag.glsl`).
pub fn load(path: &Path) -> Result<Vec<u8>> {
    load_stage(path, None, &mut Vec::new())
}

/// Like [`load`], for a `stage` ("vert", "frag") that the name need not tell. Every file that
/// was looked for is added to `files`, on failure too.
pub fn load_stage(path: &Path, stage: Option<&str>, files: &mut Vec<PathBuf>) -> Result<Vec<u8>> {
    let name: String = (path.file_name().unwrap_or_default())
        .to_string_lossy()
        .to_ascii_lowercase();
    if name.ends_with(".spv") {
        files.push(path.to_owned());
        return read_spirv(path);
    }
    let mut endings = name.split('.').skip(1);
    let stage: Option<&str> = stage.or_else(|| endings.find(|ending| STAGES.contains(ending)));
    let Some(stage) = stage else {
        let endings: String = STAGES.join(", .");
        let message: String = format!("a shader's name must end with .spv, .{endings}");
        return Err(Failure::invalid(message).in_file(path));
    };
    let mut sources: Vec<PathBuf> = vec![path.to_owned()];
    let compiled: Result<Vec<u8>> = compile(&mut sources, stage);
    files.append(&mut sources);
    compiled
}

fn read_spirv(path: &Path) -> Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SPIRV_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::io("read", path, &error))?;
    if bytes.len() as u64 > MAX_SPIRV_BYTES {
        let message: String = format!("SPIR-V may be {} MiB at most", MAX_SPIRV_BYTES >> 20);
        return Err(Failure::new(ErrorKind::TooLarge, message).in_file(path));
    }
    Ok(bytes)
}

/// Compiles `sources[0]`, and appends the files that it includes.
fn compile(sources: &mut Vec<PathBuf>, stage: &str) -> Result<Vec<u8>> {
    let scratch = |error: io::Error| Failure::io("write in", &std::env::temp_dir(), &error);
    let folder: TempDir = tempfile::tempdir().map_err(scratch)?;
    let main: String = format!("{COPY_PREFIX}0.{stage}");
    let mut index: usize = 0;
    while index < sources.len() {
        let name: String = match index {
            0 => main.clone(),
            _ => format!("{COPY_PREFIX}{index}.glsl"),
        };
        let copy: String = copy_for_compiler(sources, index)?;
        fs::write(folder.path().join(name), copy).map_err(scratch)?;
        index += 1;
    }

    let ran: Output = run_compiler(folder.path(), &main)?;
    let said: String = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
    let (warnings, errors): (Vec<Diagnostic>, Vec<Diagnostic>) = (said.lines())
        .filter_map(|line| Diagnostic::parse(line, sources))
        .partition(|diagnostic| diagnostic.warning);
    for warning in warnings {
        output::warning(warning.failure);
    }
    if ran.status.success() {
        return read_spirv(&folder.path().join("out.spv"));
    }
    // Later errors mostly follow from the first.
    Err(match errors.into_iter().next() {
        Some(first) => first.failure,
        None => {
            let said: String = said.replace(&main, &sources[0].to_string_lossy());
            let message: String = format!("it does not compile ({}): {}", ran.status, said.trim());
            Failure::new(ErrorKind::InvalidShader, message).in_file(&sources[0])
        }
    })
}

/// The text of `sources[index]` with the same line numbers, and its includes naming copies.
fn copy_for_compiler(sources: &mut Vec<PathBuf>, index: usize) -> Result<String> {
    let path: PathBuf = sources[index].clone();
    let text: String = match text::read(&path) {
        Ok(text) => text,
        // The line that includes it may be in a comment or a false `#if`: the compiler knows.
        Err(_) if index > 0 && !path.exists() => return Ok("#error no such file\n".to_owned()),
        Err(failure) => return Err(failure),
    };
    if index == 0 && text.trim().is_empty() {
        return Err(Failure::new(ErrorKind::InvalidShader, "the file is empty").in_file(&path));
    }
    let mut copy = String::new();
    for (line, number) in text.lines().zip(1u32..) {
        if let Some((name, rest)) = included_name(line) {
            let included: PathBuf = path.with_file_name("").join(name.replace('\\', "/"));
            copy += &match source_index(sources, included)? {
                0 => rest.to_owned(),
                found => format!("#include \"{COPY_PREFIX}{found}.glsl\"{rest}"),
            };
        } else if index == 0 && directive(line, "version").is_some() {
            let extension: &str = "#extension GL_GOOGLE_include_directive : enable";
            copy += &format!("{line}\n{extension}\n#line {}", number + 1);
        } else {
            copy += line;
        }
        copy.push('\n');
    }
    if index == 0 {
        return Ok(copy);
    }
    // The compilers follow a cycle of includes until memory runs out.
    let open: String = format!("SCUMBLE_INSIDE_{index}");
    Ok(format!(
        "#ifndef {open}\n#define {open}\n#line 1\n{copy}\n#undef {open}\n#endif\n"
    ))
}

fn directive<'a>(line: &'a str, word: &str) -> Option<&'a str> {
    let after_hash: &str = line.trim_start().strip_prefix('#')?;
    after_hash.trim_start().strip_prefix(word)
}

/// The name in an `#include` line, and what follows it.
fn included_name(line: &str) -> Option<(&str, &str)> {
    let quoted: &str = directive(line, "include")?.trim_start();
    quoted.strip_prefix(['"', '<'])?.split_once(['"', '>'])
}

fn source_index(sources: &mut Vec<PathBuf>, path: PathBuf) -> Result<usize> {
    let identity = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let wanted: PathBuf = identity(&path);
    if let Some(index) = sources.iter().position(|known| identity(known) == wanted) {
        return Ok(index);
    }
    if sources.len() > MAX_FILES {
        let message: String = format!("a shader may include {MAX_FILES} files at most");
        return Err(Failure::new(ErrorKind::TooLarge, message).in_file(&sources[0]));
    }
    sources.push(path);
    Ok(sources.len() - 1)
}

fn run_compiler(folder: &Path, source: &str) -> Result<Output> {
    for (program, target) in COMPILERS {
        let mut command = Command::new(program);
        command.args(target).args(["-o", "out.spv", source]);
        match command.current_dir(folder).stdin(Stdio::null()).output() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            ran => return ran.map_err(|error| Failure::io("run", Path::new(program), &error)),
        }
    }
    let message: &str = "GLSL needs glslc or glslangValidator on the PATH; \
                         install one (both are in the Vulkan SDK) or give a .spv file";
    Err(Failure::new(ErrorKind::Io, message))
}

/// One line of a compiler's output, moved back to the user's file.
struct Diagnostic {
    warning: bool,
    failure: Failure,
}

impl Diagnostic {
    /// Reads `COPY:LINE: error: TEXT` from glslc, or `ERROR: COPY:LINE: TEXT` from glslang.
    fn parse(said: &str, sources: &[PathBuf]) -> Option<Self> {
        let (label, rest) = said.split_once(COPY_PREFIX)?;
        let (index, rest) = rest.split_once('.')?;
        let (line, text) = rest.split_once(':')?.1.split_once(": ")?;
        let file: &Path = sources.get(index.parse::<usize>().ok()?)?;
        let warning: bool = label.starts_with("WARNING") || text.starts_with("warning: ");
        let text: &str = text.trim_start_matches("error: ");
        let text: &str = text.trim_start_matches("warning: ").trim();
        let failure: Failure = match fs::metadata(file) {
            Err(error) => Failure::io("include", file, &error),
            Ok(_) => {
                let line: u32 = line.parse().ok()?;
                let failure = Failure::new(ErrorKind::InvalidShader, text);
                failure.in_file(file).at(Position { line, column: 1 })
            }
        };
        Some(Self { warning, failure })
    }
}
