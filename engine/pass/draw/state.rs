//! What a draw needs bound, and binding as little of it as has changed.

use std::sync::Arc;

use arrayvec::ArrayVec;
use ash::vk;

use crate::base::{Result, bail, ensure};
use crate::blend::MAX_ATTACHMENTS;
use crate::gpu::Device;
use crate::pass::Pass;
use crate::pass::encoder::Encoder;
use crate::pass::workarounds::view_masks;
use crate::pipeline::{DynamicBlend, Family, Found};
use crate::shader::{MAX_VERTEX_BUFFERS, Program};

const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;

bitflags::bitflags! {
    /// What the next draw must look at. With no bit set, it goes straight to the driver.
    #[derive(Clone, Copy, PartialEq, Eq)]
    // One byte, since the compiler sets a bit by a byte's store, and a wider load would wait for it.
    pub(in crate::pass) struct Stale: u8 {
        const BLEND = 1;
        const FAMILY = 1 << 1;
        /// The program's push constants have not been given.
        const PUSH = 1 << 2;
        const SETS = 1 << 3;
        const VERTICES = 1 << 4;
        /// The last draw blended in a mode that the device does not keep in order.
        const ORDER = 1 << 5;
    }
}

/// What the command buffer has been told, and what follows from it.
#[derive(Default)]
pub(in crate::pass) struct Bound {
    family: Family,
    pipeline: vk::Pipeline,
    /// The dynamic blend's switches, and the address of its equations. A pipeline with a blend of
    /// its own overrides both, and leaves them zero.
    switches: [u8; MAX_ATTACHMENTS],
    equations: usize,
    pub layout: vk::PipelineLayout,
    pub push_stages: vk::ShaderStageFlags,
    /// Zero if there is nothing to push to.
    pub push_size: usize,
    /// A bit for each set whose descriptors have changed.
    pub stale_sets: u32,
    pub vertex_bytes: [u64; MAX_VERTEX_BUFFERS],
    /// How many of each the bound buffers hold.
    pub vertices: u32,
    pub instances: u32,
    pub indices: Option<u32>,
}

impl Bound {
    pub fn set_program(&mut self, program: &Program, device: &Device) {
        let linked = &program.0.linked;
        (self.layout, self.push_stages) = (program.raw_layout(), linked.push_stages);
        // Another device's layout must never reach this one's commands.
        self.push_size = if program.belongs_to(device) {
            linked.push_size as usize
        } else {
            0
        };
        self.stale_sets = u32::MAX;
    }

    /// Not for a pass whose views are split, where each view has a pipeline of its own.
    #[inline(always)]
    fn bind_pipeline(&mut self, encoder: &Encoder<'_>, pipeline: vk::Pipeline) {
        if pipeline != self.pipeline {
            self.pipeline = pipeline;
            let (raw, commands) = (&encoder.stream.device.raw, encoder.stream.commands);
            // SAFETY: the frame's cache keeps the pipeline, which was made for this rendering.
            unsafe { raw.cmd_bind_pipeline(commands, GRAPHICS, pipeline) };
        }
    }

    #[inline(always)]
    fn set_blend(&mut self, encoder: &mut Encoder<'_>, blend: &DynamicBlend) {
        if blend.switches != self.switches {
            self.set_switches(encoder, blend);
        }
        if let Some(equations) = &blend.equations
            && Arc::as_ptr(equations).addr() != self.equations
        {
            self.equations = Arc::as_ptr(equations).addr();
            // SAFETY: a blend is dynamic only where the device has this command.
            encoder.emit_with(equations, |s, equations| unsafe {
                s.device
                    .dynamic_state
                    .cmd_set_color_blend_equation(s.commands, 0, equations);
            });
        }
    }

    #[inline(never)]
    fn set_switches(&mut self, encoder: &mut Encoder<'_>, blend: &DynamicBlend) {
        self.switches = blend.switches;
        if blend.equations.is_none() {
            self.equations = 0;
            return;
        }
        let (enables, masks) = (blend.enables(), blend.masks());
        // SAFETY: a blend is dynamic only where the device has these commands.
        encoder.emit(move |s| unsafe {
            let dynamic = &s.device.dynamic_state;
            dynamic.cmd_set_color_blend_enable(s.commands, 0, &enables);
            dynamic.cmd_set_color_write_mask(s.commands, 0, &masks);
        });
    }
}

impl Pass<'_> {
    /// Binds what the draw needs. False means that the draw is to be skipped.
    #[inline(always)]
    pub(super) fn prepare(&mut self) -> Result<bool> {
        if self.stale.is_empty() || (self.stale == Stale::BLEND && self.bind_known_blend()) {
            return Ok(true);
        }
        self.prepare_in_full()
    }

    #[inline(never)]
    fn prepare_in_full(&mut self) -> Result<bool> {
        let prepared: Result<bool> = self.refresh();
        let name = || self.recorder.pass_name();
        prepared.map_err(|error| error.within(format_args!("draw in pass {:?}", name())))
    }

    fn refresh(&mut self) -> Result<bool> {
        if self.stale.contains(Stale::FAMILY) {
            self.bound.family = self.family(self.encoder.stream.view_mask)?;
            self.stale -= Stale::FAMILY;
        }
        ensure!(
            !self.stale.contains(Stale::PUSH),
            Unset,
            "{} reads push constants, and none were given; call `push` after `program`",
            self.current_program()?
        );
        if self.stale.contains(Stale::VERTICES) {
            self.count_vertices()?;
            self.stale -= Stale::VERTICES;
        }
        if self.stale.contains(Stale::SETS) {
            self.bind_sets()?;
            self.stale -= Stale::SETS;
        }
        if !self.stale.contains(Stale::BLEND)
            || (self.stale == Stale::BLEND && self.bind_known_blend())
        {
            return Ok(true);
        }
        let is_ready: bool = self.bind_blend()?;
        if !is_ready {
            self.engine.pipelines.count_skipped_draw();
        }
        Ok(is_ready)
    }

    fn family(&mut self, view_mask: u32) -> Result<Family> {
        let program: &Program = Self::usable(&self.program, &self.engine.device)?;
        let pipelines = &mut self.recorder.pipelines;
        pipelines.family(self.bound.family, program, &self.outline, view_mask)
    }

    /// The draw path: binds a blend that this frame has drawn with, if that is all it takes.
    #[inline(always)]
    fn bind_known_blend(&mut self) -> bool {
        let hit: Option<&Found> = self.recorder.pipelines.hit(self.bound.family, &self.blend);
        let Some(found) = hit.filter(|found| found.is_plain) else {
            return false;
        };
        self.bound.bind_pipeline(&self.encoder, found.pipeline);
        self.bound.set_blend(&mut self.encoder, &found.dynamic);
        self.stale = Stale::empty();
        true
    }

    #[inline(never)]
    fn bind_blend(&mut self) -> Result<bool> {
        if self.encoder.is_replayed() && !self.bind_pipeline_of_each_view()? {
            return Ok(false);
        }
        let (shared, family) = (&self.engine.pipelines, self.bound.family);
        let pipelines = &mut self.recorder.pipelines;
        let Some(found) = pipelines.find(shared, family, &self.blend, self.miss)? else {
            return Ok(false);
        };
        ensure!(
            self.has_constant || !found.uses_constant,
            Unset,
            "the blend \"{}\" reads the blend constant, which was never set in this pass; set it first",
            self.blend.state()
        );
        if !self.encoder.is_replayed() {
            self.bound.bind_pipeline(&self.encoder, found.pipeline);
        }
        self.bound.set_blend(&mut self.encoder, &found.dynamic);
        self.stale -= Stale::BLEND;
        let is_incoherent: bool = found.is_incoherent;
        self.order_blends(is_incoherent);
        Ok(true)
    }

    /// Where views are split, each has a pipeline of its own.
    #[cold]
    fn bind_pipeline_of_each_view(&mut self) -> Result<bool> {
        let mut pipelines: ArrayVec<Option<vk::Pipeline>, 32> = ArrayVec::new();
        for mask in view_masks(&self.engine.device.info, self.outline.targets.view_mask) {
            let (shared, family) = (&self.engine.pipelines, self.family(mask)?);
            let found = self
                .recorder
                .pipelines
                .find(shared, family, &self.blend, self.miss)?;
            pipelines.push(found.map(|found| found.pipeline));
        }
        let Some(pipelines) = pipelines.into_iter().collect::<Option<Vec<vk::Pipeline>>>() else {
            return Ok(false);
        };
        // Its blend may be built in, and the draw may yet be refused.
        (self.bound.switches, self.bound.equations) = Default::default();
        // SAFETY: as in `bind_pipeline`; the mask has one bit.
        self.encoder.emit(move |s| unsafe {
            let pipeline: vk::Pipeline = pipelines[s.view_mask.ilog2() as usize];
            s.device
                .raw
                .cmd_bind_pipeline(s.commands, GRAPHICS, pipeline);
        });
        Ok(true)
    }

    /// Puts a barrier on both sides of a draw whose blend the device does not keep in order.
    pub(in crate::pass) fn order_blends(&mut self, is_incoherent: bool) {
        if is_incoherent || self.stale.contains(Stale::ORDER) {
            self.encoder.emit(|stream| stream.restart(false));
        }
        self.stale.set(Stale::ORDER, is_incoherent);
        if is_incoherent {
            self.stale |= Stale::BLEND;
        }
    }

    fn count_vertices(&mut self) -> Result<()> {
        let program: &Program = Self::usable(&self.program, &self.engine.device)?;
        let (mut vertices, mut instances): (u32, u32) = (u32::MAX, u32::MAX);
        if self.outline.targets.view_mask != 0 {
            instances = self.engine.device.info.details.max_multiview_instance;
        }
        for buffer in &program.0.linked.vertex.buffers {
            let bytes: u64 = self.bound.vertex_bytes[buffer.binding as usize];
            ensure!(
                bytes > 0,
                Unset,
                "{program} reads vertex buffer {}, which was never set; call `vertex_buffer`",
                buffer.binding
            );
            let limit: &mut u32 = match buffer.input_rate {
                vk::VertexInputRate::INSTANCE => &mut instances,
                _ => &mut vertices,
            };
            *limit = (bytes / u64::from(buffer.stride)).min((*limit).into()) as u32;
        }
        (self.bound.vertices, self.bound.instances) = (vertices, instances);
        Ok(())
    }

    pub(in crate::pass) fn current_program(&self) -> Result<&Program> {
        Self::usable(&self.program, &self.engine.device)
    }

    /// Takes the fields apart, so that the recorder can be borrowed beside the result.
    #[inline]
    pub(in crate::pass) fn usable<'p>(
        program: &'p Option<Program>,
        device: &Device,
    ) -> Result<&'p Program> {
        let Some(program) = program else {
            bail!(Unset, "no program is set; call `program` first");
        };
        ensure!(
            program.belongs_to(device),
            ForeignHandle,
            "{program} belongs to another Gpu"
        );
        Ok(program)
    }
}
