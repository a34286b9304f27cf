//! Pipeline barriers, in terms of how an image is used before and after.

use arrayvec::ArrayVec;
use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};

use super::{Image, Span};
use crate::blend::MAX_ATTACHMENTS;
use crate::gpu::Device;

/// One side of a barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scope {
    pub stages: Stage,
    pub access: Access,
    pub layout: Layout,
}

macro_rules! scope {
    ($($stage:ident)|+, $($access:ident)|+, $layout:ident) => {
        Scope {
            stages: Stage::from_raw(0 $(| Stage::$stage.as_raw())+),
            access: Access::from_raw(0 $(| Access::$access.as_raw())+),
            layout: Layout::$layout,
        }
    };
}

impl Scope {
    pub const SAMPLED: Self = scope!(
        PRE_RASTERIZATION_SHADERS | FRAGMENT_SHADER,
        SHADER_SAMPLED_READ,
        SHADER_READ_ONLY_OPTIMAL
    );
    pub const COLOR: Self = scope!(
        COLOR_ATTACHMENT_OUTPUT,
        COLOR_ATTACHMENT_READ | COLOR_ATTACHMENT_WRITE,
        COLOR_ATTACHMENT_OPTIMAL
    );
    /// Depth is resolved at the colour stage and with colour access.
    pub const DEPTH: Self = scope!(
        EARLY_FRAGMENT_TESTS | LATE_FRAGMENT_TESTS | COLOR_ATTACHMENT_OUTPUT,
        DEPTH_STENCIL_ATTACHMENT_READ
            | DEPTH_STENCIL_ATTACHMENT_WRITE
            | COLOR_ATTACHMENT_READ
            | COLOR_ATTACHMENT_WRITE,
        DEPTH_STENCIL_ATTACHMENT_OPTIMAL
    );
    pub const COPY_FROM: Self = scope!(ALL_TRANSFER, TRANSFER_READ, TRANSFER_SRC_OPTIMAL);
    pub const COPY_TO: Self = scope!(ALL_TRANSFER, TRANSFER_WRITE, TRANSFER_DST_OPTIMAL);
    /// Every use that a draw can make of a buffer.
    pub const DRAWING: Self = scope!(ALL_GRAPHICS, MEMORY_READ | MEMORY_WRITE, UNDEFINED);
    pub const HOST_READ: Self = scope!(HOST, HOST_READ, UNDEFINED);
    pub const ANYTHING: Self = scope!(ALL_COMMANDS, MEMORY_READ | MEMORY_WRITE, UNDEFINED);

    pub const fn with_layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    /// The same uses, when what they left need not survive the barrier.
    pub const fn forgotten(self) -> Self {
        self.with_layout(Layout::UNDEFINED)
    }
}

/// Image barriers that go out in one command: enough for every attachment and its resolve.
#[derive(Default)]
pub(crate) struct Barriers(ArrayVec<vk::ImageMemoryBarrier2<'static>, { 2 * MAX_ATTACHMENTS + 2 }>);

impl Barriers {
    pub fn span(&mut self, span: &Span, from: Scope, to: Scope) -> &mut Self {
        let mut range: vk::ImageSubresourceRange = whole(&span.image);
        (range.base_mip_level, range.level_count) = (span.level, 1);
        if !span.is_3d() {
            (range.base_array_layer, range.layer_count) = (span.layer, span.layers);
        }
        self.add(&span.image, range, from, to)
    }

    /// Takes a span from its rest to `to`. `keep` says whether its contents are still wanted.
    pub fn leave_rest(&mut self, span: &Span, to: Scope, keep: bool) -> &mut Self {
        let rest: Scope = span.image.rest();
        // A barrier covers all slices of a level, so forgetting would lose the others too.
        let from: Scope = if keep || span.is_3d() {
            rest
        } else {
            rest.forgotten()
        };
        self.span(span, from, to)
    }

    pub fn return_to_rest(&mut self, span: &Span, from: Scope) -> &mut Self {
        let rest: Scope = span.image.rest();
        // The next `leave_rest` waits for whatever happened at rest.
        if from == rest {
            self
        } else {
            self.span(span, from, rest)
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn image(&mut self, image: &Image, from: Scope, to: Scope) -> &mut Self {
        self.add(image, whole(image), from, to)
    }

    fn add(
        &mut self,
        image: &Image,
        range: vk::ImageSubresourceRange,
        from: Scope,
        to: Scope,
    ) -> &mut Self {
        // Two slices of one level share a barrier.
        let place = |r: &vk::ImageSubresourceRange| (r.base_mip_level, r.base_array_layer);
        let is_twin = |b: &vk::ImageMemoryBarrier2<'_>| {
            b.image == image.raw() && place(&b.subresource_range) == place(&range)
        };
        if !self.0.iter().any(is_twin) {
            self.0.push(vk::ImageMemoryBarrier2 {
                src_stage_mask: from.stages,
                src_access_mask: from.access,
                dst_stage_mask: to.stages,
                dst_access_mask: to.access,
                old_layout: from.layout,
                new_layout: to.layout,
                src_queue_family_index: vk::QUEUE_FAMILY_IGNORED,
                dst_queue_family_index: vk::QUEUE_FAMILY_IGNORED,
                image: image.raw(),
                subresource_range: range,
                ..Default::default()
            });
        }
        self
    }

    /// Records the barriers and starts anew. `commands` is recording, outside a rendering, and its
    /// frame keeps the images.
    pub(super) unsafe fn record(&mut self, device: &Device, commands: vk::CommandBuffer) {
        if !self.0.is_empty() {
            let info = vk::DependencyInfo::default().image_memory_barriers(&self.0);
            // SAFETY: the caller's contract.
            unsafe { device.raw.cmd_pipeline_barrier2(commands, &info) };
            self.0.clear();
        }
    }
}

/// A barrier on all memory. `commands` is recording, outside a rendering.
pub(super) unsafe fn memory_barrier(
    device: &Device,
    commands: vk::CommandBuffer,
    from: Scope,
    to: Scope,
) {
    let barriers: [vk::MemoryBarrier2<'_>; 1] = [vk::MemoryBarrier2::default()
        .src_stage_mask(from.stages)
        .src_access_mask(from.access)
        .dst_stage_mask(to.stages)
        .dst_access_mask(to.access)];
    let info = vk::DependencyInfo::default().memory_barriers(&barriers);
    // SAFETY: the caller's contract.
    unsafe { device.raw.cmd_pipeline_barrier2(commands, &info) };
}

pub(super) fn whole(image: &Image) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange {
        aspect_mask: image.aspects(),
        base_mip_level: 0,
        level_count: vk::REMAINING_MIP_LEVELS,
        base_array_layer: 0,
        layer_count: vk::REMAINING_ARRAY_LAYERS,
    }
}
