//! A stand-in for the loader's function table. It passes calls on to the real loader, and can make
//! one fail, change what goes in or comes out, and count the objects alive.
//!
//! It sits above the validation layer, which therefore sees only the calls that really happen.
#![allow(dead_code)]

mod hooks;
mod route;

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use scumble::{ash, vk};

pub const NO_HOST_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;
pub const NO_DEVICE_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;
pub const LOST: vk::Result = vk::Result::ERROR_DEVICE_LOST;

/// The answer of `vkEnumerateInstanceVersion`, as edits see it.
pub struct LoaderVersion(pub u32);

/// Each shim sees only the instances made through its own [`entry`](Self::entry), from any thread.
#[derive(Clone, Default)]
pub struct Shim(Arc<Mutex<State>>);

type Edit = Box<dyn FnMut(&mut dyn Any) + Send>;

#[derive(Default)]
struct State {
    fault: Option<Fault>,
    failed: Option<&'static str>,
    is_lasting: bool,
    is_lost: bool,
    is_slow: bool,
    calls: BTreeMap<&'static str, u64>,
    /// Vulkan lets equal objects share a handle, so each has a count.
    live: BTreeMap<(vk::ObjectType, u64), usize>,
    edits: Vec<Edit>,
}

struct Fault {
    function: Option<&'static str>,
    to_spare: usize,
    result: vk::Result,
}

impl Shim {
    /// The loader to give to `GpuDesc::entry`. Make the instance on this thread, before asking
    /// another shim for its entry: the calls that precede an instance have no handle to go by.
    pub fn entry(&self) -> ash::Entry {
        route::entry(self)
    }

    /// Of the coming calls that the specification allows to give `result`, spares `nth` and fails
    /// the next. A lost device stays lost until [`heal`](Self::heal).
    pub fn fail_nth(&self, nth: usize, result: vk::Result) {
        self.plan(None, nth, result);
    }

    /// As `fail_nth`, counting only calls of one function, such as `"vkQueuePresentKHR"`.
    pub fn fail_call(&self, function: &'static str, nth: usize, result: vk::Result) {
        self.plan(Some(function), nth, result);
    }

    /// Fails every call of one function until `heal`.
    pub fn fail_always(&self, function: &'static str, result: vk::Result) {
        self.plan(Some(function), 0, result);
        self.state().is_lasting = true;
    }

    /// Ends all failing, and names the function that failed, if one did.
    pub fn heal(&self) -> Option<&'static str> {
        let mut state = self.state();
        (state.fault, state.is_lost) = (None, false);
        state.failed.take()
    }

    /// The function that has failed as planned.
    pub fn failed(&self) -> Option<&'static str> {
        self.state().failed
    }

    /// Plays a device that finishes nothing until it is waited for. As much as possible is then in
    /// flight, and the engine's calls no longer depend on timing.
    pub fn slow_down(&self) {
        self.state().is_slow = true;
    }

    /// Lets `edit` see and change every `T` from now on: a create info on its way to the driver,
    /// or the answer to a query on its way back. It must not call the shim.
    pub fn edit<T: Any>(&self, mut edit: impl FnMut(&mut T) + Send + 'static) {
        self.edit_any(move |value| {
            if let Some(value) = value.downcast_mut() {
                edit(value);
            }
        });
    }

    /// As `edit`, for values of every type.
    pub fn edit_any(&self, edit: impl FnMut(&mut dyn Any) + Send + 'static) {
        self.state().edits.push(Box::new(edit));
    }

    /// How often a function that the shim wraps has been called.
    pub fn calls(&self, function: &str) -> u64 {
        self.state().calls.get(function).copied().unwrap_or(0)
    }

    /// How many objects of each type are alive. Those that go with their pool are not counted.
    pub fn live(&self) -> BTreeMap<vk::ObjectType, usize> {
        let mut counts = BTreeMap::new();
        for (&(kind, _), count) in &self.state().live {
            *counts.entry(kind).or_default() += count;
        }
        counts
    }

    /// The objects that are alive.
    pub fn handles(&self) -> BTreeSet<(vk::ObjectType, u64)> {
        self.state().live.keys().copied().collect()
    }

    fn plan(&self, function: Option<&'static str>, to_spare: usize, result: vk::Result) {
        let mut state = self.state();
        (state.failed, state.is_lasting) = (None, false);
        state.fault = Some(Fault {
            function,
            to_spare,
            result,
        });
    }

    /// Counts a call, and gives the result that it is to have instead of its own.
    fn verdict(&self, function: &'static str, allowed: &[vk::Result]) -> Option<vk::Result> {
        let mut state = self.state();
        *state.calls.entry(function).or_default() += 1;
        if state.is_lost && allowed.contains(&LOST) {
            return Some(LOST);
        }
        let fault = state.fault.as_mut()?;
        if !allowed.contains(&fault.result) || fault.function.is_some_and(|name| name != function) {
            return None;
        }
        if fault.to_spare > 0 {
            fault.to_spare -= 1;
            return None;
        }
        let result = fault.result;
        (state.failed, state.is_lost) = (Some(function), result == LOST);
        if !state.is_lasting {
            state.fault = None;
        }
        Some(result)
    }

    fn apply_edits(&self, value: &mut dyn Any) {
        self.state().edits.iter_mut().for_each(|edit| edit(value));
    }

    fn note_made<H: vk::Handle>(&self, handle: H) {
        let key = (H::TYPE, handle.as_raw());
        *self.state().live.entry(key).or_default() += 1;
    }

    fn note_destroyed<H: vk::Handle>(&self, handle: H) {
        let (key, live) = ((H::TYPE, handle.as_raw()), &mut self.state().live);
        match live.remove(&key) {
            None => panic!("{key:x?} is destroyed, but is not alive"),
            Some(1) => {}
            Some(count) => drop(live.insert(key, count - 1)),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
