//! Scumble submits, on a queue that it shares with the host.

use std::sync::Barrier;

use scumble::ErrorKind;
use scumble::vk::{self, ImageLayout as Layout, PipelineStageFlags2 as Stages};

use crate::kit::{assert_filled, color, flat, small};
use crate::lending::{CLEARED, READABLE, add, onto};
use crate::stage::{EVERYTHING, Stage, VERSIONS};
use crate::support::assert_refused;

struct Semaphore<'a>(vk::Semaphore, &'a Stage);

impl<'a> Semaphore<'a> {
    fn new(stage: &'a Stage, kind: vk::SemaphoreType) -> Self {
        let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(kind);
        let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
        // SAFETY: the stage has timeline semaphores enabled.
        Self(
            unsafe { stage.device.create_semaphore(&info, None) }.unwrap(),
            stage,
        )
    }
}

impl Drop for Semaphore<'_> {
    fn drop(&mut self) {
        // SAFETY: nothing uses it once the device is idle.
        unsafe {
            self.1.device.device_wait_idle().unwrap();
            self.1.device.destroy_semaphore(self.0, None);
        }
    }
}

/// The layer reports a binary semaphore that is signalled twice, or awaited and never signalled,
/// so going round twice shows that Scumble both waits and signals.
#[test]
fn binary_semaphores_hand_an_image_over_and_back() {
    for version in VERSIONS {
        let stage = Stage::new(version, EVERYTHING);
        let [ready, drawn] = [(); 2].map(|()| Semaphore::new(&stage, vk::SemaphoreType::BINARY));
        let (gpu, canvas) = stage.adopt();
        let program = flat(&gpu).unwrap();
        for shade in [10, 20] {
            // SAFETY: each signal is submitted before its wait, and the layouts are as stated.
            unsafe {
                stage.begin().unwrap();
                stage.clear(stage.image, color([shade; 4]));
                stage
                    .submit(vk::SubmitInfo::default().signal_semaphores(&[ready.0]))
                    .unwrap();

                let mut frame = gpu.frame().unwrap();
                frame.wait_semaphore(ready.0, 0, Stages::COLOR_ATTACHMENT_OUTPUT);
                frame.lend(&canvas, CLEARED, READABLE).unwrap();
                add(&mut frame, &onto(&canvas), &program);
                frame.signal_semaphore(drawn.0, 0);
                gpu.wait(frame.submit().unwrap()).unwrap();

                stage.begin().unwrap();
                let (waits, stages) = ([drawn.0], [vk::PipelineStageFlags::TRANSFER]);
                let batch = vk::SubmitInfo::default()
                    .wait_semaphores(&waits)
                    .wait_dst_stage_mask(&stages);
                let texels = stage.finish_with(stage.image, batch);
                assert_eq!(texels, [[1, 2, 3, 4].map(|n| shade + n); 16]);
            }
        }
    }
}

#[test]
fn a_frame_waits_for_a_timeline_that_the_host_signals_later() {
    let stage = Stage::full();
    let timeline = Semaphore::new(&stage, vk::SemaphoreType::TIMELINE);
    let (gpu, _) = stage.adopt();
    let (target, program) = (gpu.image(&small()).unwrap(), flat(&gpu).unwrap());
    gpu.wait_idle().unwrap();
    let mut frame = gpu.frame().unwrap();
    add(&mut frame, &onto(&target), &program);
    // SAFETY: the value that is awaited comes, and is below the one that is signalled.
    unsafe {
        frame.wait_semaphore(timeline.0, 5, Stages::ALL_COMMANDS);
        frame.signal_semaphore(timeline.0, 9);
        let submission = frame.submit().unwrap();
        let (semaphores, values) = ([timeline.0], [9]);
        let end = vk::SemaphoreWaitInfo::default()
            .semaphores(&semaphores)
            .values(&values);
        let too_early = stage.device.wait_semaphores(&end, 200_000_000);
        let was_done = gpu.is_done(submission).unwrap();

        let go = vk::SemaphoreSignalInfo::default()
            .semaphore(timeline.0)
            .value(5);
        stage.device.signal_semaphore(&go).unwrap();
        gpu.wait(submission).unwrap();
        assert_eq!((too_early, was_done), (Err(vk::Result::TIMEOUT), false));
        stage.device.wait_semaphores(&end, u64::MAX).unwrap();
        assert_eq!(stage.device.get_semaphore_counter_value(timeline.0), Ok(9));
    }
    assert_filled(&gpu, &target, 0, [1, 2, 3, 4]);
}

#[test]
fn semaphores_are_refused_on_a_frame_that_the_host_submits() {
    let stage = Stage::full();
    let semaphore = Semaphore::new(&stage, vk::SemaphoreType::BINARY);
    let (gpu, _) = stage.adopt();
    // SAFETY: the commands are never submitted.
    unsafe {
        stage.begin().unwrap();
        let mut frame = gpu.record_into(stage.commands).unwrap();
        frame.signal_semaphore(semaphore.0, 0);
        assert_refused(frame.finish(), ErrorKind::OutOfOrder, &["semaphores"]);
    }
}

#[test]
fn scumble_keeps_off_the_queue_while_the_host_holds_its_lock() {
    let stage = Stage::full();
    let (gpu, _) = stage.adopt();
    let submissions = || stage.instance.shim.calls("vkQueueSubmit2");
    let (frame, about_to_submit) = (gpu.frame().unwrap(), Barrier::new(2));
    std::thread::scope(|scope| {
        let _held = stage.lent.queue_lock.lock().unwrap();
        scope.spawn(|| {
            about_to_submit.wait();
            frame.submit().unwrap();
        });
        about_to_submit.wait();
        // However slow the other thread is, this can only pass by mistake, never fail by it.
        std::thread::sleep(std::time::Duration::from_millis(100));
        assert_eq!(submissions(), 0);
    });
    assert_eq!(submissions(), 1);
}

/// The layer reports two threads inside one queue.
#[test]
fn the_host_and_two_threads_of_scumble_share_one_queue() {
    let stage = Stage::full();
    let (gpu, _) = stage.adopt();
    let program = flat(&gpu).unwrap();
    let count_up = || {
        let target = gpu.image(&small()).unwrap();
        for _ in 0..50 {
            let mut frame = gpu.frame().unwrap();
            add(&mut frame, &onto(&target), &program);
            frame.submit().unwrap();
        }
        assert_filled(&gpu, &target, 0, [50, 100, 150, 200]);
    };
    std::thread::scope(|scope| {
        let threads = [(); 2].map(|()| scope.spawn(count_up));
        for shade in (0..=255).cycle() {
            // SAFETY: `finish` takes the queue's lock.
            unsafe {
                stage.begin().unwrap();
                stage.clear(stage.image, color([shade; 4]));
                stage.change_layout(stage.image, CLEARED, Layout::TRANSFER_SRC_OPTIMAL);
                assert_eq!(stage.finish(), [[shade; 4]; 16]);
            }
            if threads.iter().all(|thread| thread.is_finished()) {
                break;
            }
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    });
}
