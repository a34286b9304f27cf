//! What one frame knows of its window.

use std::cell::Cell;
use std::task::Waker;
use std::time::Duration;

use winit::window::Window;

use super::Key;
use crate::resource::Image;

/// What is to follow a frame. The latest in this list that was asked for wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Next {
    Draw,
    Pause,
    Close,
}

/// The window, as one frame of [`run`](super::run) sees it.
#[derive(Debug)]
pub struct Tick<'a> {
    pub(super) image: Image,
    pub(super) time: Duration,
    pub(super) keys: &'a [Key],
    pub(super) window: &'a Window,
    pub(super) waker: &'a Waker,
    pub(super) next: Cell<Next>,
}

impl Tick<'_> {
    /// The image to draw into. Its contents are undefined until a pass clears or covers it.
    pub fn image(&self) -> &Image {
        &self.image
    }

    /// The time since the window opened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The keys pressed since the last frame, in order. A key that is held down repeats.
    pub fn keys(&self) -> &[Key] {
        self.keys
    }

    /// Changes the window's title.
    pub fn set_title(&self, title: &str) {
        self.window.set_title(&printable(title));
    }

    /// Draws no frame after this one until a key is pressed, the window needs one, or the result
    /// is woken, from any thread. It has no effect under `SCUMBLE_FRAMES`.
    pub fn pause(&self) -> Waker {
        self.ask(Next::Pause);
        self.waker.clone()
    }

    /// Makes this the last frame.
    pub fn close(&self) {
        self.ask(Next::Close);
    }

    fn ask(&self, next: Next) {
        self.next.set(self.next.get().max(next));
    }
}

/// winit panics on a zero in a title, and a Wayland message holds only 4,096 bytes.
pub(super) fn printable(title: &str) -> String {
    let shown = |c: char| if c.is_control() { ' ' } else { c };
    title.chars().take(256).map(shown).collect()
}
