//! Memory that both the host and the device can reach.

use std::sync::Arc;

use ash::vk::{self, BufferUsageFlags as Usage};

use super::buffer::allocate;
use crate::base::Result;
use crate::gpu::{Device, Memory, Owned, Placement};

/// Holds a frame's uniforms and small uploads. A larger upload gets a chunk of its own.
const CHUNK_BYTES: u64 = 256 << 10;

/// A mapped, coherent buffer.
pub(crate) struct HostBuffer {
    buffer: Owned<vk::Buffer>,
    memory: Memory,
    size: u64,
}

impl HostBuffer {
    pub fn for_download(device: &Arc<Device>, size: u64) -> Result<Self> {
        Self::new(
            device,
            "read-back",
            size,
            Usage::TRANSFER_DST,
            Placement::Download,
        )
    }

    fn new(
        device: &Arc<Device>,
        name: &str,
        size: u64,
        usage: Usage,
        placement: Placement,
    ) -> Result<Self> {
        let (buffer, memory) = allocate(device, name, size, usage, placement)?;
        Ok(Self {
            buffer,
            memory,
            size,
        })
    }

    pub fn raw(&self) -> vk::Buffer {
        self.buffer.raw()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.memory.bytes()[..self.size as usize]
    }
}

/// Hands out upload memory that lasts until its frame retires.
#[derive(Default)]
pub(crate) struct Staging {
    /// The last one is being filled.
    used: Vec<HostBuffer>,
    spare: Vec<HostBuffer>,
    offset: u64,
}

impl Staging {
    /// Room for `size` bytes, at an offset that is a multiple of `alignment`.
    pub fn reserve(
        &mut self,
        device: &Arc<Device>,
        size: u64,
        alignment: u64,
    ) -> Result<(vk::Buffer, u64, &mut [u8])> {
        let mut start: u64 = self.offset.next_multiple_of(alignment.max(1));
        if self
            .used
            .last()
            .is_none_or(|chunk| start + size > chunk.size)
        {
            let usage: Usage = Usage::TRANSFER_SRC | Usage::UNIFORM_BUFFER;
            let chunk: HostBuffer = match self.spare.pop_if(|_| size <= CHUNK_BYTES) {
                Some(chunk) => chunk,
                None => {
                    let size: u64 = size.max(CHUNK_BYTES);
                    HostBuffer::new(device, "staging", size, usage, Placement::Upload)?
                }
            };
            self.used.push(chunk);
            start = 0;
        }
        self.offset = start + size;
        let last: usize = self.used.len() - 1;
        let chunk: &mut HostBuffer = &mut self.used[last];
        let raw: vk::Buffer = chunk.raw();
        let bytes: &mut [u8] = &mut chunk.memory.bytes_mut()[start as usize..self.offset as usize];
        Ok((raw, start, bytes))
    }

    /// Frees one chunk that this frame did not need, so that a burst does not hold memory for good.
    pub fn reset(&mut self) {
        self.spare.pop();
        let plain = self
            .used
            .drain(..)
            .filter(|chunk| chunk.size == CHUNK_BYTES);
        self.spare.extend(plain);
        self.offset = 0;
    }
}
