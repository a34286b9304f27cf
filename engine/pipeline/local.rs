//! The cache on the draw path. Each frame has its own, so a hit takes no lock and writes nothing
//! that another thread reads.
//!
//! It maps blends as the user wrote them, so a hit also skips every check. It holds its pipelines
//! and forgets them only between frames, which is what makes eviction safe.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use arrayvec::ArrayVec;
use ash::vk;
use foldhash::HashMap;

use super::build::{Builder, Shared};
use super::check::{blend_key, check_outline};
use super::key::Part;
use super::{Miss, Outline, PipelineCache, Strategy};
use crate::base::{Feature, Result};
use crate::blend::{BlendKey, BlendState, MAX_ATTACHMENTS, VulkanBlend};
use crate::shader::Program;

/// Under the dynamic strategy many blends share a pipeline, so this cache may outgrow the other.
const BLENDS_FOR_EACH_PIPELINE: usize = 16;

/// A program with an outline: all of a key that rarely changes between draws, as a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Family(u32);

/// A blend as the three commands that set it take it.
#[derive(Clone, Debug, Default)]
pub(crate) struct DynamicBlend {
    pub enables: ArrayVec<vk::Bool32, MAX_ATTACHMENTS>,
    pub equations: ArrayVec<vk::ColorBlendEquationEXT, MAX_ATTACHMENTS>,
    pub masks: ArrayVec<vk::ColorComponentFlags, MAX_ATTACHMENTS>,
}

/// What a draw must bind and set.
pub(crate) struct Found {
    pub pipeline: vk::Pipeline,
    /// The frame in which `pipeline` was last refreshed.
    frame: u64,
    /// Whether binding `pipeline` is all there is to do.
    pub is_plain: bool,
    pub uses_constant: bool,
    /// Whether it blends in an advanced mode that the device does not keep in order.
    pub is_incoherent: bool,
    pub key: BlendKey,
    pub is_dynamic: bool,
    entry: Shared,
}

pub(crate) struct LocalCache {
    /// Programs count by identity here. `members` holds them, so no address comes twice.
    families: HashMap<(usize, Outline), Family>,
    members: Vec<(Program, Outline)>,
    found: HashMap<(Family, BlendState), Found>,
    frame: u64,
    evictions_seen: u64,
    builder: Arc<Builder>,
}

impl LocalCache {
    pub fn new(shared: &PipelineCache) -> Self {
        Self {
            families: HashMap::default(),
            members: Vec::new(),
            found: HashMap::default(),
            frame: 0,
            evictions_seen: shared.builder.pipelines.evicted(),
            builder: Arc::clone(&shared.builder),
        }
    }

    pub fn begin_frame(&mut self) {
        self.sweep();
        self.frame = self.builder.pipelines.tick();
    }

    /// Lets go of evicted pipelines. No command that this cache served may still be pending.
    pub fn sweep(&mut self) {
        let (evictions, capacity) = {
            let pipelines = &self.builder.pipelines;
            (pipelines.evicted(), pipelines.capacity())
        };
        if evictions != self.evictions_seen
            || self.members.len() > capacity
            || self.found.len() > capacity.saturating_mul(BLENDS_FOR_EACH_PIPELINE)
        {
            self.evictions_seen = evictions;
            self.families.clear();
            self.members.clear();
            self.found.clear();
        }
    }

    /// Checks the pair the first time that it is seen.
    pub fn family(
        &mut self,
        shared: &PipelineCache,
        program: &Program,
        outline: Outline,
    ) -> Result<Family> {
        match self
            .families
            .entry((Arc::as_ptr(&program.0).addr(), outline))
        {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => {
                let outline: &Outline = &new.key().1;
                check_outline(shared.device(), &program.0.linked, outline)?;
                self.members.push((program.clone(), outline.clone()));
                Ok(*new.insert(Family(self.members.len() as u32 - 1)))
            }
        }
    }

    /// The draw path: a blend that this frame has drawn with already.
    #[inline(always)]
    pub fn hit(&self, family: Family, blend: &BlendState) -> Option<&Found> {
        let found: &Found = self.found.get(&(family, *blend))?;
        (found.frame == self.frame).then_some(found)
    }

    /// Finds or builds the pipeline. It is none if the draw is to be skipped.
    pub fn find(
        &mut self,
        shared: &PipelineCache,
        family: Family,
        blend: &BlendState,
        miss: Miss,
    ) -> Result<Option<&Found>> {
        match self.found.entry((family, *blend)) {
            Entry::Occupied(known) => {
                let found: &mut Found = known.into_mut();
                if found.frame != self.frame {
                    shared.keep_using(&found.entry)?;
                    found.entry.touch(self.frame);
                    found.pipeline = found.entry.value.ready().unwrap_or(found.pipeline);
                    found.frame = self.frame;
                }
                Ok(Some(found))
            }
            Entry::Vacant(new) => {
                let (program, outline) = &self.members[family.0 as usize];
                let found: Option<Found> = Found::new(shared, program, outline, blend, miss)?;
                let frame: u64 = self.frame;
                Ok(found.map(|found| &*new.insert(Found { frame, ..found })))
            }
        }
    }
}

impl Found {
    fn new(
        shared: &PipelineCache,
        program: &Program,
        outline: &Outline,
        blend: &BlendState,
        miss: Miss,
    ) -> Result<Option<Self>> {
        let device = shared.device();
        let key: BlendKey = blend_key(device, &program.0.linked, &outline.targets.colors, blend)?;
        let part: Part = shared.part_for(&key);
        let entry: Shared = shared.entry(program, outline, &key, part);
        let (is_dynamic, uses_constant) = (part == Part::DynamicBlend, key.uses_constant());
        let is_incoherent: bool =
            key.advanced_mode().is_some() && !device.info.has(Feature::CoherentAdvancedBlend);
        // A pass has all its views or none, so a lone one is part of a pass that was split.
        let is_one_view: bool = outline.targets.view_mask.is_power_of_two();
        Ok(shared.for_draw(&entry, miss)?.map(|pipeline| Self {
            pipeline,
            frame: 0,
            is_plain: !(uses_constant || is_incoherent || is_one_view)
                && shared.strategy() != Strategy::Dynamic,
            uses_constant,
            is_incoherent,
            key,
            is_dynamic,
            entry,
        }))
    }
}

impl From<&BlendKey> for DynamicBlend {
    #[inline]
    fn from(key: &BlendKey) -> Self {
        let mut dynamic = Self::default();
        for state in VulkanBlend::from(key).attachments() {
            dynamic.enables.push(state.blend_enable);
            dynamic.masks.push(state.color_write_mask);
            dynamic.equations.push(vk::ColorBlendEquationEXT {
                src_color_blend_factor: state.src_color_blend_factor,
                dst_color_blend_factor: state.dst_color_blend_factor,
                color_blend_op: state.color_blend_op,
                src_alpha_blend_factor: state.src_alpha_blend_factor,
                dst_alpha_blend_factor: state.dst_alpha_blend_factor,
                alpha_blend_op: state.alpha_blend_op,
            });
        }
        dynamic
    }
}
