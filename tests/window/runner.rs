//! `window::run`. A process has one event loop, so each test runs again in a process of its own.

use std::process::Command;

use scumble::window::{self, Key, WindowDesc};
use scumble::*;

use crate::child::{Child, on_wayland};
use crate::desk::{BLUE, GREEN, RED, cleared, desk, paint};
use crate::support::{Driver, assert_refused, driver, gpu};

/// In the test's own process, the command that runs it again. In that one, nothing.
fn again(test: &str) -> Option<Command> {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "--nocapture", &format!("runner::{test}")]);
    command.env("SCUMBLE_TEST_IS_CHILD", "1");
    std::env::var_os("SCUMBLE_TEST_IS_CHILD")
        .is_none()
        .then_some(command)
}

#[track_caller]
fn assert_passes(mut child: Child) {
    child.exits_with(0);
    assert!(child.stdout().contains("1 passed"), "{}", child.stdout());
}

#[test]
fn keys_sizes_and_wakers_end_a_pause() {
    if let Some(mut command) = again("keys_sizes_and_wakers_end_a_pause") {
        let desk = desk();
        let mut child = Child::start(&mut command);
        let window = child.window(&desk, "a b");
        assert_eq!(window.shot().size, [120, 80]);
        window.shows(RED);
        window.resize([200, 100]);
        window.shows(GREEN);
        window.press(&["a", "shift+b", "space", "Left", "Next", "F5", "Return"]);
        window.shows(BLUE);
        assert_eq!(window.title(), "woken");
        window.press(&["Escape"]);
        return assert_passes(child);
    }
    let (gpu, mut keys, mut frames, mut waking) = (gpu(), Vec::new(), 0, None);
    let desc = WindowDesc::new("a\0b").size([120, 80]);
    let ran = window::run(&gpu, &desc, |frame, tick| {
        let waker = tick.pause();
        let mut color = [RED, GREEN][usize::from(tick.image().desc().size == [200, 100])];
        if waking.is_some() {
            tick.set_title("woken");
            color = BLUE;
        }
        if tick.keys().contains(&Key::Enter) {
            waking = Some(std::thread::spawn(|| waker.wake()));
        }
        if tick.keys().contains(&Key::Escape) {
            tick.close();
        }
        keys.extend_from_slice(tick.keys());
        frames += 1;
        frame.pass(&cleared(tick.image(), color)).map(Pass::end)
    });
    assert_eq!(ran, Ok(()));
    use Key::*;
    let typed = [
        Char('a'),
        Char('B'),
        Char(' '),
        Left,
        PageDown,
        Enter,
        Escape,
    ];
    assert_eq!(keys, typed);
    assert!(frames <= 20, "{frames} frames while paused");
}

#[test]
fn scumble_frames_counts_frames_paused_or_not() {
    if let Some(mut command) = again("scumble_frames_counts_frames_paused_or_not") {
        let _desk = desk();
        return assert_passes(Child::start(command.env("SCUMBLE_FRAMES", "7")));
    }
    let (gpu, mut times) = (gpu(), Vec::new());
    let ran = window::run(&gpu, &WindowDesc::new("seven"), |frame, tick| {
        tick.pause();
        times.push(tick.time());
        frame.pass(&cleared(tick.image(), RED)).map(Pass::end)
    });
    assert_eq!((ran, times.len()), (Ok(()), 7));
    assert!(times.is_sorted() && times[0] < times[6]);
}

#[test]
fn an_error_in_a_frame_ends_the_run_and_a_process_has_only_one() {
    let name = "an_error_in_a_frame_ends_the_run_and_a_process_has_only_one";
    if let Some(mut command) = again(name) {
        let _desk = desk();
        return assert_passes(Child::start(&mut command));
    }
    let (gpu, desc) = (gpu(), WindowDesc::new("failing"));
    let run = |desc: &WindowDesc| {
        window::run(&gpu, desc, |frame, _| {
            frame.pass(&PassDesc::new("empty")).map(Pass::end)
        })
    };
    for size in [[0, 10], [10, 1 << 20]] {
        let refused = run(&desc.clone().size(size));
        assert_refused(refused, ErrorKind::InvalidValue, &["cannot open at"]);
    }
    assert_refused(run(&desc), ErrorKind::AttachmentCount, &["empty"]);
    assert_refused(run(&desc), ErrorKind::OutOfOrder, &["works once"]);
}

#[test]
fn on_wayland_the_window_has_the_asked_size_and_may_be_translucent() {
    let name = "on_wayland_the_window_has_the_asked_size_and_may_be_translucent";
    if let Some(mut command) = again(name) {
        return assert_passes(Child::start(
            on_wayland(&mut command).env("SCUMBLE_FRAMES", "8"),
        ));
    }
    let (gpu, mut reads) = (gpu(), Vec::new());
    let glass = SurfaceDesc::default().alpha(CompositeAlpha::Premultiplied);
    let desc = WindowDesc::new("glass").size([120, 80]).surface(glass);
    let ran = window::run(&gpu, &desc, |frame, tick| {
        assert_eq!(tick.image().desc().size, [120, 80]);
        let tint = Attachment::new(tick.image()).clear([0.0, 0.2, 0.0, 0.6]);
        frame
            .pass(&PassDesc::new("tint").color(tint).samples(4))?
            .end();
        reads.push(frame.read(tick.image())?);
        Ok(())
    });
    if driver() == Driver::SwiftShader {
        let words = ["Premultiplied", "[Opaque]"];
        return assert_refused(ran, ErrorKind::Window, &words);
    }
    assert_eq!((ran, reads.len()), (Ok(()), 8));
    crate::support::assert_close(&reads[7].wait().unwrap()[..4], &[0, 124, 0, 153], 1);
}

/// There the caller's size is the only one, and no event tells of it.
#[test]
fn on_wayland_a_surface_takes_each_size_that_it_is_given_and_resumes() {
    use winit::platform::wayland::EventLoopBuilderExtWayland;
    if let Some(mut command) =
        again("on_wayland_a_surface_takes_each_size_that_it_is_given_and_resumes")
    {
        return assert_passes(Child::start(on_wayland(&mut command)));
    }
    let events = winit::event_loop::EventLoop::builder()
        .with_any_thread(true)
        .build()
        .unwrap();
    #[allow(deprecated, reason = "nothing here needs an event")]
    let window = events.create_window(Default::default()).unwrap();
    let gpu = gpu();
    let mut surface = gpu.surface(window, &SurfaceDesc::default()).unwrap();
    for size in [
        [64, 48],
        [64, 48],
        [1, 1],
        [300, 20],
        [31, 99],
        [32, 99],
        [33, 99],
    ] {
        assert_eq!(paint(&gpu, &mut surface, size, RED), Ok(Some(size)));
    }
    assert_eq!(paint(&gpu, &mut surface, [0, 0], RED), Ok(None));
    surface.suspend();
    surface.resume().unwrap();
    for _ in 0..8 {
        assert_eq!(
            paint(&gpu, &mut surface, [50, 40], BLUE),
            Ok(Some([50, 40]))
        );
    }
}
