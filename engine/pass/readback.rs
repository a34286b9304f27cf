//! Reading buffers and images back.

use std::fmt;
use std::sync::{Arc, OnceLock};

use ash::vk;

use super::{Engine, Frame};
use crate::base::{Result, bail, ensure};
use crate::gpu::Submission;
use crate::resource::{HostBuffer, Place, Region, Texels};

/// Bytes on their way back from the device.
#[must_use = "the bytes come from `wait`"]
pub struct Readback {
    buffer: Arc<HostBuffer>,
    submission: Arc<OnceLock<Submission>>,
    engine: Arc<Engine>,
}

impl Frame {
    /// Copies a buffer's bytes or an image's texels as they are after the passes so far, without
    /// waiting for them.
    pub fn read<'a>(&mut self, region: impl Into<Region<'a>>) -> Result<Readback> {
        let buffer: Arc<HostBuffer> = self.download(region.into()).map_err(|e| e.within("read"))?;
        self.transfer().show_to_host();
        self.hold(&buffer);
        let submission: Arc<OnceLock<Submission>> = Arc::default();
        let shared: Arc<OnceLock<Submission>> = Arc::clone(&submission);
        self.after_submit(Box::new(move |submitted| {
            shared.get_or_init(|| submitted);
            Ok(())
        }));
        Ok(Readback {
            buffer,
            submission,
            engine: Arc::clone(&self.engine),
        })
    }

    fn download(&mut self, from: Region<'_>) -> Result<Arc<HostBuffer>> {
        self.check_no_open_pass()?;
        let device = &self.engine.device;
        match from.0 {
            Place::Bytes(slice) => {
                let size: u64 = slice.check(device, vk::BufferUsageFlags::TRANSFER_SRC, 1)?;
                let buffer: HostBuffer = HostBuffer::for_download(device, size)?;
                self.recorder.keep.hold(&slice.buffer.0);
                let from: (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
                self.transfer().copy_buffer(from, (buffer.raw(), 0), size);
                Ok(Arc::new(buffer))
            }
            Place::Texels(selection) => {
                let texels: Texels = selection.check(vk::ImageUsageFlags::TRANSFER_SRC)?;
                self.recorder.admit(&texels.span.image)?;
                let buffer: HostBuffer = HostBuffer::for_download(device, texels.bytes)?;
                self.transfer().download(&texels, buffer.raw());
                Ok(Arc::new(buffer))
            }
        }
    }
}

impl Readback {
    /// Whether [`wait`](Self::wait) would return the bytes at once.
    pub fn is_done(&self) -> Result<bool> {
        let submission: Option<&Submission> = self.submission.get();
        submission.map_or(Ok(false), |&submission| {
            self.engine.flight.is_done(submission)
        })
    }

    /// Waits for its frame, which must have been submitted, and returns the bytes.
    pub fn wait(&self) -> Result<Vec<u8>> {
        let Some(&submission) = self.submission.get() else {
            bail!(
                OutOfOrder,
                "the frame of this read has not been submitted; submit it first, or call \
                 `Recorded::done` if a host has run it"
            );
        };
        self.engine.flight.wait(submission)?;
        let (mapped, mut bytes): (&[u8], Vec<u8>) = (self.buffer.bytes(), Vec::new());
        ensure!(
            bytes.try_reserve_exact(mapped.len()).is_ok(),
            OutOfMemory,
            "there is no memory for the {} bytes that were read; read less at a time",
            mapped.len()
        );
        bytes.extend_from_slice(mapped);
        Ok(bytes)
    }
}

impl fmt::Debug for Readback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Readback")
            .field(&self.submission.get())
            .finish()
    }
}
