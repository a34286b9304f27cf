//! One swapchain, of one size, with its images and semaphores.

use std::collections::VecDeque;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::{khr, vk};

use super::link::{Link, Setback};
use super::{SurfaceDesc, choice};
use crate::base::Result;
use crate::context::Gpu;
use crate::gpu::{Device, Owned, Submission};
use crate::resource::{Image, ImageDesc};

/// A window system may keep every image of a hidden window, and events must still be served.
const PATIENCE_NANOSECONDS: u64 = 1_000_000_000;

type Semaphore = Owned<vk::Semaphore>;

/// What the window system has last said about a swapchain, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Health {
    Good,
    Suboptimal,
    OutOfDate,
    Lost,
}

pub(super) struct Slot {
    pub image: Image,
    /// Presenting waits for it. Nothing tells when that wait is over except that the image comes
    /// back, so each image has its own.
    pub drawn: Semaphore,
    was_presented: bool,
}

pub(super) struct Chain {
    pub size: [u32; 2],
    pub health: Health,
    /// Whether a frame has waited for an image that was presented before. By the end of that
    /// frame, the window system has moved on from earlier swapchains.
    pub has_cycled: bool,
    /// The image that is acquired and not yet presented, and the semaphore that says when it is
    /// free. If its frame is dropped, it serves the next.
    held: Option<(u32, Semaphore)>,
    /// Semaphores for acquiring, each with the frame that waited for it, oldest first.
    spent: VecDeque<(Submission, Semaphore)>,
    slots: Vec<Slot>,
    raw: vk::SwapchainKHR,
    calls: khr::swapchain::Device,
    link: ManuallyDrop<Arc<Link>>,
}

impl Chain {
    /// `old` is the link's current swapchain, or null. It is retired even if this fails.
    pub fn new(
        link: &Arc<Link>,
        desc: &SurfaceDesc,
        offered: &vk::SurfaceCapabilitiesKHR,
        size @ [width, height]: [u32; 2],
        old: vk::SwapchainKHR,
    ) -> Result<Self, Setback> {
        let device: &Arc<Device> = &link.device;
        let can = device
            .format_properties(link.format)
            .optimal_tiling_features;
        let usage: vk::ImageUsageFlags = choice::usage(offered.supported_usage_flags, can)?;
        let upright = vk::SurfaceTransformFlagsKHR::IDENTITY;
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(link.raw)
            .min_image_count(choice::image_count(offered))
            .image_format(link.format)
            .image_color_space(choice::COLOR_SPACE)
            .image_extent(vk::Extent2D { width, height })
            .image_array_layers(1)
            .image_usage(usage)
            .pre_transform(match offered.supported_transforms.contains(upright) {
                true => upright,
                false => offered.current_transform,
            })
            .composite_alpha(choice::alpha(
                desc.alpha,
                offered.supported_composite_alpha,
            )?)
            .present_mode(link.mode)
            // The image may be read back, covered parts too.
            .clipped(false)
            .old_swapchain(old);
        let calls = khr::swapchain::Device::new(&device.instance.raw, &device.raw);
        // SAFETY: each value comes from what the surface offers, and only this thread uses it.
        let created = unsafe { calls.create_swapchain(&info, None) };
        let mut chain = Self {
            size,
            health: Health::Good,
            has_cycled: false,
            held: None,
            spent: VecDeque::new(),
            slots: Vec::new(),
            raw: Setback::of(created, "making a swapchain")?,
            calls,
            link: ManuallyDrop::new(Arc::clone(link)),
        };
        device.name(chain.raw, &desc.name)?;

        // SAFETY: the swapchain is alive.
        let images = unsafe { chain.calls.get_swapchain_images(chain.raw) };
        let shape: ImageDesc = ImageDesc::new(link.format, size).name(&desc.name);
        for raw in Setback::of(images, "listing a swapchain's images")? {
            device.name(raw, &desc.name)?;
            // SAFETY: it matches `shape` and `usage`. A clone may outlive the swapchain, but only
            // a frame that acquired it can use it, and that frame keeps the swapchain. So a
            // forgotten clone does not tie up the window.
            let image: Image =
                unsafe { Image::borrowed(device, raw, &shape, usage, Arc::new(())) }?;
            chain.slots.push(Slot {
                image,
                drawn: semaphore(device, &desc.name)?,
                was_presented: false,
            });
        }
        Ok(chain)
    }

    pub fn raw(&self) -> vk::SwapchainKHR {
        self.raw
    }

    /// The image to draw next and the semaphore to wait for, unless none came in time.
    pub fn acquire(&mut self, gpu: &Gpu) -> Result<Option<(&Slot, vk::Semaphore)>, Setback> {
        if self.held.is_none() {
            let is_idle: bool = match self.spent.front() {
                Some(&(waiter, _)) => gpu.is_done(waiter)?,
                None => false,
            };
            let free: Semaphore = match is_idle.then(|| self.spent.pop_front()).flatten() {
                Some((_, free)) => free,
                None => semaphore(&self.link.device, "acquire")?,
            };
            let (calls, no_fence) = (&self.calls, vk::Fence::null());
            // SAFETY: the swapchain is current, none of its images is held, and the semaphore is
            // unsignalled with nothing pending.
            let acquired = unsafe {
                calls.acquire_next_image(self.raw, PATIENCE_NANOSECONDS, free.raw(), no_fence)
            };
            if let Err(vk::Result::TIMEOUT | vk::Result::NOT_READY) = acquired {
                return Ok(None);
            }
            let (index, is_suboptimal) = Setback::of(acquired, "acquiring a window's image")?;
            self.held = Some((index, free));
            if is_suboptimal {
                self.worsen(Health::Suboptimal);
            }
        }
        let held = self.held.as_ref();
        Ok(held.map(|(index, free)| (&self.slots[*index as usize], free.raw())))
    }

    /// Presents the held image, which `submission` has drawn.
    pub fn present(&mut self, submission: Submission) -> Result<()> {
        let Some((index, free)) = self.held.take() else {
            return Ok(());
        };
        self.spent.push_back((submission, free));
        let slot: &mut Slot = &mut self.slots[index as usize];
        self.has_cycled |= std::mem::replace(&mut slot.was_presented, true);
        let (waits, chains, indices) = ([slot.drawn.raw()], [self.raw], [index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&waits)
            .swapchains(&chains)
            .image_indices(&indices);
        // SAFETY: the image is acquired, and the frame on the queue leaves it in the layout for
        // presenting and signals the semaphore.
        let present = |queue| unsafe { self.calls.queue_present(queue, &info) };
        match Setback::of(self.link.device.with_queue(present), "presenting") {
            Ok(false) => {}
            Ok(true) => self.worsen(Health::Suboptimal),
            Err(Setback::OutOfDate) => self.worsen(Health::OutOfDate),
            Err(Setback::Lost) => self.worsen(Health::Lost),
            Err(Setback::Failed(error)) => {
                // The image is still ours and its semaphore signalled, so neither can serve again.
                self.worsen(Health::OutOfDate);
                return Err(error.within(&self.slots[index as usize].image));
            }
        }
        Ok(())
    }

    pub fn worsen(&mut self, health: Health) {
        self.health = self.health.max(health);
    }

    /// Waits until nothing is pending on the images and semaphores.
    fn settle(&mut self) -> VkResult<()> {
        let device: &Device = &self.link.device;
        // SAFETY: the queue's lock is held.
        let drain = || device.with_queue(|queue| unsafe { device.raw.queue_wait_idle(queue) });
        // First, to learn of a lost device: a submission that reported the loss may still have
        // waited for the held semaphore, and a second wait would never end.
        drain()?;
        let Some((_, free)) = &self.held else {
            return Ok(());
        };
        // Only a wait can tell when the window system has signalled it.
        let waits = [vk::SemaphoreSubmitInfo::default()
            .semaphore(free.raw())
            .stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS)];
        let batch = [vk::SubmitInfo2::default().wait_semaphore_infos(&waits)];
        // SAFETY: its signal is pending, and no frame has waited for it.
        let wait = |queue| unsafe { device.raw.queue_submit2(queue, &batch, vk::Fence::null()) };
        device.with_queue(wait)?;
        let waited = self.held.take().map(|(_, free)| (Submission::LATEST, free));
        self.spent.extend(waited);
        drain()
    }
}

impl Drop for Chain {
    fn drop(&mut self) {
        // Running out of memory may pass. A lost device counts as done with everything.
        if let Err(code) = self.settle().or_else(|_| self.settle())
            && code != vk::Result::ERROR_DEVICE_LOST
        {
            log::error!("a swapchain is leaked, since waiting for it failed ({code:?})");
            let (slots, spent) = (&mut self.slots, &mut self.spent);
            std::mem::forget((
                self.held.take(),
                std::mem::take(slots),
                std::mem::take(spent),
            ));
            return;
        }
        self.slots.clear();
        // SAFETY: the queue is idle, no unsubmitted frame holds this, and the link is not used
        // again.
        unsafe {
            self.calls.destroy_swapchain(self.raw, None);
            ManuallyDrop::drop(&mut self.link);
        }
    }
}

fn semaphore(device: &Arc<Device>, name: &str) -> Result<Semaphore> {
    let info = vk::SemaphoreCreateInfo::default();
    // SAFETY: the default description is valid.
    let created = unsafe { device.raw.create_semaphore(&info, None) };
    Owned::new(device, name, created)
}
