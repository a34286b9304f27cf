//! The cache file: the driver's own cache, and the list of pipelines to prewarm.
//!
//! Version 1, in little-endian 32-bit words:
//!
//! | words | content |
//! | --- | --- |
//! | 2 | `SCUMBLE\0` |
//! | 1 | the version |
//! | 1 | CRC-32 of all that follows |
//! | 2 | the device: vendor and device id |
//! | 7 | the driver: version, CRC-32 of its name, pointer bits, cache UUID |
//! | 1 | the number of recipes |
//! | 29 each | the recipes |
//! | the rest | the driver's data |

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::{Outline, Raster, Targets, User};
use crate::base::{Error, ErrorKind, Result};
use crate::blend::{BlendState, BlendTarget, MAX_ATTACHMENTS};
use crate::format::Format;
use crate::gpu::DeviceInfo;

const MAGIC: &[u8; 8] = b"SCUMBLE\0";
const VERSION: u32 = 1;
const RECIPE_WORDS: usize = 29;
/// The driver's data starts afresh when it grows past this, since drivers never prune it.
const MAX_DRIVER_BYTES: usize = 256 << 20;
const MAX_FILE_BYTES: u64 = 512 << 20;

/// Enough to build a pipeline again once its program is there. It is checked like any draw's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Recipe {
    /// The program's digest.
    pub program: u64,
    pub outline: Outline,
    pub blend: BlendState,
    pub user: User,
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Contents {
    /// The most recently used first.
    pub recipes: Vec<Recipe>,
    pub driver_data: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Identity {
    device: [u32; 2],
    driver: [u32; 7],
}

pub(super) struct CacheFile {
    folder: PathBuf,
    path: PathBuf,
    identity: Identity,
}

impl CacheFile {
    pub fn new(folder: &Path, device: &DeviceInfo) -> Result<Self> {
        let details = &device.details;
        let [a, b, c, d]: [u32; 4] = Words(&details.cache_uuid).take().unwrap_or_default();
        let name: u32 = crc32fast::hash(device.driver.as_bytes());
        // Two devices that share a folder each keep their own file.
        let (vendor, model): (u32, u32) = (details.vendor_id, details.device_id);
        let file = Self {
            folder: folder.to_owned(),
            path: folder.join(format!("pipelines-{vendor:04x}-{model:04x}.cache")),
            identity: Identity {
                device: [vendor, model],
                driver: [details.driver_version, name, usize::BITS, a, b, c, d],
            },
        };
        std::fs::create_dir_all(folder).map_err(|cause| file.failure(&cause))?;
        Ok(file)
    }

    /// A file that cannot be used is as good as none: it only costs time.
    pub fn read(&self) -> Contents {
        let mut bytes: Vec<u8> = Vec::new();
        if !self.path.is_file() {
            return Contents::default();
        }
        let read: io::Result<usize> = File::open(&self.path)
            .and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes));
        let decoded: Result<Contents, String> = match read {
            Ok(_) => decode(&bytes, self.identity).map_err(str::to_owned),
            Err(cause) => Err(cause.to_string()),
        };
        decoded.unwrap_or_else(|reason| {
            log::warn!("the pipeline cache {:?} is ignored: {reason}", self.path);
            Contents::default()
        })
    }

    /// Replaces the file in one step, keeping up to `capacity` recipes: ours, then those that are
    /// there now, which another process may have written.
    pub fn write(&self, mut contents: Contents, capacity: usize) -> Result<()> {
        let mut seen: HashSet<Recipe> = HashSet::default();
        contents.recipes.extend(self.read().recipes);
        contents
            .recipes
            .retain(|recipe| seen.insert(recipe.clone()));
        contents.recipes.truncate(capacity);
        if contents.driver_data.len() > MAX_DRIVER_BYTES {
            contents.driver_data.clear();
        }
        let replace = || -> io::Result<()> {
            let mut draft = tempfile::NamedTempFile::new_in(&self.folder)?;
            draft.write_all(&encode(&contents, self.identity))?;
            draft.persist(&self.path).map(drop).map_err(|e| e.error)
        };
        replace().map_err(|cause| self.failure(&cause))
    }

    fn failure(&self, cause: &io::Error) -> Error {
        let path: &Path = &self.path;
        let message: String = format!(
            "the pipeline cache {path:?} cannot be written: {cause}; choose another folder"
        );
        Error::new(ErrorKind::Io, message)
    }
}

fn encode(contents: &Contents, identity: Identity) -> Vec<u8> {
    let words = (identity.device.into_iter().chain(identity.driver))
        .chain([contents.recipes.len() as u32])
        .chain(contents.recipes.iter().flat_map(Recipe::to_words));
    let mut body: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
    body.extend(&contents.driver_data);
    let [version, checksum] = [VERSION, crc32fast::hash(&body)].map(u32::to_le_bytes);
    [MAGIC.as_slice(), &version, &checksum, &body].concat()
}

fn decode(bytes: &[u8], identity: Identity) -> Result<Contents, &'static str> {
    const DAMAGED: &str = "it is damaged";
    let mut words = Words(bytes.strip_prefix(MAGIC).ok_or("it is no pipeline cache")?);
    let [version, checksum]: [u32; 2] = words.take().ok_or(DAMAGED)?;
    if version != VERSION {
        return Err("its version is unknown");
    }
    if checksum != crc32fast::hash(words.0) {
        return Err(DAMAGED);
    }
    if words.take() != Some(identity.device) {
        return Err("it is another device's");
    }
    // The recipes outlast an update of the driver, which is when they help most.
    let is_same_driver: bool = words.take().ok_or(DAMAGED)? == identity.driver;
    let [count]: [u32; 1] = words.take().ok_or(DAMAGED)?;
    let recipes: Option<Vec<Recipe>> = (0..count).map(|_| Recipe::read(&mut words)).collect();
    Ok(Contents {
        recipes: recipes.ok_or(DAMAGED)?,
        driver_data: if is_same_driver {
            words.0.to_vec()
        } else {
            Vec::new()
        },
    })
}

/// Reads a file and writes it again, for a device and a driver that are all zeros.
#[cfg(fuzzing)]
pub fn rewrite_cache_file(bytes: &[u8]) -> Option<Vec<u8>> {
    let (device, driver): ([u32; 2], [u32; 7]) = Default::default();
    let identity = Identity { device, driver };
    Some(encode(&decode(bytes, identity).ok()?, identity))
}

struct Words<'a>(&'a [u8]);

impl Words<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u32; N]> {
        let (taken, _): (&[[u8; 4]], _) = self.0.split_off(..4 * N)?.as_chunks();
        Some(std::array::from_fn(|index| {
            u32::from_le_bytes(taken[index])
        }))
    }
}

impl Recipe {
    fn to_words(&self) -> Vec<u32> {
        let Targets {
            colors,
            depth,
            samples,
            view_mask,
            ..
        } = &self.outline.targets;
        let number = |format: Format| format.as_raw().cast_unsigned();
        let mut words: Vec<u32> = Vec::with_capacity(RECIPE_WORDS);
        words.extend([self.program as u32, (self.program >> 32) as u32]);
        words.extend([colors.len() as u32, number(*depth), *samples, *view_mask]);
        words.extend((0..MAX_ATTACHMENTS).map(|i| colors.get(i).map_or(0, |c| number(c.format()))));
        words.extend(self.outline.raster.to_words());
        words.extend(self.blend.to_words());
        words.push(self.user as u32);
        words
    }

    fn read(words: &mut Words<'_>) -> Option<Self> {
        let format = |number: u32| Format::from_raw(number.cast_signed());
        let [low, high, count, depth, samples, view_mask]: [u32; 6] = words.take()?;
        let colors: [BlendTarget; MAX_ATTACHMENTS] = words.take()?.map(|n| format(n).into());
        let targets = Targets {
            colors: colors.get(..count as usize)?.iter().copied().collect(),
            depth: format(depth),
            samples,
            view_mask,
            host_pass: None,
        };
        let raster: Raster = Raster::from_words(words.take()?)?;
        Some(Self {
            program: u64::from(high) << 32 | u64::from(low),
            outline: Outline { targets, raster },
            blend: BlendState::from_words(words.take()?)?,
            user: match words.take()? {
                [0] => User::Scumble,
                [1] => User::Host,
                _ => return None,
            },
        })
    }
}

#[cfg(test)]
mod tests;
