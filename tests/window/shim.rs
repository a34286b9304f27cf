//! A loader that plays out a script of results that no healthy X server gives, and notes what is
//! presented. Single failures come from the shim of `tests/faults`.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::ffi::{CStr, c_char};
use std::mem::transmute;
use std::sync::LazyLock;

use scumble::{GpuDesc, ash, vk};

use crate::support::{TestGpu, gpu_with};

/// Each test has its own, since it is the thread's.
#[derive(Default)]
pub struct Script {
    /// Results for the next calls. A present still happens unless memory runs out, as in Vulkan.
    pub acquires: VecDeque<vk::Result>,
    pub presents: VecDeque<vk::Result>,
    pub submits: VecDeque<vk::Result>,
    pub creations: VecDeque<vk::Result>,
    pub edit_capabilities: Option<fn(&mut vk::SurfaceCapabilitiesKHR)>,
    pub cannot_present: bool,
    /// A function to have no address for, as if its extension were missing.
    pub lacks: &'static str,

    pub swapchains: Tally,
    pub surfaces: Tally,
    pub mode: Option<vk::PresentModeKHR>,
    /// How often the real driver has said that a swapchain is suboptimal or out of date.
    pub complaints: usize,
    /// Each present's image and semaphore.
    pub presented: Vec<(u32, vk::Semaphore)>,
    real: HashMap<&'static str, unsafe extern "system" fn()>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub made: usize,
    pub alive: usize,
}

impl Tally {
    fn note(&mut self, result: vk::Result) -> vk::Result {
        let count = usize::from(result == vk::Result::SUCCESS);
        (self.made, self.alive) = (self.made + count, self.alive + count);
        result
    }
}

thread_local!(static SCRIPT: RefCell<Script> = RefCell::default());

pub fn script<T>(work: impl FnOnce(&mut Script) -> T) -> T {
    SCRIPT.with_borrow_mut(work)
}

// SAFETY: the system's loader is Vulkan.
static LOADER: LazyLock<ash::Entry> = LazyLock::new(|| unsafe { ash::Entry::load() }.unwrap());

pub fn shimmed_gpu() -> TestGpu {
    script(|it| *it = Script::default());
    let table = ash::StaticFn {
        get_instance_proc_addr: look_up,
    };
    // SAFETY: each stand-in has the signature of the function that it replaces.
    gpu_with(GpuDesc::default().entry(unsafe { ash::Entry::from_static_fn(table) }))
}

unsafe extern "system" fn look_up(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the arguments are passed on as they came.
    unsafe { replace(name, LOADER.get_instance_proc_addr(instance, name)) }
}

fn note_complaint(result: vk::Result) -> vk::Result {
    let complaints = [
        vk::Result::SUBOPTIMAL_KHR,
        vk::Result::ERROR_OUT_OF_DATE_KHR,
    ];
    script(|it| it.complaints += usize::from(complaints.contains(&result)));
    result
}

/// Defines each stand-in, in whose body `$real()` makes the call that was asked for.
macro_rules! stand_ins {
    ($($name:ident($($argument:ident: $type:ty),+) -> $result:ty, |$real:ident| $body:expr;)+) => {
        $(#[allow(non_snake_case)]
        unsafe extern "system" fn $name($($argument: $type),+) -> $result {
            type Real = unsafe extern "system" fn($($type),+) -> $result;
            let found = script(|it| it.real[stringify!($name)]);
            // SAFETY: it has this signature, and the engine's arguments are valid.
            unsafe {
                let $real = || transmute::<unsafe extern "system" fn(), Real>(found)($($argument),+);
                $body
            }
        })+

        unsafe fn replace(name: *const c_char, real: vk::PFN_vkVoidFunction) -> vk::PFN_vkVoidFunction {
            // SAFETY: Vulkan's names end in a zero, and the caller casts the result back.
            unsafe {
                let (name, ours) = match CStr::from_ptr(name).to_str() {
                    $(Ok(stringify!($name)) => (stringify!($name), $name as *const ()),)+
                    _ => return real,
                };
                let real = real.filter(|_| script(|it| it.lacks != name))?;
                script(|it| it.real.insert(name, real));
                Some(transmute::<*const (), unsafe extern "system" fn()>(ours))
            }
        }
    };
}

type Opaque = *const ();

stand_ins! {
    vkGetDeviceProcAddr(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction,
        |real| replace(name, real());
    vkCreateXcbSurfaceKHR(instance: Opaque, info: Opaque, host: Opaque, out: Opaque) -> vk::Result,
        |real| { let result = real(); script(|it| it.surfaces.note(result)) };
    vkDestroySurfaceKHR(instance: Opaque, surface: u64, host: Opaque) -> (),
        |real| { real(); script(|it| it.surfaces.alive -= 1) };
    vkDestroySwapchainKHR(device: Opaque, chain: u64, host: Opaque) -> (),
        |real| { real(); script(|it| it.swapchains.alive -= 1) };
    vkCreateSwapchainKHR(
        device: Opaque, info: *const vk::SwapchainCreateInfoKHR, host: Opaque, out: Opaque
    ) -> vk::Result, |real| {
        let result = script(|it| it.creations.pop_front()).unwrap_or_else(real);
        script(|it| it.mode = Some((*info).present_mode));
        script(|it| it.swapchains.note(result))
    };
    vkGetPhysicalDeviceSurfaceSupportKHR(
        physical: Opaque, family: u32, surface: u64, out: *mut vk::Bool32
    ) -> vk::Result, |real| {
        let result = real();
        *out &= vk::Bool32::from(!script(|it| it.cannot_present));
        result
    };
    vkGetPhysicalDeviceSurfaceCapabilitiesKHR(
        physical: Opaque, surface: u64, out: *mut vk::SurfaceCapabilitiesKHR
    ) -> vk::Result, |real| {
        let result = real();
        script(|it| it.edit_capabilities).inspect(|edit| edit(&mut *out));
        result
    };
    vkAcquireNextImageKHR(
        device: Opaque, chain: u64, timeout: u64, semaphore: u64, fence: u64, out: Opaque
    ) -> vk::Result,
        |real| script(|it| it.acquires.pop_front()).unwrap_or_else(|| note_complaint(real()));
    vkQueueSubmit2(queue: Opaque, count: u32, batches: Opaque, fence: u64) -> vk::Result,
        |real| script(|it| it.submits.pop_front()).unwrap_or_else(real);
    vkQueuePresentKHR(queue: Opaque, info: *const vk::PresentInfoKHR) -> vk::Result, |real| {
        script(|it| it.presented.push((*(*info).p_image_indices, *(*info).p_wait_semaphores)));
        match script(|it| it.presents.pop_front()) {
            Some(refusal @ vk::Result::ERROR_OUT_OF_HOST_MEMORY) => refusal,
            said => said.unwrap_or(note_complaint(real())),
        }
    };
}
