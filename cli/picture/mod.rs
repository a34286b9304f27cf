//! Pictures on disk: PNG and EXR.

mod exr;
mod png;

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;

use scumble::ErrorKind;
use tempfile::NamedTempFile;

use crate::failure::{Failure, InFile, Result};

/// Rows from the top, four channels a pixel in R, G, B, A order, with no conversion of colours.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    pub channels: Channels,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Channels {
    Eight(Vec<u8>),
    Sixteen(Vec<u16>),
    Float(Vec<f32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Png,
    Exr,
}

impl FileKind {
    /// The kind that a file's name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension() {
            Some(ending) if ending.eq_ignore_ascii_case("png") => Ok(Self::Png),
            Some(ending) if ending.eq_ignore_ascii_case("exr") => Ok(Self::Exr),
            _ => Err(Failure::invalid(format!(
                "cannot tell how to write {path:?}; end its name with .png or .exr"
            ))),
        }
    }
}

impl Picture {
    /// A picture of 8-bit RGBA pixels.
    pub fn rgba8(size: [u32; 2], bytes: Vec<u8>) -> Self {
        let channels = Channels::Eight(bytes);
        Self { size, channels }
    }

    /// Reads a PNG or an EXR, whatever its name, unless it would take more than `budget` bytes.
    pub fn read(path: &Path, budget: u64) -> Result<Self> {
        let unreadable = |error: io::Error| Failure::io("read", path, &error);
        // Opening a pipe would wait for ever.
        if !fs::metadata(path).map_err(unreadable)?.is_file() {
            return Err(unreadable(io::Error::other("it is not a regular file")));
        }
        let mut file = BufReader::new(File::open(path).map_err(unreadable)?);
        match file.fill_buf().map_err(unreadable)? {
            [0x89, b'P', b'N', b'G', ..] => png::read(file, budget),
            [0x76, 0x2F, 0x31, 0x01, ..] => exr::read(file, budget),
            [] => Err(Failure::new(ErrorKind::Syntax, "the file is empty")),
            _ => Err(Failure::new(
                ErrorKind::Syntax,
                "this is neither a PNG nor an EXR; convert it to one",
            )),
        }
        .in_file(path)
    }

    /// Writes the kind that the name asks for. The file appears whole or not at all.
    pub fn write(&self, path: &Path) -> Result<()> {
        let kind: FileKind = FileKind::of(path)?;
        let written: io::Result<()> = replace(path, |file| match kind {
            FileKind::Png => png::write(self, file),
            FileKind::Exr => exr::write(self, file),
        });
        written.map_err(|error| Failure::io("write", path, &error))
    }

    pub fn pixel_count(&self) -> usize {
        self.size[0] as usize * self.size[1] as usize
    }

    /// The pixel at `index`, with integer channels scaled to 0..=1.
    pub fn pixel(&self, index: usize) -> [f32; 4] {
        std::array::from_fn(|channel| match &self.channels {
            Channels::Eight(values) => f32::from(values[index * 4 + channel]) / 255.0,
            Channels::Sixteen(values) => f32::from(values[index * 4 + channel]) / 65535.0,
            Channels::Float(values) => values[index * 4 + channel],
        })
    }
}

/// Writes beside `path`, then renames, which also replaces a symbolic link rather than its target.
fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    let folder: &Path = path.parent().unwrap_or(Path::new(""));
    // `create_new` gives the usual permissions, where a temporary file's would be private.
    let draft: NamedTempFile = tempfile::Builder::new()
        .prefix(".scumble-")
        .make_in(Path::new(".").join(folder), |name| File::create_new(name))?;
    let mut writer = BufWriter::new(draft.as_file());
    write(&mut writer)?;
    writer.flush()?;
    drop(writer);
    draft.persist(path)?;
    Ok(())
}

/// Refuses a picture by its header, before any memory is taken for it.
pub fn check_budget([width, height]: [u64; 2], bytes_per_pixel: u64, budget: u64) -> Result<()> {
    let bytes: u64 = width.saturating_mul(height).saturating_mul(bytes_per_pixel);
    if bytes <= budget {
        return Ok(());
    }
    let message: String = format!(
        "{width} x {height} pixels take {} MiB, past the memory budget of {} MiB",
        bytes.div_ceil(1 << 20),
        budget >> 20,
    );
    Err(Failure::new(ErrorKind::OverBudget, message))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_picture_is_refused_or_read_whole() {
        let folder = tempfile::tempdir().unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        for name in ["a.png", "a.exr"] {
            let path = folder.path().join(name);
            Picture::rgba8([5, 3], (0..60).collect())
                .write(&path)
                .unwrap();
            let good = fs::read(&path).unwrap();
            let mut refused = 0;
            for _ in 0..1000 {
                let mut bytes = good.clone();
                for _ in 0..random.usize(1..4) {
                    bytes[random.usize(..good.len())] = random.u8(..);
                }
                fs::write(&path, bytes).unwrap();
                match Picture::read(&path, 1 << 20) {
                    Ok(picture) => _ = picture.pixel(picture.pixel_count() - 1),
                    Err(_) => refused += 1,
                }
            }
            assert!(refused > 100, "{name}: {refused}");
        }
    }
}
