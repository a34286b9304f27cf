//! What a read or a write covers.

use ash::vk;

use super::image_desc::packed_bytes;
use super::{Buffer, BufferSlice, Image, Span, Subresource};
use crate::base::{Result, ensure};

/// The target of a write or the source of a read. Images, subresources, buffers and buffer slices
/// convert into it.
///
/// Texels are tightly packed: row after row from the top, then layer after layer. Of a format with
/// both depth and stencil it means the depth, unless it came from [`Subresource::stencil`].
#[derive(Clone, Copy, Debug)]
pub struct Region<'a>(pub(crate) Place<'a>);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Place<'a> {
    Bytes(BufferSlice<'a>),
    Texels(Selection<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Selection<'a> {
    part: Subresource<'a>,
    rect: Option<[u32; 4]>,
    is_stencil: bool,
}

impl<'a> Subresource<'a> {
    /// Only the texels of `[x, y, width, height]`, to read or write.
    pub fn rect(self, rect: [u32; 4]) -> Region<'a> {
        self.select(Some(rect), false)
    }

    /// Its stencil values, a byte each, to read or write.
    pub fn stencil(self) -> Region<'a> {
        self.select(None, true)
    }

    fn select(self, rect: Option<[u32; 4]>, is_stencil: bool) -> Region<'a> {
        Region(Place::Texels(Selection {
            part: self,
            rect,
            is_stencil,
        }))
    }
}

impl<'a> From<Subresource<'a>> for Region<'a> {
    fn from(part: Subresource<'a>) -> Self {
        part.select(None, false)
    }
}

impl<'a> From<&'a Image> for Region<'a> {
    fn from(image: &'a Image) -> Self {
        Subresource::from(image).into()
    }
}

impl<'a> From<BufferSlice<'a>> for Region<'a> {
    fn from(slice: BufferSlice<'a>) -> Self {
        Self(Place::Bytes(slice))
    }
}

impl<'a> From<&'a Buffer> for Region<'a> {
    fn from(buffer: &'a Buffer) -> Self {
        BufferSlice::from(buffer).into()
    }
}

/// A box of texels that can be copied.
pub(crate) struct Texels {
    pub span: Span,
    pub rect: [u32; 4],
    pub aspect: vk::ImageAspectFlags,
    pub bytes: u64,
}

impl Selection<'_> {
    /// `usage` is that of a transfer's source or of its destination.
    pub fn check(&self, usage: vk::ImageUsageFlags) -> Result<Texels> {
        let span: Span = self.part.own_span()?;
        let image: &Image = &span.image;
        let (desc, info) = (image.desc(), image.0.info);
        ensure!(
            !desc.is_discardable(),
            WrongUsage,
            "{image} is multisampled or a renderbuffer, which cannot be read or written; \
             use a texture with one sample, and resolve into it"
        );
        ensure!(
            image.allows(usage),
            WrongUsage,
            "the host made {image} without the usage {usage:?}"
        );
        ensure!(
            info.has_stencil() || !self.is_stencil,
            FormatMismatch,
            "{image} is {:?}, which has no stencil",
            desc.format
        );
        let size: [u32; 2] = span.size();
        let rect: [u32; 4] = self.rect.unwrap_or([0, 0, size[0], size[1]]);
        for axis in 0..2 {
            let (start, block): (u32, u32) = (rect[axis], info.block()[axis]);
            let end: u32 = start.saturating_add(rect[axis + 2]);
            ensure!(
                start < end && end <= size[axis],
                OutOfRange,
                "the rectangle {rect:?} is empty or does not fit {image}, which is {} x {} at \
                 level {}",
                size[0],
                size[1],
                span.level
            );
            ensure!(
                start.is_multiple_of(block) && (end.is_multiple_of(block) || end == size[axis]),
                InvalidValue,
                "the rectangle {rect:?} cuts through the {block}-texel blocks of {image}"
            );
        }
        let (aspect, layer_bytes): (vk::ImageAspectFlags, u64) = if self.is_stencil {
            (
                vk::ImageAspectFlags::STENCIL,
                u64::from(rect[2]) * u64::from(rect[3]),
            )
        } else if info.has_depth() {
            (
                vk::ImageAspectFlags::DEPTH,
                packed_bytes(info, [rect[2], rect[3]]),
            )
        } else {
            (image.aspects(), packed_bytes(info, [rect[2], rect[3]]))
        };
        Ok(Texels {
            bytes: layer_bytes * u64::from(span.layers),
            span,
            rect,
            aspect,
        })
    }
}
