//! Where a frame meets a host's images, semaphores and command buffer.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use ash::vk;

use super::frame::run_all;
use super::{Engine, Frame};
use crate::base::{Result, ensure};
use crate::gpu::Submission;
use crate::resource::{Barriers, Image, Scope};

impl Frame {
    /// Lets this frame use an [adopted](crate::Gpu::adopt_image) image, which is in the layout
    /// `before` now and is left in `after` when the frame ends. `UNDEFINED` as `before` gives up
    /// its contents. The barriers at both ends cover all of the host's work on this queue.
    ///
    /// # Safety
    /// - When this point of the frame runs, every level and layer is in the layout `before`.
    /// - The image's usage allows both layouts, and the queue's family owns it.
    pub unsafe fn lend(
        &mut self,
        image: &Image,
        before: vk::ImageLayout,
        after: vk::ImageLayout,
    ) -> Result<()> {
        self.check_no_open_pass()?;
        ensure!(
            image.is_hosts() && image.0.device_id == self.engine.device.id(),
            ForeignHandle,
            "{image} was not adopted by this Gpu, so it cannot be lent"
        );
        ensure!(
            !self.recorder.lent.iter().any(|(lent, _)| lent.is(image)),
            OutOfOrder,
            "{image} is lent to this frame already"
        );
        ensure!(
            !matches!(
                after,
                vk::ImageLayout::UNDEFINED | vk::ImageLayout::PREINITIALIZED
            ),
            InvalidValue,
            "{image} cannot be left in the layout {after:?}; name the one that the host needs next"
        );
        self.hold(&image.0);
        self.recorder.lent.push((image.clone(), after));
        let from: Scope = Scope::ANYTHING.with_layout(before);
        self.transfer()
            .record(Barriers::default().image(image, from, image.rest()));
        Ok(())
    }

    /// Makes the frame's `stages` wait for a semaphore. `value` counts for timeline semaphores.
    ///
    /// # Safety
    /// - The semaphore is this device's and lives until the frame is done.
    /// - Its signal is submitted before the frame is, or, on a timeline, will surely come.
    pub unsafe fn wait_semaphore(
        &mut self,
        semaphore: vk::Semaphore,
        value: u64,
        stages: vk::PipelineStageFlags2,
    ) {
        self.recorder
            .waits
            .push(operation(semaphore, value, stages));
    }

    /// Signals a semaphore when the frame is done. `value` counts for timeline semaphores.
    ///
    /// # Safety
    /// - The semaphore is this device's and lives until the frame is done.
    /// - By then a binary semaphore is unsignalled, and a timeline is below `value`.
    pub unsafe fn signal_semaphore(&mut self, semaphore: vk::Semaphore, value: u64) {
        let stages = vk::PipelineStageFlags2::ALL_COMMANDS;
        self.recorder
            .signals
            .push(operation(semaphore, value, stages));
    }

    /// The command buffer, for commands of your own between passes. Put `ALL_COMMANDS` barriers on
    /// both sides of them, leave images in their [layout](Image::layout), and keep alive what they
    /// name.
    pub fn raw(&self) -> vk::CommandBuffer {
        self.commands
    }
}

fn operation(
    semaphore: vk::Semaphore,
    value: u64,
    stages: vk::PipelineStageFlags2,
) -> vk::SemaphoreSubmitInfo<'static> {
    vk::SemaphoreSubmitInfo::default()
        .semaphore(semaphore)
        .value(value)
        .stage_mask(stages)
}

/// A [`Frame`] in a host's command buffer, from [`Gpu::record_into`](crate::Gpu::record_into).
#[derive(Debug)]
#[must_use = "call `finish`, and keep its result until the commands are done"]
pub struct HostFrame(Frame);

impl HostFrame {
    /// The contract is that of `Gpu::record_into`.
    pub(crate) unsafe fn new(engine: &Arc<Engine>, commands: vk::CommandBuffer) -> Result<Self> {
        let mut frame: Frame = Frame::without_commands(engine, None)?;
        frame.commands = commands;
        Ok(Self(frame))
    }

    /// Ends Scumble's part. The host may record more, and then submits. After an error it must
    /// reset the command buffer instead.
    pub fn finish(mut self) -> Result<Recorded> {
        ensure!(
            self.pace.is_none(),
            OutOfOrder,
            "this frame is not in a host's command buffer"
        );
        ensure!(
            self.recorder.waits.is_empty() && self.recorder.signals.is_empty(),
            OutOfOrder,
            "this frame has semaphores or a window, but the host submits it; \
             give the semaphores to that submission, and present from a frame of `Gpu::frame`"
        );
        self.close()?;
        self.recorder.contents.verify()?;
        self.recorder.contents.commit();
        Ok(Recorded(self.0))
    }
}

impl Deref for HostFrame {
    type Target = Frame;

    fn deref(&self) -> &Frame {
        &self.0
    }
}

impl DerefMut for HostFrame {
    fn deref_mut(&mut self) -> &mut Frame {
        &mut self.0
    }
}

/// Keeps alive all that a host's command buffer names.
#[must_use = "keep it until the commands are done"]
pub struct Recorded(Frame);

impl Recorded {
    /// Says that the device has run the commands. The frame's reads can then be collected, and
    /// its memory serves the next one.
    pub fn done(self) -> Result<()> {
        let Frame {
            recorder,
            after_submit,
            engine,
            ..
        } = self.0;
        engine.flight.recycle(recorder);
        run_all(after_submit, Submission::NONE)
    }
}

impl fmt::Debug for Recorded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recorded").field(&self.0.commands).finish()
    }
}
