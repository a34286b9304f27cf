//! Devices that software drivers are not, played by editing their answers.

use std::sync::{Arc, Mutex};

use scumble::{
    Attachment, Blend, ErrorKind, Feature, Format, Gpu, GpuDesc, ImageDesc, PassDesc, Workaround,
    vk,
};

use crate::jobs;
use crate::kit::{RGBA, assert_filled, color, flat, paint, small, tiles};
use crate::shim::{LoaderVersion, Shim};
use crate::support::{TestGpu, assert_refused, driver, gpu_with};
use crate::sweep::Rig;

type Seen<T> = Arc<Mutex<Vec<T>>>;

fn open(shim: &Shim) -> TestGpu {
    gpu_with(GpuDesc::default().entry(shim.entry()))
}

fn run_every_job(shim: Shim) -> Rig {
    let rig = Rig::new(shim);
    for job in jobs::ALL {
        rig.run(job, &GpuDesc::default());
    }
    rig
}

const DEVICE_ONLY: u32 = 0;
const HOST_ONLY: u32 = 1;
const LAZY: u32 = 2;

/// Three kinds of memory, all backed by the driver's one. Returns the kinds that get allocated.
fn split_memory(shim: &Shim) -> Seen<u32> {
    use vk::MemoryPropertyFlags as Is;
    shim.edit(|memory: &mut vk::PhysicalDeviceMemoryProperties| {
        let kinds = [
            Is::DEVICE_LOCAL,
            Is::HOST_VISIBLE | Is::HOST_COHERENT,
            Is::DEVICE_LOCAL | Is::LAZILY_ALLOCATED,
        ];
        memory.memory_type_count = 3;
        for (slot, flags) in memory.memory_types.iter_mut().zip(kinds) {
            *slot = vk::MemoryType::default().property_flags(flags);
        }
    });
    // The engine asks what a resource needs right after making it.
    let mut is_transient = false;
    shim.edit_any(move |value| {
        if let Some(image) = value.downcast_ref::<vk::ImageCreateInfo>() {
            is_transient = (image.usage).contains(vk::ImageUsageFlags::TRANSIENT_ATTACHMENT);
        } else if let Some(needs) = value.downcast_mut::<vk::MemoryRequirements>() {
            needs.memory_type_bits = 0b11 | u32::from(std::mem::take(&mut is_transient)) << LAZY;
        }
    });
    let allocated = Seen::default();
    let seen = allocated.clone();
    shim.edit(move |info: &mut vk::MemoryAllocateInfo| {
        let kind = std::mem::take(&mut info.memory_type_index);
        seen.lock().unwrap().push(kind);
    });
    allocated
}

#[test]
fn every_job_runs_where_the_host_cannot_see_device_memory() {
    let shim = Shim::default();
    let allocated = split_memory(&shim);
    run_every_job(shim);
    let allocated = allocated.lock().unwrap();
    assert!(allocated.contains(&DEVICE_ONLY) && allocated.contains(&HOST_ONLY));
}

#[test]
fn only_renderbuffers_take_lazily_allocated_memory_and_they_give_it_back() {
    let shim = Shim::default();
    let allocated = split_memory(&shim);
    // Workarounds copy samples, which transient images do not allow.
    let off = |desc: GpuDesc, &workaround| desc.workaround(workaround, false);
    let desc = Workaround::ALL.iter().fold(GpuDesc::default(), off);
    let gpu = gpu_with(desc.clone().entry(shim.entry()));
    let lazy_blocks = || {
        allocated
            .lock()
            .unwrap()
            .iter()
            .filter(|&&kind| kind == LAZY)
            .count()
    };
    let target = gpu.image(&small()).unwrap();
    assert_eq!(lazy_blocks(), 0);

    gpu.wait_idle().unwrap();
    let before = shim.live();
    let samples = gpu.image(&small().samples(4).renderbuffer()).unwrap();
    assert_eq!(lazy_blocks(), 1);
    drop(samples);
    assert_eq!(shim.live(), before);

    let mut frame = gpu.frame().unwrap();
    let cleared = Attachment::new(&target).clear(color([9; 4]));
    let pooled = PassDesc::new("pooled").color(cleared).samples(4);
    frame.pass(&pooled).unwrap().end();
    frame.submit().unwrap();
    assert_eq!(lazy_blocks(), 2);
    assert_filled(&gpu, &target, 0, [9; 4]);

    let unseen = Rig::new(shim.clone()).sweep(jobs::images, &desc, &["vkAllocateMemory"]);
    assert_eq!(unseen, [].into());
}

/// Family 0 can only transfer, and family 1 is the driver's 0. Returns the families asked for.
fn move_graphics_to_family_1(shim: &Shim) -> Seen<u32> {
    shim.edit(|families: &mut Vec<vk::QueueFamilyProperties>| {
        families.insert(0, families[0].queue_flags(vk::QueueFlags::TRANSFER));
    });
    let asked = Seen::default();
    let seen = asked.clone();
    shim.edit_any(move |value| {
        let translate = |family: &mut u32| seen.lock().unwrap().push(std::mem::take(family));
        if let Some(pool) = value.downcast_mut::<vk::CommandPoolCreateInfo>() {
            translate(&mut pool.queue_family_index);
        } else if let Some(queue) = value.downcast_mut::<vk::DeviceQueueInfo2>() {
            translate(&mut queue.queue_family_index);
        } else if let Some(device) = value.downcast_mut::<vk::DeviceCreateInfo>() {
            assert_eq!(device.queue_create_info_count, 1);
            // SAFETY: there is one, and it lives through the call.
            let queue = Box::leak(Box::new(unsafe { *device.p_queue_create_infos }));
            translate(&mut queue.queue_family_index);
            device.p_queue_create_infos = queue;
        }
    });
    asked
}

#[test]
fn every_job_runs_where_graphics_is_not_in_family_0() {
    let shim = Shim::default();
    let asked = move_graphics_to_family_1(&shim);
    let rig = run_every_job(shim);
    assert_eq!(rig.device.raw().queue_family, 1);
    let mut asked = asked.lock().unwrap();
    asked.dedup();
    assert_eq!(*asked, [1]);
}

#[test]
fn every_job_runs_on_vulkan_1_2() {
    let shim = Shim::default();
    shim.edit(|version: &mut LoaderVersion| version.0 = vk::API_VERSION_1_2);
    assert_eq!(run_every_job(shim).device.info().api_version, [1, 2]);
}

#[test]
fn every_job_runs_with_the_coarsest_alignments() {
    let shim = Shim::default();
    shim.edit(|device: &mut vk::PhysicalDeviceProperties| {
        device.limits.min_uniform_buffer_offset_alignment = 256;
        device.limits.min_storage_buffer_offset_alignment = 256;
        device.limits.buffer_image_granularity = 128 << 10;
    });
    shim.edit(|needs: &mut vk::MemoryRequirements| needs.alignment = 64 << 10);
    run_every_job(shim);
}

#[test]
fn a_device_that_cannot_serve_is_listed_and_refused_with_the_reason() {
    type Play = fn(&Shim);
    let plays: [(Play, &str); 4] = [
        (
            |shim| shim.edit(|version: &mut LoaderVersion| version.0 = vk::API_VERSION_1_1),
            "1.2 is needed",
        ),
        (
            |shim| {
                shim.edit(|d: &mut vk::PhysicalDeviceProperties| {
                    d.api_version = vk::API_VERSION_1_1
                })
            },
            "Vulkan 1.3, or 1.2",
        ),
        (
            |shim| {
                shim.edit(|version: &mut LoaderVersion| version.0 = vk::API_VERSION_1_2);
                shim.edit(|extension: &mut vk::ExtensionProperties| {
                    if extension.extension_name_as_c_str() == Ok(vk::KHR_DYNAMIC_RENDERING_NAME) {
                        extension.extension_name[0] = 0;
                    }
                });
            },
            "VK_KHR_dynamic_rendering",
        ),
        (
            |shim| {
                shim.edit(|all: &mut Vec<vk::QueueFamilyProperties>| {
                    all[0].queue_flags = vk::QueueFlags::COMPUTE;
                });
            },
            "graphics queue",
        ),
    ];
    for (index, (play, reason)) in plays.into_iter().enumerate() {
        let shim = Shim::default();
        play(&shim);
        let desc = GpuDesc::default().device(format!("{:?}", driver()));
        let desc = desc.entry(shim.entry());
        assert_refused(Gpu::new(&desc), ErrorKind::NoDevice, &[reason]);
        // An old loader cannot even list.
        if index > 0 {
            assert!(!Gpu::devices(&desc).unwrap()[0].usable);
        }
        assert_eq!(shim.live(), [].into());
    }
}

#[test]
fn a_format_that_cannot_blend_is_refused_only_when_blending() {
    let shim = Shim::default();
    shim.edit(|(format, can): &mut (Format, vk::FormatProperties)| {
        if *format == RGBA {
            can.optimal_tiling_features &= !vk::FormatFeatureFlags::COLOR_ATTACHMENT_BLEND;
        }
    });
    let gpu = open(&shim);
    let (kind, words) = (ErrorKind::UnsupportedFormat, &["R8G8B8A8_UNORM"]);
    assert_refused(gpu.supports(Blend::ALPHA, RGBA), kind, words);
    gpu.supports(Blend::ALPHA, Format::B8G8R8A8_UNORM).unwrap();

    let (target, program) = (gpu.image(&small()).unwrap(), flat(&gpu).unwrap());
    let mut frame = gpu.frame().unwrap();
    let mut pass = frame.pass(&PassDesc::new("plain").color(&target)).unwrap();
    pass.program(&program);
    paint(&mut pass, [7; 4]).unwrap();
    pass.blend(Blend::ADDITIVE);
    assert_refused(paint(&mut pass, [1; 4]), kind, words);
    pass.end();
    frame.submit().unwrap();
    assert_filled(&gpu, &target, 0, [7; 4]);
}

#[test]
fn tight_limits_are_named_before_the_driver_meets_them() {
    let shim = Shim::default();
    shim.edit(|device: &mut vk::PhysicalDeviceProperties| {
        let limits = &mut device.limits;
        limits.max_color_attachments = 4;
        limits.max_framebuffer_width = 64;
        limits.max_push_constants_size = 8;
        limits.min_uniform_buffer_offset_alignment = 256;
    });
    shim.edit(|most: &mut vk::ImageFormatProperties| {
        (most.max_extent.width, most.max_array_layers) = (128, 8);
        most.sample_counts = vk::SampleCountFlags::TYPE_1;
    });
    let gpu = open(&shim);
    let limit = ErrorKind::DeviceLimit;
    let wide = |width| gpu.image(&ImageDesc::new(RGBA, [width, 1]));
    assert_refused(wide(129), limit, &["129", "128"]);
    assert_refused(gpu.image(&small().layers(9)), limit, &["9", "8"]);
    assert_refused(flat(&gpu), limit, &["16 bytes of push constants", "8"]);

    let (layers, wide) = (gpu.image(&small().layers(8)).unwrap(), wide(128).unwrap());
    let mut frame = gpu.frame().unwrap();
    let with = |count| {
        (0..count).fold(PassDesc::new("tight"), |desc, i| {
            desc.color(layers.layer(i))
        })
    };
    let too_wide = PassDesc::new("wide").color(&wide);
    assert_refused(frame.pass(&too_wide), limit, &["128", "64"]);
    assert_refused(
        frame.pass(&with(5)),
        ErrorKind::AttachmentCount,
        &["5", "4"],
    );
    assert_refused(
        frame.pass(&with(1).samples(4)),
        ErrorKind::UnsupportedSamples,
        &["4"],
    );

    let (program, uniforms) = (tiles(&gpu).unwrap(), gpu.buffer("uniforms", 512).unwrap());
    let mut pass = frame.pass(&with(4)).unwrap();
    pass.program(&program);
    let unaligned = pass.bind("Glow", uniforms.slice(64..));
    assert_refused(unaligned, ErrorKind::InvalidValue, &["64", "256"]);
    pass.bind("Glow", uniforms.slice(256..)).unwrap();
}

#[test]
fn a_feature_that_the_device_lacks_gives_its_error() {
    let shim = Shim::default();
    shim.edit(|offered: &mut vk::PhysicalDeviceFeatures2| offered.features = Default::default());
    let gpu = open(&shim);
    assert!(!gpu.info().features.contains(Feature::IndependentBlend));
    let desc = scumble::SamplerDesc::default().anisotropy(4);
    let kind = ErrorKind::MissingFeature(Feature::Anisotropy);
    assert_refused(gpu.sampler(&desc), kind, &["samplerAnisotropy"]);
}
