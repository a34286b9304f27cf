//! Failures while a device is opened.

use scumble::{ErrorKind, Gpu, GpuDesc, vk};

use crate::shim::{LOST, NO_DEVICE_MEMORY, NO_HOST_MEMORY, Shim};
use crate::support::{assert_refused, driver, gpu_with};

fn open(shim: &Shim) -> scumble::Result<Gpu> {
    let desc = GpuDesc::default().device(format!("{:?}", driver()));
    Gpu::new(&desc.entry(shim.entry()).validate(true))
}

/// The functions that were made to fail.
fn sweep_opening(result: vk::Result, kind: ErrorKind) -> Vec<&'static str> {
    let shim = Shim::default();
    let fail = |nth| {
        shim.fail_nth(nth, result);
        let opened = open(&shim);
        let failed = shim.heal()?;
        assert_refused(opened, kind, &[&format!("{result:?}")]);
        assert_eq!(shim.live(), [].into(), "after {failed} failed");
        Some(failed)
    };
    (0..).map_while(fail).collect()
}

#[test]
fn opening_without_host_memory_is_an_error_and_leaves_nothing() {
    let failed = sweep_opening(NO_HOST_MEMORY, ErrorKind::OutOfMemory);
    for function in [
        "vkEnumerateInstanceVersion",
        "vkCreateInstance",
        "vkCreateSampler",
    ] {
        assert!(failed.contains(&function), "{failed:?}");
    }
}

#[test]
fn opening_without_device_memory_is_an_error_and_leaves_nothing() {
    let failed = sweep_opening(NO_DEVICE_MEMORY, ErrorKind::OutOfMemory);
    assert!(failed.contains(&"vkCreateDevice"), "{failed:?}");
}

#[test]
fn opening_a_lost_device_is_an_error_and_leaves_nothing() {
    assert_eq!(
        sweep_opening(LOST, ErrorKind::DeviceLost),
        ["vkCreateDevice"]
    );
}

#[test]
fn a_loader_without_a_driver_or_without_hardware_says_what_to_install() {
    let shim = Shim::default();
    for (function, result) in [
        ("vkCreateInstance", vk::Result::ERROR_INCOMPATIBLE_DRIVER),
        (
            "vkEnumeratePhysicalDevices",
            vk::Result::ERROR_INITIALIZATION_FAILED,
        ),
    ] {
        shim.fail_call(function, 0, result);
        assert_refused(open(&shim), ErrorKind::NoDevice, &["install"]);
    }
}

#[test]
fn the_shim_counts_what_is_alive_and_withholds_what_it_cannot_fail() {
    let shim = Shim::default();
    let gpu = gpu_with(GpuDesc::default().entry(shim.entry()));
    let buffers = || shim.live().get(&vk::ObjectType::BUFFER).copied();
    let buffer = gpu.buffer("counted", 4).unwrap();
    assert_eq!(buffers(), Some(1));
    drop(buffer);
    gpu.wait_idle().unwrap();
    assert_eq!(buffers(), None);

    let raw = gpu.raw();
    // SAFETY: any name may be looked up on a live device.
    let has = |name: &std::ffi::CStr| unsafe {
        let found = raw
            .instance
            .get_device_proc_addr(raw.device.handle(), name.as_ptr());
        found.is_some()
    };
    assert!(has(c"vkCreateImage") && has(c"vkCmdDraw"));
    assert!(!has(c"vkCreateEvent") && !has(c"vkBindImageMemory2"));
}
