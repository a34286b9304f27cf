//! The logical device, made or borrowed, which every other object keeps alive.

use std::ffi::{CStr, CString, c_void};
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};

use ash::{ext, vk};
use gpu_allocator::vulkan::Allocator;

use super::choice::{choose, devices};
use super::instance::Instance;
use super::memory::Heaps;
use super::workaround::false_claims;
use super::{Check, DeviceInfo, Requirements, Workaround, lock};
use crate::base::{Feature, Features, Result, ensure};

/// The part of a `GpuDesc` that concerns the device.
#[derive(Clone)]
pub(crate) struct DeviceOptions {
    pub entry: Option<ash::Entry>,
    pub wish: Option<String>,
    pub validate: bool,
    pub features: Features,
    pub forced: Vec<(Workaround, bool)>,
    pub memory_budget: Option<u64>,
}

/// The Vulkan objects beneath a [`Gpu`](crate::Gpu): what a host lends to
/// [`Gpu::adopt`](crate::Gpu::adopt), and what [`Gpu::raw`](crate::Gpu::raw) gives back.
#[derive(Clone)]
#[non_exhaustive]
pub struct HostDevice {
    /// The loader.
    pub entry: ash::Entry,
    /// The instance.
    pub instance: ash::Instance,
    /// The `apiVersion` that the instance was made with.
    pub api_version: u32,
    /// Whether the instance has `VK_EXT_debug_utils`, so that objects can be named.
    pub debug_utils: bool,
    /// The physical device.
    pub physical: vk::PhysicalDevice,
    /// The device.
    pub device: ash::Device,
    /// The optional features that are enabled on the device. The default is none.
    pub features: Features,
    /// A graphics queue.
    pub queue: vk::Queue,
    /// Its family.
    pub queue_family: u32,
    /// Scumble holds this whenever it uses the queue. A host with other threads does the same.
    pub queue_lock: Arc<Mutex<()>>,
    /// The allocator to draw memory from. Without one, Scumble makes its own.
    pub allocator: Option<Arc<Mutex<Allocator>>>,
}

impl HostDevice {
    /// A device with queue 0 of `queue_family` and no optional feature. Change the other fields
    /// to match the host.
    ///
    /// # Safety
    /// - `device` is alive and was made with a queue of that family.
    pub unsafe fn new(
        entry: &ash::Entry,
        instance: &ash::Instance,
        api_version: u32,
        physical: vk::PhysicalDevice,
        device: &ash::Device,
        queue_family: u32,
    ) -> Self {
        Self {
            entry: entry.clone(),
            instance: instance.clone(),
            api_version,
            debug_utils: false,
            physical,
            device: device.clone(),
            features: Features::NONE,
            // SAFETY: the caller's contract.
            queue: unsafe { device.get_device_queue(queue_family, 0) },
            queue_family,
            queue_lock: Arc::default(),
            allocator: None,
        }
    }
}

pub(crate) struct Device {
    /// Calls through this reach the KHR entry points on Vulkan 1.2.
    pub raw: ash::Device,
    pub dynamic_state: ext::extended_dynamic_state3::Device,
    pub debug: Option<ext::debug_utils::Device>,
    pub info: DeviceInfo,
    pub queue_family: u32,
    pub heaps: ManuallyDrop<Heaps>,
    /// Each sampler holds a clone, so the count of clones is that of samplers, plus one.
    pub sampler_census: Arc<()>,
    queue: vk::Queue,
    queue_lock: Arc<Mutex<()>>,
    // Last, since it must outlive the device.
    pub instance: Instance,
}

impl Device {
    pub fn open(options: &DeviceOptions) -> Result<Arc<Self>> {
        let instance: Instance = Instance::new(options.entry.as_ref(), options.validate)?;
        let from_environment: Option<String> = std::env::var("SCUMBLE_DEVICE").ok();
        let wish: Option<&str> = options.wish.as_deref().or(from_environment.as_deref());
        // Without it, safe calls could make the device reach outside a buffer.
        let wanted: Features = options.features.with(Feature::RobustBuffers);
        let info: DeviceInfo = choose(&devices(&instance, wanted)?, wish)?;
        let physical: vk::PhysicalDevice = info.details.physical;
        let family: u32 = info.details.graphics_family.unwrap_or(0);

        let queues: [vk::DeviceQueueCreateInfo<'_>; 1] = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(family)
            .queue_priorities(&[1.0])];
        let create_info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
        // SAFETY: the device comes from this instance, offers all that is enabled, and has a
        // graphics queue in `family`. If `assemble` fails, nothing was made from it.
        unsafe {
            let raw: &ash::Instance = &instance.raw;
            let mut needs = Requirements::new(raw, physical, instance.api_version, info.features)?;
            let device: ash::Device = raw
                .create_device(physical, &needs.enable(create_info), None)
                .check("opening the device")?;
            let host = HostDevice::new(
                &instance.entry,
                raw,
                instance.api_version,
                physical,
                &device,
                family,
            );
            let heaps: Heaps = Heaps::new(&host, &info, options.memory_budget)
                .inspect_err(|_| device.destroy_device(None))?;
            Ok(Self::assemble(instance, &host, info, heaps, options))
        }
    }

    /// The contract is that of `Gpu::adopt`.
    pub unsafe fn adopt(host: &HostDevice, options: &DeviceOptions) -> Result<Arc<Self>> {
        let (entry, raw) = (host.entry.clone(), host.instance.clone());
        let version: u32 = host.api_version.min(vk::API_VERSION_1_3);
        let instance = Instance::borrowed(entry, raw, version, host.debug_utils);
        let allowed = |feature: &Feature| options.features.contains(*feature);
        let wanted: Features = host.features.iter().filter(allowed).collect();
        // SAFETY: the host vouches for its handles.
        let mut info: DeviceInfo = unsafe { DeviceInfo::query(&instance, host.physical, wanted) }?;
        let [major, minor]: [u32; 2] = info.api_version;
        ensure!(
            info.api_version >= [1, 2],
            NoDevice,
            "the host runs {:?} at Vulkan {major}.{minor}; make the instance with 1.2 or later",
            info.name
        );
        for feature in wanted.iter() {
            info.require(feature, "the host's list of enabled features")?;
        }
        // The host's word counts: some test drivers accept what they do not advertise.
        info.usable = true;
        let heaps: Heaps = Heaps::new(host, &info, options.memory_budget)?;
        Ok(Self::assemble(instance, host, info, heaps, options))
    }

    fn assemble(
        instance: Instance,
        host: &HostDevice,
        mut info: DeviceInfo,
        heaps: Heaps,
        options: &DeviceOptions,
    ) -> Arc<Self> {
        for &(workaround, on) in &options.forced {
            info.workarounds.retain(|&used| used != workaround);
            info.workarounds.extend(on.then_some(workaround));
        }
        let raw: ash::Device = match info.api_version {
            [1, 2] => with_khr_entry_points(host),
            _ => host.device.clone(),
        };
        let has_names: bool = instance.has(ext::debug_utils::NAME);
        Arc::new(Self {
            dynamic_state: ext::extended_dynamic_state3::Device::new(&instance.raw, &raw),
            debug: has_names.then(|| ext::debug_utils::Device::new(&instance.raw, &raw)),
            raw,
            info,
            queue_family: host.queue_family,
            heaps: ManuallyDrop::new(heaps),
            sampler_census: Arc::default(),
            queue: host.queue,
            queue_lock: Arc::clone(&host.queue_lock),
            instance,
        })
    }

    pub fn handles(&self) -> HostDevice {
        HostDevice {
            entry: self.instance.entry.clone(),
            instance: self.instance.raw.clone(),
            api_version: self.instance.api_version,
            debug_utils: self.debug.is_some(),
            physical: self.info.details.physical,
            device: self.raw.clone(),
            features: self.info.features,
            queue: self.queue,
            queue_family: self.queue_family,
            queue_lock: Arc::clone(&self.queue_lock),
            // An allocator is safe to call and to drop, so it must not outlive the device.
            allocator: None,
        }
    }

    /// Tells devices apart for as long as an object of either lives.
    #[inline]
    pub fn id(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// The only way to the queue, which Vulkan wants externally synchronized.
    pub fn with_queue<R>(&self, work: impl FnOnce(vk::Queue) -> R) -> R {
        let _held = lock(&self.queue_lock);
        work(self.queue)
    }

    /// `format` must be one that `FormatInfo` knows.
    pub fn format_properties(&self, format: vk::Format) -> vk::FormatProperties {
        let is_from_1_3: bool = format.as_raw() > vk::Format::ASTC_12X12_SRGB_BLOCK.as_raw();
        if is_from_1_3 && self.info.api_version < [1, 3] {
            return vk::FormatProperties::default();
        }
        let (instance, physical) = (&self.instance.raw, self.info.details.physical);
        // SAFETY: the format exists in this version of Vulkan.
        let mut claimed =
            unsafe { instance.get_physical_device_format_properties(physical, format) };
        claimed.optimal_tiling_features &= !false_claims(self.info.details.driver_id, format);
        claimed
    }

    /// Names an object that no other thread can reach yet.
    pub fn name(&self, object: impl vk::Handle, name: &str) -> Result<()> {
        let Some(debug) = &self.debug else {
            return Ok(());
        };
        let name: CString = CString::new(name.replace('\0', " ")).unwrap_or_default();
        let info = vk::DebugUtilsObjectNameInfoEXT::default()
            .object_handle(object)
            .object_name(&name);
        // SAFETY: the object is this device's, and only this thread has it.
        unsafe { debug.set_debug_utils_object_name(&info) }.check("naming an object")
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: every child holds this device, so none is left, and `Flight` has waited for
        // the queue. The heaps are not used again, and go before the device that they free from.
        unsafe {
            ManuallyDrop::drop(&mut self.heaps);
            if self.instance.is_ours {
                self.raw.destroy_device(None);
            }
        }
    }
}

/// Fills the 1.3 slots of the function table from the two extensions, so that the engine has one
/// spelling of each call.
fn with_khr_entry_points(host: &HostDevice) -> ash::Device {
    let device: &ash::Device = &host.device;
    let load = |core_name: &CStr| -> *const c_void {
        let name: CString =
            CString::new([core_name.to_bytes(), b"KHR"].concat()).unwrap_or_default();
        // SAFETY: any name may be looked up on a live device.
        let found = unsafe {
            host.instance
                .get_device_proc_addr(device.handle(), name.as_ptr())
        };
        found.map_or(std::ptr::null(), |function| function as *const c_void)
    };
    ash::Device::from_parts_1_3(
        device.handle(),
        device.fp_v1_0().clone(),
        device.fp_v1_1().clone(),
        device.fp_v1_2().clone(),
        ash::DeviceFnV1_3::load(load),
    )
}
