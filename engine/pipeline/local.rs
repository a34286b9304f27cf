//! The cache on the draw path. Each frame has its own, so a hit takes no lock and writes nothing
//! that another thread reads.
//!
//! It maps blends as the user wrote them, so a hit also skips every check. It holds its pipelines
//! and forgets them only between frames, which is what makes eviction safe.

mod sparse;

use std::sync::{Arc, Weak};

use arrayvec::ArrayVec;
use ash::vk;
use foldhash::HashMap;

use self::sparse::SparseMap;
use super::build::{Builder, Shared};
use super::check::{blend_key, check_outline};
use super::key::Part;
use super::{Miss, Outline, PipelineCache, Raster, Targets};
use crate::base::{Feature, Result, bail};
use crate::blend::{Blend, BlendKey, BlendState, MAX_ATTACHMENTS, VulkanBlend};
use crate::gpu::Device;
use crate::shader::{Program, ProgramData};

/// Under the dynamic strategy many blends share a pipeline, so this cache may outgrow the other.
const BLENDS_FOR_EACH_PIPELINE: usize = 16;

/// The targets of a pass, as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct TargetsId(u32);

/// A program with an outline: all of a key that rarely changes between draws, as a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Family {
    index: u32,
    targets: TargetsId,
}

impl Family {
    /// Before a pass's first draw.
    const NONE: Self = Self {
        index: u32::MAX,
        targets: TargetsId(u32::MAX),
    };
}

impl Default for Family {
    fn default() -> Self {
        Self::NONE
    }
}

#[derive(PartialEq, Eq, Hash)]
struct FamilyKey {
    /// Its address. `members` holds the program, so none comes twice.
    program: usize,
    targets: TargetsId,
    view_mask: u32,
    raster: Raster,
}

/// A blend state as the user wrote it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Written {
    Lone(Blend),
    Whole(BlendState),
}

impl Written {
    /// Stores one word for a lone `Blend`. When that is what the user passed, the compiler sees as
    /// much, and telling costs nothing.
    #[inline(always)]
    pub fn set(&mut self, state: BlendState) {
        let first: Blend = state.targets()[0];
        *self = match state == BlendState::all(first) {
            true => Self::Lone(first),
            false => Self::Whole(state),
        };
    }

    pub fn state(&self) -> BlendState {
        match *self {
            Self::Lone(blend) => blend.into(),
            Self::Whole(state) => state,
        }
    }
}

/// A written blend in one family. Every draw hashes and compares one, so it is a single word.
#[derive(PartialEq, Eq, Hash)]
struct Spelling(u64);

impl Spelling {
    #[inline(always)]
    fn of_lone(family: Family, bits: u32) -> Self {
        Self(u64::from(family.index) << 33 | u64::from(bits))
    }

    /// For any other state, by its number in `LocalCache::states`.
    #[inline(always)]
    fn of_numbered(family: Family, number: u32) -> Self {
        Self(Self::of_lone(family, number).0 | 1 << 32)
    }
}

/// A blend as the commands that set it take it. The default stands for a pipeline that has its
/// blend built in.
#[derive(Clone, Debug, Default)]
pub(crate) struct DynamicBlend {
    /// For each attachment, `PRESENT`, `ENABLED` and the write mask. They seldom change, and in
    /// this form one comparison tells.
    pub switches: [u8; MAX_ATTACHMENTS],
    /// Equal blends of one cache share them, so their address tells whether they have changed.
    pub equations: Option<Arc<[vk::ColorBlendEquationEXT]>>,
}

/// What a draw must bind and set.
pub(crate) struct Found {
    pub pipeline: vk::Pipeline,
    /// The frame in which `pipeline` was last refreshed.
    frame: u64,
    /// Whether binding `pipeline` and setting `dynamic` is all there is to do.
    pub is_plain: bool,
    pub uses_constant: bool,
    /// Whether it blends in an advanced mode that the device does not keep in order.
    pub is_incoherent: bool,
    pub dynamic: DynamicBlend,
    entry: Shared,
}

const _: () = assert!(size_of::<Option<(Spelling, Found)>>() <= 64);

pub(crate) struct LocalCache {
    targets: HashMap<Targets, TargetsId>,
    families: HashMap<FamilyKey, u32>,
    /// Weak, to keep an address from coming twice but not a dropped program's Vulkan objects alive.
    members: Vec<(Weak<ProgramData>, Outline)>,
    /// How many members there were at the last sweep.
    members_seen: usize,
    states: HashMap<BlendState, u32>,
    found: SparseMap<Spelling, Found>,
    dynamic: HashMap<BlendKey, DynamicBlend>,
    frame: u64,
    evictions_seen: u64,
    builder: Arc<Builder>,
}

impl LocalCache {
    pub fn new(shared: &PipelineCache) -> Self {
        Self {
            targets: HashMap::default(),
            families: HashMap::default(),
            members: Vec::new(),
            members_seen: 0,
            states: HashMap::default(),
            found: SparseMap::new(),
            dynamic: HashMap::default(),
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
        // Only new members can make dropped ones pile up, so a steady frame looks at none.
        let is_dropped = |(program, _): &(Weak<ProgramData>, Outline)| program.strong_count() == 0;
        if evictions != self.evictions_seen
            || self.members.len() > self.members_seen && self.members.iter().any(is_dropped)
            || self.members.len().max(self.targets.len()) > capacity
            || self.found.len().max(self.states.len())
                > capacity.saturating_mul(BLENDS_FOR_EACH_PIPELINE)
        {
            self.evictions_seen = evictions;
            self.targets.clear();
            self.families.clear();
            self.members.clear();
            self.states.clear();
            self.found.clear();
            self.dynamic.clear();
        }
        self.members_seen = self.members.len();
    }

    /// The family of a program and an outline, for these of its views. The pair is checked the first
    /// time that it is seen. `before` is any earlier family of the same pass, or the default.
    pub fn family(
        &mut self,
        before: Family,
        program: &Program,
        outline: &Outline,
        view_mask: u32,
    ) -> Result<Family> {
        let targets: TargetsId = match before {
            Family::NONE => self.number(&outline.targets),
            _ => before.targets,
        };
        let key = FamilyKey {
            program: Arc::as_ptr(&program.0).addr(),
            targets,
            view_mask,
            raster: outline.raster,
        };
        let index: u32 = match self.families.get(&key) {
            Some(&index) => index,
            None => self.add_family(key, program, outline)?,
        };
        Ok(Family { index, targets })
    }

    fn number(&mut self, targets: &Targets) -> TargetsId {
        if let Some(&known) = self.targets.get(targets) {
            return known;
        }
        let new = TargetsId(self.targets.len() as u32);
        self.targets.insert(targets.clone(), new);
        new
    }

    #[cold]
    fn add_family(&mut self, key: FamilyKey, program: &Program, outline: &Outline) -> Result<u32> {
        let mut outline: Outline = outline.clone();
        outline.targets.view_mask = key.view_mask;
        let device: &Device = self.builder.factory.driver_cache.device();
        check_outline(device, &program.0.linked, &outline)?;
        let index: u32 = self.members.len() as u32;
        self.members.push((Arc::downgrade(&program.0), outline));
        self.families.insert(key, index);
        Ok(index)
    }

    /// The draw path: a blend that this frame has drawn with already.
    #[inline(always)]
    pub fn hit(&self, family: Family, blend: &Written) -> Option<&Found> {
        let spelling: Spelling = match blend {
            Written::Lone(blend) => Spelling::of_lone(family, blend.to_bits()),
            Written::Whole(state) => Spelling::of_numbered(family, self.known_number(state)?),
        };
        let (_, found) = self.found.get(&spelling)?;
        (found.frame == self.frame).then_some(found)
    }

    #[inline(never)]
    fn known_number(&self, state: &BlendState) -> Option<u32> {
        self.states.get(state).copied()
    }

    /// Finds or builds the pipeline. It is none if the draw is to be skipped.
    pub fn find(
        &mut self,
        shared: &PipelineCache,
        family: Family,
        written: &Written,
        miss: Miss,
    ) -> Result<Option<&Found>> {
        let next: u32 = self.states.len() as u32;
        let spelling: Spelling = match *written {
            Written::Lone(blend) => Spelling::of_lone(family, blend.to_bits()),
            Written::Whole(state) => {
                Spelling::of_numbered(family, *self.states.entry(state).or_insert(next))
            }
        };
        if let Some((index, _)) = self.found.get(&spelling) {
            let mut found: Option<&mut Found> = self.found.at(index);
            if let Some(found) = found.as_mut().filter(|found| found.frame != self.frame) {
                shared.keep_using(&found.entry)?;
                found.entry.touch(self.frame);
                found.pipeline = found.entry.value.ready().unwrap_or(found.pipeline);
                found.frame = self.frame;
            }
            return Ok(found.map(|found| &*found));
        }
        let (device, (program, outline)) = (shared.device(), &self.members[family.index as usize]);
        // The pass that asks holds the program.
        let Some(program) = &program.upgrade().map(Program) else {
            bail!(Unset, "no program is set; call `program` first");
        };
        let key: BlendKey = blend_key(
            device,
            &program.0.linked,
            &outline.targets.colors,
            &written.state(),
        )?;
        let part: Part = shared.part_for(&key);
        let entry: Shared = shared.entry(program, outline, &key, part);
        let Some(pipeline) = shared.for_draw(&entry, miss)? else {
            return Ok(None);
        };
        let uses_constant: bool = key.uses_constant();
        let is_incoherent: bool =
            key.advanced_mode().is_some() && !device.info.has(Feature::CoherentAdvancedBlend);
        // A pass has all its views or none, so a lone one is part of a pass that was split.
        let is_one_view: bool = outline.targets.view_mask.is_power_of_two();
        let dynamic: DynamicBlend = match part {
            Part::DynamicBlend => self
                .dynamic
                .entry(key)
                .or_insert_with_key(DynamicBlend::new)
                .clone(),
            Part::Whole | Part::Shaders => DynamicBlend::default(),
        };
        let found = Found {
            pipeline,
            frame: self.frame,
            is_plain: !(uses_constant || is_incoherent || is_one_view),
            uses_constant,
            is_incoherent,
            dynamic,
            entry,
        };
        Ok(Some(self.found.insert(spelling, found)))
    }
}

impl DynamicBlend {
    const PRESENT: u8 = 1 << 7;
    const ENABLED: u8 = 1 << 4;

    fn new(key: &BlendKey) -> Self {
        let blend: VulkanBlend = key.into();
        let mut switches: [u8; MAX_ATTACHMENTS] = [0; MAX_ATTACHMENTS];
        for (switch, state) in switches.iter_mut().zip(blend.attachments()) {
            let enabled: u8 = if state.blend_enable == vk::TRUE {
                Self::ENABLED
            } else {
                0
            };
            *switch = Self::PRESENT | enabled | state.color_write_mask.as_raw() as u8;
        }
        let equation = |state: &vk::PipelineColorBlendAttachmentState| vk::ColorBlendEquationEXT {
            src_color_blend_factor: state.src_color_blend_factor,
            dst_color_blend_factor: state.dst_color_blend_factor,
            color_blend_op: state.color_blend_op,
            src_alpha_blend_factor: state.src_alpha_blend_factor,
            dst_alpha_blend_factor: state.dst_alpha_blend_factor,
            alpha_blend_op: state.alpha_blend_op,
        };
        Self {
            switches,
            equations: Some(blend.attachments().iter().map(equation).collect()),
        }
    }

    pub fn enables(&self) -> ArrayVec<vk::Bool32, MAX_ATTACHMENTS> {
        self.unpack(|switch| (switch & Self::ENABLED != 0).into())
    }

    pub fn masks(&self) -> ArrayVec<vk::ColorComponentFlags, MAX_ATTACHMENTS> {
        let all = vk::ColorComponentFlags::RGBA;
        self.unpack(|switch| vk::ColorComponentFlags::from_raw(switch.into()) & all)
    }

    fn unpack<T>(&self, part: impl Fn(u8) -> T) -> ArrayVec<T, MAX_ATTACHMENTS> {
        let switches = self.switches.into_iter();
        switches
            .take_while(|switch| switch & Self::PRESENT != 0)
            .map(part)
            .collect()
    }
}
