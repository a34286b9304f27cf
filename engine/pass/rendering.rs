//! The commands around a pass's draws: barriers, and beginning and ending its rendering.

use std::sync::Arc;

use arrayvec::ArrayVec;
use ash::vk;

use super::plan::MAX_SLOTS;
use super::workarounds::LateResolve;
use crate::base::Result;
use crate::blend::MAX_ATTACHMENTS;
use crate::gpu::Device;
use crate::resource::{Barriers, Scope, Span, Transfer};

/// A span with the view through which it is attached.
pub(super) struct Attached {
    pub span: Span,
    view: vk::ImageView,
}

impl Attached {
    pub fn new(device: &Arc<Device>, span: Span) -> Result<Self> {
        let view: vk::ImageView = span.image.view(device, span.attachment_view())?;
        Ok(Self { span, view })
    }
}

pub(super) enum Resolve {
    None,
    InPass(Attached),
    Late(LateResolve),
}

pub(super) struct Slot {
    pub drawn: Attached,
    pub clear: Option<vk::ClearValue>,
    pub store: bool,
    pub resolve: Resolve,
}

impl Slot {
    fn resolved_in_pass(&self) -> Option<&Attached> {
        match &self.resolve {
            Resolve::InPass(into) => Some(into),
            Resolve::None | Resolve::Late(_) => None,
        }
    }

    /// All that the pass changes through this slot.
    pub fn spans(&self) -> impl Iterator<Item = &Span> {
        let resolved: Option<&Span> = match &self.resolve {
            Resolve::None => None,
            Resolve::InPass(into) => Some(&into.span),
            Resolve::Late(late) => Some(&late.into),
        };
        std::iter::once(&self.drawn.span).chain(resolved)
    }

    fn info(&self, may_clear: bool) -> vk::RenderingAttachmentInfo<'static> {
        let image = &self.drawn.span.image;
        let layout: vk::ImageLayout = image.attached().layout;
        let mut info = vk::RenderingAttachmentInfo::default()
            .image_view(self.drawn.view)
            .image_layout(layout)
            .load_op(vk::AttachmentLoadOp::LOAD)
            .store_op(match self.store {
                true => vk::AttachmentStoreOp::STORE,
                false => vk::AttachmentStoreOp::DONT_CARE,
            });
        if let Some(value) = self.clear.filter(|_| may_clear) {
            info = info.load_op(vk::AttachmentLoadOp::CLEAR).clear_value(value);
        }
        if let Some(into) = self.resolved_in_pass() {
            info = info
                .resolve_image_view(into.view)
                .resolve_image_layout(layout)
                .resolve_mode(match image.is_averaged() {
                    true => vk::ResolveModeFlags::AVERAGE,
                    false => vk::ResolveModeFlags::SAMPLE_ZERO,
                });
        }
        info
    }
}

/// The attachments of a pass as Vulkan sees them: colours in order, then depth.
#[derive(Default)]
pub(super) struct Rendering {
    pub slots: ArrayVec<Slot, MAX_SLOTS>,
}

impl Rendering {
    pub fn area(&self) -> vk::Rect2D {
        let [width, height]: [u32; 2] = self.slots[0].drawn.span.size();
        vk::Extent2D { width, height }.into()
    }

    pub fn layers(&self) -> u32 {
        self.slots[0].drawn.span.layers
    }

    /// Takes the attachments from rest.
    pub fn enter(&self, transfer: Transfer<'_>) {
        let mut barriers = Barriers::default();
        for slot in &self.slots {
            let scope: Scope = slot.drawn.span.image.attached();
            barriers.leave_rest(&slot.drawn.span, scope, slot.clear.is_none());
            if let Some(into) = slot.resolved_in_pass() {
                barriers.leave_rest(&into.span, scope, false);
            }
        }
        transfer.record(&mut barriers);
    }

    /// Puts the attachments back to rest, and does the resolves that were put off.
    pub fn leave(&self, transfer: Transfer<'_>, wrote_buffers: bool) {
        let mut barriers = Barriers::default();
        for slot in &self.slots {
            for attached in std::iter::once(&slot.drawn).chain(slot.resolved_in_pass()) {
                barriers.return_to_rest(&attached.span, attached.span.image.attached());
            }
        }
        // Any of those barriers also keeps later shaders from writing a buffer that this pass
        // still reads.
        if wrote_buffers || barriers.is_empty() {
            transfer.memory(Scope::DRAWING, Scope::DRAWING);
        }
        transfer.record(&mut barriers);
        for slot in &self.slots {
            if let Resolve::Late(late) = &slot.resolve {
                late.record(transfer, &slot.drawn.span);
            }
        }
    }

    /// `commands` is recording, outside a rendering, and `enter` has been recorded.
    pub unsafe fn begin(
        &self,
        device: &Device,
        commands: vk::CommandBuffer,
        view_mask: u32,
        may_clear: bool,
    ) {
        let mut colors: ArrayVec<vk::RenderingAttachmentInfo<'_>, MAX_ATTACHMENTS> =
            ArrayVec::new();
        let (mut depth, mut stencil) = Default::default();
        for slot in &self.slots {
            let format = slot.drawn.span.image.0.info;
            if format.is_color() {
                colors.push(slot.info(may_clear));
            }
            if format.has_depth() {
                depth = Some(slot.info(may_clear));
            }
            if format.has_stencil() {
                stencil = Some(slot.info(may_clear));
            }
        }
        let mut info = vk::RenderingInfo::default()
            .render_area(self.area())
            .layer_count(if view_mask == 0 { self.layers() } else { 1 })
            .view_mask(view_mask)
            .color_attachments(&colors);
        if let Some(depth) = &depth {
            info = info.depth_attachment(depth);
        }
        if let Some(stencil) = &stencil {
            info = info.stencil_attachment(stencil);
        }
        // SAFETY: the caller's contract; the plan has checked the attachments.
        unsafe { device.raw.cmd_begin_rendering(commands, &info) };
    }
}
