//! Pipelines by description: to prewarm them, or for a host that records its own passes.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ash::vk;

use super::build::Shared;
use super::key::User;
use super::{Outline, Raster, Targets};
use crate::base::Result;
use crate::blend::{BlendState, BlendTarget};
use crate::format::Format;
use crate::gpu::DeviceInfo;
use crate::shader::Program;

/// All that a draw would say about its pipeline, for [`Gpu::prewarm`](crate::Gpu::prewarm) and
/// [`Gpu::pipeline`](crate::Gpu::pipeline).
#[derive(Clone, Debug)]
pub struct PipelineDesc<'a> {
    pub(crate) program: &'a Program,
    pub(crate) blend: BlendState,
    pub(crate) user: User,
    colors: Vec<BlendTarget>,
    depth: Format,
    samples: u32,
    views: u32,
    raster: Raster,
    host_pass: Option<HostRenderPass>,
}

impl<'a> PipelineDesc<'a> {
    /// A pipeline of this program with no attachments yet, one sample, and default state.
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            blend: BlendState::default(),
            user: User::Scumble,
            colors: Vec::new(),
            depth: Format::UNDEFINED,
            samples: 1,
            views: 1,
            raster: Raster::new(),
            host_pass: None,
        }
    }

    /// Adds a colour attachment, by its format.
    #[must_use]
    pub fn color(mut self, target: impl Into<BlendTarget>) -> Self {
        self.colors.push(target.into());
        self
    }

    /// Sets the format of the depth and stencil attachment.
    #[must_use]
    pub fn depth(mut self, format: Format) -> Self {
        self.depth = format;
        self
    }

    /// Sets the samples of the attachments.
    #[must_use]
    pub fn samples(mut self, samples: u32) -> Self {
        self.samples = samples;
        self
    }

    /// Sets the views of a multiview pass.
    #[must_use]
    pub fn views(mut self, views: u32) -> Self {
        self.views = views;
        self
    }

    /// Sets the blend.
    #[must_use]
    pub fn blend(mut self, blend: impl Into<BlendState>) -> Self {
        self.blend = blend.into();
        self
    }

    /// Sets the raster state.
    #[must_use]
    pub fn raster(mut self, raster: Raster) -> Self {
        self.raster = raster;
        self
    }

    /// Prewarms for [`Gpu::pipeline`](crate::Gpu::pipeline) rather than for Scumble's own draws,
    /// whose pipelines may leave the blend to commands.
    #[must_use]
    pub fn for_host(mut self) -> Self {
        self.user = User::Host;
        self
    }

    /// Builds for a host's classic render pass instead of dynamic rendering. Prewarming then
    /// builds at once, since the render pass need not outlive the call.
    #[must_use]
    pub fn render_pass(mut self, pass: HostRenderPass) -> Self {
        self.host_pass = Some(pass);
        self
    }

    pub(crate) fn outline(&self, device: &DeviceInfo) -> Result<Outline> {
        device.check_color_count(self.colors.len())?;
        device.check_views(self.views)?;
        let targets = Targets {
            colors: self.colors.iter().copied().collect(),
            depth: self.depth,
            samples: self.samples,
            view_mask: Targets::view_mask(self.views),
            host_pass: self.host_pass,
        };
        Ok(Outline {
            targets,
            raster: self.raster,
        })
    }
}

/// A subpass of a host's `VkRenderPass`. Make one and keep it: pipelines are cached for each of
/// these, not for each handle, since Vulkan reuses the handles of destroyed objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HostRenderPass {
    pub(super) raw: vk::RenderPass,
    pub(super) subpass: u32,
    serial: u64,
}

impl HostRenderPass {
    /// Names a subpass.
    ///
    /// # Safety
    /// Whenever a description with it is given to a `Gpu`:
    /// - the render pass is alive and belongs to that device;
    /// - the description has the subpass's formats, samples and views.
    pub unsafe fn new(raw: vk::RenderPass, subpass: u32) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        Self {
            raw,
            subpass,
            serial: MADE.fetch_add(1, Relaxed),
        }
    }
}

/// A pipeline for a host's own draws. Keep it until the commands that use it are done.
///
/// Set its viewport and scissor by commands; also the depth bias if it tests depth, the stencil
/// reference if it tests stencil, and the blend constants if it reads them. Its layout is
/// [`Program::raw_layout`].
#[derive(Clone)]
pub struct Pipeline(pub(super) Shared);

impl Pipeline {
    /// The Vulkan handle. A later call may give an optimized one; both stay valid.
    pub fn raw(&self) -> vk::Pipeline {
        self.0.value.ready().unwrap_or_default()
    }
}

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pipeline").field(&self.raw()).finish()
    }
}
