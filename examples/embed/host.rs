//! The host: an engine in plain ash and gpu-allocator, with one queue and one command buffer.

use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};

use scumble::gpu_allocator::MemoryLocation;
use scumble::gpu_allocator::vulkan::{
    Allocation, AllocationCreateDesc, AllocationScheme, Allocator, AllocatorCreateDesc,
};
use scumble::{ash, vk};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub const COLOR: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

/// It destroys all that it made when it is dropped.
pub struct Host {
    pub device: ash::Device,
    pub queue: vk::Queue,
    pub commands: vk::CommandBuffer,
    pub allocator: ManuallyDrop<Arc<Mutex<Allocator>>>,
    pool: vk::CommandPool,
    images: Vec<(vk::Image, Allocation)>,
    buffers: Vec<(vk::Buffer, Allocation)>,
}

/// Each of these has the contract of the Vulkan calls that it makes.
#[allow(unsafe_op_in_unsafe_fn)]
impl Host {
    /// Takes over `device`, which has a queue of `family`.
    pub unsafe fn new(
        instance: &ash::Instance,
        physical: vk::PhysicalDevice,
        device: ash::Device,
        family: u32,
    ) -> Result<Self> {
        let allocator = Allocator::new(&AllocatorCreateDesc {
            instance: instance.clone(),
            device: device.clone(),
            physical_device: physical,
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: Default::default(),
        })?;
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER)
            .queue_family_index(family);
        let pool: vk::CommandPool = device.create_command_pool(&info, None)?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool);
        Ok(Self {
            queue: device.get_device_queue(family, 0),
            commands: device.allocate_command_buffers(&info.command_buffer_count(1))?[0],
            allocator: ManuallyDrop::new(Arc::new(Mutex::new(allocator))),
            device,
            pool,
            images: Vec::new(),
            buffers: Vec::new(),
        })
    }

    pub unsafe fn image(
        &mut self,
        format: vk::Format,
        [width, height]: [u32; 2],
        usage: vk::ImageUsageFlags,
    ) -> Result<vk::Image> {
        let info = vk::ImageCreateInfo::default()
            .image_type(vk::ImageType::TYPE_2D)
            .format(format)
            .extent(vk::Extent2D { width, height }.into())
            .mip_levels(1)
            .array_layers(1)
            .samples(vk::SampleCountFlags::TYPE_1)
            .usage(usage);
        let image: vk::Image = self.device.create_image(&info, None)?;
        let needs: vk::MemoryRequirements = self.device.get_image_memory_requirements(image);
        let block: Allocation = self.allocate(needs, MemoryLocation::GpuOnly)?;
        (self.device).bind_image_memory(image, block.memory(), block.offset())?;
        self.images.push((image, block));
        Ok(image)
    }

    /// A buffer that the CPU can see, and its bytes.
    pub unsafe fn buffer(
        &mut self,
        size: usize,
        usage: vk::BufferUsageFlags,
    ) -> Result<(vk::Buffer, *mut [u8])> {
        let info = vk::BufferCreateInfo::default()
            .size(size as u64)
            .usage(usage);
        let buffer: vk::Buffer = self.device.create_buffer(&info, None)?;
        let needs: vk::MemoryRequirements = self.device.get_buffer_memory_requirements(buffer);
        let block: Allocation = self.allocate(needs, MemoryLocation::GpuToCpu)?;
        (self.device).bind_buffer_memory(buffer, block.memory(), block.offset())?;
        let start: *mut u8 = block.mapped_ptr().ok_or("not mapped")?.as_ptr().cast();
        self.buffers.push((buffer, block));
        Ok((buffer, std::ptr::slice_from_raw_parts_mut(start, size)))
    }

    fn allocate(&self, needs: vk::MemoryRequirements, at: MemoryLocation) -> Result<Allocation> {
        Ok(self
            .allocator
            .lock()
            .unwrap()
            .allocate(&AllocationCreateDesc {
                name: "host",
                requirements: needs,
                location: at,
                linear: at != MemoryLocation::GpuOnly,
                allocation_scheme: AllocationScheme::GpuAllocatorManaged,
            })?)
    }

    pub unsafe fn begin(&self) -> Result<()> {
        Ok((self.device).begin_command_buffer(self.commands, &Default::default())?)
    }

    pub unsafe fn change_layout(
        &self,
        image: vk::Image,
        from: vk::ImageLayout,
        to: vk::ImageLayout,
    ) {
        let barrier = vk::ImageMemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
            .dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE)
            .old_layout(from)
            .new_layout(to)
            .image(image)
            .subresource_range(COLOR);
        self.barrier(vk::PipelineStageFlags::ALL_COMMANDS, &[], &[barrier]);
    }

    /// Leaves the image in `TRANSFER_DST_OPTIMAL`.
    pub unsafe fn clear(&self, image: vk::Image, float32: [f32; 4]) {
        let (layout, value) = (
            vk::ImageLayout::TRANSFER_DST_OPTIMAL,
            vk::ClearColorValue { float32 },
        );
        self.change_layout(image, vk::ImageLayout::UNDEFINED, layout);
        (self.device).cmd_clear_color_image(self.commands, image, layout, &value, &[COLOR]);
    }

    /// Copies an image in `TRANSFER_SRC_OPTIMAL` for the CPU to read.
    pub unsafe fn download(&self, image: vk::Image, [width, height]: [u32; 2], into: vk::Buffer) {
        let layer = vk::ImageSubresourceLayers::default().aspect_mask(COLOR.aspect_mask);
        let copy = vk::BufferImageCopy::default()
            .image_subresource(layer.layer_count(1))
            .image_extent(vk::Extent2D { width, height }.into());
        let layout = vk::ImageLayout::TRANSFER_SRC_OPTIMAL;
        (self.device).cmd_copy_image_to_buffer(self.commands, image, layout, into, &[copy]);
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::TRANSFER_WRITE)
            .dst_access_mask(vk::AccessFlags::HOST_READ);
        self.barrier(vk::PipelineStageFlags::HOST, &[barrier], &[]);
    }

    unsafe fn barrier(
        &self,
        to: vk::PipelineStageFlags,
        memory: &[vk::MemoryBarrier],
        images: &[vk::ImageMemoryBarrier],
    ) {
        let (from, flags) = (vk::PipelineStageFlags::ALL_COMMANDS, Default::default());
        (self.device).cmd_pipeline_barrier(self.commands, from, to, flags, memory, &[], images);
    }

    /// Ends the command buffer and submits it, with the semaphores of `batch`.
    pub unsafe fn submit(&self, batch: vk::SubmitInfo) -> Result<()> {
        self.device.end_command_buffer(self.commands)?;
        let batch: vk::SubmitInfo = batch.command_buffers(std::slice::from_ref(&self.commands));
        Ok((self.device).queue_submit(self.queue, &[batch], vk::Fence::null())?)
    }

    pub unsafe fn submit_and_wait(&self) -> Result<()> {
        self.submit(Default::default())?;
        Ok(self.device.queue_wait_idle(self.queue)?)
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // SAFETY: the device is idle, and whatever borrowed from the host has been dropped.
        unsafe {
            let _ = self.device.device_wait_idle();
            let mut allocator = self.allocator.lock().unwrap();
            for (image, block) in self.images.drain(..) {
                self.device.destroy_image(image, None);
                allocator.free(block).unwrap();
            }
            for (buffer, block) in self.buffers.drain(..) {
                self.device.destroy_buffer(buffer, None);
                allocator.free(block).unwrap();
            }
            drop(allocator);
            ManuallyDrop::drop(&mut self.allocator);
            self.device.destroy_command_pool(self.pool, None);
            self.device.destroy_device(None);
        }
    }
}
