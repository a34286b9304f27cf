//! A window's images, through every change of its size and every loss of its surface.

use std::fmt;
use std::sync::{Arc, Mutex};

use ash::vk;
use raw_window_handle::{HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};

use super::chain::{Chain, Health};
use super::link::{Handles, Link, Setback, Source};
use super::{SurfaceDesc, choice};
use crate::base::{Error, Result, ensure};
use crate::context::Gpu;
use crate::format::Format;
use crate::gpu::lock;
use crate::pass::Frame;
use crate::resource::Image;

/// A window that is being dragged may outdate each swapchain before its first image.
const ATTEMPTS: usize = 3;
/// Replaced swapchains that may wait for the window system to move on. Dragging makes many.
const KEPT_RETIRED: usize = 3;

/// Shared only with the frame that has acquired its image, until that is submitted or dropped.
type SharedChain = Arc<Mutex<Chain>>;

/// A window to draw into. It makes its swapchain again whenever the window changes.
///
/// ```
/// use scumble::{Attachment, Gpu, PassDesc, Result, Surface};
///
/// fn redraw(gpu: &Gpu, surface: &mut Surface, window_size: [u32; 2]) -> Result<()> {
///     let mut frame = gpu.frame()?;
///     if let Some(image) = surface.acquire(&mut frame, window_size)? {
///         let sky = Attachment::new(&image).clear([0.1, 0.3, 0.8, 1.0]);
///         frame.pass(&PassDesc::new("sky").color(sky))?.end();
///         frame.submit()?;
///     }
///     Ok(())
/// }
/// ```
pub struct Surface {
    current: Option<SharedChain>,
    /// Oldest first.
    retired: Vec<SharedChain>,
    /// None while suspended, and from a loss until the next `acquire`.
    link: Option<Arc<Link>>,
    is_suspended: bool,
    format: Format,
    desc: SurfaceDesc,
    window: Source,
    gpu: Gpu,
}

impl Gpu {
    /// Makes a surface for a window, such as winit's in an `Arc`, and keeps the window for as long
    /// as Vulkan needs it. A window has one surface at a time; a device may have many.
    pub fn surface<W>(&self, window: W, desc: &SurfaceDesc) -> Result<Surface>
    where
        W: HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    {
        let handles = move || {
            let display: RawDisplayHandle = window.display_handle()?.as_raw();
            Ok((display, window.window_handle()?.as_raw()))
        };
        Surface::new(self, Arc::new(handles), desc)
    }

    /// Makes a surface for a window that cannot be shared between threads, such as SDL's.
    ///
    /// # Safety
    /// - The handles are valid, and stay so until the surface is dropped and each frame that
    ///   acquired from it is submitted or dropped.
    /// - The window system allows Vulkan to use them on the threads where that happens.
    pub unsafe fn adopt_window(
        &self,
        display: RawDisplayHandle,
        window: RawWindowHandle,
        desc: &SurfaceDesc,
    ) -> Result<Surface> {
        let vouched = Vouched((display, window));
        Surface::new(self, Arc::new(move || Ok(vouched.handles())), desc)
    }
}

struct Vouched(Handles);

impl Vouched {
    fn handles(&self) -> Handles {
        self.0
    }
}

// SAFETY: the contract of `adopt_window`.
unsafe impl Send for Vouched {}
// SAFETY: it is only ever copied from.
unsafe impl Sync for Vouched {}

impl Surface {
    fn new(gpu: &Gpu, window: Source, desc: &SurfaceDesc) -> Result<Self> {
        let mut surface = Self {
            current: None,
            retired: Vec::new(),
            link: None,
            is_suspended: true,
            format: Format::UNDEFINED,
            desc: desc.clone(),
            window,
            gpu: gpu.clone(),
        };
        surface.resume()?;
        Ok(surface)
    }

    /// The format of its images.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Gives `frame` the window's next image, which is presented when the frame is submitted. Only
    /// that frame can use the image, whose contents are undefined until a pass clears or covers it.
    /// If the frame is dropped instead, the window keeps its picture.
    ///
    /// `size` is the window's in pixels, as last heard. The window system may know better, so take
    /// the size to draw at from the image.
    ///
    /// There is no image while the window has no area, is suspended, or is held up by the window
    /// system. Try again at the next redraw.
    pub fn acquire(&mut self, frame: &mut Frame, size: [u32; 2]) -> Result<Option<Image>> {
        let acquired: Result<Option<Image>> = self.acquire_mending(frame, size);
        acquired.map_err(|error| self.blame(error))
    }

    /// Lets go of the window until [`resume`](Self::resume), as Android demands of an application
    /// that leaves the screen. Submit or drop the last frame first.
    pub fn suspend(&mut self) {
        self.is_suspended = true;
        self.release();
    }

    /// Takes up the window again, with the handles that it gives now.
    pub fn resume(&mut self) -> Result<()> {
        // A surface can be lost even while it is being made.
        let linked: Result<Arc<Link>, Setback> = match self.link() {
            Err(Setback::Lost) => self.link(),
            linked => linked,
        };
        linked.map_err(|setback| self.blame(setback.into_error()))?;
        self.is_suspended = false;
        Ok(())
    }

    fn acquire_mending(&mut self, frame: &mut Frame, size: [u32; 2]) -> Result<Option<Image>> {
        ensure!(
            Arc::ptr_eq(&frame.engine, &self.gpu.0),
            ForeignHandle,
            "the frame belongs to another Gpu"
        );
        ensure!(
            (self.current.iter()).all(|chain| Arc::strong_count(chain) == 1),
            OutOfOrder,
            "its last image is still with a frame; submit or drop that frame first"
        );
        if self.is_suspended || size.contains(&0) {
            return Ok(None);
        }
        let mut losses: usize = 0;
        for _ in 0..ATTEMPTS {
            match self.acquire_once(frame, size) {
                Ok(image) => return Ok(image),
                Err(Setback::OutOfDate) => self.outdate(),
                Err(Setback::Lost) => {
                    losses += 1;
                    self.release();
                }
                Err(Setback::Failed(error)) => return Err(error),
            }
        }
        match losses {
            ATTEMPTS => Err(Setback::Lost.into_error()),
            _ => Ok(None),
        }
    }

    fn acquire_once(
        &mut self,
        frame: &mut Frame,
        size: [u32; 2],
    ) -> Result<Option<Image>, Setback> {
        let Some(shared) = self.fitting_chain(size)? else {
            return Ok(None);
        };
        let mut chain = lock(&shared);
        if chain.has_cycled {
            self.retired.clear();
        }
        let Some((slot, free)) = chain.acquire(&self.gpu)? else {
            return Ok(None);
        };
        // SAFETY: the image is acquired, and `lend` orders its first use after the wait. `drawn`
        // is unsignalled, since the image has come back. The action below keeps the chain until
        // the frame is on the queue, and a chain that is dropped waits for the queue.
        unsafe {
            let after = vk::ImageLayout::PRESENT_SRC_KHR;
            frame.lend(&slot.image, vk::ImageLayout::UNDEFINED, after)?;
            frame.wait_semaphore(free, 0, vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT);
            frame.signal_semaphore(slot.drawn.raw(), 0);
        }
        let (image, kept): (Image, SharedChain) = (slot.image.clone(), Arc::clone(&shared));
        frame.after_submit(Box::new(move |submission| lock(&kept).present(submission)));
        Ok(Some(image))
    }

    /// The current swapchain, made anew if it no longer fits the window.
    fn fitting_chain(&mut self, asked: [u32; 2]) -> Result<Option<SharedChain>, Setback> {
        let state: Option<(Health, [u32; 2])> = self.current.as_ref().map(|chain| {
            let chain = lock(chain);
            (chain.health, chain.size)
        });
        // Not every system reports a resize, and Vulkan may hear of one later than the caller. So
        // it is asked again for as long as the two disagree.
        match state {
            Some((Health::Good, size)) if size == asked => return Ok(self.current.clone()),
            Some((Health::Lost, _)) => self.release(),
            _ => {}
        }
        let link: Arc<Link> = self.link()?;
        let offered: vk::SurfaceCapabilitiesKHR = link.capabilities()?;
        let Some(size) = choice::size(asked, &offered) else {
            return Ok(None);
        };
        // A rotated display is suboptimal for good, and a new swapchain would not mend that.
        if state.is_some_and(|(health, old)| health <= Health::Suboptimal && old == size) {
            return Ok(self.current.clone());
        }
        let old: Option<vk::SwapchainKHR> = self.current.as_ref().map(|chain| lock(chain).raw());
        let made = Chain::new(&link, &self.desc, &offered, size, old.unwrap_or_default());
        self.retired.extend(self.current.take());
        let surplus: usize = self.retired.len().saturating_sub(KEPT_RETIRED);
        self.retired.drain(..surplus);
        if made.is_err() {
            // Frees their memory, and the window for a swapchain that names no predecessor.
            self.retired.clear();
        }
        self.current = Some(Arc::new(Mutex::new(made?)));
        Ok(self.current.clone())
    }

    /// Has the next attempt replace the current swapchain.
    fn outdate(&mut self) {
        if let Some(chain) = &self.current {
            lock(chain).worsen(Health::OutOfDate);
        }
    }

    fn link(&mut self) -> Result<Arc<Link>, Setback> {
        if let Some(link) = &self.link {
            return Ok(Arc::clone(link));
        }
        let link: Link = Link::new(&self.gpu.0.device, &self.window, &self.desc)?;
        self.format = link.format;
        Ok(Arc::clone(self.link.insert(Arc::new(link))))
    }

    fn release(&mut self) {
        if self.current.is_some() {
            // So that frames let go of the images' views first. Each chain waits for itself too,
            // and deals with a failure.
            let _ = self.gpu.wait_idle();
        }
        self.retired.clear();
        (self.current, self.link) = (None, None);
    }

    fn blame(&self, error: Error) -> Error {
        error.within(format_args!("surface {:?}", self.desc.name))
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        self.release();
    }
}

impl fmt::Debug for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Surface").field(&self.desc).finish()
    }
}
