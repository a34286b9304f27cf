//! The description of an image, and the rules that hold on every device.

use super::Clear;
use crate::base::{Error, ErrorKind, Result, ensure};
use crate::format::{Format, FormatInfo};

/// What kind of image to make.
///
/// ```
/// use scumble::{Format, ImageDesc};
///
/// let sky = ImageDesc::new(Format::R16G16B16A16_SFLOAT, [256, 256]).cube().levels(9).name("sky");
/// assert_eq!(sky.size_at(2), [64, 64]);
/// assert_eq!(sky.layers_at(2), 6);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ImageDesc {
    /// Shown in errors and debuggers.
    pub name: String,
    /// The format of its texels.
    pub format: Format,
    /// The width and height of level 0.
    pub size: [u32; 2],
    /// The slices of level 0, if it is a 3D image.
    pub slices: Option<u32>,
    /// The layers, if it is an array. An array of cube maps has six for each.
    pub layers: Option<u32>,
    /// Whether it is a cube map. Its layers are the faces +X, -X, +Y, -Y, +Z and -Z.
    pub cube: bool,
    /// The mip levels.
    pub levels: u32,
    /// The samples in each texel.
    pub samples: u32,
    /// Whether it is only ever drawn into: never sampled, read or written. It is transient, and
    /// lazily allocated where the device has such memory.
    pub renderbuffer: bool,
    /// Whether its alpha reads as 1 when blended with or sampled, whatever is stored.
    pub opaque: bool,
    /// The first contents of every layer and level. Without it a texture holds zeros, and a
    /// renderbuffer nothing until a pass clears it.
    pub fill: Option<Clear>,
    /// Whether it is known that no pass ever loads or stores it.
    pub(crate) is_fleeting: bool,
}

impl ImageDesc {
    /// A 2D texture with one level and one sample.
    pub fn new(format: Format, size: [u32; 2]) -> Self {
        Self {
            name: "unnamed".to_owned(),
            format,
            size,
            slices: None,
            layers: None,
            cube: false,
            levels: 1,
            samples: 1,
            renderbuffer: false,
            opaque: false,
            fill: None,
            is_fleeting: false,
        }
    }

    /// Names it.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Makes it a 3D image of this depth.
    #[must_use]
    pub fn slices(mut self, slices: u32) -> Self {
        self.slices = Some(slices);
        self
    }

    /// Makes it an array.
    #[must_use]
    pub fn layers(mut self, layers: u32) -> Self {
        self.layers = Some(layers);
        self
    }

    /// Makes it a cube map.
    #[must_use]
    pub fn cube(mut self) -> Self {
        self.cube = true;
        self
    }

    /// Gives it mip levels.
    #[must_use]
    pub fn levels(mut self, levels: u32) -> Self {
        self.levels = levels;
        self
    }

    /// Makes it multisampled.
    #[must_use]
    pub fn samples(mut self, samples: u32) -> Self {
        self.samples = samples;
        self
    }

    /// Makes it a [renderbuffer](Self#structfield.renderbuffer).
    #[must_use]
    pub fn renderbuffer(mut self) -> Self {
        self.renderbuffer = true;
        self
    }

    /// Makes it [opaque](Self#structfield.opaque).
    #[must_use]
    pub fn opaque(mut self) -> Self {
        self.opaque = true;
        self
    }

    /// Sets its first contents.
    #[must_use]
    pub fn fill(mut self, value: impl Into<Clear>) -> Self {
        self.fill = Some(value.into());
        self
    }

    /// The width and height of a level.
    pub fn size_at(&self, level: u32) -> [u32; 2] {
        self.size.map(|length| shrink(length, level))
    }

    /// The layers, faces or slices of a level. Only slices shrink.
    pub fn layers_at(&self, level: u32) -> u32 {
        match self.slices {
            Some(slices) => shrink(slices, level),
            None => self.array_layers(),
        }
    }

    pub(crate) fn array_layers(&self) -> u32 {
        self.layers.unwrap_or(if self.cube { 6 } else { 1 })
    }

    /// Whether a pass may leave it without contents.
    pub(crate) fn is_discardable(&self) -> bool {
        self.renderbuffer || self.samples > 1
    }

    /// The bytes of all its texels, tightly packed.
    pub(crate) fn packed_bytes(&self, info: FormatInfo) -> u64 {
        let levels = (0..self.levels).map(|level| self.level_bytes(info, level));
        levels.fold(0, u64::saturating_add)
    }

    pub(crate) fn level_bytes(&self, info: FormatInfo, level: u32) -> u64 {
        let copies: u64 = u64::from(self.layers_at(level)) * u64::from(self.samples);
        packed_bytes(info, self.size_at(level)).saturating_mul(copies)
    }

    /// Checks the rules that hold on every device.
    pub(crate) fn check(&self) -> Result<FormatInfo> {
        let Self {
            format,
            levels,
            samples,
            ..
        } = *self;
        let [width, height]: [u32; 2] = self.size;
        let info: FormatInfo = FormatInfo::of(format).ok_or_else(|| {
            let message: String = format!("Scumble does not know the format {format:?}");
            Error::new(ErrorKind::UnsupportedFormat, message)
        })?;
        ensure!(
            width > 0 && height > 0 && self.slices != Some(0) && self.layers != Some(0),
            InvalidValue,
            "it is empty ({width} x {height}, {} deep); every size must be at least 1",
            self.slices.unwrap_or(self.array_layers())
        );
        let most_levels: u32 = width.max(height).max(self.slices.unwrap_or(1)).ilog2() + 1;
        ensure!(
            (1..=most_levels).contains(&levels),
            InvalidValue,
            "{levels} levels do not fit {width} x {height}, which has room for 1 to {most_levels}"
        );
        check_sample_count(samples)?;
        ensure!(
            self.slices.is_none() || (self.layers.is_none() && !self.cube),
            InvalidValue,
            "a 3D image cannot also be an array or a cube map"
        );
        ensure!(
            !self.cube || (width == height && self.array_layers().is_multiple_of(6)),
            InvalidValue,
            "a cube map is square and has six layers for each cube, not {width} x {height} with {}",
            self.array_layers()
        );
        ensure!(
            !self.is_discardable() || (levels == 1 && !self.cube && self.slices.is_none()),
            InvalidValue,
            "a multisampled image or a renderbuffer is 2D or a 2D array, with one level; \
             resolve into the level, face or slice instead"
        );
        ensure!(
            !self.opaque || info.is_color(),
            FormatMismatch,
            "{format:?} has no colour, so it cannot be opaque"
        );
        if let Some(fill) = self.fill {
            ensure!(
                !info.is_compressed(),
                FormatMismatch,
                "{format:?} is compressed and cannot be filled; write its blocks instead"
            );
            fill.for_format(info)?;
        }
        Ok(info)
    }
}

/// Whether any device could have this many samples.
pub(crate) fn check_sample_count(samples: u32) -> Result<()> {
    ensure!(
        samples.is_power_of_two() && samples <= 64,
        InvalidValue,
        "{samples} is no sample count; use 1, 2, 4, 8, 16, 32 or 64"
    );
    Ok(())
}

fn shrink(length: u32, level: u32) -> u32 {
    length.checked_shr(level).unwrap_or(0).max(1)
}

/// The bytes of one layer, tightly packed.
pub(super) fn packed_bytes(info: FormatInfo, size: [u32; 2]) -> u64 {
    let [across, down]: [u64; 2] = [0, 1].map(|i| size[i].div_ceil(info.block()[i]).into());
    (across * down).saturating_mul(info.bytes().into())
}
