//! The Vulkan instance, made or borrowed.

use std::ffi::{CStr, c_char};

use ash::{ext, khr, vk};

use super::{Check, ValidationLog};
use crate::base::{Error, ErrorKind, Result, ensure};

const VALIDATION_LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

/// Enabled where present, so that any `Gpu` can open a window later.
const WANTED_EXTENSIONS: [&CStr; 9] = [
    ext::debug_utils::NAME,
    khr::portability_enumeration::NAME,
    khr::surface::NAME,
    khr::xlib_surface::NAME,
    khr::xcb_surface::NAME,
    khr::wayland_surface::NAME,
    khr::win32_surface::NAME,
    khr::android_surface::NAME,
    ext::metal_surface::NAME,
];

pub(crate) struct Instance {
    pub raw: ash::Instance,
    pub api_version: u32,
    /// Those known to be enabled; of a host's instance, only debug utils can be.
    pub extensions: Vec<&'static CStr>,
    pub log: ValidationLog,
    pub is_ours: bool,
    messenger: vk::DebugUtilsMessengerEXT,
    // Last, since dropping it unloads the library.
    pub entry: ash::Entry,
}

impl Instance {
    pub fn new(entry: Option<&ash::Entry>, validate: bool) -> Result<Self> {
        let entry: ash::Entry = entry.cloned().map_or_else(load, Ok)?;
        // SAFETY: a query without arguments.
        let loader_version: u32 = unsafe { entry.try_enumerate_instance_version() }
            .check("asking for the loader's version")?
            .unwrap_or(vk::API_VERSION_1_0);
        ensure!(
            loader_version >= vk::API_VERSION_1_2,
            NoDevice,
            "the Vulkan loader is version 1.{} and 1.2 is needed; update your graphics driver",
            vk::api_version_minor(loader_version)
        );
        let api_version: u32 = loader_version.min(vk::API_VERSION_1_3);

        let mut extensions: Vec<&'static CStr> = offered(&entry, None, &WANTED_EXTENSIONS)?;
        let mut flags = vk::InstanceCreateFlags::empty();
        if extensions.contains(&khr::portability_enumeration::NAME) {
            flags |= vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR;
        }
        let mut takes_settings: bool = false;
        if validate {
            require_validation_layer(&entry)?;
            extensions.retain(|&name| name != ext::debug_utils::NAME);
            extensions.push(ext::debug_utils::NAME);
            let of_layer = |name: &'static CStr| offered(&entry, Some(VALIDATION_LAYER), &[name]);
            // The layer reads its settings without their extension, which older loaders refuse.
            takes_settings = !of_layer(ext::layer_settings::NAME)?.is_empty();
            if !takes_settings {
                extensions.extend(of_layer(ext::validation_features::NAME)?);
            }
        }

        let log = ValidationLog::default();
        let mut messenger_info = log.messenger_info();
        let settings: [vk::LayerSettingEXT<'_>; 2] =
            [c"validate_sync", c"syncval_shader_accesses_heuristic"].map(switched_on);
        let mut settings_info = vk::LayerSettingsCreateInfoEXT::default().settings(&settings);
        let mut older_settings =
            vk::ValidationFeaturesEXT::default().enabled_validation_features(&[
                vk::ValidationFeatureEnableEXT::SYNCHRONIZATION_VALIDATION,
            ]);
        let application = vk::ApplicationInfo::default()
            .engine_name(c"Scumble")
            .api_version(api_version);
        let names: Vec<*const c_char> = extensions.iter().map(|name| name.as_ptr()).collect();
        let layers: [*const c_char; 1] = [VALIDATION_LAYER.as_ptr()];
        let mut info = vk::InstanceCreateInfo::default()
            .flags(flags)
            .application_info(&application)
            .enabled_extension_names(&names);
        if validate {
            info = info.enabled_layer_names(&layers);
            info = info.push_next(&mut messenger_info);
        }
        if takes_settings {
            info = info.push_next(&mut settings_info);
        } else if extensions.contains(&ext::validation_features::NAME) {
            info = info.push_next(&mut older_settings);
        }
        // SAFETY: all that `info` points to lives through the call, and the log beyond it.
        let raw: ash::Instance =
            unsafe { entry.create_instance(&info, None) }.check("making the instance")?;

        let mut instance = Self {
            raw,
            api_version,
            extensions,
            log,
            is_ours: true,
            messenger: vk::DebugUtilsMessengerEXT::null(),
            entry,
        };
        if validate {
            let info = instance.log.messenger_info();
            // SAFETY: debug utils are enabled, and `drop` destroys the messenger before the log.
            instance.messenger =
                unsafe { instance.debug().create_debug_utils_messenger(&info, None) }
                    .check("listening to the validation layer")?;
        }
        Ok(instance)
    }

    pub fn borrowed(entry: ash::Entry, raw: ash::Instance, api_version: u32, named: bool) -> Self {
        Self {
            raw,
            api_version,
            extensions: Vec::from_iter(named.then_some(ext::debug_utils::NAME)),
            log: ValidationLog::default(),
            is_ours: false,
            messenger: vk::DebugUtilsMessengerEXT::null(),
            entry,
        }
    }

    pub fn has(&self, extension: &CStr) -> bool {
        self.extensions.contains(&extension)
    }

    fn debug(&self) -> ext::debug_utils::Instance {
        ext::debug_utils::Instance::new(&self.entry, &self.raw)
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: the device, and through it every other child, owns this instance.
        unsafe {
            if self.messenger != vk::DebugUtilsMessengerEXT::null() {
                self.debug()
                    .destroy_debug_utils_messenger(self.messenger, None);
            }
            if self.is_ours {
                self.raw.destroy_instance(None);
            }
        }
    }
}

fn load() -> Result<ash::Entry> {
    // SAFETY: the system's loader is trusted to be Vulkan, and `Instance` keeps it loaded.
    unsafe { ash::Entry::load() }.map_err(|cause| {
        let way_out: &str = "install a Vulkan driver (on Debian, libvulkan1 and \
                             mesa-vulkan-drivers; on macOS, MoltenVK)";
        let message: String = format!("there is no Vulkan loader ({cause}); {way_out}");
        Error::new(ErrorKind::NoDevice, message)
    })
}

fn offered(
    entry: &ash::Entry,
    layer: Option<&CStr>,
    wanted: &[&'static CStr],
) -> Result<Vec<&'static CStr>> {
    // SAFETY: a query; the layer is known to exist.
    let all: Vec<vk::ExtensionProperties> =
        unsafe { entry.enumerate_instance_extension_properties(layer) }
            .check("listing instance extensions")?;
    let is_offered = |name: &&CStr| lists(&all, name);
    Ok(wanted.iter().copied().filter(is_offered).collect())
}

pub(super) fn lists(extensions: &[vk::ExtensionProperties], name: &CStr) -> bool {
    let mut names = extensions.iter().map(|e| e.extension_name_as_c_str());
    names.any(|listed| listed == Ok(name))
}

fn require_validation_layer(entry: &ash::Entry) -> Result<()> {
    // SAFETY: a query without arguments.
    let layers: Vec<vk::LayerProperties> =
        unsafe { entry.enumerate_instance_layer_properties() }.check("listing layers")?;
    let mut names = layers.iter().map(|layer| layer.layer_name_as_c_str());
    ensure!(
        names.any(|name| name == Ok(VALIDATION_LAYER)),
        NoValidationLayer,
        "the validation layer {VALIDATION_LAYER:?} is not installed; get it with the Vulkan SDK \
         or the package vulkan-validationlayers, or name its folder in VK_LAYER_PATH"
    );
    Ok(())
}

fn switched_on(setting: &'static CStr) -> vk::LayerSettingEXT<'static> {
    static ON: vk::Bool32 = vk::TRUE;
    // ash's `values` counts bytes where Vulkan counts values.
    vk::LayerSettingEXT {
        p_layer_name: VALIDATION_LAYER.as_ptr(),
        p_setting_name: setting.as_ptr(),
        ty: vk::LayerSettingTypeEXT::BOOL32,
        value_count: 1,
        p_values: (&raw const ON).cast(),
        ..Default::default()
    }
}
