//! Samplers.

use std::fmt;
use std::sync::Arc;

use ash::vk;

use crate::base::{Feature, Result, ensure};
use crate::gpu::{Device, Owned};

/// How texels, and mip levels, are mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest one.
    Nearest = 0,
    /// A weighted mean of the nearest ones.
    Linear = 1,
}

/// What lies outside a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// Copies of it.
    Repeat = 0,
    /// Copies of it, every other one mirrored.
    Mirror = 1,
    /// Its edge.
    Clamp = 2,
}

/// A test of a new value against the stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Compare {
    /// Never passes.
    Never = 0,
    /// new < stored
    Less = 1,
    /// new = stored
    Equal = 2,
    /// new ≤ stored
    LessOrEqual = 3,
    /// new > stored
    Greater = 4,
    /// new ≠ stored
    NotEqual = 5,
    /// new ≥ stored
    GreaterOrEqual = 6,
    /// Always passes.
    Always = 7,
}

/// How to sample. The default is linear and clamped, which is also what a texture bound without a
/// sampler gets (nearest, if its format cannot be filtered).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SamplerDesc {
    /// Shown in errors and debuggers.
    pub name: String,
    /// The filter within and between levels.
    pub filter: Filter,
    /// The wrap along u, v and w.
    pub wrap: [Wrap; 3],
    /// The most samples that anisotropic filtering takes; 1 turns it off.
    pub anisotropy: u32,
    /// The test of a shadow sampler.
    pub compare: Option<Compare>,
}

impl Default for SamplerDesc {
    fn default() -> Self {
        Self {
            name: "unnamed".to_owned(),
            filter: Filter::Linear,
            wrap: [Wrap::Clamp; 3],
            anisotropy: 1,
            compare: None,
        }
    }
}

impl SamplerDesc {
    /// Names it.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Sets the filter.
    #[must_use]
    pub fn filter(mut self, filter: Filter) -> Self {
        self.filter = filter;
        self
    }

    /// Sets the wrap along every axis.
    #[must_use]
    pub fn wrap(mut self, wrap: Wrap) -> Self {
        self.wrap = [wrap; 3];
        self
    }

    /// Turns on anisotropic filtering.
    #[must_use]
    pub fn anisotropy(mut self, samples: u32) -> Self {
        self.anisotropy = samples;
        self
    }

    /// Makes it a shadow sampler.
    #[must_use]
    pub fn compare(mut self, compare: Compare) -> Self {
        self.compare = Some(compare);
        self
    }
}

/// A way of sampling textures. Clones are the same sampler.
#[derive(Clone)]
pub struct Sampler(pub(crate) Arc<SamplerData>);

pub(crate) struct SamplerData {
    pub desc: SamplerDesc,
    pub handle: Owned<vk::Sampler>,
    _counted: Arc<()>,
}

impl Sampler {
    pub(crate) fn new(device: &Arc<Device>, desc: &SamplerDesc) -> Result<Self> {
        let (anisotropy, most): (f32, f32) = (
            desc.anisotropy as f32,
            device.info.limits.max_sampler_anisotropy,
        );
        ensure!(
            desc.anisotropy > 0,
            InvalidValue,
            "the anisotropy is 0; 1 turns it off"
        );
        if desc.anisotropy > 1 {
            device.info.require(Feature::Anisotropy, "it")?;
            ensure!(
                anisotropy <= most,
                DeviceLimit,
                "an anisotropy of {anisotropy} is past the device's limit of {most}"
            );
        }
        if desc.compare.is_some() {
            device.info.require(Feature::ComparisonSampler, "it")?;
        }
        let counted: Arc<()> = Arc::clone(&device.sampler_census);
        let allowed: usize = device.info.limits.max_sampler_allocation_count as usize;
        ensure!(
            Arc::strong_count(&counted) - 1 <= allowed,
            DeviceLimit,
            "the device allows {allowed} samplers at a time; share one among many textures"
        );
        let [u, v, w] = desc
            .wrap
            .map(|wrap| vk::SamplerAddressMode::from_raw(wrap as i32));
        let filter = vk::Filter::from_raw(desc.filter as i32);
        let compare: Compare = desc.compare.unwrap_or(Compare::Never);
        let info = vk::SamplerCreateInfo::default()
            .mag_filter(filter)
            .min_filter(filter)
            .mipmap_mode(vk::SamplerMipmapMode::from_raw(desc.filter as i32))
            .address_mode_u(u)
            .address_mode_v(v)
            .address_mode_w(w)
            .anisotropy_enable(desc.anisotropy > 1)
            .max_anisotropy(anisotropy)
            .compare_enable(desc.compare.is_some())
            .compare_op(vk::CompareOp::from_raw(compare as i32))
            .max_lod(vk::LOD_CLAMP_NONE);
        // SAFETY: the enums carry Vulkan's numbers, and the features were checked above.
        let created = unsafe { device.raw.create_sampler(&info, None) };
        Ok(Self(Arc::new(SamplerData {
            desc: desc.clone(),
            handle: Owned::new(device, &desc.name, created)?,
            _counted: counted,
        })))
    }

    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Sampler {
        self.0.handle.raw()
    }
}

/// As errors name it: `sampler "shadow"`.
impl fmt::Display for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "sampler {:?}", self.0.desc.name)
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Sampler").field(&self.0.desc).finish()
    }
}
