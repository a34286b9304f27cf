//! Surfaces on windows and drivers that do not behave.

use scumble::*;

use crate::desk::{BLUE, Desk, GREEN, RED, Window, cleared, desk, paint};
use crate::shim::{script, shimmed_gpu};
use crate::support::{TestGpu, assert_refused};

const SIZE: [u32; 2] = [64, 48];
const OUT_OF_DATE: vk::Result = vk::Result::ERROR_OUT_OF_DATE_KHR;
const LOST: vk::Result = vk::Result::ERROR_SURFACE_LOST_KHR;
const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;

/// A window that has shown one frame.
struct Rig {
    surface: Surface,
    gpu: TestGpu,
    window: Window,
    _desk: Desk,
}

impl Rig {
    fn new() -> Self {
        let (_desk, gpu) = (desk(), shimmed_gpu());
        let window = _desk.open(0, SIZE);
        let surface = gpu.surface(window.clone(), &Default::default()).unwrap();
        let mut rig = Self {
            surface,
            gpu,
            window,
            _desk,
        };
        rig.shows(RED);
        rig
    }

    fn paint(&mut self, color: [u8; 3]) -> Result<Option<[u32; 2]>> {
        paint(&self.gpu, &mut self.surface, SIZE, color)
    }

    #[track_caller]
    fn shows(&mut self, color: [u8; 3]) {
        assert_eq!(self.paint(color), Ok(Some(SIZE)));
        self.window.shows(color);
    }
}

/// The surfaces and swapchains made so far.
fn made() -> (usize, usize) {
    script(|it| (it.surfaces.made, it.swapchains.made))
}

#[test]
fn an_outdated_swapchain_is_replaced_without_losing_a_frame() {
    let mut rig = Rig::new();
    script(|it| it.acquires.push_back(OUT_OF_DATE));
    rig.shows(GREEN);
    assert_eq!(made(), (1, 2));
    script(|it| it.presents.push_back(OUT_OF_DATE));
    rig.shows(BLUE);
    rig.shows(RED);
    assert_eq!(made(), (1, 3));
}

#[test]
fn a_window_that_outdates_every_swapchain_skips_the_frame_instead_of_spinning() {
    let mut rig = Rig::new();
    script(|it| it.acquires.extend([OUT_OF_DATE; 100]));
    assert_eq!(rig.paint(GREEN), Ok(None));
    script(|it| it.acquires.clear());
    script(|it| it.creations.push_back(OUT_OF_DATE));
    rig.shows(GREEN);
}

#[test]
fn a_swapchain_that_is_suboptimal_at_the_right_size_is_kept() {
    let mut rig = Rig::new();
    script(|it| it.presents.extend([vk::Result::SUBOPTIMAL_KHR; 4]));
    for color in [GREEN, BLUE, RED, GREEN] {
        rig.shows(color);
    }
    assert_eq!(made(), (1, 1));
}

#[test]
fn a_lost_surface_is_made_again_wherever_the_loss_shows() {
    let mut rig = Rig::new();
    script(|it| it.acquires.push_back(LOST));
    rig.shows(GREEN);
    assert_eq!(made(), (2, 2));
    script(|it| it.presents.push_back(LOST));
    rig.shows(BLUE);
    script(|it| it.creations.push_back(LOST));
    rig.shows(RED);
    assert_eq!(made(), (4, 3));
    assert_eq!(
        script(|it| (it.surfaces.alive, it.swapchains.alive)),
        (1, 1)
    );
}

#[test]
fn a_surface_that_stays_lost_is_an_error_until_it_is_back() {
    let mut rig = Rig::new();
    script(|it| it.acquires.extend([LOST; 100]));
    assert_refused(rig.paint(GREEN), ErrorKind::Window, &["lost the window"]);
    script(|it| it.acquires.clear());
    rig.shows(GREEN);
}

#[test]
fn a_window_without_area_or_without_a_free_image_gives_none_and_recovers() {
    let mut rig = Rig::new();
    for size in [[0, 0], [64, 0]] {
        assert_eq!(paint(&rig.gpu, &mut rig.surface, size, BLUE), Ok(None));
    }
    script(|it| it.acquires.push_back(vk::Result::TIMEOUT));
    assert_eq!(rig.paint(BLUE), Ok(None));
    rig.shows(GREEN);
    assert_eq!(made(), (1, 1));

    // As Windows does to a minimised window, whose owner has not heard yet.
    script(|it| {
        it.acquires.push_back(OUT_OF_DATE);
        it.edit_capabilities = Some(|window| {
            window.current_extent = vk::Extent2D::default();
            window.max_image_extent = vk::Extent2D::default();
        });
    });
    assert_eq!([rig.paint(BLUE), rig.paint(BLUE)], [Ok(None), Ok(None)]);
    script(|it| it.edit_capabilities = None);
    rig.shows(BLUE);
    assert_eq!(made(), (1, 2));
}

#[test]
fn running_out_of_memory_at_any_step_is_an_error_and_the_next_frame_shows() {
    let mut rig = Rig::new();
    let faults: [fn(&mut crate::shim::Script); 4] = [
        |it| it.acquires.push_back(NO_MEMORY),
        |it| it.submits.push_back(NO_MEMORY),
        |it| it.presents.push_back(NO_MEMORY),
        |it| {
            it.acquires.push_back(OUT_OF_DATE);
            it.creations.push_back(NO_MEMORY);
        },
    ];
    for (fault, color) in faults.into_iter().zip([GREEN, BLUE, GREEN, BLUE]) {
        script(fault);
        assert_refused(rig.paint(RED), ErrorKind::OutOfMemory, &["memory ran out"]);
        rig.shows(color);
    }
    rig.surface.suspend();
    assert_eq!(
        script(|it| (it.surfaces.alive, it.swapchains.alive)),
        (0, 0)
    );
}

#[test]
fn a_lost_device_and_a_window_in_use_are_named() {
    let mut rig = Rig::new();
    script(|it| it.acquires.push_back(vk::Result::ERROR_DEVICE_LOST));
    assert_refused(
        rig.paint(RED),
        ErrorKind::DeviceLost,
        &["surface \"window\""],
    );
    script(|it| {
        it.acquires.push_back(OUT_OF_DATE);
        (it.creations).push_back(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR);
    });
    assert_refused(rig.paint(RED), ErrorKind::Window, &["another surface"]);
}

#[test]
fn a_queue_that_cannot_present_and_a_driver_without_the_window_system_are_refused() {
    let (desk, gpu) = (desk(), shimmed_gpu());
    script(|it| it.cannot_present = true);
    let refused = gpu.surface(desk.open(0, SIZE), &Default::default());
    let words = ["cannot present", "SCUMBLE_DEVICE"];
    assert_refused(refused, ErrorKind::Window, &words);
    assert_eq!(script(|it| it.surfaces.alive), 0);

    script(|it| it.lacks = "vkCreateXcbSurfaceKHR");
    let refused = gpu.surface(desk.open(0, SIZE), &Default::default());
    let words = ["X11", "VK_KHR_xcb_surface", &gpu.info().name];
    assert_refused(refused, ErrorKind::Window, &words);
}

#[test]
fn a_window_that_allows_no_copies_still_takes_cleared_samples_and_refuses_the_rest() {
    let mut rig = Rig::new();
    script(|it| {
        it.acquires.push_back(OUT_OF_DATE);
        it.edit_capabilities =
            Some(|window| window.supported_usage_flags = vk::ImageUsageFlags::COLOR_ATTACHMENT);
    });
    let source = ImageDesc::new(Format::R8G8B8A8_UNORM, SIZE);
    let source = rig.gpu.image(&source).unwrap();
    let mut frame = rig.gpu.frame().unwrap();
    let image = rig.surface.acquire(&mut frame, SIZE).unwrap().unwrap();
    frame.pass(&cleared(&image, BLUE).samples(4)).unwrap().end();
    let over = PassDesc::new("over").color(&image).samples(4);
    for refused in [
        frame.pass(&over).map(Pass::end),
        frame.composite(&source, &image, Advanced::Hue),
        frame.read(&image).map(drop),
    ] {
        assert_refused(refused, ErrorKind::WrongUsage, &["TRANSFER_SRC"]);
    }
    frame.submit().unwrap();
    rig.window.shows(BLUE);
}
