//! A frame: passes and transfers that reach the device together.

use std::fmt;
use std::sync::Arc;

use ash::vk;

use super::recorder::Recorder;
use super::{Engine, Pace};
use crate::base::{Result, ensure};
use crate::gpu::{Check, Submission};
use crate::resource::{Barriers, Buffer, Clear, Image, Place, Region, Scope, Texels, Transfer};

/// Something to do once a frame is on the queue. If the frame never gets there, it is dropped.
pub(crate) type AfterSubmit = Box<dyn FnOnce(Submission) -> Result<()> + Send>;

/// Passes and transfers, in order. Nothing happens until it is [submitted](Self::submit); a frame
/// that is dropped instead changes nothing. A call that fails leaves the frame usable.
///
/// Several frames may be recorded at once, on any threads. They run in the order of submission.
#[must_use = "a frame does nothing until it is submitted"]
pub struct Frame {
    // Before the engine, which it may be the last to hold.
    pub(super) recorder: Box<Recorder>,
    pub(super) commands: vk::CommandBuffer,
    pub(super) after_submit: Vec<AfterSubmit>,
    /// None in a host's command buffer.
    pub(super) pace: Option<Pace>,
    pub(crate) engine: Arc<Engine>,
}

impl Frame {
    pub(crate) fn begin(engine: &Arc<Engine>, pace: Pace) -> Result<Self> {
        let mut frame: Self = Self::without_commands(engine, Some(pace))?;
        frame.commands = frame.recorder.begin()?;
        Ok(frame)
    }

    pub(super) fn without_commands(engine: &Arc<Engine>, pace: Option<Pace>) -> Result<Self> {
        Ok(Self {
            recorder: engine.recorder(pace)?,
            commands: vk::CommandBuffer::null(),
            after_submit: Vec::new(),
            pace,
            engine: Arc::clone(engine),
        })
    }

    /// Overwrites a buffer's bytes or an image's texels, after the passes so far and before those
    /// to come. `data` is copied at once, and must be exactly as long as the region.
    pub fn write<'a, T: bytemuck::NoUninit>(
        &mut self,
        region: impl Into<Region<'a>>,
        data: &[T],
    ) -> Result<()> {
        let data: &[u8] = bytemuck::try_cast_slice(data).unwrap_or_default();
        let written: Result<()> = self.write_with(region.into(), data.len() as u64, |staged| {
            staged.copy_from_slice(data);
        });
        written.map_err(|error| error.within("write"))
    }

    fn write_with(
        &mut self,
        to: Region<'_>,
        size: u64,
        fill: impl FnOnce(&mut [u8]),
    ) -> Result<()> {
        self.check_no_open_pass()?;
        let device = &self.engine.device;
        let fits = |wanted: u64, what: &dyn fmt::Display| -> Result<()> {
            ensure!(
                size == wanted,
                SizeMismatch,
                "{size} bytes are given for {wanted} of {what}; give them all, tightly packed, \
                 or name a smaller part"
            );
            Ok(())
        };
        match to.0 {
            Place::Bytes(slice) => {
                fits(
                    slice.check(device, vk::BufferUsageFlags::TRANSFER_DST, 1)?,
                    slice.buffer,
                )?;
                let (staged, offset, bytes) = self.recorder.staging.reserve(device, size, 4)?;
                fill(bytes);
                self.recorder.keep.hold(&slice.buffer.0);
                let to: (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
                self.transfer().copy_buffer((staged, offset), to, size);
            }
            Place::Texels(selection) => {
                let texels: Texels = selection.check(vk::ImageUsageFlags::TRANSFER_DST)?;
                let image: &Image = &texels.span.image;
                fits(texels.bytes, image)?;
                self.recorder.admit(image)?;
                // Copies start on a whole texel and on a whole word.
                let step: u64 = 4 * u64::from(image.0.info.bytes());
                let (staged, offset, bytes) = self.recorder.staging.reserve(device, size, step)?;
                fill(bytes);
                self.transfer().upload(staged, offset, &texels);
            }
        }
        Ok(())
    }

    /// Sends the frame to the device and returns at once. If the error is about presenting to a
    /// window, the frame's work was submitted all the same.
    pub fn submit(mut self) -> Result<Submission> {
        ensure!(
            self.pace.is_some(),
            OutOfOrder,
            "this frame records into a host's command buffer, which the host submits"
        );
        self.close()?;
        let Self {
            recorder,
            commands,
            after_submit,
            pace,
            engine,
        } = self;
        let device = &engine.device;
        // SAFETY: the buffer is recording, outside a rendering.
        unsafe { device.raw.end_command_buffer(commands) }.check("ending a frame")?;
        let send = |recorder: &mut Box<Recorder>, fence: vk::Fence| -> Result<()> {
            recorder.contents.verify()?;
            let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(commands)];
            let batch = vk::SubmitInfo2::default()
                .wait_semaphore_infos(&recorder.waits)
                .command_buffer_infos(&buffers)
                .signal_semaphore_infos(&recorder.signals);
            // SAFETY: the recorder keeps all that its commands name until the fence is signalled.
            let submit = |queue| unsafe { device.raw.queue_submit2(queue, &[batch], fence) };
            device.with_queue(submit).check("submitting a frame")?;
            recorder.contents.commit();
            Ok(())
        };
        let is_paced: bool = pace == Some(Pace::Frame);
        let submission: Submission = engine.flight.submit(recorder, is_paced, send)?;
        run_all(after_submit, submission).map(|()| submission)
    }

    /// Records what ends every frame: a host's images go back in the layouts that it asked for.
    pub(super) fn close(&mut self) -> Result<()> {
        self.check_no_open_pass()?;
        for (image, layout) in &self.recorder.lent {
            let to: Scope = Scope::ANYTHING.with_layout(*layout);
            self.transfer()
                .record(Barriers::default().image(image, image.rest(), to));
        }
        Ok(())
    }

    pub(super) fn check_no_open_pass(&self) -> Result<()> {
        ensure!(
            !self.recorder.is_in_pass,
            OutOfOrder,
            "pass {:?} was leaked before it ended; drop this frame",
            self.recorder.pass_name()
        );
        Ok(())
    }

    /// Callers have checked that no pass is open.
    pub(super) fn transfer(&self) -> Transfer<'_> {
        // SAFETY: the buffer records until `submit`, and no `Pass` borrows the frame.
        unsafe { Transfer::new(&self.engine.device, self.commands) }
    }

    /// Keeps something until the device is done with this frame. It must not hold the engine.
    pub(crate) fn hold<T: Send + Sync + 'static>(&mut self, object: &Arc<T>) {
        self.recorder.keep.hold(object);
    }

    pub(crate) fn after_submit(&mut self, action: AfterSubmit) {
        self.after_submit.push(action);
    }

    pub(crate) fn zero_new_buffer(&mut self, buffer: &Buffer) {
        self.hold(&buffer.0);
        self.transfer().zero_buffer(buffer.raw());
    }

    /// Gives a new image the contents that its description promises.
    pub(crate) fn fill_new_image(&mut self, image: &Image) -> Result<()> {
        let (desc, info) = (image.desc(), image.0.info);
        let value: Clear = desc.fill.unwrap_or(Clear::zero(info));
        self.hold(&image.0);
        if desc.renderbuffer {
            (0..desc.array_layers()).try_for_each(|layer| self.clear(image.layer(layer), value))
        } else if info.is_compressed() {
            self.transfer().settle(image);
            (0..desc.levels).try_for_each(|level| {
                let size: u64 = desc.level_bytes(info, level);
                self.write_with(image.level(level).into(), size, |staged| staged.fill(0))
            })
        } else {
            self.transfer().fill_image(image, value.for_format(info)?);
            self.recorder
                .contents
                .set(&image.level(0).own_span()?, true);
            Ok(())
        }
    }
}

/// Runs every action, and reports the first that failed.
pub(super) fn run_all(actions: Vec<AfterSubmit>, submission: Submission) -> Result<()> {
    let results = actions.into_iter().map(|action| action(submission));
    results.reduce(Result::and).unwrap_or(Ok(()))
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Frame").field(&self.commands).finish()
    }
}
