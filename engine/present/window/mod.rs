//! The least that it takes to draw in a window. For a pointer, several windows or an event loop of
//! your own, use a windowing crate and [`Gpu::surface`].
//!
//! ```no_run
//! use scumble::window::{self, WindowDesc};
//! use scumble::{Attachment, Gpu, GpuDesc, PassDesc};
//!
//! fn main() -> scumble::Result<()> {
//!     let gpu = Gpu::new(&GpuDesc::default())?;
//!     window::run(&gpu, &WindowDesc::new("pulse"), |frame, tick| {
//!         let red = tick.time().as_secs_f32().sin().abs();
//!         let target = Attachment::new(tick.image()).clear([red, 0.0, 0.0, 1.0]);
//!         frame.pass(&PassDesc::new("pulse").color(target))?.end();
//!         Ok(())
//!     })
//! }
//! ```

mod key;
mod runner;
mod tick;

pub use key::Key;
pub use tick::Tick;

use super::SurfaceDesc;
use crate::base::Error;
use crate::context::Gpu;
use crate::pass::Frame;

/// The window that [`run`] opens.
#[derive(Clone, Debug)]
pub struct WindowDesc {
    title: String,
    size: [u32; 2],
    surface: SurfaceDesc,
}

impl WindowDesc {
    /// A window of 960 x 540 with the default surface.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            size: [960, 540],
            surface: SurfaceDesc::default(),
        }
    }

    /// Sets the size that it opens at, before the display's scale factor.
    #[must_use]
    pub fn size(mut self, size: [u32; 2]) -> Self {
        self.size = size;
        self
    }

    /// Chooses its encoding, vsync and composite alpha.
    #[must_use]
    pub fn surface(mut self, surface: SurfaceDesc) -> Self {
        self.surface = surface;
        self
    }
}

/// Opens a window and calls `draw` for each frame, which it then submits and presents.
///
/// It returns when the window is closed, when `draw` fails, or after as many frames as the
/// environment variable `SCUMBLE_FRAMES` says. A process can call it once.
///
/// # Panics
/// On Apple's systems, if this is not the main thread.
pub fn run<E: From<Error>>(
    gpu: &Gpu,
    desc: &WindowDesc,
    mut draw: impl FnMut(&mut Frame, &Tick<'_>) -> Result<(), E>,
) -> Result<(), E> {
    runner::run(gpu, desc, &mut draw)
}
