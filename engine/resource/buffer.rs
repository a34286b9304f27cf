//! Buffers and ranges of them.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use ash::vk::{self, BufferUsageFlags as Usage};

use super::Kept;
use crate::base::{Result, ensure};
use crate::gpu::{Device, Memory, Owned, Placement};

/// Device memory for vertices, indices, indirect draws, uniforms or storage: any buffer serves for
/// all of them. Clones are the same buffer.
#[derive(Clone)]
pub struct Buffer(pub(crate) Arc<BufferData>);

pub(crate) struct BufferData {
    pub device_id: usize,
    name: String,
    raw: vk::Buffer,
    size: u64,
    usage: Usage,
    _backing: Kept,
}

/// Makes a buffer with memory behind it. The buffer comes first, and so is dropped first.
pub(super) fn allocate(
    device: &Arc<Device>,
    name: &str,
    size: u64,
    usage: Usage,
    placement: Placement,
) -> Result<(Owned<vk::Buffer>, Memory)> {
    ensure!(
        size > 0,
        InvalidValue,
        "it is empty; a buffer has at least one byte"
    );
    Memory::admit(device, size, placement)?;
    // Whole words, so that it can be filled to its end.
    let info = vk::BufferCreateInfo::default()
        .size(size.next_multiple_of(4))
        .usage(usage);
    // SAFETY: the size is neither zero nor past the device's limit.
    let buffer = Owned::new(device, name, unsafe {
        device.raw.create_buffer(&info, None)
    })?;
    // SAFETY: the buffer is new.
    let memory: Memory = unsafe { Memory::for_buffer(device, buffer.raw(), name, placement) }?;
    Ok((buffer, memory))
}

impl Buffer {
    /// Its contents are undefined until someone fills it.
    pub(crate) fn new(device: &Arc<Device>, name: &str, size: u64) -> Result<Self> {
        let usage: Usage = Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST
            | Usage::VERTEX_BUFFER
            | Usage::INDEX_BUFFER
            | Usage::INDIRECT_BUFFER
            | Usage::UNIFORM_BUFFER
            | Usage::STORAGE_BUFFER;
        let backing = allocate(device, name, size, usage, Placement::Device)?;
        let raw: vk::Buffer = backing.0.raw();
        // SAFETY: the buffer was just made so, and `backing` owns it.
        Ok(unsafe { Self::from_raw(device, name, raw, size, usage, Arc::new(backing)) })
    }

    /// Wraps a buffer of at least this size and usage. `backing` keeps it and the device alive.
    pub(crate) unsafe fn from_raw(
        device: &Device,
        name: &str,
        raw: vk::Buffer,
        size: u64,
        usage: Usage,
        backing: Kept,
    ) -> Self {
        Self(Arc::new(BufferData {
            device_id: device.id(),
            name: name.to_owned(),
            raw,
            size,
            usage,
            _backing: backing,
        }))
    }

    /// Its size in bytes.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Buffer {
        self.0.raw
    }

    /// A range of its bytes. The range is checked where it is used.
    #[inline]
    pub fn slice(&self, bytes: impl RangeBounds<u64>) -> BufferSlice<'_> {
        let start: u64 = match bytes.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end: u64 = match bytes.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => self.size(),
        };
        BufferSlice {
            buffer: self,
            start,
            end,
        }
    }
}

/// As errors name it: `buffer "mesh"`.
impl fmt::Display for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "buffer {:?}", self.0.name)
    }
}

impl fmt::Debug for Buffer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Buffer({:?}, {} bytes)", self.0.name, self.size())
    }
}

/// A range of a buffer's bytes. A `&Buffer` converts into all of them.
#[derive(Clone, Copy, Debug)]
pub struct BufferSlice<'a> {
    pub(crate) buffer: &'a Buffer,
    pub(crate) start: u64,
    pub(crate) end: u64,
}

impl<'a> From<&'a Buffer> for BufferSlice<'a> {
    #[inline]
    fn from(buffer: &'a Buffer) -> Self {
        buffer.slice(..)
    }
}

impl BufferSlice<'_> {
    /// Its length, if it can serve for `usage` with its start a multiple of `alignment`.
    #[inline]
    pub(crate) fn check(&self, device: &Device, usage: Usage, alignment: u64) -> Result<u64> {
        let Self { buffer, start, end } = *self;
        ensure!(
            buffer.0.device_id == device.id(),
            ForeignHandle,
            "{buffer} belongs to another Gpu"
        );
        ensure!(
            start < end && end <= buffer.size(),
            OutOfRange,
            "bytes {start}..{end} are none or do not fit {buffer}, which has {}",
            buffer.size()
        );
        ensure!(
            buffer.0.usage.contains(usage),
            WrongUsage,
            "the host made {buffer} without the usage {usage:?}"
        );
        ensure!(
            start & (alignment.max(1) - 1) == 0,
            InvalidValue,
            "byte {start} of {buffer} is not a multiple of {alignment}, as {usage:?} needs here"
        );
        Ok(end - start)
    }
}
