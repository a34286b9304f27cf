//! What a device is and what it can do.

use std::ffi::{CStr, FromBytesUntilNulError};
use std::fmt;

use ash::{khr, vk};

use super::instance::Instance;
use super::{Requirements, Workaround};
use crate::base::{Feature, Features, Result, ensure};
use crate::blend::MAX_ATTACHMENTS;

/// A device and its capabilities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DeviceInfo {
    /// The device's name.
    pub name: String,
    /// The driver's name and version, in its own words.
    pub driver: String,
    /// Discrete, integrated, software or other.
    pub kind: vk::PhysicalDeviceType,
    /// The Vulkan version that Scumble uses with it: major and minor.
    pub api_version: [u32; 2],
    /// Whether it meets Scumble's needs: a graphics queue, dynamic rendering and synchronization2.
    pub usable: bool,
    /// Its optional features; of an open device, those that are enabled.
    pub features: Features,
    /// Vulkan's limits.
    pub limits: vk::PhysicalDeviceLimits,
    /// The most views in a pass.
    pub max_views: u32,
    /// The workarounds in use.
    pub workarounds: Vec<Workaround>,
    pub(crate) details: Details,
}

/// Properties that only the engine reads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub physical: vk::PhysicalDevice,
    pub graphics_family: Option<u32>,
    pub vendor_id: u32,
    pub device_id: u32,
    pub driver_id: vk::DriverId,
    pub driver_version: u32,
    pub cache_uuid: [u8; vk::UUID_SIZE],
    pub memory: vk::PhysicalDeviceMemoryProperties,
    pub max_allocation: u64,
    pub max_multiview_instance: u32,
    pub max_advanced_attachments: u32,
    pub links_fast: bool,
    /// Whether it runs on another API, as MoltenVK does.
    pub is_portability: bool,
    /// Zero where any stride will do.
    pub vertex_stride_alignment: u32,
    pub subgroup_stages: vk::ShaderStageFlags,
    pub subgroup_operations: vk::SubgroupFeatureFlags,
}

impl DeviceInfo {
    /// Describes `physical`, a device of `instance`, as if the `wanted` features were enabled.
    pub(super) unsafe fn query(
        instance: &Instance,
        physical: vk::PhysicalDevice,
        wanted: Features,
    ) -> Result<Self> {
        let raw: &ash::Instance = &instance.raw;
        // SAFETY: queries on a device that the caller vouches for.
        let (needs, core, memory, families) = unsafe {
            (
                Requirements::survey(raw, physical, instance.api_version, wanted)?,
                raw.get_physical_device_properties(physical),
                raw.get_physical_device_memory_properties(physical),
                raw.get_physical_device_queue_family_properties(physical),
            )
        };
        let version: u32 = core.api_version.min(instance.api_version);
        let features: Features = needs.features();

        let mut v11 = vk::PhysicalDeviceVulkan11Properties::default();
        let mut v12 = vk::PhysicalDeviceVulkan12Properties::default();
        let mut advanced = vk::PhysicalDeviceBlendOperationAdvancedPropertiesEXT::default();
        let mut library = vk::PhysicalDeviceGraphicsPipelineLibraryPropertiesEXT::default();
        let mut subset = vk::PhysicalDevicePortabilitySubsetPropertiesKHR::default();
        let is_portability: bool = needs.extensions().contains(&khr::portability_subset::NAME);
        if version >= vk::API_VERSION_1_2 {
            let mut head = vk::PhysicalDeviceProperties2::default()
                .push_next(&mut v11)
                .push_next(&mut v12);
            if features.contains(Feature::AdvancedBlend) {
                head = head.push_next(&mut advanced);
            }
            if features.contains(Feature::PipelineLibrary) {
                head = head.push_next(&mut library);
            }
            if is_portability {
                head = head.push_next(&mut subset);
            }
            // SAFETY: the chain holds only structures that this device knows.
            unsafe { raw.get_physical_device_properties2(physical, &mut head) };
        }

        let graphics_family: Option<u32> = (0..)
            .zip(&families)
            .find(|(_, family)| family.queue_flags.contains(vk::QueueFlags::GRAPHICS))
            .map(|(index, _)| index);
        let driver_info: String = text(v12.driver_info_as_c_str());
        let driver: String = format!("{} {driver_info}", text(v12.driver_name_as_c_str()));
        Ok(Self {
            name: text(core.device_name_as_c_str()),
            driver: driver.trim().to_owned(),
            kind: core.device_type,
            api_version: [vk::api_version_major, vk::api_version_minor].map(|part| part(version)),
            usable: needs.can_render() && graphics_family.is_some(),
            features,
            limits: core.limits,
            // A view mask has 32 bits.
            max_views: v11.max_multiview_view_count.min(32),
            workarounds: Workaround::needed_by(v12.driver_id, &driver_info),
            details: Details {
                physical,
                graphics_family,
                vendor_id: core.vendor_id,
                device_id: core.device_id,
                driver_id: v12.driver_id,
                driver_version: core.driver_version,
                cache_uuid: core.pipeline_cache_uuid,
                memory,
                max_allocation: v11.max_memory_allocation_size,
                max_multiview_instance: v11.max_multiview_instance_index,
                max_advanced_attachments: advanced.advanced_blend_max_color_attachments,
                links_fast: library.graphics_pipeline_library_fast_linking != 0,
                is_portability,
                vertex_stride_alignment: subset.min_vertex_input_binding_stride_alignment,
                subgroup_stages: v11.subgroup_supported_stages,
                subgroup_operations: v11.subgroup_supported_operations,
            },
        })
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.features.contains(feature)
    }

    pub(crate) fn require(&self, feature: Feature, what: impl fmt::Display) -> Result<()> {
        self.features.require(feature, what, &self.name)
    }

    pub(crate) fn check_views(&self, views: u32) -> Result<()> {
        if views > 1 {
            self.require(Feature::Multiview, "a pass with views")?;
            ensure!(
                views <= self.max_views,
                DeviceLimit,
                "{views} views are more than the {} that {:?} allows",
                self.max_views,
                self.name
            );
        }
        Ok(())
    }

    pub(crate) fn check_color_count(&self, count: usize) -> Result<()> {
        let most: usize = MAX_ATTACHMENTS.min(self.limits.max_color_attachments as usize);
        ensure!(
            count <= most,
            AttachmentCount,
            "{count} colour attachments are more than the {most} that {:?} allows",
            self.name
        );
        Ok(())
    }

    pub(crate) fn works_around(&self, workaround: Workaround) -> bool {
        self.workarounds.contains(&workaround)
    }

    /// A device with the least that Vulkan guarantees, for tests of the pure rules.
    #[cfg(test)]
    pub(crate) fn minimal(features: Features) -> Self {
        Self {
            name: "minimal".to_owned(),
            driver: String::new(),
            kind: vk::PhysicalDeviceType::OTHER,
            api_version: [1, 2],
            usable: true,
            features,
            limits: vk::PhysicalDeviceLimits {
                max_color_attachments: 4,
                max_framebuffer_width: 4096,
                max_framebuffer_height: 4096,
                max_framebuffer_layers: 256,
                ..Default::default()
            },
            max_views: 6,
            workarounds: Vec::new(),
            details: Details::default(),
        }
    }
}

fn text(name: Result<&CStr, FromBytesUntilNulError>) -> String {
    name.unwrap_or_default().to_string_lossy().into_owned()
}
