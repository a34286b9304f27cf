//! The one way in which the command reads a text file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use scumble::dialect::{MAX_TEXT_BYTES, decode_text};
use scumble::{Error, ErrorKind};

use crate::failure::{InFile, Result};

/// Reads a text file in any encoding, with LF line ends. Errors name the file.
pub fn read(path: &Path) -> Result<String> {
    let text: scumble::Result<String> = match read_bytes(path) {
        Ok(bytes) => decode_text(&bytes),
        // Systems disagree on the error that a folder gives.
        Err(_) if path.is_dir() => Err(Error::new(ErrorKind::Io, "this is a folder, not a file")),
        Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot read: {error}"))),
    };
    text.in_file(path)
}

/// One byte past the limit shows that a file is too large, even a pipe that never ends.
fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    let file: File = File::open(path)?;
    file.take(MAX_TEXT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
