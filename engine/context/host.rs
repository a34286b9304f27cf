//! Working with a host's Vulkan objects. Scumble destroys none of them.

use std::sync::Arc;

use ash::vk;

use super::gpu::named;
use super::{Gpu, GpuDesc};
use crate::base::Result;
use crate::gpu::{Device, HostDevice};
use crate::pass::HostFrame;
use crate::resource::{Buffer, Image, ImageDesc};

impl Gpu {
    /// Works on a host's device. Of `desc`, the choice of device, loader and validation is not
    /// used: the host has made it.
    ///
    /// # Safety
    /// - The handles belong together, and outlive this `Gpu` and everything made from it.
    /// - `host.api_version` is the one that the instance was made with.
    /// - The device was made with all that [`Requirements`](crate::Requirements) lists for
    ///   `host.features`.
    /// - The host holds `host.queue_lock` when it uses the queue, unless no other thread can be
    ///   inside Scumble then. It neither calls nor drops anything of Scumble's while it holds that
    ///   lock or the allocator's.
    /// - Without [`Feature::RobustBuffers`](crate::Feature::RobustBuffers), no index, indirect
    ///   command or shader reaches outside its buffer.
    /// - Without `IndirectFirstInstance`, indirect commands start at instance 0. Without
    ///   `FullIndexRange`, no index is past the device's `max_draw_indexed_index_value`.
    pub unsafe fn adopt(host: &HostDevice, desc: &GpuDesc) -> Result<Self> {
        // SAFETY: the caller's contract.
        Self::start(unsafe { Device::adopt(host, &desc.device) }?, desc)
    }

    /// The Vulkan objects beneath this `Gpu`. They are valid while it lives. The allocator is not
    /// among them.
    pub fn raw(&self) -> HostDevice {
        self.0.device.handles()
    }

    /// Wraps a host's image, such as a swapchain's. Each frame that uses it must first be
    /// [lent](crate::Frame::lend) it.
    ///
    /// # Safety
    /// - The image is this device's, has memory and optimal tiling, and matches `desc` and `usage`.
    /// - A cube map is `CUBE_COMPATIBLE`, and a 3D attachment `2D_ARRAY_COMPATIBLE`.
    /// - It outlives the result, its clones, and the frames that use them.
    pub unsafe fn adopt_image(
        &self,
        raw: vk::Image,
        desc: &ImageDesc,
        usage: vk::ImageUsageFlags,
    ) -> Result<Image> {
        // SAFETY: the caller's contract; the host owns the image, so nothing else is held.
        unsafe { Image::borrowed(&self.0.device, raw, desc, usage, Arc::new(())) }
            .map_err(named("image", &desc.name))
    }

    /// Wraps a host's buffer.
    ///
    /// # Safety
    /// - The buffer is this device's, has memory, and has at least this size and usage.
    /// - It outlives the result, its clones, and the frames that use them.
    /// - The host's own barriers order its own uses of the buffer before and after those frames.
    pub unsafe fn adopt_buffer(
        &self,
        name: &str,
        raw: vk::Buffer,
        size: u64,
        usage: vk::BufferUsageFlags,
    ) -> Buffer {
        let device: &Arc<Device> = &self.0.device;
        // SAFETY: the caller's contract.
        unsafe { Buffer::from_raw(device, name, raw, size, usage, Arc::<Device>::clone(device)) }
    }

    /// Begins a frame in a host's command buffer. Its passes overwrite the buffer's bound pipeline,
    /// descriptor sets, buffers and dynamic state.
    ///
    /// # Safety
    /// - `commands` is a primary command buffer that is recording, and outside a render pass
    ///   whenever the frame is called. No other thread uses it or its pool meanwhile.
    /// - It is submitted at most once, to this `Gpu`'s queue, after
    ///   [`finish`](HostFrame::finish) has succeeded, and in the order in which frames finish.
    /// - The [`Recorded`](crate::Recorded) is kept until the device has run it.
    pub unsafe fn record_into(&self, commands: vk::CommandBuffer) -> Result<HostFrame> {
        // SAFETY: the caller's contract.
        unsafe { HostFrame::new(&self.0, commands) }
    }
}
