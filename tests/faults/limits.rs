//! Sizes past the device's limits or the memory budget.

use scumble::{Attachment, ErrorKind, Format, GpuDesc, ImageDesc, PassDesc};

use crate::kit::{RGBA, assert_filled, color, small};
use crate::shim::Shim;
use crate::support::{assert_refused, gpu_with};

const MIB: u64 = 1 << 20;

fn mebibytes(count: u32) -> ImageDesc {
    ImageDesc::new(RGBA, [512, 512 * count])
}

#[test]
fn a_huge_image_or_buffer_is_refused_before_the_driver_is_asked_to_make_it() {
    let shim = Shim::default();
    let gpu = gpu_with(GpuDesc::default().entry(shim.entry()));
    let widest = gpu.info().limits.max_image_dimension2_d;
    for desc in [
        ImageDesc::new(RGBA, [widest + 1, 1]),
        ImageDesc::new(RGBA, [u32::MAX; 2]).levels(32),
        ImageDesc::new(RGBA, [u32::MAX; 2]).slices(u32::MAX),
        small().layers(u32::MAX),
        small().layers(u32::MAX).samples(4).renderbuffer(),
    ] {
        assert_refused(
            gpu.image(&desc),
            ErrorKind::DeviceLimit,
            &["past the limit"],
        );
    }
    let (kind, words) = (
        ErrorKind::OverBudget,
        &["1024 MiB", "raise the memory budget"],
    );
    let deep = ImageDesc::new(Format::R32G32B32A32_SFLOAT, [4096; 2]).layers(256);
    assert_refused(gpu.image(&deep), kind, words);
    for size in [1024 * MIB + 1, u64::MAX] {
        assert_refused(gpu.buffer("huge", size), kind, words);
    }
    for function in ["vkCreateImage", "vkCreateBuffer", "vkAllocateMemory"] {
        assert_eq!(shim.calls(function), 0);
    }
}

#[test]
fn with_no_budget_the_largest_allocation_is_the_limit() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(u64::MAX));
    assert_refused(
        gpu.buffer("huge", u64::MAX),
        ErrorKind::DeviceLimit,
        &["split it"],
    );
}

#[test]
fn the_budget_counts_what_is_alive_and_raising_it_makes_room() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(8 * MIB));
    let first = gpu.image(&mebibytes(5)).unwrap();
    let second = mebibytes(5).name("second");
    let words = &["second", "budget of 8 MiB", "5 MiB are in use"];
    assert_refused(gpu.image(&second), ErrorKind::OverBudget, words);
    drop(first);
    gpu.image(&second).unwrap();

    let gpu = gpu_with(GpuDesc::default().memory_budget(12 * MIB));
    let _both = [(); 2].map(|()| gpu.image(&second).unwrap());
    assert!((10 * MIB..12 * MIB).contains(&gpu.memory_used()));
}

#[test]
fn an_image_that_fills_the_budget_can_still_be_written_and_read() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(5 * MIB));
    let image = gpu.image(&mebibytes(4)).unwrap();
    gpu.write(&image, &vec![7u8; 4 << 20]).unwrap();
    assert_filled(&gpu, &image, 0, [7; 4]);
}

#[test]
fn what_was_only_written_or_read_leaves_the_whole_budget_to_images() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(5 * MIB));
    let image = gpu.image(&small()).unwrap();
    let frames = [(); 6].map(|()| {
        let mut frame = gpu.frame().unwrap();
        frame.write(&image, &[0u8; 64]).unwrap();
        frame
    });
    for frame in frames {
        frame.submit().unwrap();
    }
    gpu.image(&mebibytes(4)).unwrap();
}

#[test]
fn pooled_samples_obey_the_budget_and_give_way_to_what_is_needed_now() {
    let gpu = gpu_with(GpuDesc::default().memory_budget(16 * MIB));
    let multisample = |size| {
        let target = gpu.image(&ImageDesc::new(RGBA, size))?;
        let mut frame = gpu.frame()?;
        let cleared = Attachment::new(&target).clear(color([5; 4]));
        frame
            .pass(&PassDesc::new("smooth").color(cleared).samples(4))?
            .end();
        frame.submit()?;
        assert_filled(&gpu, &target, 0, [5; 4]);
        Ok(())
    };
    let words = &["smooth", "pooled", "budget"];
    assert_refused(multisample([1024, 1024]), ErrorKind::OverBudget, words);
    // Each takes 2 MiB and 8 MiB of samples, so the first's samples must go.
    multisample([512, 1024]).unwrap();
    multisample([1024, 512]).unwrap();
    gpu.image(&mebibytes(12)).unwrap();
}
