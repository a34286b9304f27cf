//! What users see of the pipeline cache.

use std::time::Duration;

use super::Gpu;
use crate::base::Result;
use crate::pass::view_masks;
use crate::pipeline::{Outline, Pipeline, PipelineDesc, PipelineStats, Progress, Strategy, User};

impl Gpu {
    /// How pipelines are built on this device.
    pub fn strategy(&self) -> Strategy {
        self.0.pipelines.strategy()
    }

    /// What the pipeline cache has done so far.
    pub fn pipeline_stats(&self) -> PipelineStats {
        self.0.pipelines.stats()
    }

    /// Checks a pipeline now and builds it in the background, so that no draw has to wait for it.
    pub fn prewarm(&self, desc: &PipelineDesc<'_>) -> Result<()> {
        let mut outline: Outline = desc.outline(self.info())?;
        let masks: Vec<u32> = match (desc.user, outline.targets.host_pass) {
            (User::Scumble, None) => view_masks(self.info(), outline.targets.view_mask).collect(),
            _ => vec![outline.targets.view_mask],
        };
        for view_mask in masks {
            outline.targets.view_mask = view_mask;
            self.0
                .pipelines
                .prewarm(desc.program, &outline, &desc.blend, desc.user)?;
        }
        Ok(())
    }

    /// Waits at most `patience` for prewarming to end, and says how far it has come. That covers
    /// [`prewarm`](Self::prewarm) and the pipelines of a
    /// [cache folder](super::GpuDesc::cache_folder). A build that failed is reported once.
    pub fn prewarm_progress(&self, patience: Duration) -> Result<Progress> {
        self.0.pipelines.progress(patience)
    }

    /// Writes the [cache folder](super::GpuDesc::cache_folder), if there is one. Dropping the
    /// `Gpu` does so too, but can only log a failure.
    pub fn save_cache(&self) -> Result<()> {
        self.0.pipelines.save()
    }

    /// Finds or builds a pipeline for a host that records its own passes.
    pub fn pipeline(&self, desc: &PipelineDesc<'_>) -> Result<Pipeline> {
        self.0
            .pipelines
            .for_host(desc.program, &desc.outline(self.info())?, &desc.blend)
    }
}
