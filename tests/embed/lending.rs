//! A host's images, buffers and command buffer.

use scumble::vk::{
    self, BufferUsageFlags as Uses, ImageLayout as Layout, ImageUsageFlags as Usage,
};
use scumble::{Attachment, Blend, ErrorKind, Frame, Image, PassDesc, Program};

use crate::kit::{COVER, RGBA, color, flat, paint, small, tiles};
use crate::stage::{EVERYTHING, SIZE, Stage, USAGE, VERSIONS};
use crate::support::assert_refused;

pub const CLEARED: Layout = Layout::TRANSFER_DST_OPTIMAL;
pub const READABLE: Layout = Layout::TRANSFER_SRC_OPTIMAL;

/// Adds 1, 2, 3 and 4 to the channels of every texel.
pub fn add(frame: &mut Frame, desc: &PassDesc, program: &Program) {
    let mut pass = frame.pass(desc).unwrap();
    pass.program(program);
    pass.blend(Blend::ADDITIVE);
    paint(&mut pass, [1, 2, 3, 4]).unwrap();
}

pub fn onto(canvas: &Image) -> PassDesc<'_> {
    PassDesc::new("guest").color(canvas)
}

#[test]
fn a_lent_image_comes_in_any_layout_and_leaves_in_any() {
    const LAYOUTS: [Layout; 4] = [
        CLEARED,
        READABLE,
        Layout::GENERAL,
        Layout::COLOR_ATTACHMENT_OPTIMAL,
    ];
    for version in VERSIONS {
        let stage = Stage::new(version, EVERYTHING);
        let (gpu, canvas) = stage.adopt();
        let program = flat(&gpu).unwrap();
        for (before, after) in LAYOUTS.into_iter().flat_map(|a| LAYOUTS.map(|b| (a, b))) {
            // SAFETY: the layouts are as stated, which the layer checks.
            unsafe {
                stage.begin().unwrap();
                stage.clear(stage.image, color([10; 4]));
                stage.change_layout(stage.image, CLEARED, before);
                let mut frame = gpu.record_into(stage.commands).unwrap();
                frame.lend(&canvas, before, after).unwrap();
                add(&mut frame, &onto(&canvas), &program);
                let recorded = frame.finish().unwrap();
                stage.change_layout(stage.image, after, READABLE);
                assert_eq!(stage.finish(), [[11, 12, 13, 14]; 16]);
                recorded.done().unwrap();
            }
        }
    }
}

#[test]
fn pooled_samples_start_from_a_lent_image_and_resolve_into_it() {
    let stage = Stage::full();
    let (gpu, canvas) = stage.adopt();
    // SAFETY: the layouts are as stated, and the host adds no barrier of its own.
    unsafe {
        stage.begin().unwrap();
        stage.clear(stage.image, color([10; 4]));
        let mut frame = gpu.record_into(stage.commands).unwrap();
        frame.lend(&canvas, CLEARED, READABLE).unwrap();
        add(&mut frame, &onto(&canvas).samples(4), &flat(&gpu).unwrap());
        let recorded = frame.finish().unwrap();
        // All that the commands name now lives through `recorded` alone.
        drop((gpu, canvas));
        assert_eq!(stage.finish(), [[11, 12, 13, 14]; 16]);
        recorded.done().unwrap();
    }
}

#[test]
fn a_hosts_texture_and_buffers_feed_a_draw_and_reads_arrive_when_it_says_done() {
    let mut stage = Stage::full();
    let (sampled, uses) = (
        Usage::SAMPLED | Usage::TRANSFER_DST,
        Uses::VERTEX_BUFFER | Uses::UNIFORM_BUFFER,
    );
    // SAFETY: the resources are as described, and outlive their wrappers.
    unsafe {
        let texture = stage.image(RGBA, SIZE, sampled).unwrap();
        let (raw, bytes) = stage.buffer(512, uses).unwrap();
        let bytes = &mut *bytes;
        bytes[..24].copy_from_slice(bytemuck::bytes_of(&COVER));
        bytes[256..272].copy_from_slice(bytemuck::bytes_of(&color([1, 2, 3, 4])));
        let (gpu, _) = stage.adopt();
        let tile = gpu.adopt_image(texture, &small(), sampled).unwrap();
        let buffer = gpu.adopt_buffer("the host's", raw, 512, uses);
        assert_eq!((tile.raw(), buffer.raw()), (texture, raw));
        let target = gpu.image(&small()).unwrap();

        stage.begin().unwrap();
        stage.clear(texture, color([20; 4]));
        let mut frame = gpu.record_into(stage.commands).unwrap();
        frame.lend(&tile, CLEARED, CLEARED).unwrap();
        let mut pass = frame.pass(&onto(&target)).unwrap();
        pass.program(&tiles(&gpu).unwrap());
        pass.bind("tile", &tile).unwrap();
        pass.bind("Glow", buffer.slice(256..)).unwrap();
        pass.vertex_buffer(0, &buffer).unwrap();
        pass.draw(0..3, 0..1).unwrap();
        assert_refused(
            pass.draw_indirect(&buffer),
            ErrorKind::WrongUsage,
            &["INDIRECT_BUFFER"],
        );
        pass.end();
        assert_refused(
            frame.read(&buffer),
            ErrorKind::WrongUsage,
            &["TRANSFER_SRC"],
        );
        assert_refused(frame.read(&tile), ErrorKind::WrongUsage, &["TRANSFER_SRC"]);
        assert_refused(frame.pass(&onto(&tile)), ErrorKind::WrongUsage, &[]);
        let read = frame.read(&target).unwrap();
        let recorded = frame.finish().unwrap();
        stage.submit_and_wait().unwrap();
        assert!(!read.is_done().unwrap());
        assert_refused(read.wait(), ErrorKind::OutOfOrder, &["done"]);
        recorded.done().unwrap();
        assert_eq!(read.wait().unwrap(), [21, 22, 23, 24].repeat(16));
    }
}

#[test]
fn mistakes_in_lending_are_refused_and_leave_the_frame_usable() {
    let stage = Stage::full();
    let ((gpu, canvas), (_, strangers)) = (stage.adopt(), stage.adopt());
    let own = gpu.image(&small()).unwrap();
    let mut frame = gpu.frame().unwrap();
    let (foreign, words) = (ErrorKind::ForeignHandle, &["canvas", "lend"]);
    assert_refused(frame.pass(&onto(&canvas)), foreign, words);
    assert_refused(frame.write(&canvas, &[0u8; 64]), foreign, words);
    assert_refused(gpu.read(&canvas), foreign, words);
    // SAFETY: the image is as described, and only the calls that succeed use it.
    unsafe {
        let adopt = |desc, usage| gpu.adopt_image(stage.image, &desc, usage);
        assert_refused(
            adopt(small(), Usage::TRANSFER_SRC),
            ErrorKind::WrongUsage,
            &[],
        );
        assert_refused(
            adopt(small().fill(color([0; 4])), USAGE),
            ErrorKind::InvalidValue,
            &["fill"],
        );

        let mut lend = |image, after| frame.lend(image, Layout::UNDEFINED, after);
        assert_refused(lend(&own, READABLE), foreign, &["not adopted"]);
        assert_refused(lend(&strangers, READABLE), foreign, &["not adopted"]);
        assert_refused(
            lend(&canvas, Layout::UNDEFINED),
            ErrorKind::InvalidValue,
            &["UNDEFINED"],
        );
        lend(&canvas, READABLE).unwrap();
        assert_refused(lend(&canvas, READABLE), ErrorKind::OutOfOrder, &["already"]);
        frame.write(&canvas, &[5u8; 64]).unwrap();
        frame.submit().unwrap();
        stage.begin().unwrap();
        assert_eq!(stage.finish(), [[5; 4]; 16]);
    }
    assert_refused(gpu.frame().unwrap().pass(&onto(&canvas)), foreign, words);
}

#[test]
fn a_host_may_abandon_what_was_recorded_or_run_many_frames_without_growth() {
    let stage = Stage::full();
    let (gpu, canvas) = stage.adopt();
    let program = flat(&gpu).unwrap();
    // SAFETY: commands are either run before `done`, or never.
    let run = |shade: u8| unsafe {
        stage.begin().unwrap();
        let mut frame = gpu.record_into(stage.commands).unwrap();
        frame.lend(&canvas, Layout::UNDEFINED, READABLE).unwrap();
        let cleared = Attachment::new(&canvas).clear(color([shade; 4]));
        add(&mut frame, &PassDesc::new("guest").color(cleared), &program);
        match shade % 3 {
            0 => drop(frame),
            1 => drop(frame.finish().unwrap()),
            _ => {
                let recorded = frame.finish().unwrap();
                assert_eq!(stage.finish(), [[1, 2, 3, 4].map(|n| shade + n); 16]);
                recorded.done().unwrap();
                return;
            }
        }
        stage.device.end_command_buffer(stage.commands).unwrap();
    };
    // A pipeline may be optimized in the background at any time.
    let objects = || {
        let mut live = stage.instance.shim.live();
        live.remove(&vk::ObjectType::PIPELINE);
        live
    };
    (0..3).for_each(run);
    let early = objects();
    (3..60).for_each(run);
    assert_eq!(objects(), early);
    assert_eq!(stage.instance.shim.calls("vkQueueSubmit2"), 0);
}
