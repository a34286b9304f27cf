//! Copies and fills, each with the barriers that take its resources from rest and back.
//!
//! A buffer at rest may be used by any draw, so a transfer waits for draws and they for it.

use ash::vk;

use super::barrier::{memory_barrier, whole};
use super::{Barriers, Image, Scope, Span, Texels};
use crate::gpu::Device;

/// A place to record transfers.
#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    pub device: &'a Device,
    pub commands: vk::CommandBuffer,
}

impl<'a> Transfer<'a> {
    /// `commands` is recording, outside a rendering. Its frame keeps all that the methods are
    /// given, and their callers have checked ranges and usages.
    pub unsafe fn new(device: &'a Device, commands: vk::CommandBuffer) -> Self {
        Self { device, commands }
    }

    /// Gives a new texture its first contents and puts it to rest.
    pub fn fill_image(self, image: &Image, value: vk::ClearValue) {
        let (raw, to) = (&self.device.raw, Scope::COPY_TO);
        let ranges: [vk::ImageSubresourceRange; 1] = [whole(image)];
        self.record(Barriers::default().image(image, image.rest().forgotten(), to));
        // SAFETY: the contract of `new`; `value` was made for this image's format.
        unsafe {
            if image.0.info.is_color() {
                let color: &vk::ClearColorValue = &value.color;
                raw.cmd_clear_color_image(self.commands, image.raw(), to.layout, color, &ranges);
            } else {
                let depth: &vk::ClearDepthStencilValue = &value.depth_stencil;
                raw.cmd_clear_depth_stencil_image(
                    self.commands,
                    image.raw(),
                    to.layout,
                    depth,
                    &ranges,
                );
            }
        }
        self.record(Barriers::default().image(image, to, image.rest()));
    }

    /// Puts a new image to rest without giving it contents.
    pub fn settle(self, image: &Image) {
        self.record(Barriers::default().image(image, image.rest().forgotten(), image.rest()));
    }

    pub fn zero_buffer(self, buffer: vk::Buffer) {
        // SAFETY: the contract of `new`.
        unsafe {
            let raw: &ash::Device = &self.device.raw;
            raw.cmd_fill_buffer(self.commands, buffer, 0, vk::WHOLE_SIZE, 0);
        }
        self.memory(Scope::COPY_TO, Scope::ANYTHING);
    }

    pub fn copy_buffer(self, from: (vk::Buffer, u64), to: (vk::Buffer, u64), size: u64) {
        let region = vk::BufferCopy {
            src_offset: from.1,
            dst_offset: to.1,
            size,
        };
        let copying = Scope {
            access: Scope::COPY_FROM.access | Scope::COPY_TO.access,
            ..Scope::COPY_TO
        };
        self.memory(Scope::ANYTHING, copying);
        // SAFETY: the contract of `new`.
        unsafe {
            self.device
                .raw
                .cmd_copy_buffer(self.commands, from.0, to.0, &[region])
        };
        self.memory(copying, Scope::ANYTHING);
    }

    pub fn upload(self, buffer: vk::Buffer, offset: u64, texels: &Texels) {
        let (span, to) = (&texels.span, Scope::COPY_TO);
        let regions: [vk::BufferImageCopy; 1] = [buffer_copy(offset, texels)];
        self.record(Barriers::default().leave_rest(span, to, true));
        // SAFETY: the contract of `new`.
        unsafe {
            let (raw, image) = (&self.device.raw, span.image.raw());
            raw.cmd_copy_buffer_to_image(self.commands, buffer, image, to.layout, &regions);
        }
        self.record(Barriers::default().return_to_rest(span, to));
    }

    pub fn download(self, texels: &Texels, buffer: vk::Buffer) {
        let (span, from) = (&texels.span, Scope::COPY_FROM);
        let regions: [vk::BufferImageCopy; 1] = [buffer_copy(0, texels)];
        self.record(Barriers::default().leave_rest(span, from, true));
        // SAFETY: the contract of `new`.
        unsafe {
            let (raw, image) = (&self.device.raw, span.image.raw());
            raw.cmd_copy_image_to_buffer(self.commands, image, from.layout, buffer, &regions);
        }
        self.record(Barriers::default().return_to_rest(span, from));
    }

    /// A fence alone does not make the device's writes visible to the host.
    pub fn show_to_host(self) {
        self.memory(Scope::COPY_TO, Scope::HOST_READ);
    }

    /// Copies one layer over another of the same size, format and sample count.
    pub fn copy_layer(self, from: &Span, to: &Span) {
        self.between(from, to, |region| {
            // SAFETY: the contract of `new`; `between` has set both layouts.
            unsafe {
                self.device.raw.cmd_copy_image(
                    self.commands,
                    from.image.raw(),
                    Scope::COPY_FROM.layout,
                    to.image.raw(),
                    Scope::COPY_TO.layout,
                    &[region],
                );
            }
        });
    }

    /// Averages the samples of one colour layer into another of the same size and format.
    pub fn resolve_layer(self, from: &Span, to: &Span) {
        self.between(from, to, |copy| {
            let region = vk::ImageResolve {
                src_subresource: copy.src_subresource,
                src_offset: copy.src_offset,
                dst_subresource: copy.dst_subresource,
                dst_offset: copy.dst_offset,
                extent: copy.extent,
            };
            // SAFETY: the contract of `new`; `between` has set both layouts.
            unsafe {
                self.device.raw.cmd_resolve_image(
                    self.commands,
                    from.image.raw(),
                    Scope::COPY_FROM.layout,
                    to.image.raw(),
                    Scope::COPY_TO.layout,
                    &[region],
                );
            }
        });
    }

    fn between(self, from: &Span, to: &Span, record: impl FnOnce(vk::ImageCopy)) {
        let [width, height]: [u32; 2] = from.size();
        let (src_subresource, src_offset) = locate(from, from.image.aspects(), [0, 0]);
        let (dst_subresource, dst_offset) = locate(to, to.image.aspects(), [0, 0]);
        let mut barriers = Barriers::default();
        barriers.leave_rest(from, Scope::COPY_FROM, true);
        self.record(barriers.leave_rest(to, Scope::COPY_TO, false));
        record(vk::ImageCopy {
            src_subresource,
            src_offset,
            dst_subresource,
            dst_offset,
            extent: vk::Extent2D { width, height }.into(),
        });
        barriers.return_to_rest(from, Scope::COPY_FROM);
        self.record(barriers.return_to_rest(to, Scope::COPY_TO));
    }

    pub fn record(self, barriers: &mut Barriers) {
        // SAFETY: the contract of `new`.
        unsafe { barriers.record(self.device, self.commands) }
    }

    pub fn memory(self, from: Scope, to: Scope) {
        // SAFETY: the contract of `new`.
        unsafe { memory_barrier(self.device, self.commands, from, to) }
    }
}

/// Copies address the slices of a 3D image by z, and other layers by index.
fn locate(
    span: &Span,
    aspect_mask: vk::ImageAspectFlags,
    corner: [u32; 2],
) -> (vk::ImageSubresourceLayers, vk::Offset3D) {
    let (base_array_layer, layer_count, z): (u32, u32, u32) = match span.is_3d() {
        true => (0, 1, span.layer),
        false => (span.layer, span.layers, 0),
    };
    let layers = vk::ImageSubresourceLayers {
        aspect_mask,
        mip_level: span.level,
        base_array_layer,
        layer_count,
    };
    let [x, y, z]: [i32; 3] = [corner[0], corner[1], z].map(u32::cast_signed);
    (layers, vk::Offset3D { x, y, z })
}

fn buffer_copy(buffer_offset: u64, texels: &Texels) -> vk::BufferImageCopy {
    let [x, y, width, height]: [u32; 4] = texels.rect;
    let (image_subresource, image_offset) = locate(&texels.span, texels.aspect, [x, y]);
    let depth: u32 = if texels.span.is_3d() {
        texels.span.layers
    } else {
        1
    };
    vk::BufferImageCopy {
        buffer_offset,
        image_subresource,
        image_offset,
        image_extent: vk::Extent3D {
            width,
            height,
            depth,
        },
        ..Default::default()
    }
}
