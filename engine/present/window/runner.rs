//! The event loop.

use std::cell::Cell;
use std::fmt::Display;
use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::error::EventLoopError;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::tick::{Next, printable};
use super::{Key, Tick, WindowDesc};
use crate::base::{Error, ErrorKind, Result, bail, ensure};
use crate::context::Gpu;
use crate::pass::Frame;
use crate::present::{CompositeAlpha, Surface};

/// How long to leave a window that has no image to give, rather than spin.
const RETRY: Duration = Duration::from_millis(100);

type Draw<'a, E> = &'a mut dyn FnMut(&mut Frame, &Tick<'_>) -> Result<(), E>;

struct Open {
    surface: Surface,
    window: Arc<Window>,
    size: [u32; 2],
    since: Instant,
}

struct Runner<'a, E> {
    gpu: &'a Gpu,
    desc: &'a WindowDesc,
    draw: Draw<'a, E>,
    open: Option<Open>,
    keys: Vec<Key>,
    frames_left: Option<u64>,
    waker: Waker,
    outcome: Result<(), E>,
}

struct Alarm(EventLoopProxy<()>);

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        // It fails only once the loop has ended.
        let _ = self.0.send_event(());
    }
}

pub(super) fn run<E: From<Error>>(
    gpu: &Gpu,
    desc: &WindowDesc,
    draw: Draw<'_, E>,
) -> Result<(), E> {
    let frames_left: Option<u64> = frame_limit()?;
    check_size(gpu, desc.size)?;
    let events: EventLoop<()> = event_loop()?;
    let mut runner = Runner {
        gpu,
        desc,
        draw,
        open: None,
        keys: Vec::new(),
        frames_left,
        waker: Arc::new(Alarm(events.create_proxy())).into(),
        outcome: Ok(()),
    };
    let ended: Result<(), EventLoopError> = events.run_app(&mut runner);
    runner.outcome?;
    Ok(ended.map_err(|cause| failure("the window system ended the event loop", cause))?)
}

fn frame_limit() -> Result<Option<u64>> {
    let Some(text) = std::env::var_os("SCUMBLE_FRAMES").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    match text.to_str().and_then(|text| text.trim().parse().ok()) {
        Some(frames @ 1..) => Ok(Some(frames)),
        _ => bail!(
            InvalidValue,
            "SCUMBLE_FRAMES is {text:?}; set it to a number of frames from 1 up, or unset it"
        ),
    }
}

fn check_size(gpu: &Gpu, [width, height]: [u32; 2]) -> Result<()> {
    let most: u32 = gpu.info().limits.max_image_dimension2_d;
    ensure!(
        width.min(height) > 0 && width.max(height) <= most,
        InvalidValue,
        "a window cannot open at {width} x {height}; each side must be from 1 to {most}"
    );
    Ok(())
}

fn event_loop() -> Result<EventLoop<()>> {
    let mut builder = EventLoop::builder();
    // Elsewhere winit can only panic off the main thread.
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    #[cfg(windows)]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    builder.build().map_err(|cause| match cause {
        EventLoopError::RecreationAttempt => Error::new(
            ErrorKind::OutOfOrder,
            "a process has one event loop, so `window::run` works once; for more windows, \
             use `Gpu::surface`",
        ),
        cause => failure("there is no display to open a window on", cause),
    })
}

fn failure(what: &str, cause: impl Display) -> Error {
    // winit starts with a place in its own source: "os error at PATH:LINE: ".
    let cause: String = cause.to_string();
    let located = cause.strip_prefix("os error at ");
    let plain: Option<(&str, &str)> = located.and_then(|rest| rest.split_once(": "));
    let cause: &str = plain.map_or(&cause, |(_, plain)| plain);
    Error::new(ErrorKind::Window, format!("{what}: {cause}"))
}

impl<E: From<Error>> Runner<'_, E> {
    fn open(&mut self, events: &ActiveEventLoop) -> Result<()> {
        if let Some(open) = &mut self.open {
            return open.surface.resume();
        }
        let WindowDesc {
            title,
            size,
            surface,
        } = self.desc;
        let attributes = Window::default_attributes()
            .with_title(printable(title))
            .with_inner_size(LogicalSize::<u32>::from(*size))
            .with_transparent(surface.alpha != CompositeAlpha::Opaque);
        let window: Arc<Window> = (events.create_window(attributes).map(Arc::new))
            .map_err(|cause| failure("the window did not open", cause))?;
        self.open = Some(Open {
            surface: self.gpu.surface(Arc::clone(&window), surface)?,
            size: window.inner_size().into(),
            since: Instant::now(),
            window,
        });
        Ok(())
    }

    fn redraw(&mut self, events: &ActiveEventLoop) -> Result<(), E> {
        let Some(open) = &mut self.open else {
            return Ok(());
        };
        let mut frame: Frame = self.gpu.frame()?;
        let Some(image) = open.surface.acquire(&mut frame, open.size)? else {
            events.set_control_flow(ControlFlow::wait_duration(RETRY));
            return Ok(());
        };
        let tick = Tick {
            image,
            time: open.since.elapsed(),
            keys: &self.keys,
            window: &open.window,
            waker: &self.waker,
            next: Cell::new(Next::Draw),
        };
        (self.draw)(&mut frame, &tick)?;
        let next: Next = tick.next.get();
        open.window.pre_present_notify();
        frame.submit()?;
        self.keys.clear();
        self.frames_left = self.frames_left.map(|frames| frames - 1);
        match (next, self.frames_left) {
            (Next::Close, _) | (_, Some(0)) => events.exit(),
            (Next::Pause, None) => {}
            _ => open.window.request_redraw(),
        }
        Ok(())
    }

    fn request_redraw(&self) {
        if let Some(open) = &self.open {
            open.window.request_redraw();
        }
    }

    fn end_on_error(&mut self, events: &ActiveEventLoop, result: Result<(), E>) {
        if result.is_err() {
            self.outcome = result;
            events.exit();
        }
    }
}

impl<E: From<Error>> ApplicationHandler for Runner<'_, E> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let opened: Result<()> = self.open(events);
        self.end_on_error(events, opened.map_err(E::from));
        self.request_redraw();
    }

    fn suspended(&mut self, _: &ActiveEventLoop) {
        if let Some(open) = &mut self.open {
            open.surface.suspend();
        }
    }

    fn new_events(&mut self, events: &ActiveEventLoop, cause: StartCause) {
        if let StartCause::ResumeTimeReached { .. } = cause {
            events.set_control_flow(ControlFlow::Wait);
            self.request_redraw();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.request_redraw();
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => events.exit(),
            WindowEvent::RedrawRequested if !events.exiting() => {
                let drawn: Result<(), E> = self.redraw(events);
                self.end_on_error(events, drawn);
            }
            WindowEvent::Resized(size) => {
                if let Some(open) = &mut self.open {
                    open.size = size.into();
                }
                self.request_redraw();
            }
            // Synthetic presses are keys that were already down when the focus came.
            WindowEvent::KeyboardInput {
                event,
                is_synthetic: false,
                ..
            } if event.state.is_pressed() => {
                self.keys.extend(Key::of(&event.logical_key));
                self.request_redraw();
            }
            _ => {}
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // While the connection to the window system is still there.
        self.open = None;
    }
}
