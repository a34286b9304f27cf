//! The pool of multisample targets does not grow.

use crate::*;

fn images(gpu: &Gpu, size: [u32; 2]) -> [Image; 2] {
    [RGBA8, Format::D16_UNORM].map(|format| gpu.image(&ImageDesc::new(format, size)).unwrap())
}

fn pooled_frame(gpu: &Gpu, [color, depth]: &[Image; 2], is_loaded: bool) {
    let mut color = Attachment::new(color);
    if !is_loaded {
        color = color.clear(MOSS);
    }
    let depth = Attachment::new(depth).clear(1.0).discard();
    let desc = PassDesc::new("pooled").color(color).depth(depth).samples(4);
    let mut frame = gpu.frame().unwrap();
    frame.pass(&desc).unwrap().end();
    frame.submit().unwrap();
}

fn settled(gpu: &Gpu) -> u64 {
    gpu.wait_idle().unwrap();
    gpu.memory_used()
}

#[test]
fn memory_is_flat_over_10_000_frames() {
    let gpu = gpu();
    let images = images(&gpu, [8, 8]);
    let bare = settled(&gpu);
    pooled_frame(&gpu, &images, true);
    let warm = settled(&gpu);
    assert!(warm >= bare + 8 * 8 * 4 * (4 + 2), "{bare} and {warm}");
    for frame in 0..10_000 {
        pooled_frame(&gpu, &images, frame % 50 == 0);
        assert_eq!(gpu.memory_used(), warm, "frame {frame}");
    }
    assert_close(&gpu.read(&images[0]).unwrap()[..4], &[38, 179, 77, 204], 1);
}

#[test]
fn memory_is_flat_while_every_frame_has_a_new_size_and_goes_back_afterwards() {
    let gpu = gpu();
    let bare = settled(&gpu);
    pooled_frame(&gpu, &images(&gpu, [80, 80]), true);
    let largest = settled(&gpu) - bare;
    for step in 0..200 {
        pooled_frame(&gpu, &images(&gpu, [79 - step % 16, 79 - step / 16]), true);
        let used = settled(&gpu) - bare;
        assert!(used <= 4 * largest, "{used} of {largest} at step {step}");
    }
    for _ in 0..200 {
        gpu.frame().unwrap().submit().unwrap();
    }
    assert_eq!(settled(&gpu), bare);
}
