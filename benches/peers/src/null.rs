//! Opens the null driver, which takes every command but reports few features and limits.

use anyhow::{Context, Result};
use ash::{ext, khr, vk};
use scumble::{Feature, Features, Gpu, GpuDesc, HostDevice};

pub fn open() -> Result<Gpu> {
    let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
    let instance_info = vk::InstanceCreateInfo::default().application_info(&application);
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let extensions = [
        ext::extended_dynamic_state3::NAME.as_ptr(),
        ext::graphics_pipeline_library::NAME.as_ptr(),
        khr::pipeline_library::NAME.as_ptr(),
    ];
    let device_info = vk::DeviceCreateInfo::default()
        .queue_create_infos(&queues)
        .enabled_extension_names(&extensions);
    // SAFETY: the driver runs no command and heeds no feature. Nothing here is ever destroyed.
    unsafe {
        let entry = ash::Entry::load()?;
        let instance: ash::Instance = entry.create_instance(&instance_info, None)?;
        let devices: Vec<vk::PhysicalDevice> = instance.enumerate_physical_devices()?;
        let physical: vk::PhysicalDevice = *devices.first().context("there is no device")?;
        let device: ash::Device = instance.create_device(physical, &device_info, None)?;
        let mut host = HostDevice::new(
            &entry,
            &candid(&instance),
            vk::API_VERSION_1_3,
            physical,
            &device,
            0,
        );
        host.features = Features::NONE
            .with(Feature::DynamicBlend)
            .with(Feature::PipelineLibrary);
        Ok(Gpu::adopt(&host, &GpuDesc::default())?)
    }
}

/// The same instance, with a function table that reports what the work needs.
fn candid(instance: &ash::Instance) -> ash::Instance {
    let functions = ash::InstanceFnV1_1 {
        get_physical_device_features2: report_features,
        get_physical_device_properties2: report_properties,
        ..instance.fp_v1_1().clone()
    };
    let (v1_0, v1_3) = (instance.fp_v1_0().clone(), instance.fp_v1_3().clone());
    ash::Instance::from_parts_1_3(instance.handle(), v1_0, functions, v1_3)
}

unsafe extern "system" fn report_features(
    _: vk::PhysicalDevice,
    features: *mut vk::PhysicalDeviceFeatures2<'_>,
) {
    // SAFETY: the caller passes a valid chain.
    unsafe {
        if let Some(dynamic) =
            find::<vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT<'_>>(features.cast())
        {
            dynamic.extended_dynamic_state3_color_blend_enable = vk::TRUE;
            dynamic.extended_dynamic_state3_color_blend_equation = vk::TRUE;
            dynamic.extended_dynamic_state3_color_write_mask = vk::TRUE;
        }
        if let Some(library) =
            find::<vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT<'_>>(features.cast())
        {
            library.graphics_pipeline_library = vk::TRUE;
        }
    }
}

unsafe extern "system" fn report_properties(
    _: vk::PhysicalDevice,
    properties: *mut vk::PhysicalDeviceProperties2<'_>,
) {
    if let Some(v11) =
        // SAFETY: the caller passes a valid chain.
        unsafe { find::<vk::PhysicalDeviceVulkan11Properties<'_>>(properties.cast()) }
    {
        v11.max_memory_allocation_size = 1 << 30;
    }
}

/// The structure of one type in a valid chain.
unsafe fn find<'a, T: vk::TaggedStructure>(
    mut link: *mut vk::BaseOutStructure<'_>,
) -> Option<&'a mut T> {
    // SAFETY: the caller's contract; each link names its own type.
    unsafe {
        while link.as_ref()?.s_type != T::STRUCTURE_TYPE {
            link = (*link).p_next;
        }
        link.cast::<T>().as_mut()
    }
}
