//! The device: choosing or adopting it, what it can do, what it gets wrong, its memory, and the
//! work in flight on its queue.

mod choice;
mod device;
mod flight;
mod info;
mod instance;
mod memory;
mod owned;
mod requirements;
mod status;
mod validation;
mod workaround;

pub(crate) use choice::list_devices;
pub use device::HostDevice;
pub(crate) use device::{Device, DeviceOptions};
pub use flight::Submission;
pub(crate) use flight::{Flight, Retire};
pub use info::DeviceInfo;
pub(crate) use memory::{Memory, Placement};
pub(crate) use owned::Owned;
pub use requirements::Requirements;
pub(crate) use status::Check;
pub use validation::ValidationLog;
pub use workaround::Workaround;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks, poisoned or not: no critical section here leaves its data half changed, and a panic in
/// one of the user's threads must not take the device from the others.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
