//! Naming part of an image.

use std::fmt;
use std::ops::Range;

use ash::vk;

use super::{Image, ViewKey};
use crate::base::{Result, ensure};

/// Part of an image, as in `image.level(1).layer(2)`. A layer is an array layer, a cube face or a
/// slice of a 3D image.
///
/// What is left unsaid depends on the use:
///
/// | use | no level | no layer |
/// | --- | --- | --- |
/// | attachment, resolve | level 0 | from layer 0, as many as the pass has |
/// | read, write | level 0 | every layer |
/// | sampling | every level | every layer |
#[derive(Clone, Copy, Debug)]
pub struct Subresource<'a> {
    pub(crate) image: &'a Image,
    pub(crate) level: Option<u32>,
    layer: Option<u32>,
    end_layer: Option<u32>,
}

impl Image {
    /// One mip level.
    pub fn level(&self, level: u32) -> Subresource<'_> {
        Subresource::from(self).level(level)
    }

    /// One layer, or the first of those that a multiview or layered pass draws into.
    pub fn layer(&self, layer: u32) -> Subresource<'_> {
        Subresource::from(self).layer(layer)
    }

    /// A run of layers.
    pub fn layers(&self, layers: Range<u32>) -> Subresource<'_> {
        Subresource::from(self).layers(layers)
    }
}

impl<'a> From<&'a Image> for Subresource<'a> {
    fn from(image: &'a Image) -> Self {
        Self {
            image,
            level: None,
            layer: None,
            end_layer: None,
        }
    }
}

impl Subresource<'_> {
    /// Narrows it to one mip level.
    #[must_use]
    pub fn level(mut self, level: u32) -> Self {
        self.level = Some(level);
        self
    }

    /// Narrows it to one layer.
    #[must_use]
    pub fn layer(mut self, layer: u32) -> Self {
        (self.layer, self.end_layer) = (Some(layer), None);
        self
    }

    /// Narrows it to a run of layers.
    #[must_use]
    pub fn layers(mut self, layers: Range<u32>) -> Self {
        (self.layer, self.end_layer) = (Some(layers.start), Some(layers.end));
        self
    }

    /// The level, the first layer and the end of the layers, as they were given.
    #[inline]
    pub(crate) fn selection(&self) -> [Option<u32>; 3] {
        [self.level, self.layer, self.end_layer]
    }

    /// The layers that it names when nothing else says how many.
    pub(crate) fn own_layers(&self) -> Result<Range<u32>> {
        let count: u32 = match (self.layer, self.end_layer) {
            (None, _) => self.image.desc().layers_at(self.level.unwrap_or(0)),
            (Some(_), None) => 1,
            (Some(first), Some(end)) => end.saturating_sub(first),
        };
        self.checked_layers(count, "layer")
    }

    /// Those layers, at one level.
    pub(crate) fn own_span(&self) -> Result<Span> {
        Ok(self.span_of(self.own_layers()?))
    }

    /// `count` layers from its first, at one level. `unit` is "layer" or "view".
    pub(crate) fn span(&self, count: u32, unit: &str) -> Result<Span> {
        Ok(self.span_of(self.checked_layers(count, unit)?))
    }

    fn span_of(&self, layers: Range<u32>) -> Span {
        Span {
            image: self.image.clone(),
            level: self.level.unwrap_or(0),
            layer: layers.start,
            layers: layers.end - layers.start,
        }
    }

    fn checked_layers(&self, count: u32, unit: &str) -> Result<Range<u32>> {
        let (image, desc) = (self.image, self.image.desc());
        let (level, first): (u32, u32) = (self.level.unwrap_or(0), self.layer.unwrap_or(0));
        ensure!(
            level < desc.levels,
            OutOfRange,
            "level {level} does not fit {image}, which has {}",
            Count(desc.levels, "level")
        );
        if let Some(end) = self.end_layer {
            ensure!(
                first < end,
                OutOfRange,
                "layers {first}..{end} of {image} are none at all"
            );
            ensure!(
                end - first == count,
                SizeMismatch,
                "layers {first}..{end} of {image} are given to a pass of {}; make them agree",
                Count(count, unit)
            );
        }
        let (has, end): (u32, u64) = (desc.layers_at(level), u64::from(first) + u64::from(count));
        ensure!(
            end <= has.into(),
            OutOfRange,
            "{} not fit {image}, which has {}",
            match count {
                1 => format!("{unit} {first} does"),
                _ => format!("{unit}s {first}..{end} do"),
            },
            match desc.slices {
                Some(_) => format!("{} at level {level}", Count(has, "slice")),
                None => Count(has, "layer").to_string(),
            }
        );
        Ok(first..first + count)
    }
}

struct Count<'a>(u32, &'a str);

impl fmt::Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(count, noun) = *self;
        write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" })
    }
}

/// Layers of one level that are known to exist.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub image: Image,
    pub level: u32,
    pub layer: u32,
    pub layers: u32,
}

impl Span {
    pub fn size(&self) -> [u32; 2] {
        self.image.desc().size_at(self.level)
    }

    pub fn range(&self) -> Range<u32> {
        self.layer..self.layer + self.layers
    }

    pub fn is_3d(&self) -> bool {
        self.image.desc().slices.is_some()
    }

    /// Its `index`th layer alone.
    pub fn nth(&self, index: u32) -> Self {
        Self {
            layer: self.layer + index,
            layers: 1,
            ..self.clone()
        }
    }

    pub fn subresource(&self) -> Subresource<'_> {
        self.image.level(self.level).layers(self.range())
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.image.is(&other.image) && self.level == other.level && self.meets(&other.range())
    }

    pub fn meets(&self, layers: &Range<u32>) -> bool {
        self.layer < layers.end && layers.start < self.layer + self.layers
    }

    /// The view through which it is drawn into.
    pub fn attachment_view(&self) -> ViewKey {
        ViewKey {
            kind: match self.layers {
                1 => vk::ImageViewType::TYPE_2D,
                _ => vk::ImageViewType::TYPE_2D_ARRAY,
            },
            aspect: self.image.aspects(),
            level: self.level,
            levels: 1,
            layer: self.layer,
            layers: self.layers,
            alpha_is_one: false,
        }
    }
}
