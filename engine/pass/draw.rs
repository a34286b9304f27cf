//! The draws, and the buffers that feed them.

mod state;

use std::ops::Range;

use ash::vk;

pub(super) use self::state::{Bound, Stale};
use super::Pass;
use crate::base::{Error, ErrorKind, Feature, Result, ensure};
use crate::gpu::Device;
use crate::resource::BufferSlice;
use crate::shader::MAX_VERTEX_BUFFERS;

/// The size of the indices in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexType {
    /// `u16`
    U16,
    /// `u32`
    U32,
}

impl Pass<'_> {
    /// Draws these vertices once for each of these instances.
    #[inline(always)]
    pub fn draw(&mut self, vertices: Range<u32>, instances: Range<u32>) -> Result<()> {
        if self.prepare()? {
            let (first, count) = self.within(vertices, self.bound.vertices, "vertices")?;
            let (start, copies) = self.within(instances, self.bound.instances, "instances")?;
            // SAFETY: `prepare` has bound all that the pipeline reads, and the ranges fit it.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .raw
                    .cmd_draw(s.commands, count, copies, first, start);
            });
        }
        Ok(())
    }

    /// Draws the vertices that these indices name, each plus `base_vertex`.
    #[inline(always)]
    pub fn draw_indexed(
        &mut self,
        indices: Range<u32>,
        base_vertex: i32,
        instances: Range<u32>,
    ) -> Result<()> {
        let available: u32 = self.index_count()?;
        if self.prepare()? {
            let (first, count) = self.within(indices, available, "indices")?;
            let (start, copies) = self.within(instances, self.bound.instances, "instances")?;
            // SAFETY: as in `draw`. Robust buffer access guards against the indices' values.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .raw
                    .cmd_draw_indexed(s.commands, count, copies, first, base_vertex, start);
            });
        }
        Ok(())
    }

    /// Makes a draw for each [`vk::DrawIndirectCommand`] in `commands`.
    pub fn draw_indirect<'a>(&mut self, commands: impl Into<BufferSlice<'a>>) -> Result<()> {
        let stride: u32 = size_of::<vk::DrawIndirectCommand>() as u32;
        self.indirect(commands.into(), stride, ash::Device::cmd_draw_indirect)
    }

    /// Makes an indexed draw for each [`vk::DrawIndexedIndirectCommand`] in `commands`.
    pub fn draw_indexed_indirect<'a>(
        &mut self,
        commands: impl Into<BufferSlice<'a>>,
    ) -> Result<()> {
        self.index_count()?;
        let stride: u32 = size_of::<vk::DrawIndexedIndirectCommand>() as u32;
        self.indirect(
            commands.into(),
            stride,
            ash::Device::cmd_draw_indexed_indirect,
        )
    }

    fn indirect(
        &mut self,
        slice: BufferSlice<'_>,
        stride: u32,
        draw: unsafe fn(&ash::Device, vk::CommandBuffer, vk::Buffer, u64, u32, u32),
    ) -> Result<()> {
        let count: u32 = self.blame(count_commands(&self.engine.device, slice, stride))?;
        if self.prepare()? {
            self.recorder.keep.hold(&slice.buffer.0);
            let (buffer, offset): (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
            // SAFETY: as in `draw_indexed`; the commands lie within the buffer.
            self.encoder.emit(move |s| unsafe {
                draw(&s.device.raw, s.commands, buffer, offset, count, stride);
            });
        }
        Ok(())
    }

    /// Sets the vertex buffer of a slot. It stays when the program changes.
    pub fn vertex_buffer<'a>(&mut self, slot: u32, data: impl Into<BufferSlice<'a>>) -> Result<()> {
        let slice: BufferSlice<'_> = data.into();
        ensure!(
            (slot as usize) < MAX_VERTEX_BUFFERS,
            OutOfRange,
            "pass {:?}: there is no vertex buffer slot {slot}, only {MAX_VERTEX_BUFFERS}",
            self.recorder.pass_name()
        );
        let usage = vk::BufferUsageFlags::VERTEX_BUFFER;
        let bytes: u64 = self.blame(slice.check(&self.engine.device, usage, 4))?;
        self.recorder.keep.hold(&slice.buffer.0);
        if std::mem::replace(&mut self.bound.vertex_bytes[slot as usize], bytes) != bytes {
            self.stale |= Stale::VERTICES;
        }
        let (buffers, offsets) = ([slice.buffer.raw()], [slice.start]);
        // SAFETY: the buffer is kept, has this usage and holds the offset.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_bind_vertex_buffers(s.commands, slot, &buffers, &offsets);
        });
        Ok(())
    }

    /// Sets the index buffer. It stays when the program changes.
    pub fn index_buffer<'a>(
        &mut self,
        data: impl Into<BufferSlice<'a>>,
        kind: IndexType,
    ) -> Result<()> {
        let slice: BufferSlice<'_> = data.into();
        let (kind, size): (vk::IndexType, u64) = match kind {
            IndexType::U16 => (vk::IndexType::UINT16, 2),
            IndexType::U32 => (vk::IndexType::UINT32, 4),
        };
        let usage = vk::BufferUsageFlags::INDEX_BUFFER;
        let bytes: u64 = self.blame(slice.check(&self.engine.device, usage, size))?;
        self.recorder.keep.hold(&slice.buffer.0);
        self.bound.indices = Some(u32::try_from(bytes / size).unwrap_or(u32::MAX));
        let (buffer, offset): (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
        // SAFETY: the buffer is kept, has this usage and holds the offset.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_bind_index_buffer(s.commands, buffer, offset, kind);
        });
        Ok(())
    }

    #[inline(always)]
    fn index_count(&self) -> Result<u32> {
        let missing = || {
            Error::new(
                ErrorKind::Unset,
                "an indexed draw needs `index_buffer` first",
            )
        };
        self.blame(self.bound.indices.ok_or_else(missing))
    }

    /// The start and the length of a range that ends by `limit`.
    #[inline(always)]
    fn within(&self, range: Range<u32>, limit: u32, what: &str) -> Result<(u32, u32)> {
        if range.start <= range.end && range.end <= limit {
            return Ok((range.start, range.end - range.start));
        }
        Err(self.out_of_range(range, limit, what))
    }

    #[cold]
    fn out_of_range(&self, range: Range<u32>, limit: u32, what: &str) -> Error {
        let (kind, name): (ErrorKind, &str) = (ErrorKind::OutOfRange, self.recorder.pass_name());
        let fault: String = match range.start > range.end {
            true => "run backwards".to_owned(),
            false => format!("go past the {limit} that the bound buffers hold"),
        };
        Error::new(
            kind,
            format!("draw in pass {name:?}: {what} {range:?} {fault}"),
        )
    }
}

fn count_commands(device: &Device, slice: BufferSlice<'_>, stride: u32) -> Result<u32> {
    let bytes: u64 = slice.check(device, vk::BufferUsageFlags::INDIRECT_BUFFER, 4)?;
    ensure!(
        bytes.is_multiple_of(stride.into()),
        SizeMismatch,
        "{bytes} bytes of {} are no whole number of {stride}-byte draw commands",
        slice.buffer
    );
    let (count, most): (u64, u32) = (
        bytes / u64::from(stride),
        device.info.limits.max_draw_indirect_count,
    );
    if count > 1 {
        device.info.require(
            Feature::MultiDrawIndirect,
            format_args!("a call with {count} draws"),
        )?;
    }
    ensure!(
        count <= most.into(),
        DeviceLimit,
        "{count} draws are more than the {most} that the device takes in one call"
    );
    Ok(count as u32)
}
