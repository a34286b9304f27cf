//! Vulkan's result codes as typed errors.

use ash::prelude::VkResult;
use ash::vk;

use crate::base::{Error, ErrorKind, Result};

pub(crate) trait Check<T> {
    /// `doing` completes "while ...".
    fn check(self, doing: &str) -> Result<T>;
}

impl<T> Check<T> for VkResult<T> {
    #[inline]
    fn check(self, doing: &str) -> Result<T> {
        self.map_err(|code| explain(code, doing))
    }
}

#[cold]
pub(super) fn explain(code: vk::Result, doing: &str) -> Error {
    let (kind, what, way_out): (ErrorKind, &str, &str) = match code {
        vk::Result::ERROR_OUT_OF_HOST_MEMORY
        | vk::Result::ERROR_OUT_OF_DEVICE_MEMORY
        | vk::Result::ERROR_MEMORY_MAP_FAILED
        | vk::Result::ERROR_OUT_OF_POOL_MEMORY
        | vk::Result::ERROR_TOO_MANY_OBJECTS => (
            ErrorKind::OutOfMemory,
            "memory ran out",
            "drop some resources or ask for less",
        ),
        vk::Result::ERROR_DEVICE_LOST => (
            ErrorKind::DeviceLost,
            "the device was lost",
            "drop every handle and make a new Gpu",
        ),
        vk::Result::ERROR_INCOMPATIBLE_DRIVER => (
            ErrorKind::NoDevice,
            "no Vulkan driver answered",
            "install your GPU's driver, or lavapipe (on Debian, mesa-vulkan-drivers)",
        ),
        _ => (
            ErrorKind::Driver(code),
            "the driver failed",
            "run with validation to learn more",
        ),
    };
    Error::new(kind, format!("{what} while {doing} ({code:?}); {way_out}"))
}
