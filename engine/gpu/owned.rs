//! A Vulkan handle that destroys itself.

use std::sync::Arc;

use ash::prelude::VkResult;
use ash::vk;

use super::{Check, Device};
use crate::base::Result;

pub(crate) trait Destroy: vk::Handle + Copy {
    const MAKING: &str;

    /// The handle is this device's, and nothing uses it any more.
    unsafe fn destroy(self, device: &ash::Device);
}

macro_rules! destroy {
    ($($handle:ident: $destroy:ident, $noun:literal;)+) => {$(
        impl Destroy for vk::$handle {
            const MAKING: &str = concat!("making ", $noun);

            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: the caller's contract.
                unsafe { device.$destroy(self, None) }
            }
        }
    )+};
}

destroy! {
    Buffer: destroy_buffer, "a buffer";
    CommandPool: destroy_command_pool, "a command pool";
    DescriptorPool: destroy_descriptor_pool, "a descriptor pool";
    DescriptorSetLayout: destroy_descriptor_set_layout, "a descriptor set layout";
    DescriptorUpdateTemplate: destroy_descriptor_update_template, "a descriptor template";
    Fence: destroy_fence, "a fence";
    Image: destroy_image, "an image";
    ImageView: destroy_image_view, "an image view";
    Pipeline: destroy_pipeline, "a pipeline";
    PipelineCache: destroy_pipeline_cache, "the driver's pipeline cache";
    PipelineLayout: destroy_pipeline_layout, "a pipeline layout";
    Sampler: destroy_sampler, "a sampler";
    Semaphore: destroy_semaphore, "a semaphore";
    ShaderModule: destroy_shader_module, "a shader module";
}

/// Whoever records a command that names the handle keeps its owner until that work has retired.
pub(crate) struct Owned<H: Destroy> {
    raw: H,
    device: Arc<Device>,
}

impl<H: Destroy> Owned<H> {
    /// Takes the result of a `vkCreate` call on `device`, and names the object.
    pub fn new(device: &Arc<Device>, name: &str, created: VkResult<H>) -> Result<Self> {
        let owned = Self {
            raw: created.check(H::MAKING)?,
            device: Arc::clone(device),
        };
        device.name(owned.raw, name)?;
        Ok(owned)
    }

    #[inline]
    pub fn raw(&self) -> H {
        self.raw
    }

    pub fn device(&self) -> &Arc<Device> {
        &self.device
    }
}

impl<H: Destroy> Drop for Owned<H> {
    fn drop(&mut self) {
        // SAFETY: this is the only owner, and work in flight would still hold it.
        unsafe { self.raw.destroy(&self.device.raw) }
    }
}
