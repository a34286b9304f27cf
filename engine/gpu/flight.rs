//! Work in flight on the queue, and its recycling once the device is done with it.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use ash::prelude::VkResult;
use ash::vk;

use super::{Check, Device, Owned, lock};
use crate::base::{ErrorKind, Result};

/// Idle work kept for reuse. More than this is a burst that has passed.
const KEPT_IDLE: usize = 64;

/// A submitted frame, to wait for with [`Gpu::wait`](crate::Gpu::wait). Later ones compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Submission(u64);

impl Submission {
    /// Before every submission, and so always done.
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const LATEST: Self = Self(u64::MAX);
}

/// Work that can be used again.
pub(crate) trait Retire {
    /// Lets go of all that the device was using.
    fn retire(&mut self);
}

// Shared, so that a thread can wait on it without holding the lock.
type Fence = Arc<Owned<vk::Fence>>;

struct Pending<T> {
    submission: Submission,
    is_paced: bool,
    fence: Fence,
    work: T,
}

struct State<T> {
    pending: VecDeque<Pending<T>>,
    idle: Vec<T>,
    fences: Vec<Fence>,
}

pub(crate) struct Flight<T: Retire> {
    device: Arc<Device>,
    state: Mutex<State<T>>,
    /// How many submissions there have been. It is held while the queue is waited for, which
    /// `state` must not be: a host may have the queue for as long as a present takes.
    submitted: Mutex<u64>,
}

impl<T: Retire> Flight<T> {
    pub fn new(device: &Arc<Device>) -> Self {
        Self {
            device: Arc::clone(device),
            state: Mutex::new(State {
                pending: VecDeque::with_capacity(KEPT_IDLE),
                idle: Vec::with_capacity(KEPT_IDLE),
                fences: Vec::with_capacity(KEPT_IDLE),
            }),
            submitted: Mutex::new(0),
        }
    }

    /// Waits until fewer than `most` submissions of this kind are in flight, and returns idle
    /// work if there is any. Paced submissions are frames; the others are one-off transfers.
    pub fn make_room(&self, is_paced: bool, most: usize) -> Result<Option<T>> {
        let blocker: Option<Submission> = {
            let state = lock(&self.state);
            let mut alike = state.pending.iter().filter(|p| p.is_paced == is_paced);
            alike.nth_back(most - 1).map(|pending| pending.submission)
        };
        self.wait(blocker.unwrap_or(Submission::NONE))?;
        Ok(lock(&self.state).idle.pop())
    }

    /// Calls `send` with a fence to signal. Calls happen one at a time, in the queue's order.
    pub fn submit(
        &self,
        mut work: T,
        is_paced: bool,
        send: impl FnOnce(&mut T, vk::Fence) -> Result<()>,
    ) -> Result<Submission> {
        let fence: Fence = self.unsignalled_fence()?;
        let mut submitted = lock(&self.submitted);
        let submission = Submission(*submitted + 1);
        if let Err(error) = send(&mut work, fence.raw()) {
            // Only a lost device may have taken the work although it reported a failure.
            if error.kind() == ErrorKind::DeviceLost {
                let _ = self.drain_queue();
            }
            return Err(error);
        }
        *submitted += 1;
        lock(&self.state).pending.push_back(Pending {
            submission,
            is_paced,
            fence,
            work,
        });
        Ok(submission)
    }

    /// Waits for `submission` and all before it, and retires whatever is done.
    pub fn wait(&self, submission: Submission) -> Result<()> {
        loop {
            let oldest: Option<(Submission, Fence)> = lock(&self.state)
                .pending
                .front()
                .map(|pending| (pending.submission, Arc::clone(&pending.fence)));
            let Some((oldest, fence)) = oldest else {
                return Ok(());
            };
            let timeout: u64 = if oldest <= submission { u64::MAX } else { 0 };
            // SAFETY: the fence was submitted, and is not reset while this clone lives.
            match unsafe {
                self.device
                    .raw
                    .wait_for_fences(&[fence.raw()], true, timeout)
            } {
                Err(vk::Result::TIMEOUT) if timeout == 0 => return Ok(()),
                Err(vk::Result::TIMEOUT) => continue,
                waited => waited.check("waiting for a frame")?,
            }
            drop(fence);
            let done: Option<Pending<T>> = {
                let mut state = lock(&self.state);
                let is_ours: bool = state
                    .pending
                    .front()
                    .is_some_and(|p| p.submission == oldest);
                is_ours.then(|| state.pending.pop_front()).flatten()
            };
            if let Some(Pending { fence, work, .. }) = done {
                lock(&self.state).fences.push(fence);
                self.recycle(work);
            }
        }
    }

    pub fn is_done(&self, submission: Submission) -> Result<bool> {
        self.wait(Submission::NONE)?;
        let state = lock(&self.state);
        let oldest: Option<&Pending<T>> = state.pending.front();
        Ok(oldest.is_none_or(|pending| pending.submission > submission))
    }

    /// Takes back work that the device no longer uses.
    pub fn recycle(&self, mut work: T) {
        // Outside the lock: this is where dropped resources are destroyed.
        work.retire();
        let mut state = lock(&self.state);
        if state.idle.len() < KEPT_IDLE {
            state.idle.push(work);
        }
    }

    fn unsignalled_fence(&self) -> Result<Fence> {
        let raw: &ash::Device = &self.device.raw;
        let used: Option<Fence> = lock(&self.state).fences.pop();
        if let Some(mut fence) = used
            && Arc::get_mut(&mut fence).is_some()
        {
            // SAFETY: its work is done, and no other thread has it.
            unsafe { raw.reset_fences(&[fence.raw()]) }.check("resetting a fence")?;
            return Ok(fence);
        }
        // SAFETY: the default description is valid.
        let created = unsafe { raw.create_fence(&vk::FenceCreateInfo::default(), None) };
        Owned::new(&self.device, "frame", created).map(Arc::new)
    }

    fn drain_queue(&self) -> VkResult<()> {
        // SAFETY: the queue's lock is held.
        let drain = |queue| unsafe { self.device.raw.queue_wait_idle(queue) };
        self.device.with_queue(drain)
    }
}

impl<T: Retire> Drop for Flight<T> {
    fn drop(&mut self) {
        if self.wait(Submission::LATEST).is_ok() {
            return;
        }
        // A lost device counts as done with everything.
        if let Err(code) = self.drain_queue()
            && code != vk::Result::ERROR_DEVICE_LOST
        {
            log::error!("work in flight is leaked, since waiting for it failed ({code:?})");
            std::mem::forget(std::mem::take(&mut lock(&self.state).pending));
        }
    }
}
