//! Where a `save` goes: under `--out`, whatever links lie on the way.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};

/// Makes the folders of `out/file`, and gives that path. `file` is made of plain names.
///
/// The last name needs no check: a picture replaces a link rather than following it.
pub fn prepare(out: &Path, file: &Path) -> Result<PathBuf> {
    let root: PathBuf = make_folder(out)?;
    let mut folder: PathBuf = out.to_owned();
    for name in file.parent().into_iter().flatten() {
        folder.push(name);
        if !make_folder(&folder)?.starts_with(&root) {
            return Err(Failure::invalid(format!(
                "{folder:?} is a link that leads out of {out:?}; pictures are only saved under --out"
            )));
        }
    }
    let path: PathBuf = out.join(file);
    Ok(path.strip_prefix(".").unwrap_or(&path).to_owned())
}

/// Gives its real path.
fn make_folder(folder: &Path) -> Result<PathBuf> {
    let real: io::Result<PathBuf> =
        fs::create_dir_all(folder).and_then(|()| fs::canonicalize(folder));
    real.map_err(|error| Failure::io("make a folder of", folder, &error))
}
