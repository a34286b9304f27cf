//! The wrapped functions, each with the results that the specification lists for it.
#![allow(non_snake_case)]

use std::ffi::{c_char, c_void};
use std::mem::transmute;

use scumble::vk::*;

use super::route::{DEVICE_LOOKUP, Function, Route, get_device_proc_addr};
use super::{LOST, LoaderVersion, NO_DEVICE_MEMORY as DEVICE, NO_HOST_MEMORY as HOST};

const SURFACE: Result = Result::ERROR_SURFACE_LOST_KHR;
const STALE: Result = Result::ERROR_OUT_OF_DATE_KHR;
const SUBOPTIMAL: Result = Result::SUBOPTIMAL_KHR;
const INITIALIZATION: Result = Result::ERROR_INITIALIZATION_FAILED;
const GLOBAL: Instance = Instance::null();

type Callbacks = *const AllocationCallbacks<'static>;

pub fn find(name: &str) -> Option<(&'static str, Function)> {
    // Vulkan 1.2 has it from an extension.
    let name = name.replace("vkQueueSubmit2KHR", "vkQueueSubmit2");
    let own = [
        (DEVICE_LOOKUP, get_device_proc_addr as *const ()),
        ("vkCreateInstance", vkCreateInstance as _),
        ("vkDestroyInstance", vkDestroyInstance as _),
        ("vkDestroyDevice", vkDestroyDevice as _),
        ("vkGetDeviceQueue", vkGetDeviceQueue as _),
        ("vkWaitForFences", vkWaitForFences as _),
        (
            "vkGetPhysicalDeviceQueueFamilyProperties",
            vkGetPhysicalDeviceQueueFamilyProperties as _,
        ),
    ];
    let all = [&own, CREATORS, DESTROYERS, FALLIBLE, QUERIES];
    let &(name, hook) = all.into_iter().flatten().find(|hook| hook.0 == name)?;
    // SAFETY: it is a function, and whoever looks it up knows its type.
    Some((name, unsafe { transmute::<*const (), Function>(hook) }))
}

/// Functions that return no result, and neither make nor destroy anything.
pub fn cannot_fail(name: &str) -> bool {
    name.starts_with("vkCmd")
        || name.starts_with("vkUpdateDescriptorSet")
        || name == "vkUnmapMemory"
}

/// Whether a call does its work although it reports `result`. A lost device is done with what was
/// waited for and may have taken what was submitted, and a refused present still waits.
fn works_anyway(name: &str, result: Result) -> bool {
    let is_about_work = name.contains("Wait") || name.starts_with("vkQueue");
    result == SUBOPTIMAL || is_about_work && [LOST, STALE, SURFACE].contains(&result)
}

fn attempt(
    route: &Route,
    name: &'static str,
    allowed: &[Result],
    call: impl FnOnce() -> Result,
) -> Result {
    let Some(result) = route.shim.verdict(name, allowed) else {
        return call();
    };
    if works_anyway(name, result) {
        let _ = call();
    }
    result
}

/// Calls the real function. The arguments have its parameters' types.
macro_rules! real {
    ($route:ident.$name:ident($($argument:expr => $type:ty),*) $(-> $result:ty)?) => {
        transmute::<Function, unsafe extern "system" fn($($type),*) $(-> $result)?>(
            $route.real(stringify!($name)),
        )($($argument),*)
    };
}

macro_rules! table {
    ($table:ident: $($name:ident)+) => {
        const $table: &[(&str, *const ())] = &[$((stringify!($name), $name as _)),+];
    };
}

macro_rules! creators {
    ($($name:ident($parent:ty, $info:ident) -> $handle:ty, $allowed:expr;)+) => {
        table!(CREATORS: $($name)+);
        $(unsafe extern "system" fn $name(
            parent: $parent,
            info: *const $info<'static>,
            callbacks: Callbacks,
            made: *mut $handle,
        ) -> Result {
            // SAFETY: the caller keeps Vulkan's contract.
            unsafe {
                let (route, mut info) = (Route::of(parent), *info);
                route.shim.apply_edits(&mut info);
                let result = attempt(&route, stringify!($name), &$allowed, || {
                    real!(route.$name(parent => $parent, &info => *const $info<'static>,
                        callbacks => Callbacks, made => *mut $handle) -> Result)
                });
                if result == Result::SUCCESS {
                    route.made(*made);
                }
                result
            }
        })+
    };
}

macro_rules! destroyers {
    ($($name:ident($parent:ty, $handle:ty);)+) => {
        table!(DESTROYERS: $($name)+);
        $(unsafe extern "system" fn $name(parent: $parent, handle: $handle, callbacks: Callbacks) {
            // SAFETY: the caller keeps Vulkan's contract.
            unsafe {
                let route = Route::of(parent);
                route.destroying(handle);
                real!(route.$name(parent => $parent, handle => $handle, callbacks => Callbacks));
            }
        })+
    };
}

/// `on` names the handle to route by. `then` runs after a success.
macro_rules! fallible {
    ($($name:ident($($argument:ident: $type:ty),*) on $on:ident, $allowed:expr
        $(, then |$route:ident| $then:expr)?;)+) => {
        table!(FALLIBLE: $($name)+);
        $(unsafe extern "system" fn $name($($argument: $type),*) -> Result {
            // SAFETY: the caller keeps Vulkan's contract.
            unsafe {
                let route = Route::of($on);
                let result = attempt(&route, stringify!($name), &$allowed, || {
                    real!(route.$name($($argument => $type),*) -> Result)
                });
                $(if result == Result::SUCCESS {
                    let $route = &route;
                    $then;
                })?
                result
            }
        })+
    };
}

macro_rules! queries {
    ($($name:ident($on:ident: $first:ty, $($argument:ident: $type:ty),*) |$route:ident| $then:expr;)+) => {
        table!(QUERIES: $($name)+);
        $(unsafe extern "system" fn $name($on: $first, $($argument: $type),*) {
            // SAFETY: the caller keeps Vulkan's contract.
            unsafe {
                let $route = &Route::of($on);
                real!($route.$name($on => $first, $($argument => $type),*));
                $then;
            }
        })+
    };
}

creators! {
    vkAllocateMemory(Device, MemoryAllocateInfo) -> DeviceMemory, [HOST, DEVICE];
    vkCreateBuffer(Device, BufferCreateInfo) -> Buffer, [HOST, DEVICE];
    vkCreateCommandPool(Device, CommandPoolCreateInfo) -> CommandPool, [HOST, DEVICE];
    vkCreateDebugUtilsMessengerEXT(Instance, DebugUtilsMessengerCreateInfoEXT) -> DebugUtilsMessengerEXT, [HOST];
    vkCreateDescriptorPool(Device, DescriptorPoolCreateInfo) -> DescriptorPool, [HOST, DEVICE];
    vkCreateDescriptorSetLayout(Device, DescriptorSetLayoutCreateInfo) -> DescriptorSetLayout, [HOST, DEVICE];
    vkCreateDescriptorUpdateTemplate(Device, DescriptorUpdateTemplateCreateInfo) -> DescriptorUpdateTemplate, [HOST, DEVICE];
    vkCreateDevice(PhysicalDevice, DeviceCreateInfo) -> Device, [HOST, DEVICE, LOST, INITIALIZATION];
    vkCreateFence(Device, FenceCreateInfo) -> Fence, [HOST, DEVICE];
    vkCreateFramebuffer(Device, FramebufferCreateInfo) -> Framebuffer, [HOST, DEVICE];
    vkCreateHeadlessSurfaceEXT(Instance, HeadlessSurfaceCreateInfoEXT) -> SurfaceKHR, [HOST, DEVICE];
    vkCreateImage(Device, ImageCreateInfo) -> Image, [HOST, DEVICE];
    vkCreateImageView(Device, ImageViewCreateInfo) -> ImageView, [HOST, DEVICE];
    vkCreatePipelineCache(Device, PipelineCacheCreateInfo) -> PipelineCache, [HOST, DEVICE];
    vkCreatePipelineLayout(Device, PipelineLayoutCreateInfo) -> PipelineLayout, [HOST, DEVICE];
    vkCreateRenderPass(Device, RenderPassCreateInfo) -> RenderPass, [HOST, DEVICE];
    vkCreateSampler(Device, SamplerCreateInfo) -> Sampler, [HOST, DEVICE];
    vkCreateSemaphore(Device, SemaphoreCreateInfo) -> Semaphore, [HOST, DEVICE];
    vkCreateShaderModule(Device, ShaderModuleCreateInfo) -> ShaderModule, [HOST, DEVICE];
    vkCreateSwapchainKHR(Device, SwapchainCreateInfoKHR) -> SwapchainKHR, [HOST, DEVICE, LOST, SURFACE, INITIALIZATION];
    vkCreateWaylandSurfaceKHR(Instance, WaylandSurfaceCreateInfoKHR) -> SurfaceKHR, [HOST, DEVICE];
    vkCreateXcbSurfaceKHR(Instance, XcbSurfaceCreateInfoKHR) -> SurfaceKHR, [HOST, DEVICE];
    vkCreateXlibSurfaceKHR(Instance, XlibSurfaceCreateInfoKHR) -> SurfaceKHR, [HOST, DEVICE];
}

destroyers! {
    vkDestroyBuffer(Device, Buffer);
    vkDestroyCommandPool(Device, CommandPool);
    vkDestroyDebugUtilsMessengerEXT(Instance, DebugUtilsMessengerEXT);
    vkDestroyDescriptorPool(Device, DescriptorPool);
    vkDestroyDescriptorSetLayout(Device, DescriptorSetLayout);
    vkDestroyDescriptorUpdateTemplate(Device, DescriptorUpdateTemplate);
    vkDestroyFence(Device, Fence);
    vkDestroyFramebuffer(Device, Framebuffer);
    vkDestroyImage(Device, Image);
    vkDestroyImageView(Device, ImageView);
    vkDestroyPipeline(Device, Pipeline);
    vkDestroyPipelineCache(Device, PipelineCache);
    vkDestroyPipelineLayout(Device, PipelineLayout);
    vkDestroyRenderPass(Device, RenderPass);
    vkDestroySampler(Device, Sampler);
    vkDestroySemaphore(Device, Semaphore);
    vkDestroyShaderModule(Device, ShaderModule);
    vkDestroySurfaceKHR(Instance, SurfaceKHR);
    vkDestroySwapchainKHR(Device, SwapchainKHR);
    vkFreeMemory(Device, DeviceMemory);
}

fallible! {
    vkAcquireNextImageKHR(device: Device, chain: SwapchainKHR, timeout: u64, signal: Semaphore, fence: Fence, index: *mut u32)
        on device, [HOST, DEVICE, LOST, SURFACE, STALE, SUBOPTIMAL, Result::TIMEOUT, Result::NOT_READY];
    vkAllocateCommandBuffers(device: Device, info: *const c_void, made: *mut c_void) on device, [HOST, DEVICE];
    vkAllocateDescriptorSets(device: Device, info: *const c_void, made: *mut c_void) on device, [HOST, DEVICE];
    vkBeginCommandBuffer(commands: CommandBuffer, info: *const c_void) on commands, [HOST, DEVICE];
    vkBindBufferMemory(device: Device, buffer: Buffer, memory: DeviceMemory, offset: u64) on device, [HOST, DEVICE];
    vkBindImageMemory(device: Device, image: Image, memory: DeviceMemory, offset: u64) on device, [HOST, DEVICE];
    vkCreateGraphicsPipelines(device: Device, cache: PipelineCache, count: u32, infos: *const c_void, callbacks: Callbacks, made: *mut Pipeline)
        on device, [HOST, DEVICE], then |route| (0..count as usize).for_each(|i| route.made(*made.add(i)));
    vkDeviceWaitIdle(device: Device) on device, [HOST, DEVICE, LOST];
    vkEndCommandBuffer(commands: CommandBuffer) on commands, [HOST, DEVICE];
    vkEnumerateDeviceExtensionProperties(physical: PhysicalDevice, layer: *const c_char, count: *mut u32, list: *mut ExtensionProperties)
        on physical, [HOST, DEVICE], then |route| edit_each(route, count, list);
    vkEnumerateInstanceExtensionProperties(layer: *const c_char, count: *mut u32, list: *mut ExtensionProperties)
        on GLOBAL, [HOST, DEVICE], then |route| edit_each(route, count, list);
    vkEnumerateInstanceLayerProperties(count: *mut u32, list: *mut c_void) on GLOBAL, [HOST, DEVICE];
    vkEnumerateInstanceVersion(version: *mut u32) on GLOBAL, [HOST],
        then |route| *version = edited(route, LoaderVersion(*version)).0;
    vkEnumeratePhysicalDevices(instance: Instance, count: *mut u32, list: *mut c_void) on instance, [HOST, DEVICE, INITIALIZATION];
    vkGetFenceStatus(device: Device, fence: Fence) on device, [HOST, DEVICE, LOST];
    vkGetPhysicalDeviceImageFormatProperties(physical: PhysicalDevice, format: Format, kind: ImageType, tiling: ImageTiling, usage: ImageUsageFlags, flags: ImageCreateFlags, answer: *mut ImageFormatProperties)
        on physical, [HOST, DEVICE], then |route| route.shim.apply_edits(&mut *answer);
    vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical: PhysicalDevice, surface: SurfaceKHR, answer: *mut SurfaceCapabilitiesKHR)
        on physical, [HOST, DEVICE, SURFACE], then |route| route.shim.apply_edits(&mut *answer);
    vkGetPhysicalDeviceSurfaceFormatsKHR(physical: PhysicalDevice, surface: SurfaceKHR, count: *mut u32, list: *mut SurfaceFormatKHR)
        on physical, [HOST, DEVICE, SURFACE], then |route| edit_each(route, count, list);
    vkGetPhysicalDeviceSurfacePresentModesKHR(physical: PhysicalDevice, surface: SurfaceKHR, count: *mut u32, list: *mut PresentModeKHR)
        on physical, [HOST, DEVICE, SURFACE], then |route| edit_each(route, count, list);
    vkGetPhysicalDeviceSurfaceSupportKHR(physical: PhysicalDevice, family: u32, surface: SurfaceKHR, answer: *mut Bool32)
        on physical, [HOST, DEVICE, SURFACE];
    vkGetPipelineCacheData(device: Device, cache: PipelineCache, size: *mut usize, data: *mut c_void) on device, [HOST, DEVICE];
    vkGetSemaphoreCounterValue(device: Device, semaphore: Semaphore, value: *mut u64) on device, [HOST, DEVICE, LOST];
    vkGetSwapchainImagesKHR(device: Device, chain: SwapchainKHR, count: *mut u32, list: *mut c_void) on device, [HOST, DEVICE];
    vkMapMemory(device: Device, memory: DeviceMemory, offset: u64, size: u64, flags: MemoryMapFlags, mapped: *mut c_void)
        on device, [HOST, DEVICE, Result::ERROR_MEMORY_MAP_FAILED];
    vkQueuePresentKHR(queue: Queue, info: *const c_void) on queue, [HOST, DEVICE, LOST, SURFACE, STALE, SUBOPTIMAL];
    vkQueueSubmit(queue: Queue, count: u32, batches: *const c_void, fence: Fence) on queue, [HOST, DEVICE, LOST];
    vkQueueSubmit2(queue: Queue, count: u32, batches: *const c_void, fence: Fence) on queue, [HOST, DEVICE, LOST];
    vkQueueWaitIdle(queue: Queue) on queue, [HOST, DEVICE, LOST];
    vkResetCommandPool(device: Device, pool: CommandPool, flags: CommandPoolResetFlags) on device, [DEVICE];
    vkResetDescriptorPool(device: Device, pool: DescriptorPool, flags: DescriptorPoolResetFlags) on device, [];
    vkResetFences(device: Device, count: u32, fences: *const Fence) on device, [DEVICE];
    vkSetDebugUtilsObjectNameEXT(device: Device, info: *const c_void) on device, [HOST, DEVICE];
    vkSignalSemaphore(device: Device, info: *const c_void) on device, [HOST, DEVICE];
    vkWaitSemaphores(device: Device, info: *const c_void, timeout: u64) on device, [HOST, DEVICE, LOST];
}

queries! {
    vkGetBufferMemoryRequirements(device: Device, buffer: Buffer, answer: *mut MemoryRequirements)
        |route| route.shim.apply_edits(&mut *answer);
    vkGetImageMemoryRequirements(device: Device, image: Image, answer: *mut MemoryRequirements)
        |route| route.shim.apply_edits(&mut *answer);
    vkGetImageMemoryRequirements2(device: Device, info: *const c_void, answer: *mut MemoryRequirements2<'static>)
        |route| route.shim.apply_edits(&mut (*answer).memory_requirements);
    vkGetPhysicalDeviceFeatures2(physical: PhysicalDevice, answer: *mut PhysicalDeviceFeatures2<'static>)
        |route| route.shim.apply_edits(&mut *answer);
    vkGetPhysicalDeviceFormatProperties(physical: PhysicalDevice, format: Format, answer: *mut FormatProperties)
        |route| *answer = edited(route, (format, *answer)).1;
    vkGetPhysicalDeviceMemoryProperties(physical: PhysicalDevice, answer: *mut PhysicalDeviceMemoryProperties)
        |route| route.shim.apply_edits(&mut *answer);
    vkGetPhysicalDeviceProperties(physical: PhysicalDevice, answer: *mut PhysicalDeviceProperties)
        |route| route.shim.apply_edits(&mut *answer);
    vkGetPhysicalDeviceProperties2(physical: PhysicalDevice, answer: *mut PhysicalDeviceProperties2<'static>)
        |route| route.shim.apply_edits(&mut (*answer).properties);
}

unsafe extern "system" fn vkCreateInstance(
    info: *const c_void,
    callbacks: Callbacks,
    made: *mut Instance,
) -> Result {
    // SAFETY: the caller keeps Vulkan's contract.
    unsafe {
        let route = Route::of(GLOBAL);
        let allowed = [
            HOST,
            DEVICE,
            INITIALIZATION,
            Result::ERROR_INCOMPATIBLE_DRIVER,
        ];
        let result = attempt(&route, "vkCreateInstance", &allowed, || {
            real!(route.vkCreateInstance(info => *const c_void, callbacks => Callbacks,
                made => *mut Instance) -> Result)
        });
        if result == Result::SUCCESS {
            route.made(*made);
        }
        result
    }
}

macro_rules! last_destroyer {
    ($name:ident($handle:ty)) => {
        unsafe extern "system" fn $name(handle: $handle, callbacks: Callbacks) {
            // SAFETY: the caller keeps Vulkan's contract.
            unsafe {
                let route = Route::of(handle);
                route.destroying(handle);
                real!(route.$name(handle => $handle, callbacks => Callbacks));
            }
        }
    };
}

last_destroyer!(vkDestroyInstance(Instance));
last_destroyer!(vkDestroyDevice(Device));

unsafe extern "system" fn vkWaitForFences(
    device: Device,
    count: u32,
    fences: *const Fence,
    all: Bool32,
    timeout: u64,
) -> Result {
    // SAFETY: the caller keeps Vulkan's contract.
    unsafe {
        let route = Route::of(device);
        attempt(&route, "vkWaitForFences", &[HOST, DEVICE, LOST], || {
            if timeout == 0 && route.shim.state().is_slow {
                return Result::TIMEOUT;
            }
            real!(route.vkWaitForFences(device => Device, count => u32, fences => *const Fence,
                all => Bool32, timeout => u64) -> Result)
        })
    }
}

/// Edits see which queue is asked for as a `DeviceQueueInfo2`.
unsafe extern "system" fn vkGetDeviceQueue(
    device: Device,
    family: u32,
    index: u32,
    queue: *mut Queue,
) {
    // SAFETY: the caller keeps Vulkan's contract.
    unsafe {
        let route = Route::of(device);
        let asked = edited(
            &route,
            DeviceQueueInfo2::default().queue_family_index(family),
        );
        real!(route.vkGetDeviceQueue(device => Device, asked.queue_family_index => u32,
            index => u32, queue => *mut Queue));
    }
}

/// Edits see the whole list, as a `Vec`.
unsafe extern "system" fn vkGetPhysicalDeviceQueueFamilyProperties(
    physical: PhysicalDevice,
    count: *mut u32,
    list: *mut QueueFamilyProperties,
) {
    // SAFETY: the caller keeps Vulkan's contract, and `all` has the room that `found` says.
    unsafe {
        let route = Route::of(physical);
        let ask = |count: *mut u32, list: *mut QueueFamilyProperties| {
            real!(route.vkGetPhysicalDeviceQueueFamilyProperties(physical => PhysicalDevice,
                count => *mut u32, list => *mut QueueFamilyProperties));
        };
        let mut found = 0;
        ask(&mut found, std::ptr::null_mut());
        let mut all = vec![QueueFamilyProperties::default(); found as usize];
        ask(&mut found, all.as_mut_ptr());
        let all = edited(&route, all);
        if list.is_null() {
            *count = all.len() as u32;
        } else {
            *count = (*count).min(all.len() as u32);
            list.copy_from(all.as_ptr(), *count as usize);
        }
    }
}

fn edited<T: 'static>(route: &Route, mut value: T) -> T {
    route.shim.apply_edits(&mut value);
    value
}

/// `list` is null, or holds `count` values.
unsafe fn edit_each<T: 'static>(route: &Route, count: *const u32, list: *mut T) {
    if !list.is_null() {
        // SAFETY: the caller's contract.
        let list = unsafe { std::slice::from_raw_parts_mut(list, *count as usize) };
        list.iter_mut()
            .for_each(|value| route.shim.apply_edits(value));
    }
}
