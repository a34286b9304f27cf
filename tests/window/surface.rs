//! Surfaces on windows that behave.

use std::collections::HashSet;
use std::sync::Arc;

use scumble::raw_window_handle::{HasDisplayHandle, HasWindowHandle, WebWindowHandle};
use scumble::*;

use crate::desk::{BLUE, GREEN, RED, cleared, desk, paint, until};
use crate::shim::{script, shimmed_gpu};
use crate::support::{Silence, assert_refused, gpu, gpu_with};

const SIZE: [u32; 2] = [64, 48];

#[test]
fn srgb_encodes_what_is_written_and_linear_stores_it_as_it_is() {
    let (desk, gpu) = (desk(), gpu());
    // By the sRGB curve, 0.2 is stored as 124 and 0.6 as 203.
    for (encoding, shown) in [
        (Encoding::Srgb, [124, 203, 255]),
        (Encoding::Linear, [51, 153, 255]),
    ] {
        let window = desk.open(0, SIZE);
        let desc = SurfaceDesc::default().encoding(encoding);
        let mut surface = gpu.surface(window.clone(), &desc).unwrap();
        let numeric = FormatInfo::of(surface.format()).unwrap().numeric();
        assert_eq!(numeric == Numeric::Srgb, encoding == Encoding::Srgb);
        paint(&gpu, &mut surface, SIZE, [51, 153, 255]).unwrap();
        window.shows(shown);
    }
}

#[test]
fn vsync_reaches_the_swapchain_and_an_alpha_that_x11_lacks_is_refused() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    for vsync in [true, false] {
        let desc = SurfaceDesc::default().vsync(vsync);
        let mut surface = gpu.surface(desk.open(0, SIZE), &desc).unwrap();
        paint(&gpu, &mut surface, SIZE, RED).unwrap();
        let mode = script(|it| it.mode.unwrap());
        assert_eq!(mode == vk::PresentModeKHR::FIFO, vsync, "{mode:?}");
    }
    let desc = SurfaceDesc::default().name("hud");
    let refused = gpu.surface(desk.open(0, SIZE), &desc.alpha(CompositeAlpha::Straight));
    assert_refused(refused, ErrorKind::Window, &["hud", "Straight", "Opaque"]);
    assert_eq!(script(|it| it.surfaces.alive), 0);
}

#[test]
fn the_window_takes_pooled_samples_composites_and_reads_like_any_image() {
    let (desk, gpu) = (desk(), gpu());
    let window = desk.open(0, SIZE);
    let linear = SurfaceDesc::default().encoding(Encoding::Linear);
    let mut surface = gpu.surface(window.clone(), &linear).unwrap();
    let yellow = ImageDesc::new(Format::R8G8B8A8_UNORM, SIZE).fill([1.0, 1.0, 0.0, 1.0]);
    let yellow = gpu.image(&yellow).unwrap();
    let shaders = [
        crate::shader!("gpu/cover.vert"),
        crate::shader!("gpu/color.frag"),
    ];
    let program = gpu.program(&shaders).unwrap();

    let mut frame = gpu.frame().unwrap();
    let image = surface.acquire(&mut frame, SIZE).unwrap().unwrap();
    frame.pass(&cleared(&image, RED)).unwrap().end();
    let over = PassDesc::new("one sample in four").color(&image).samples(4);
    let mut pass = frame.pass(&over).unwrap();
    pass.program(&program);
    pass.raster(Raster::new().sample_mask(1));
    pass.push(&[0.0f32, 1.0, 1.0, 1.0]).unwrap();
    pass.draw(0..3, 0..1).unwrap();
    pass.end();
    // Three parts red and one cyan are (191, 64, 64), and its difference from yellow follows.
    frame
        .composite(&yellow, &image, Advanced::Difference)
        .unwrap();
    let read = frame.read(&image).unwrap();
    frame.submit().unwrap();
    window.shows([64, 191, 64]);
    crate::support::assert_close(&read.wait().unwrap()[..3], &[64, 191, 64], 1);
}

#[test]
fn a_resize_is_followed_without_any_complaint_from_the_driver() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let window = desk.open(0, SIZE);
    let mut surface = gpu.surface(window.clone(), &Default::default()).unwrap();
    for step in 0..12 {
        let (size, color) = (
            [1 + step * 17, 90 - step * 8],
            [RED, BLUE][step as usize % 2],
        );
        window.resize(size);
        assert_eq!(paint(&gpu, &mut surface, size, color), Ok(Some(size)));
        window.shows(color);
        assert!(script(|it| it.swapchains.alive) <= 4);
    }
    assert_eq!(script(|it| (it.swapchains.made, it.complaints)), (12, 0));
    // The old ones stay until an image of the newest has come back.
    assert!(script(|it| it.swapchains.alive) > 1);
    until("old swapchains to go", || {
        paint(&gpu, &mut surface, [188, 2], GREEN).unwrap();
        (script(|it| it.swapchains.alive) == 1).then_some(())
    });
}

#[test]
fn a_resize_that_the_caller_never_hears_of_is_followed_too() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let window = desk.open(0, SIZE);
    let mut surface = gpu.surface(window.clone(), &Default::default()).unwrap();
    paint(&gpu, &mut surface, SIZE, RED).unwrap();
    window.resize([100, 80]);
    until("the real size", || {
        let drawn = paint(&gpu, &mut surface, SIZE, GREEN).unwrap();
        (drawn == Some([100, 80])).then_some(())
    });
    window.shows(GREEN);
    assert!(script(|it| it.complaints) > 0);
}

#[test]
fn a_size_that_the_window_has_not_reached_yet_rebuilds_nothing_until_it_has() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let window = desk.open(0, SIZE);
    let mut surface = gpu.surface(window.clone(), &Default::default()).unwrap();
    for _ in 0..5 {
        assert_eq!(paint(&gpu, &mut surface, [90, 70], RED), Ok(Some(SIZE)));
    }
    window.resize([90, 70]);
    assert_eq!(
        paint(&gpu, &mut surface, [90, 70], BLUE),
        Ok(Some([90, 70]))
    );
    window.shows(BLUE);
    assert_eq!(script(|it| it.swapchains.made), 2);
}

#[test]
fn each_image_is_presented_with_a_semaphore_of_its_own() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let mut surface = gpu
        .surface(desk.open(0, SIZE), &Default::default())
        .unwrap();
    for _ in 0..40 {
        paint(&gpu, &mut surface, SIZE, RED).unwrap().unwrap();
    }
    let pairs: HashSet<_> = script(|it| it.presented.iter().copied().collect());
    let (images, semaphores): (HashSet<_>, HashSet<_>) = pairs.iter().copied().unzip();
    assert_eq!([images.len(), semaphores.len()], [pairs.len(); 2]);
    assert_eq!(script(|it| it.presented.len()), 40);
}

#[test]
fn a_dropped_frame_shows_nothing_and_costs_no_image() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let window = desk.open(0, SIZE);
    let mut surface = gpu.surface(window.clone(), &Default::default()).unwrap();
    let abandon = |surface: &mut Surface, size| {
        let mut frame = gpu.frame().unwrap();
        let image = surface.acquire(&mut frame, size).unwrap().unwrap();
        frame.pass(&cleared(&image, RED)).unwrap().end();
    };
    paint(&gpu, &mut surface, SIZE, GREEN).unwrap();
    (0..20).for_each(|_| abandon(&mut surface, SIZE));
    window.shows(GREEN);
    paint(&gpu, &mut surface, SIZE, BLUE).unwrap();
    window.shows(BLUE);
    assert_eq!(
        script(|it| (it.swapchains.made, it.presented.len())),
        (1, 2)
    );

    // Swapchains also end while they hold such an image.
    abandon(&mut surface, SIZE);
    window.resize([30, 30]);
    abandon(&mut surface, [30, 30]);
    drop(surface);
    assert_eq!(script(|it| it.swapchains.alive), 0);
}

#[test]
fn one_frame_draws_into_two_windows() {
    let (desk, gpu) = (desk(), gpu());
    let windows = [desk.open(0, SIZE), desk.open(100, [20, 90])];
    let desc = SurfaceDesc::default();
    let [mut left, mut right] = windows.clone().map(|it| gpu.surface(it, &desc).unwrap());
    for colors in [[RED, GREEN], [GREEN, BLUE], [BLUE, RED]].repeat(3) {
        let mut frame = gpu.frame().unwrap();
        let first = left.acquire(&mut frame, SIZE).unwrap().unwrap();
        let second = right.acquire(&mut frame, [20, 90]).unwrap().unwrap();
        frame.pass(&cleared(&second, colors[1])).unwrap().end();
        frame.pass(&cleared(&first, colors[0])).unwrap().end();
        frame.submit().unwrap();
        windows[0].shows(colors[0]);
        windows[1].shows(colors[1]);
    }
    drop(left);
    paint(&gpu, &mut right, [20, 90], GREEN).unwrap();
    windows[1].shows(GREEN);
}

#[test]
fn an_image_serves_only_the_frame_that_acquired_it() {
    let (desk, gpu, other) = (desk(), gpu(), gpu());
    let mut surface = gpu
        .surface(desk.open(0, SIZE), &Default::default())
        .unwrap();
    let foreign = surface.acquire(&mut other.frame().unwrap(), SIZE);
    assert_refused(foreign, ErrorKind::ForeignHandle, &["another Gpu"]);

    let (mut first, mut second) = (gpu.frame().unwrap(), gpu.frame().unwrap());
    let image = surface.acquire(&mut first, SIZE).unwrap().unwrap();
    for frame in [&mut first, &mut second] {
        let again = surface.acquire(frame, SIZE);
        assert_refused(again, ErrorKind::OutOfOrder, &["submit or drop"]);
    }
    first.submit().unwrap();
    drop(surface);
    let late = second.pass(&cleared(&image, RED)).map(Pass::end);
    assert_refused(late, ErrorKind::ForeignHandle, &["acquire"]);
    assert_refused(gpu.read(&image), ErrorKind::ForeignHandle, &["acquire"]);
}

#[test]
fn a_frame_outlives_its_surface_its_gpu_and_the_handle_of_its_window() {
    let desk = desk();
    let gpu = Gpu::new(&GpuDesc::default().validate(true)).unwrap();
    let _silence = Silence(gpu.validation());
    let window = Arc::new(desk.open(0, SIZE));
    let (onlooker, kept) = ((*window).clone(), Arc::downgrade(&window));
    let mut surface = gpu.surface(window, &Default::default()).unwrap();
    let mut frame = gpu.frame().unwrap();
    let image = surface.acquire(&mut frame, SIZE).unwrap().unwrap();
    drop((surface, gpu));
    assert_eq!(kept.strong_count(), 1);
    frame.pass(&cleared(&image, BLUE)).unwrap().end();
    std::thread::spawn(|| frame.submit().unwrap())
        .join()
        .unwrap();
    assert_eq!(kept.strong_count(), 0);
    onlooker.shows(BLUE);
}

#[test]
fn a_suspended_surface_holds_nothing_of_the_window_and_resumes_at_its_new_size() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    let window = desk.open(0, SIZE);
    let mut surface = gpu.surface(window.clone(), &Default::default()).unwrap();
    let mut frame = gpu.frame().unwrap();
    let forgotten = surface.acquire(&mut frame, SIZE).unwrap().unwrap();
    frame.pass(&cleared(&forgotten, RED)).unwrap().end();
    frame.submit().unwrap();
    surface.suspend();
    assert_eq!(paint(&gpu, &mut surface, SIZE, RED), Ok(None));
    assert_eq!(
        script(|it| (it.surfaces.alive, it.swapchains.alive)),
        (0, 0)
    );

    window.resize([20, 30]);
    surface.resume().unwrap();
    surface.resume().unwrap();
    assert_eq!(paint(&gpu, &mut surface, SIZE, GREEN), Ok(Some([20, 30])));
    window.shows(GREEN);
    assert_eq!(script(|it| it.surfaces.made), 2);
}

#[test]
fn an_adopted_device_presents_to_an_adopted_window_if_its_host_enabled_that() {
    let (desk, host) = (desk(), gpu());
    let window = desk.open(0, SIZE);
    let display = window.display_handle().unwrap().as_raw();
    let handle = window.window_handle().unwrap().as_raw();
    let desc = SurfaceDesc::default();
    // SAFETY: the host and the window outlive all that is made here.
    unsafe {
        let guest = Gpu::adopt(&host.raw(), &GpuDesc::default()).unwrap();
        let mut surface = guest.adopt_window(display, handle, &desc).unwrap();
        paint(&guest, &mut surface, SIZE, GREEN).unwrap();
        window.shows(GREEN);
        let misfit = guest.adopt_window(display, WebWindowHandle::new(1).into(), &desc);
        assert_refused(misfit, ErrorKind::Window, &["no surface for Web"]);
    }
    let blind = gpu_with(GpuDesc::default().features(Features::NONE));
    let missing = ErrorKind::MissingFeature(Feature::Swapchain);
    assert_refused(blind.surface(window, &desc), missing, &["VK_KHR_swapchain"]);
}

#[test]
fn a_host_whose_instance_lacks_the_window_systems_extension_is_told_which() {
    let desk = desk();
    // SAFETY: plain ash, with each object destroyed after all that was made from it.
    unsafe {
        let (entry, version) = (ash::Entry::load().unwrap(), vk::API_VERSION_1_3);
        let application = vk::ApplicationInfo::default().api_version(version);
        let names = [ash::khr::surface::NAME.as_ptr()];
        let info = vk::InstanceCreateInfo::default().application_info(&application);
        let instance = entry.create_instance(&info.enabled_extension_names(&names), None);
        let instance = instance.unwrap();
        let physical = instance.enumerate_physical_devices().unwrap()[0];
        let wanted = Features::NONE.with(Feature::Swapchain);
        let mut needs = Requirements::new(&instance, physical, version, wanted).unwrap();
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let info = needs.enable(vk::DeviceCreateInfo::default().queue_create_infos(&queues));
        let device = instance.create_device(physical, &info, None).unwrap();
        let mut host = HostDevice::new(&entry, &instance, version, physical, &device, 0);
        host.features = wanted;

        let gpu = Gpu::adopt(&host, &GpuDesc::default()).unwrap();
        let refused = gpu.surface(desk.open(0, SIZE), &Default::default());
        assert_refused(refused, ErrorKind::Window, &["VK_KHR_xcb_surface", "host"]);
        drop(gpu);
        device.destroy_device(None);
        instance.destroy_instance(None);
    }
}
