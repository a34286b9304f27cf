//! Taking a host's device, and giving Scumble's to a host.

use std::sync::Arc;

use scumble::vk::{self, ImageLayout as Layout};
use scumble::{
    Attachment, Blend, ErrorKind, Feature, Features, Gpu, GpuDesc, PassDesc, SamplerDesc,
};

use crate::host::COLOR;
use crate::kit::{assert_filled, color, flat, paint, small};
use crate::stage::{EVERYTHING, Instance, SIZE, Stage, VERSIONS};
use crate::support::{Driver, assert_refused, driver, gpu, strategies};

/// Makes an image, blends into it through pooled samples, and reads it.
fn draw_something(gpu: &Gpu) {
    let (target, program) = (gpu.image(&small()).unwrap(), flat(gpu).unwrap());
    let mut frame = gpu.frame().unwrap();
    let cleared = Attachment::new(&target).clear(color([10; 4]));
    let mut pass = frame
        .pass(&PassDesc::new("guest").color(cleared).samples(4))
        .unwrap();
    pass.program(&program);
    pass.blend(Blend::ADDITIVE);
    paint(&mut pass, [1, 2, 3, 4]).unwrap();
    pass.end();
    frame.submit().unwrap();
    assert_filled(gpu, &target, 0, [11, 12, 13, 14]);
}

#[test]
fn the_least_that_a_host_must_enable_is_dynamic_rendering_and_synchronization2() {
    let two = [c"VK_KHR_dynamic_rendering", c"VK_KHR_synchronization2"];
    for (version, extensions) in VERSIONS.into_iter().zip([&two[..], &[]]) {
        let instance = Instance::new(version);
        let needs = instance.needs(Features::NONE).unwrap();
        assert_eq!(needs.extensions(), extensions);
        assert_eq!(needs.switches(), ["dynamic_rendering", "synchronization2"]);

        // A host that sets them itself.
        let mut rendering =
            vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
        let mut sync = vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true);
        let names: Vec<_> = extensions.iter().map(|name| name.as_ptr()).collect();
        let info = vk::DeviceCreateInfo::default().enabled_extension_names(&names);
        let info = info.push_next(&mut rendering).push_next(&mut sync);
        let stage = Stage::open(instance, info, Features::NONE);
        draw_something(&stage.adopt().0);
    }
}

#[test]
fn every_strategy_draws_on_vulkan_1_2_and_1_3() {
    for (version, minor) in VERSIONS.into_iter().zip([2, 3]) {
        let stage = Stage::new(version, EVERYTHING);
        for strategy in strategies() {
            let gpu = stage
                .adopt_with(&GpuDesc::default().strategy(strategy))
                .unwrap();
            assert_eq!(gpu.info().api_version, [1, minor]);
            draw_something(&gpu);
        }
    }
}

#[test]
fn what_the_host_enables_for_itself_is_kept() {
    let wanted = Features::from_iter([
        Feature::Anisotropy,
        Feature::PipelineLibrary,
        Feature::TimelineSemaphore,
    ]);
    let instance = Instance::new(vk::API_VERSION_1_3);
    let mut needs = instance.needs(wanted).unwrap();
    let core = vk::PhysicalDeviceFeatures::default().depth_clamp(true);
    let mut v12 = vk::PhysicalDeviceVulkan12Features::default().host_query_reset(true);
    let names = [c"VK_KHR_pipeline_library", c"VK_KHR_maintenance1"].map(|name| name.as_ptr());
    let info = vk::DeviceCreateInfo::default()
        .enabled_features(&core)
        .enabled_extension_names(&names)
        .push_next(&mut v12);
    // SAFETY: the builder has set the pointers, and `enable` gives valid ones back.
    let (info, core) = unsafe {
        let info = needs.enable(info);
        let mut link = info.p_next.cast::<vk::BaseInStructure>();
        while (*link).s_type != vk::StructureType::PHYSICAL_DEVICE_FEATURES_2 {
            link = (*link).p_next;
        }
        (info, (*link.cast::<vk::PhysicalDeviceFeatures2>()).features)
    };
    assert_eq!(
        [core.depth_clamp, core.sampler_anisotropy, core.logic_op],
        [1, 1, 0]
    );
    // Scumble's two, of which the host has one already, and the host's other.
    assert_eq!(info.enabled_extension_count, 3);

    let stage = Stage::open(instance, info, wanted);
    assert_eq!([v12.host_query_reset, v12.timeline_semaphore], [1, 1]);
    let (gpu, _) = stage.adopt();
    gpu.sampler(&SamplerDesc::default().anisotropy(2)).unwrap();
    draw_something(&gpu);
}

#[test]
fn a_host_on_vulkan_1_1_is_refused() {
    let instance = Instance::new(vk::API_VERSION_1_1);
    assert_refused(
        instance.needs(Features::NONE),
        ErrorKind::NoDevice,
        &["1.2"],
    );
    let stage = Stage::open(instance, Default::default(), Features::NONE);
    assert_refused(
        stage.adopt_with(&GpuDesc::default()),
        ErrorKind::NoDevice,
        &["1.1", "1.2"],
    );
}

#[test]
fn a_host_that_claims_what_its_device_lacks_is_refused() {
    let mut stage = Stage::full();
    let absent = match driver() {
        Driver::Lavapipe => Feature::AdvancedBlend,
        Driver::SwiftShader => Feature::LogicOp,
    };
    assert!(!stage.lent.features.contains(absent));
    stage.lent.features = stage.lent.features.with(absent);
    let adopted = stage.adopt_with(&GpuDesc::default());
    assert_refused(adopted, ErrorKind::MissingFeature(absent), &["host"]);
}

#[test]
fn scumble_destroys_all_that_it_made_and_nothing_else() {
    let mut stage = Stage::full();
    let usage = vk::BufferUsageFlags::TRANSFER_SRC;
    // SAFETY: the buffer and the image outlive their wrappers, and the layouts are as stated.
    unsafe {
        let (raw, _) = stage.buffer(16, usage).unwrap();
        let hosts_own = stage.instance.shim.handles();
        let (gpu, canvas) = stage.adopt();
        let buffer = gpu.adopt_buffer("lent", raw, 16, usage);
        draw_something(&gpu);
        let mut frame = gpu.frame().unwrap();
        frame
            .lend(&canvas, Layout::UNDEFINED, Layout::TRANSFER_SRC_OPTIMAL)
            .unwrap();
        let cleared = Attachment::new(&canvas).clear(color([6; 4]));
        frame
            .pass(&PassDesc::new("clear").color(cleared))
            .unwrap()
            .end();
        let read = frame.read(&buffer).unwrap();
        frame.submit().unwrap();
        assert!(stage.instance.shim.handles().len() > hosts_own.len() + 10);
        drop((gpu, read, canvas, buffer));
        assert_eq!(stage.instance.shim.handles(), hosts_own);

        stage.begin().unwrap();
        assert_eq!(stage.finish(), [[6; 4]; 16]);
    }
}

#[test]
fn memory_comes_from_the_hosts_allocator_and_goes_back_to_it() {
    let stage = Stage::full();
    let names = || {
        let report = stage.allocator.lock().unwrap().generate_report();
        Vec::from_iter(report.allocations.into_iter().map(|block| block.name))
    };
    let blocks = stage.instance.shim.calls("vkAllocateMemory");
    let mut lent = stage.lent.clone();
    lent.allocator = Some(Arc::clone(&stage.allocator));
    // SAFETY: the stage outlives it.
    let gpu = unsafe { Gpu::adopt(&lent, &GpuDesc::default()) }.unwrap();
    let image = gpu.image(&small().name("guest's")).unwrap();
    draw_something(&gpu);
    assert!(names().contains(&"guest's".to_owned()));
    assert_eq!(stage.instance.shim.calls("vkAllocateMemory"), blocks);

    drop((gpu, image, lent));
    assert_eq!(names(), ["host", "host"]);
    assert_eq!(Arc::strong_count(&stage.allocator), 1);
}

/// This also shows that the stage's synchronization validation is on.
#[test]
fn a_hazard_in_the_hosts_commands_is_reported_under_scumbles_name_for_the_image() {
    let stage = Stage::full();
    let (gpu, _) = stage.adopt();
    let image = gpu.image(&small().name("the moon")).unwrap();
    // SAFETY: the commands are recorded, reported and never run.
    unsafe {
        stage.begin().unwrap();
        stage.clear(image.raw(), [0.0; 4]);
        let (value, layout) = (Default::default(), Layout::TRANSFER_DST_OPTIMAL);
        (stage.device).cmd_clear_color_image(stage.commands, image.raw(), layout, &value, &[COLOR]);
    }
    let messages = std::mem::take(&mut *stage.instance.messages.lock().unwrap()).concat();
    assert!(
        messages.contains("WRITE_AFTER_WRITE") && messages.contains("the moon"),
        "{messages}"
    );
}

#[test]
fn the_hosts_commands_can_use_scumbles_images_and_buffers() {
    let stage = Stage::full();
    let (gpu, _) = stage.adopt();
    let image = gpu.image(&small().fill(color([1, 2, 3, 4]))).unwrap();
    let buffer = gpu.buffer("copy", 64).unwrap();
    // SAFETY: the commands put the layout back, and are done before the resources go.
    unsafe {
        stage.begin().unwrap();
        stage.change_layout(image.raw(), image.layout(), Layout::TRANSFER_SRC_OPTIMAL);
        stage.download(image.raw(), SIZE, buffer.raw());
        stage.clear(image.raw(), color([9; 4]));
        stage.change_layout(image.raw(), Layout::TRANSFER_DST_OPTIMAL, image.layout());
        stage.submit_and_wait().unwrap();
    }
    assert_eq!(gpu.read(&buffer).unwrap(), [1, 2, 3, 4].repeat(16));
    assert_filled(&gpu, &image, 0, [9; 4]);
}

#[test]
fn raw_commands_fit_into_a_frame_of_scumbles_own_device() {
    let gpu = gpu();
    let (buffer, device) = (gpu.buffer("filled", 8).unwrap(), gpu.raw().device);
    let mut frame = gpu.frame().unwrap();
    let everything = [vk::MemoryBarrier2::default()
        .src_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
        .src_access_mask(vk::AccessFlags2::MEMORY_WRITE)
        .dst_stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)
        .dst_access_mask(vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE)];
    let barrier = vk::DependencyInfo::default().memory_barriers(&everything);
    // SAFETY: no pass is open, and the buffer outlives the frame.
    unsafe {
        device.cmd_pipeline_barrier2(frame.raw(), &barrier);
        device.cmd_fill_buffer(frame.raw(), buffer.raw(), 4, 4, 0x0707_0707);
        device.cmd_pipeline_barrier2(frame.raw(), &barrier);
    }
    let read = frame.read(&buffer).unwrap();
    frame.submit().unwrap();
    assert_eq!(read.wait().unwrap(), [0, 0, 0, 0, 7, 7, 7, 7]);
}
