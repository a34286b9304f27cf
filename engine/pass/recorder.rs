//! All that a frame needs, kept from frame to frame so that a steady one allocates nothing.

use std::any::Any;
use std::sync::Arc;

use ash::vk;
use foldhash::HashSet;

use super::bind::Sampling;
use super::bind::Textures;
use super::contents::Contents;
use crate::base::{Result, ensure};
use crate::gpu::{Check, Device, Owned, Retire};
use crate::pipeline::{LocalCache, PipelineCache};
use crate::resource::{Image, Kept, Staging};
use crate::shader::{Descriptor, DescriptorSets};

/// What a frame's commands name.
#[derive(Default)]
pub(crate) struct Keep {
    held: Vec<Kept>,
    // Spares the reference count, which other threads may be writing too.
    addresses: HashSet<usize>,
}

impl Keep {
    #[inline]
    pub fn hold<T: Any + Send + Sync>(&mut self, object: &Arc<T>) {
        let address: usize = Arc::as_ptr(object).addr();
        if !self.addresses.contains(&address) {
            self.add(address, Arc::<T>::clone(object));
        }
    }

    #[inline(never)]
    fn add(&mut self, address: usize, object: Kept) {
        self.addresses.insert(address);
        self.held.push(object);
    }
}

pub(crate) struct Recorder {
    pub(super) keep: Keep,
    pub(super) pipelines: LocalCache,
    pub(super) sets: DescriptorSets,
    pub(super) textures: Textures,
    pub(super) staging: Staging,
    pub(super) contents: Contents,
    /// A host's images, each with the layout to give it back in.
    pub(super) lent: Vec<(Image, vk::ImageLayout)>,
    pub(super) waits: Vec<vk::SemaphoreSubmitInfo<'static>>,
    pub(super) signals: Vec<vk::SemaphoreSubmitInfo<'static>>,
    /// The name of the pass being recorded, with a zero at its end.
    pub(super) pass_name: String,
    /// What is bound to the current program.
    pub(super) descriptors: Vec<Descriptor>,
    /// One for each of those, if the program has separate images and samplers.
    pub(super) samplings: Vec<Sampling>,
    /// Still set after its pass only if that was leaked.
    pub(super) is_in_pass: bool,
    commands: vk::CommandBuffer,
    pool: Owned<vk::CommandPool>,
}

impl Recorder {
    pub(super) fn new(device: &Arc<Device>, pipelines: &PipelineCache) -> Result<Box<Self>> {
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(device.queue_family);
        // SAFETY: the family is that of the device's queue.
        let created = unsafe { device.raw.create_command_pool(&info, None) };
        let pool: Owned<vk::CommandPool> = Owned::new(device, "frame", created)?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(pool.raw())
            .command_buffer_count(1);
        // SAFETY: only this thread has the pool.
        let commands: vk::CommandBuffer = unsafe { device.raw.allocate_command_buffers(&info) }
            .check("allocating a command buffer")?[0];
        device.name(commands, "frame")?;
        Ok(Box::new(Self {
            keep: Keep::default(),
            pipelines: LocalCache::new(pipelines),
            sets: DescriptorSets::default(),
            textures: Textures::default(),
            staging: Staging::default(),
            contents: Contents::default(),
            lent: Vec::new(),
            waits: Vec::new(),
            signals: Vec::new(),
            pass_name: String::new(),
            descriptors: Vec::new(),
            samplings: Vec::new(),
            is_in_pass: false,
            commands,
            pool,
        }))
    }

    /// Starts its own command buffer afresh.
    pub(super) fn begin(&mut self) -> Result<vk::CommandBuffer> {
        let raw: &ash::Device = &self.pool.device().raw;
        let info = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: a recorder is handed out only when new or retired, so nothing of it is pending.
        unsafe {
            raw.reset_command_pool(self.pool.raw(), vk::CommandPoolResetFlags::empty())
                .and_then(|()| raw.begin_command_buffer(self.commands, &info))
                .check("beginning a frame")?;
        }
        Ok(self.commands)
    }

    /// Keeps an image that commands are about to use, if this frame may use it.
    #[inline]
    pub(super) fn admit(&mut self, image: &Image) -> Result<()> {
        ensure!(
            image.0.device_id == self.pool.device().id(),
            ForeignHandle,
            "{image} belongs to another Gpu"
        );
        ensure!(
            !image.is_hosts() || self.lent.iter().any(|(lent, _)| lent.is(image)),
            ForeignHandle,
            "{image} is a host's or a window's, and was not lent to this frame; \
             call `Frame::lend`, or acquire it from its surface for this frame"
        );
        self.keep.hold(&image.0);
        Ok(())
    }

    pub(super) fn pass_name(&self) -> &str {
        self.pass_name.trim_end_matches('\0')
    }
}

impl Retire for Box<Recorder> {
    fn retire(&mut self) {
        // SAFETY: work is retired only once the device is done with it.
        unsafe { self.sets.reset() };
        self.textures.clear();
        self.keep.held.clear();
        self.keep.addresses.clear();
        self.pipelines.sweep();
        self.staging.reset();
        self.contents.clear();
        self.lent.clear();
        self.waits.clear();
        self.signals.clear();
    }
}
