//! The settings of a `Gpu`.

use std::fmt;
use std::path::PathBuf;

use crate::base::Features;
use crate::gpu::{DeviceOptions, Workaround};
use crate::pipeline::{CacheOptions, Strategy};

/// How to set up a [`Gpu`](super::Gpu). The defaults suit most programs.
///
/// ```
/// use scumble::{Gpu, GpuDesc, Strategy};
///
/// let gpu = Gpu::new(&GpuDesc::default().strategy(Strategy::Monolithic).frames_in_flight(3))?;
/// assert_eq!(gpu.strategy(), Strategy::Monolithic);
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone)]
pub struct GpuDesc {
    pub(super) device: DeviceOptions,
    pub(super) cache: CacheOptions,
    pub(super) frames_in_flight: usize,
}

impl Default for GpuDesc {
    fn default() -> Self {
        Self {
            device: DeviceOptions {
                entry: None,
                wish: None,
                validate: false,
                features: Features::ALL,
                forced: Vec::new(),
                memory_budget: None,
            },
            cache: CacheOptions {
                strategy: None,
                capacity: 8192,
                folder: None,
            },
            frames_in_flight: 2,
        }
    }
}

impl GpuDesc {
    /// Chooses the device by part of its or its driver's name, in any case, or by its index in
    /// [`Gpu::devices`](super::Gpu::devices). The default is the environment variable
    /// `SCUMBLE_DEVICE`, and without that the best device: discrete before integrated before
    /// software.
    #[must_use]
    pub fn device(mut self, name: impl Into<String>) -> Self {
        self.device.wish = Some(name.into());
        self
    }

    /// Runs under the validation layer, with synchronization validation. Its messages go to the
    /// log and to [`Gpu::validation`](super::Gpu::validation).
    #[must_use]
    pub fn validate(mut self, on: bool) -> Self {
        self.device.validate = on;
        self
    }

    /// Leaves off the optional features that are not among these. The default is all that the
    /// device has. Bounds checks on buffers stay on, and so does what needs no enabling.
    #[must_use]
    pub fn features(mut self, allowed: Features) -> Self {
        self.device.features = allowed;
        self
    }

    /// Forces a workaround on or off, whatever the driver.
    #[must_use]
    pub fn workaround(mut self, workaround: Workaround, on: bool) -> Self {
        self.device.forced.push((workaround, on));
        self
    }

    /// Refuses images and buffers past this many bytes in all. The default is the device's
    /// memory, or 1 GiB on a software device.
    #[must_use]
    pub fn memory_budget(mut self, bytes: u64) -> Self {
        self.device.memory_budget = Some(bytes);
        self
    }

    /// Uses this Vulkan loader instead of the system's.
    #[must_use]
    pub fn entry(mut self, entry: ash::Entry) -> Self {
        self.device.entry = Some(entry);
        self
    }

    /// Forces a way of building pipelines. The default is the best that the device has.
    #[must_use]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.cache.strategy = Some(strategy);
        self
    }

    /// Keeps at most this many pipelines, and drops those longest unused. The default is 8,192.
    #[must_use]
    pub fn pipeline_capacity(mut self, pipelines: usize) -> Self {
        self.cache.capacity = pipelines;
        self
    }

    /// Keeps pipelines in this folder from run to run. Making a program then prewarms all that it
    /// was drawn with before.
    #[must_use]
    pub fn cache_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.cache.folder = Some(folder.into());
        self
    }

    /// Lets [`Gpu::frame`](super::Gpu::frame) wait until fewer than this many frames are in
    /// flight. The default is 2; a program that submits several for each picture needs more.
    #[must_use]
    pub fn frames_in_flight(mut self, frames: usize) -> Self {
        self.frames_in_flight = frames;
        self
    }
}

impl fmt::Debug for GpuDesc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuDesc")
            .field("device", &self.device.wish)
            .field("validate", &self.device.validate)
            .field("workarounds", &self.device.forced)
            .field("memory_budget", &self.device.memory_budget)
            .field("strategy", &self.cache.strategy)
            .field("pipeline_capacity", &self.cache.capacity)
            .field("cache_folder", &self.cache.folder)
            .field("frames_in_flight", &self.frames_in_flight)
            .finish_non_exhaustive()
    }
}
