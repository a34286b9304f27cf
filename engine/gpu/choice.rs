//! Listing devices and choosing one.

use ash::{khr, vk};

use super::instance::Instance;
use super::{Check, DeviceInfo, DeviceOptions};
use crate::base::{Error, ErrorKind, Feature, Features, Result, ensure};

pub(crate) fn list_devices(options: &DeviceOptions) -> Result<Vec<DeviceInfo>> {
    let instance: Instance = Instance::new(options.entry.as_ref(), options.validate)?;
    devices(&instance, options.features)
}

pub(super) fn devices(instance: &Instance, mut wanted: Features) -> Result<Vec<DeviceInfo>> {
    if !instance.has(khr::surface::NAME) {
        wanted = wanted.without(Feature::Swapchain);
    }
    // SAFETY: the instance is alive.
    let all: Vec<vk::PhysicalDevice> = match unsafe { instance.raw.enumerate_physical_devices() } {
        // The loader's way of saying that its drivers found no hardware.
        Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Vec::new(),
        listed => listed.check("listing devices")?,
    };
    // SAFETY: each device has just come from this instance.
    let describe = |physical| unsafe { DeviceInfo::query(instance, physical, wanted) };
    all.into_iter().map(describe).collect()
}

/// The best usable device among those that `wish` names.
pub(super) fn choose(devices: &[DeviceInfo], wish: Option<&str>) -> Result<DeviceInfo> {
    ensure!(
        !devices.is_empty(),
        NoDevice,
        "there is no Vulkan device; install your GPU's driver, or lavapipe \
         (on Debian, mesa-vulkan-drivers)"
    );
    let index: Option<usize> = wish.and_then(|wish| wish.parse().ok());
    let named: Vec<&DeviceInfo> = match index.and_then(|index| devices.get(index)) {
        Some(device) => vec![device],
        None => Vec::from_iter(devices.iter().filter(|d| answers_to(d, wish.unwrap_or("")))),
    };
    let usable = named.iter().copied().filter(|device| device.usable);
    usable.min_by_key(|d| rank(d)).cloned().ok_or_else(|| {
        let message: String = if named.is_empty() {
            let wish: &str = wish.unwrap_or("");
            format!("no device matches {wish:?}; there are: {}", names(devices))
        } else {
            format!(
                "{}: a device needs a graphics queue and Vulkan 1.3, or 1.2 with \
                 VK_KHR_dynamic_rendering and VK_KHR_synchronization2; update the driver",
                names(named)
            )
        };
        Error::new(ErrorKind::NoDevice, message)
    })
}

fn answers_to(device: &DeviceInfo, wish: &str) -> bool {
    // lavapipe reports the name of the rasterizer beneath it.
    let wish: String = wish.to_lowercase().replace("lavapipe", "llvmpipe");
    [&device.name, &device.driver]
        .iter()
        .any(|name| name.to_lowercase().contains(&wish))
}

fn rank(device: &DeviceInfo) -> u8 {
    match device.kind {
        vk::PhysicalDeviceType::DISCRETE_GPU => 0,
        vk::PhysicalDeviceType::INTEGRATED_GPU => 1,
        vk::PhysicalDeviceType::VIRTUAL_GPU => 2,
        vk::PhysicalDeviceType::CPU => 3,
        _ => 4,
    }
}

fn names<'a>(devices: impl IntoIterator<Item = &'a DeviceInfo>) -> String {
    let quoted = devices.into_iter().map(|d| format!("{:?}", d.name));
    quoted.collect::<Vec<String>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use vk::PhysicalDeviceType as Kind;

    fn machine() -> Vec<DeviceInfo> {
        [
            ("llvmpipe (LLVM 15)", Kind::CPU, true),
            ("Old Card", Kind::DISCRETE_GPU, false),
            ("Iris Xe", Kind::INTEGRATED_GPU, true),
            ("RTX 3080", Kind::DISCRETE_GPU, true),
        ]
        .map(|(name, kind, usable)| DeviceInfo {
            name: name.into(),
            kind,
            usable,
            ..DeviceInfo::minimal(Features::NONE)
        })
        .into()
    }

    #[test]
    fn the_best_usable_device_is_chosen_unless_one_is_named() {
        let chosen = |wish| choose(&machine(), wish).unwrap().name;
        assert_eq!(chosen(None), "RTX 3080");
        assert_eq!(chosen(Some("IRIS")), "Iris Xe");
        assert_eq!(chosen(Some("lavapipe")), "llvmpipe (LLVM 15)");
        assert_eq!(chosen(Some("2")), "Iris Xe");
        assert_eq!(chosen(Some("3080")), "RTX 3080");
    }

    #[test]
    fn a_wish_that_cannot_be_met_gets_no_substitute() {
        let refusal = |wish| choose(&machine(), Some(wish)).unwrap_err().to_string();
        assert!(refusal("radeon").contains("\"Iris Xe\""));
        assert!(refusal("old").contains("VK_KHR_dynamic_rendering"));
    }
}
