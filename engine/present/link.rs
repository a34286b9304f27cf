//! A `VkSurfaceKHR`: the tie between a window and Vulkan.

use std::ffi::{CStr, c_void};
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;

use ash::prelude::VkResult;
use ash::{khr, vk};
use raw_window_handle::{
    HandleError, RawDisplayHandle, RawWindowHandle, XcbDisplayHandle, XcbWindowHandle,
};

use super::{SurfaceDesc, choice};
use crate::base::{Error, ErrorKind, Feature, Result, bail, ensure};
use crate::format::Format;
use crate::gpu::{Check, Device};

pub(super) type Handles = (RawDisplayHandle, RawWindowHandle);

/// Gives a window's handles, which stay valid for as long as it lives.
pub(super) type Source = Arc<dyn Fn() -> Result<Handles, HandleError> + Send + Sync>;

/// Why a call on a window did not go through. A surface mends the first two by itself.
pub(super) enum Setback {
    OutOfDate,
    Lost,
    Failed(Error),
}

impl Setback {
    /// `doing` completes "while ...".
    pub fn of<T>(result: VkResult<T>, doing: &str) -> Result<T, Self> {
        match result {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => Err(Self::OutOfDate),
            Err(vk::Result::ERROR_SURFACE_LOST_KHR) => Err(Self::Lost),
            Err(vk::Result::ERROR_NATIVE_WINDOW_IN_USE_KHR) => Err(Self::Failed(Error::new(
                ErrorKind::Window,
                "another surface or graphics API is using the window; drop that first",
            ))),
            other => Ok(other.check(doing)?),
        }
    }

    /// For a setback that trying again has not mended, or cannot.
    pub fn into_error(self) -> Error {
        let message: &str = "the window system has lost the window; open a new one";
        match self {
            Self::OutOfDate | Self::Lost => Error::new(ErrorKind::Window, message),
            Self::Failed(error) => error,
        }
    }
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Its swapchains hold it, and it holds the window.
pub(super) struct Link {
    pub raw: vk::SurfaceKHR,
    pub format: Format,
    pub mode: vk::PresentModeKHR,
    pub device: Arc<Device>,
    calls: khr::surface::Instance,
    _window: Source,
}

impl Link {
    /// Checks that the device can present to the window in the way that `desc` asks.
    pub fn new(device: &Arc<Device>, window: &Source, desc: &SurfaceDesc) -> Result<Self, Setback> {
        device.info.require(Feature::Swapchain, "a surface")?;
        let handles: Handles = window().map_err(|cause| {
            let message: String = format!(
                "the window gives no handle ({cause}); call this on the window's own thread, \
                 while the application is not suspended"
            );
            Error::new(ErrorKind::Window, message)
        })?;
        let (entry, instance) = (&device.instance.entry, &device.instance.raw);
        let (display, handle): Handles = route(device, handles)?;
        // SAFETY: `route` has found the extension enabled, and `_window` keeps the handles valid.
        let created = unsafe { ash_window::create_surface(entry, instance, display, handle, None) };
        let mut link = Self {
            raw: Setback::of(created, "making a surface")?,
            format: Format::UNDEFINED,
            mode: vk::PresentModeKHR::FIFO,
            device: Arc::clone(device),
            calls: khr::surface::Instance::new(entry, instance),
            _window: Arc::clone(window),
        };

        let (calls, physical, raw) = (&link.calls, device.info.details.physical, link.raw);
        let doing: &str = "asking what the window offers";
        // SAFETY: a query on a live surface, about the family of the device's own queue.
        let supported = unsafe {
            calls.get_physical_device_surface_support(physical, device.queue_family, raw)
        };
        if !Setback::of(supported, doing)? {
            return Err(cannot_present(device).into());
        }
        // SAFETY: queries on a surface that the device supports.
        let (formats, modes) = unsafe {
            (
                calls.get_physical_device_surface_formats(physical, raw),
                calls.get_physical_device_surface_present_modes(physical, raw),
            )
        };
        link.format = choice::format(desc.encoding, &Setback::of(formats, doing)?)?;
        link.mode = choice::present_mode(desc.vsync, &Setback::of(modes, doing)?)?;
        choice::alpha(desc.alpha, link.capabilities()?.supported_composite_alpha)?;
        Ok(link)
    }

    pub fn capabilities(&self) -> Result<vk::SurfaceCapabilitiesKHR, Setback> {
        let (calls, physical) = (&self.calls, self.device.info.details.physical);
        // SAFETY: a query on a live surface that the device supports.
        let found = unsafe { calls.get_physical_device_surface_capabilities(physical, self.raw) };
        Setback::of(found, "asking for the window's size")
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // SAFETY: each swapchain held this, so none is left. The window goes after it.
        unsafe { self.calls.destroy_surface(self.raw, None) }
    }
}

/// The handles through which this device reaches the window.
fn route(device: &Device, handles: Handles) -> Result<Handles> {
    use {RawDisplayHandle as Display, RawWindowHandle as Window};
    // Every X11 driver has XCB, but not every one has Xlib, and the loader offers what any has.
    let handles: Handles = match is_enabled(device, c"vkCreateXcbSurfaceKHR") {
        true => as_xcb(handles).unwrap_or(handles),
        false => handles,
    };
    let (system, extension, maker): (&str, &str, &CStr) = match handles {
        (Display::Xcb(_), Window::Xcb(_)) => ("X11", "KHR_xcb", c"vkCreateXcbSurfaceKHR"),
        (Display::Xlib(_), Window::Xlib(_)) => ("X11", "KHR_xlib", c"vkCreateXlibSurfaceKHR"),
        (Display::Wayland(_), Window::Wayland(_)) => {
            ("Wayland", "KHR_wayland", c"vkCreateWaylandSurfaceKHR")
        }
        (Display::Windows(_), Window::Win32(_)) => {
            ("Win32", "KHR_win32", c"vkCreateWin32SurfaceKHR")
        }
        (Display::Android(_), Window::AndroidNdk(_)) => {
            ("Android", "KHR_android", c"vkCreateAndroidSurfaceKHR")
        }
        (Display::AppKit(_), Window::AppKit(_)) | (Display::UiKit(_), Window::UiKit(_)) => {
            ("Metal", "EXT_metal", c"vkCreateMetalSurfaceEXT")
        }
        (display, window) => bail!(
            Window,
            "Vulkan has no surface for {window:?} on {display:?}"
        ),
    };
    ensure!(
        is_enabled(device, maker),
        Window,
        "a window on {system} needs VK_{extension}_surface, which {}",
        match device.instance.is_ours {
            true => format!(
                "the driver of {:?} lacks; use another driver or window system",
                device.info.name
            ),
            false => "the host did not enable on its instance".to_owned(),
        }
    );
    if let Display::Wayland(wayland) = handles.0 {
        // The extension may be another driver's, and this one would misread the surface.
        let instance = &device.instance;
        let calls = khr::wayland_surface::Instance::new(&instance.entry, &instance.raw);
        let ask = calls
            .fp()
            .get_physical_device_wayland_presentation_support_khr;
        let (physical, family) = (device.info.details.physical, device.queue_family);
        // SAFETY: the extension is enabled, and the display is alive.
        if unsafe { ask(physical, family, wayland.display.as_ptr()) } == vk::FALSE {
            return Err(cannot_present(device));
        }
    }
    Ok(handles)
}

/// Vulkan gives no address for a command of an instance extension that is off. That holds for a
/// host's instance too, whose list of extensions is not known.
fn is_enabled(device: &Device, command: &CStr) -> bool {
    let (entry, instance) = (&device.instance.entry, device.instance.raw.handle());
    // SAFETY: any name may be looked up on a live instance.
    unsafe { entry.get_instance_proc_addr(instance, command.as_ptr()) }.is_some()
}

/// The XCB connection beneath an Xlib display.
fn as_xcb(handles: Handles) -> Option<Handles> {
    let (RawDisplayHandle::Xlib(xlib), RawWindowHandle::Xlib(window)) = handles else {
        return None;
    };
    type GetConnection = unsafe extern "C" fn(*mut c_void) -> *mut c_void;
    // SAFETY: this is the function's signature, and the display is alive. The connection belongs
    // to the display, so it outlasts this library.
    let connection: NonNull<c_void> = NonNull::new(unsafe {
        let library = libloading::Library::new("libX11-xcb.so.1").ok()?;
        let get = library.get::<GetConnection>(b"XGetXCBConnection\0").ok()?;
        get(xlib.display?.as_ptr())
    })?;
    #[allow(clippy::useless_conversion, reason = "a C long may have 32 bits")]
    let id: NonZeroU32 = NonZeroU32::new(window.window.try_into().ok()?)?;
    Some((
        XcbDisplayHandle::new(Some(connection), xlib.screen).into(),
        XcbWindowHandle::new(id).into(),
    ))
}

fn cannot_present(device: &Device) -> Error {
    let message: String = format!(
        "queue family {} of {:?} cannot present to this window; choose the device that drives \
         the display, with SCUMBLE_DEVICE or `GpuDesc::device`",
        device.queue_family, device.info.name
    );
    Error::new(ErrorKind::Window, message)
}
