//! Finding, from a call's first handle, its shim and the real function.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, c_char};
use std::sync::{Arc, LazyLock, Mutex};

use scumble::{ash, vk};

use super::{Shim, hooks};

pub const DEVICE_LOOKUP: &str = "vkGetDeviceProcAddr";

pub type Function = unsafe extern "system" fn();

/// What belongs to one instance or one device, or to the calls before any instance.
pub struct Route {
    pub shim: Shim,
    real: Mutex<BTreeMap<&'static str, Function>>,
}

// SAFETY: the system's loader is Vulkan's, and stays loaded for good.
static LOADER: LazyLock<ash::Entry> = LazyLock::new(|| unsafe { ash::Entry::load() }.unwrap());
static ROUTES: Mutex<BTreeMap<usize, Arc<Route>>> = Mutex::new(BTreeMap::new());

thread_local! {
    static BEFORE_INSTANCE: RefCell<Option<Arc<Route>>> = const { RefCell::new(None) };
}

pub fn entry(shim: &Shim) -> ash::Entry {
    BEFORE_INSTANCE.set(Some(Route::new(shim)));
    let table = ash::StaticFn {
        get_instance_proc_addr,
    };
    // SAFETY: the function answers as the loader's does.
    unsafe { ash::Entry::from_static_fn(table) }
}

impl Route {
    fn new(shim: &Shim) -> Arc<Self> {
        Arc::new(Self {
            shim: shim.clone(),
            real: Mutex::default(),
        })
    }

    /// `handle` is null, or a live dispatchable handle.
    pub unsafe fn of(handle: impl vk::Handle) -> Arc<Self> {
        match handle.as_raw() {
            0 => {
                BEFORE_INSTANCE.with_borrow(|route| route.clone().expect("no shim on this thread"))
            }
            // SAFETY: the caller's contract.
            raw => ROUTES.lock().unwrap()[&unsafe { dispatch_key(raw) }].clone(),
        }
    }

    pub fn real(&self, name: &str) -> Function {
        self.real.lock().unwrap()[name]
    }

    /// `handle` has just been made.
    pub unsafe fn made<H: vk::Handle + Copy>(&self, handle: H) {
        self.shim.note_made(handle);
        if has_own_table::<H>() {
            // SAFETY: instances and devices are dispatchable.
            let key = unsafe { dispatch_key(handle.as_raw()) };
            let route = Self::new(&self.shim);
            // A device inherits its instance's way of looking functions up.
            if let Some(&look_up) = self.real.lock().unwrap().get(DEVICE_LOOKUP) {
                route.real.lock().unwrap().insert(DEVICE_LOOKUP, look_up);
            }
            ROUTES.lock().unwrap().insert(key, route);
        }
    }

    /// `handle` is still alive: once it is gone, another thread may get the same value.
    pub unsafe fn destroying<H: vk::Handle + Copy>(&self, handle: H) {
        if handle.is_null() {
            return;
        }
        self.shim.note_destroyed(handle);
        if has_own_table::<H>() {
            // SAFETY: instances and devices are dispatchable.
            let key = unsafe { dispatch_key(handle.as_raw()) };
            ROUTES.lock().unwrap().remove(&key);
        }
    }

    /// A function that is neither wrapped nor known to be harmless is withheld. Calling it then
    /// ends the test run with ash's "Unable to load" and its name: add it to `hooks`.
    fn offer(&self, name: &CStr, real: Option<Function>) -> Option<Function> {
        let (name, real) = (name.to_str().ok()?, real?);
        let Some((name, hook)) = hooks::find(name) else {
            return hooks::cannot_fail(name).then_some(real);
        };
        self.real.lock().unwrap().insert(name, real);
        Some(hook)
    }
}

fn has_own_table<H: vk::Handle>() -> bool {
    matches!(H::TYPE, vk::ObjectType::INSTANCE | vk::ObjectType::DEVICE)
}

/// A dispatchable object starts with a pointer to the loader's table, which an instance shares
/// with its physical devices, and a device with its queues and command buffers. Layers do the same.
unsafe fn dispatch_key(raw: u64) -> usize {
    // SAFETY: the caller passes a live dispatchable handle.
    unsafe { *(raw as usize as *const usize) }
}

unsafe extern "system" fn get_instance_proc_addr(
    instance: vk::Instance,
    name: *const c_char,
) -> Option<Function> {
    // SAFETY: Vulkan's own contract.
    unsafe {
        let real = LOADER.get_instance_proc_addr(instance, name);
        Route::of(instance).offer(CStr::from_ptr(name), real)
    }
}

pub unsafe extern "system" fn get_device_proc_addr(
    device: vk::Device,
    name: *const c_char,
) -> Option<Function> {
    // SAFETY: Vulkan's own contract; the function was looked up under this name.
    unsafe {
        let route = Route::of(device);
        let look_up: vk::PFN_vkGetDeviceProcAddr = std::mem::transmute(route.real(DEVICE_LOOKUP));
        route.offer(CStr::from_ptr(name), look_up(device, name))
    }
}
