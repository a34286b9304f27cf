//! The example's host under validation, behind the shim, with one image to draw into.

use std::ffi::c_void;
use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use scumble::ash::{self, ext};
use scumble::vk::{self, ImageUsageFlags as Usage};
use scumble::{Feature, Features, Gpu, GpuDesc, HostDevice, Image, Requirements};

use crate::host::Host;
use crate::kit::{RGBA, small};
use crate::shim::Shim;

pub const SIZE: [u32; 2] = [4, 4];
pub const VERSIONS: [u32; 2] = [vk::API_VERSION_1_2, vk::API_VERSION_1_3];
/// Presenting would need a surface extension on the instance.
pub const EVERYTHING: Features = Features::ALL.without(Feature::Swapchain);
/// As a swapchain's images often are: not for sampling.
pub const USAGE: Usage = Usage::from_raw(
    Usage::COLOR_ATTACHMENT.as_raw() | Usage::TRANSFER_SRC.as_raw() | Usage::TRANSFER_DST.as_raw(),
);

/// A validated instance. Dropping it fails the test on any message or any object left alive.
pub struct Instance {
    pub shim: Shim,
    pub entry: ash::Entry,
    pub raw: ash::Instance,
    pub physical: vk::PhysicalDevice,
    pub version: u32,
    pub messages: Box<Mutex<Vec<String>>>,
    messenger: vk::DebugUtilsMessengerEXT,
}

unsafe extern "system" fn collect(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the layer passes valid data, and the instance keeps its messages until its end.
    let (text, messages) = unsafe {
        (
            (*data).message_as_c_str(),
            &*messages.cast::<Mutex<Vec<String>>>(),
        )
    };
    messages
        .lock()
        .unwrap()
        .push(text.unwrap().to_string_lossy().into());
    vk::FALSE
}

impl Instance {
    pub fn new(version: u32) -> Self {
        use vk::{
            DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type,
        };
        let (shim, messages) = (Shim::default(), Box::<Mutex<Vec<String>>>::default());
        let entry = shim.entry();
        let application = vk::ApplicationInfo::default().api_version(version);
        let layers = [c"VK_LAYER_KHRONOS_validation".as_ptr()];
        let extensions =
            [ext::debug_utils::NAME, ext::validation_features::NAME].map(|name| name.as_ptr());
        let mut checks = vk::ValidationFeaturesEXT::default().enabled_validation_features(&[
            vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION,
        ]);
        let info = vk::InstanceCreateInfo::default()
            .application_info(&application)
            .enabled_layer_names(&layers)
            .enabled_extension_names(&extensions)
            .push_next(&mut checks);
        let listener = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::WARNING | Severity::ERROR)
            .message_type(Type::VALIDATION | Type::PERFORMANCE)
            .pfn_user_callback(Some(collect))
            .user_data((&raw const *messages).cast_mut().cast());
        // SAFETY: the descriptions are valid.
        unsafe {
            let raw = entry.create_instance(&info, None).unwrap();
            let debug = ext::debug_utils::Instance::new(&entry, &raw);
            Self {
                messenger: debug.create_debug_utils_messenger(&listener, None).unwrap(),
                // Only the driver under test is in reach.
                physical: raw.enumerate_physical_devices().unwrap()[0],
                shim,
                entry,
                raw,
                version,
                messages,
            }
        }
    }

    pub fn needs(&self, wanted: Features) -> scumble::Result<Requirements> {
        // SAFETY: the device is this instance's.
        unsafe { Requirements::new(&self.raw, self.physical, self.version, wanted) }
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: the device has been destroyed.
        unsafe {
            let debug = ext::debug_utils::Instance::new(&self.entry, &self.raw);
            debug.destroy_debug_utils_messenger(self.messenger, None);
            self.raw.destroy_instance(None);
        }
        let messages = self.messages.lock().unwrap();
        messages.iter().for_each(|message| eprintln!("{message}\n"));
        if !std::thread::panicking() {
            assert!(messages.is_empty(), "the validation layer spoke");
            assert_eq!(self.shim.live(), [].into());
        }
    }
}

/// Declare it before whatever borrows from it.
pub struct Stage {
    /// What the host offers. It has no allocator.
    pub lent: HostDevice,
    pub image: vk::Image,
    download: (vk::Buffer, *mut [u8]),
    host: Host,
    pub instance: Instance,
}

impl Stage {
    pub fn new(version: u32, wanted: Features) -> Self {
        let instance = Instance::new(version);
        let mut needs = instance.needs(wanted).unwrap();
        let features = needs.features();
        // SAFETY: the info is empty.
        Self::open(
            instance,
            unsafe { needs.enable(Default::default()) },
            features,
        )
    }

    pub fn full() -> Self {
        Self::new(vk::API_VERSION_1_3, EVERYTHING)
    }

    /// `info` has all but the queue.
    pub fn open(instance: Instance, info: vk::DeviceCreateInfo, features: Features) -> Self {
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let (raw, physical) = (&instance.raw, instance.physical);
        // SAFETY: both drivers have graphics in family 0.
        unsafe {
            let device = raw.create_device(physical, &info.queue_create_infos(&queues), None);
            let mut host = Host::new(raw, physical, device.unwrap(), 0).unwrap();
            let mut lent = HostDevice::new(
                &instance.entry,
                raw,
                instance.version,
                physical,
                &host.device,
                0,
            );
            (lent.debug_utils, lent.features) = (true, features);
            Self {
                lent,
                image: host.image(RGBA, SIZE, USAGE).unwrap(),
                download: host.buffer(64, vk::BufferUsageFlags::TRANSFER_DST).unwrap(),
                host,
                instance,
            }
        }
    }

    pub fn adopt_with(&self, desc: &GpuDesc) -> scumble::Result<Gpu> {
        // SAFETY: tests drop the result first, and use the queue on one thread or under its lock.
        unsafe { Gpu::adopt(&self.lent, desc) }
    }

    /// Scumble on the host's device, and the host's image.
    pub fn adopt(&self) -> (Gpu, Image) {
        let gpu = self.adopt_with(&GpuDesc::default()).unwrap();
        // SAFETY: the image was made so.
        let canvas = unsafe { gpu.adopt_image(self.image, &small().name("canvas"), USAGE) };
        (gpu, canvas.unwrap())
    }

    /// Ends the host's commands with a copy of `image`, runs them, and returns its texels.
    /// They are recording, and the image is in `TRANSFER_SRC_OPTIMAL`.
    pub unsafe fn finish_with(&self, image: vk::Image, batch: vk::SubmitInfo) -> Vec<[u8; 4]> {
        // SAFETY: the caller's contract; the device is done with the buffer when it is read.
        unsafe {
            self.download(image, SIZE, self.download.0);
            let _queue = self.lent.queue_lock.lock().unwrap();
            self.submit(batch).unwrap();
            self.device.queue_wait_idle(self.queue).unwrap();
            bytemuck::cast_slice(&*self.download.1).to_vec()
        }
    }

    /// As `finish_with`, for the stage's own image.
    pub unsafe fn finish(&self) -> Vec<[u8; 4]> {
        // SAFETY: the caller's contract.
        unsafe { self.finish_with(self.image, Default::default()) }
    }
}

impl Deref for Stage {
    type Target = Host;

    fn deref(&self) -> &Host {
        &self.host
    }
}

impl DerefMut for Stage {
    fn deref_mut(&mut self) -> &mut Host {
        &mut self.host
    }
}
