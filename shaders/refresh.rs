//! The program behind `scripts/shaders`: brings the committed SPIR-V under a folder up to date.

mod catalog;

use std::path::{self, Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use catalog::Shader;

fn refresh(root: &Path) -> io::Result<()> {
    let root: PathBuf = path::absolute(root)?;
    let shaders: Vec<Shader> = catalog::shaders(&root)?;
    for shader in shaders.iter().filter(|shader| !shader.committed.exists()) {
        // The final name vouches for the contents, so an interrupted compiler must not write to it.
        let partial: PathBuf = shader.committed.with_extension("partial.spv");
        fs::create_dir_all(shader.source.with_file_name("spirv"))?;
        catalog::compile(&shader.source, &partial)?;
        fs::rename(&partial, &shader.committed)?;
        println!("compiled {}", shader.source.display());
    }
    for orphan in catalog::orphans(&root, &shaders)? {
        fs::remove_file(&orphan)?;
        println!("removed {}", orphan.display());
    }
    Ok(())
}

fn main() -> ExitCode {
    let root: PathBuf = env::args_os().nth(1).unwrap_or("shaders".into()).into();
    match refresh(&root) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
