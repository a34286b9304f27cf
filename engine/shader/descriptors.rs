//! The descriptor sets of one frame.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use ash::vk::{self, Handle};
use foldhash::HashMap;

use super::linked::MAX_DESCRIPTORS;
use crate::base::Result;
use crate::gpu::{Check, Device, Owned};

const SETS_IN_POOL: u32 = 1024;

/// The bytes of a `VkDescriptorImageInfo` or a `VkDescriptorBufferInfo`, without padding, so that
/// they can be compared and handed to an update template alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Descriptor([u64; 3]);

const _: () = assert!(
    size_of::<vk::DescriptorBufferInfo>() == size_of::<Descriptor>()
        && std::mem::offset_of!(vk::DescriptorImageInfo, image_layout) == 16
);

impl Descriptor {
    pub fn image(sampler: vk::Sampler, view: vk::ImageView) -> Self {
        let layout: [i32; 2] = [vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL.as_raw(), 0];
        Self([sampler.as_raw(), view.as_raw(), bytemuck::cast(layout)])
    }

    pub fn buffer(buffer: vk::Buffer, offset: u64, size: u64) -> Self {
        Self([buffer.as_raw(), offset, size])
    }

    pub fn is_unset(&self) -> bool {
        // Neither that layout nor a buffer's range is ever zero.
        self.0[2] == 0
    }
}

impl Hash for Descriptor {
    // Derived, this would hash each one as a slice of bytes, at five times the cost.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let [handle, second, third]: [u64; 3] = self.0;
        hasher.write_u128(bytemuck::cast([handle, second ^ third.rotate_left(32)]));
    }
}

struct Written {
    layout: vk::DescriptorSetLayout,
    /// Where its descriptors start in `contents`.
    start: usize,
    set: vk::DescriptorSet,
}

/// Allocates sets that last until the frame retires, and hands out the same set for the same
/// contents. The frame keeps every resource, so a handle means one thing throughout.
#[derive(Default)]
pub(crate) struct DescriptorSets {
    pools: Vec<Owned<vk::DescriptorPool>>,
    pools_used: usize,
    sets_left: u32,
    descriptors_left: u32,
    written: HashMap<u64, Written>,
    contents: Vec<Descriptor>,
}

impl DescriptorSets {
    /// `descriptors` are valid, and match `layout` as `template` reads them.
    pub unsafe fn get(
        &mut self,
        device: &Arc<Device>,
        layout: vk::DescriptorSetLayout,
        template: vk::DescriptorUpdateTemplate,
        descriptors: &[Descriptor],
    ) -> Result<vk::DescriptorSet> {
        let hash: u64 = self.written.hasher().hash_one((layout, descriptors));
        if let Some(known) = self.written.get(&hash)
            && known.layout == layout
            && self.contents[known.start..].starts_with(descriptors)
        {
            return Ok(known.set);
        }
        let set: vk::DescriptorSet = self.allocate(device, layout, descriptors.len() as u32)?;
        let data = descriptors.as_ptr().cast();
        // SAFETY: the caller's contract; the set is new.
        unsafe {
            device
                .raw
                .update_descriptor_set_with_template(set, template, data)
        };
        let start: usize = self.contents.len();
        self.contents.extend_from_slice(descriptors);
        self.written.insert(hash, Written { layout, start, set });
        Ok(set)
    }

    fn allocate(
        &mut self,
        device: &Arc<Device>,
        layout: vk::DescriptorSetLayout,
        descriptors: u32,
    ) -> Result<vk::DescriptorSet> {
        // Counting every kind against one allowance means that a pool never runs dry.
        if self.sets_left == 0 || self.descriptors_left < descriptors {
            if self.pools_used == self.pools.len() {
                self.pools.push(new_pool(device)?);
            }
            self.pools_used += 1;
            (self.sets_left, self.descriptors_left) = (SETS_IN_POOL, MAX_DESCRIPTORS);
        }
        self.sets_left -= 1;
        self.descriptors_left -= descriptors;
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(self.pools[self.pools_used - 1].raw())
            .set_layouts(std::slice::from_ref(&layout));
        let mut set = vk::DescriptorSet::null();
        // ash's wrapper would allocate a vector for each set.
        let allocate = device.raw.fp_v1_0().allocate_descriptor_sets;
        // SAFETY: one set is asked for, from a pool that only this frame uses.
        let code: vk::Result = unsafe { allocate(device.raw.handle(), &info, &mut set) };
        code.result_with_success(set)
            .check("allocating a descriptor set")
    }

    /// The device is done with every set.
    pub unsafe fn reset(&mut self) {
        if self.pools_used > 0 {
            self.pools.truncate(self.pools_used);
            self.pools.retain(|pool| {
                let (raw, flags) = (&pool.device().raw, vk::DescriptorPoolResetFlags::empty());
                // SAFETY: the caller's contract.
                unsafe { raw.reset_descriptor_pool(pool.raw(), flags) }.is_ok()
            });
        }
        (self.pools_used, self.sets_left) = (0, 0);
        self.written.clear();
        self.contents.clear();
    }
}

fn new_pool(device: &Arc<Device>) -> Result<Owned<vk::DescriptorPool>> {
    let sizes: [vk::DescriptorPoolSize; 5] = [
        vk::DescriptorType::UNIFORM_BUFFER,
        vk::DescriptorType::STORAGE_BUFFER,
        vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
        vk::DescriptorType::SAMPLED_IMAGE,
        vk::DescriptorType::SAMPLER,
    ]
    .map(|ty| vk::DescriptorPoolSize {
        ty,
        descriptor_count: MAX_DESCRIPTORS,
    });
    let info = vk::DescriptorPoolCreateInfo::default()
        .max_sets(SETS_IN_POOL)
        .pool_sizes(&sizes);
    // SAFETY: the description is complete.
    Owned::new(device, "frame", unsafe {
        device.raw.create_descriptor_pool(&info, None)
    })
}
