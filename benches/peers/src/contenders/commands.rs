//! The command buffer that Scumble and raw ash each record into.

use anyhow::Result;
use ash::vk;
use scumble::{Gpu, HostDevice};

pub struct Commands {
    host: HostDevice,
    pool: vk::CommandPool,
    buffer: vk::CommandBuffer,
}

impl Commands {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let host: HostDevice = gpu.raw();
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(host.queue_family);
        // SAFETY: the family is that of the device's queue.
        let pool: vk::CommandPool = unsafe { host.device.create_command_pool(&info, None) }?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool)
            .command_buffer_count(1);
        // SAFETY: the pool is new.
        let buffer: vk::CommandBuffer = unsafe { host.device.allocate_command_buffers(&info) }?[0];
        Ok(Self { host, pool, buffer })
    }

    /// Fills the buffer, which is empty, and ends it.
    pub fn record<T>(&mut self, fill: impl FnOnce(vk::CommandBuffer) -> Result<T>) -> Result<T> {
        let info = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: each recording is followed by `reset`.
        unsafe { self.host.device.begin_command_buffer(self.buffer, &info) }?;
        let filled: T = fill(self.buffer)?;
        // SAFETY: `fill` ends the passes that it begins.
        unsafe { self.host.device.end_command_buffer(self.buffer) }?;
        Ok(filled)
    }

    /// Submits what was recorded and waits for it.
    pub fn run(&mut self) -> Result<()> {
        let HostDevice { device, queue, .. } = &self.host;
        let batch = vk::SubmitInfo::default().command_buffers(std::slice::from_ref(&self.buffer));
        // SAFETY: the buffer is finished, and only the main thread submits.
        unsafe {
            device.queue_submit(*queue, &[batch], vk::Fence::null())?;
            Ok(device.queue_wait_idle(*queue)?)
        }
    }

    pub fn reset(&mut self) -> Result<()> {
        let flags = vk::CommandPoolResetFlags::empty();
        // SAFETY: `run` leaves nothing pending.
        Ok(unsafe { self.host.device.reset_command_pool(self.pool, flags) }?)
    }
}
