//! The one way by which a pass's commands reach the command buffer.

use std::ffi::CStr;

use ash::vk;

use super::rendering::Rendering;
use super::workarounds::{Replay, view_masks};
use crate::base::Feature;
use crate::gpu::Device;
use crate::resource::{Scope, Transfer};

/// A command buffer inside a rendering.
pub(super) struct Stream<'f> {
    pub device: &'f Device,
    pub commands: vk::CommandBuffer,
    /// That of the rendering now open.
    pub view_mask: u32,
    pub rendering: Rendering,
}

impl Stream<'_> {
    /// Ends the rendering and begins it anew behind a barrier, which dynamic rendering does not
    /// allow inside one. Bound and dynamic state carries over.
    pub fn restart(&self, may_clear: bool) {
        let mut attachments: Scope = Scope::DEPTH;
        if self.device.info.has(Feature::AdvancedBlend) {
            attachments.access |= vk::AccessFlags2::COLOR_ATTACHMENT_READ_NONCOHERENT_EXT;
        }
        // SAFETY: a stream is inside a rendering, before this and after it.
        unsafe {
            self.device.raw.cmd_end_rendering(self.commands);
            Transfer::new(self.device, self.commands).memory(Scope::DEPTH, attachments);
            self.rendering
                .begin(self.device, self.commands, self.view_mask, may_clear);
        }
    }
}

pub(super) struct Encoder<'f> {
    pub stream: Stream<'f>,
    // Boxed, so that asking for it is a test against zero.
    replay: Option<Box<Replay>>,
}

impl<'f> Encoder<'f> {
    /// Begins a pass. `commands` is recording, outside a rendering, and its frame keeps the
    /// attachments. `end` must follow, once.
    pub unsafe fn begin(
        device: &'f Device,
        commands: vk::CommandBuffer,
        name: &CStr,
        rendering: Rendering,
        view_mask: u32,
    ) -> Self {
        let first_mask: u32 = view_masks(&device.info, view_mask).next().unwrap_or(0);
        // SAFETY: the caller's contract.
        unsafe {
            if let Some(debug) = &device.debug {
                let label = vk::DebugUtilsLabelEXT::default().label_name(name);
                debug.cmd_begin_debug_utils_label(commands, &label);
            }
            rendering.enter(Transfer::new(device, commands));
            rendering.begin(device, commands, first_mask, true);
        }
        Self {
            stream: Stream {
                device,
                commands,
                view_mask: first_mask,
                rendering,
            },
            replay: Replay::if_needed(&device.info, view_mask).map(Box::new),
        }
    }

    /// Records a command. Inlined, it is the bare call and one branch.
    #[inline(always)]
    pub fn emit(&mut self, command: impl Fn(&Stream<'_>) + Send + 'static) {
        command(&self.stream);
        if self.is_replayed() {
            self.remember(command);
        }
    }

    /// Records a command that reads data which the caller only lends.
    #[inline(always)]
    pub fn emit_with<T: Copy + Send + 'static>(
        &mut self,
        data: &[T],
        command: impl Fn(&Stream<'_>, &[T]) + Send + 'static,
    ) {
        command(&self.stream, data);
        if self.is_replayed() {
            self.remember_with(data, command);
        }
    }

    #[inline(always)]
    pub fn is_replayed(&self) -> bool {
        self.replay.is_some()
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, command: impl Fn(&Stream<'_>) + Send + 'static) {
        if let Some(replay) = &mut self.replay {
            replay.0.push(Box::new(command));
        }
    }

    #[cold]
    #[inline(never)]
    fn remember_with<T: Copy + Send + 'static>(
        &mut self,
        data: &[T],
        command: impl Fn(&Stream<'_>, &[T]) + Send + 'static,
    ) {
        let data: Vec<T> = data.to_vec();
        self.remember(move |stream| command(stream, &data));
    }

    /// No command follows this.
    pub unsafe fn end(&mut self, wrote_buffers: bool) {
        if let Some(replay) = self.replay.take() {
            replay.record_other_views(&mut self.stream);
        }
        let Stream {
            device,
            commands,
            ref rendering,
            ..
        } = self.stream;
        // SAFETY: `begin` opened the rendering and the label.
        unsafe {
            device.raw.cmd_end_rendering(commands);
            rendering.leave(Transfer::new(device, commands), wrote_buffers);
            if let Some(debug) = &device.debug {
                debug.cmd_end_debug_utils_label(commands);
            }
        }
    }
}
