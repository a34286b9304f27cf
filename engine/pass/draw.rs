//! The draw path: finding the pipeline, checking what is bound, and the draws themselves.

use std::ops::Range;

use arrayvec::ArrayVec;
use ash::vk;

use super::Pass;
use super::workarounds::view_masks;
use crate::base::{Error, ErrorKind, Feature, Result, bail, ensure};
use crate::gpu::Device;
use crate::pipeline::{DynamicBlend, Family, Found, Outline};
use crate::resource::BufferSlice;
use crate::shader::{MAX_VERTEX_BUFFERS, Program};

const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;

/// The size of the indices in a buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexType {
    /// `u16`
    U16,
    /// `u32`
    U32,
}

bitflags::bitflags! {
    /// What the next draw must look at. With no bit set, it goes straight to the driver.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(super) struct Stale: u32 {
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
pub(super) struct Bound {
    family: Family,
    pipeline: vk::Pipeline,
    /// Empty when a pipeline with its own blend has overridden it.
    dynamic_blend: DynamicBlend,
    pub layout: vk::PipelineLayout,
    pub push_stages: vk::ShaderStageFlags,
    /// Zero if there is nothing to push to.
    pub push_size: usize,
    /// A bit for each set whose descriptors have changed.
    pub stale_sets: u32,
    vertex_bytes: [u64; MAX_VERTEX_BUFFERS],
    /// How many of each the bound buffers hold.
    vertices: u32,
    instances: u32,
    indices: Option<u32>,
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
}

impl Pass<'_> {
    /// Draws these vertices once for each of these instances.
    #[inline(always)]
    pub fn draw(&mut self, vertices: Range<u32>, instances: Range<u32>) -> Result<()> {
        if self.prepare()? {
            let (first, count) = self.within(vertices, self.bound.vertices, "vertices")?;
            let (start, copies) = self.within(instances, self.bound.instances, "instances")?;
            // SAFETY: `prepare` has bound all that the pipeline reads, and the ranges fit it.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .raw
                    .cmd_draw(s.commands, count, copies, first, start);
            });
        }
        Ok(())
    }

    /// Draws the vertices that these indices name, each plus `base_vertex`.
    #[inline(always)]
    pub fn draw_indexed(
        &mut self,
        indices: Range<u32>,
        base_vertex: i32,
        instances: Range<u32>,
    ) -> Result<()> {
        let available: u32 = self.index_count()?;
        if self.prepare()? {
            let (first, count) = self.within(indices, available, "indices")?;
            let (start, copies) = self.within(instances, self.bound.instances, "instances")?;
            // SAFETY: as in `draw`. Robust buffer access guards against the indices' values.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .raw
                    .cmd_draw_indexed(s.commands, count, copies, first, base_vertex, start);
            });
        }
        Ok(())
    }

    /// Makes a draw for each [`vk::DrawIndirectCommand`] in `commands`.
    pub fn draw_indirect<'a>(&mut self, commands: impl Into<BufferSlice<'a>>) -> Result<()> {
        let stride: u32 = size_of::<vk::DrawIndirectCommand>() as u32;
        self.indirect(commands.into(), stride, ash::Device::cmd_draw_indirect)
    }

    /// Makes an indexed draw for each [`vk::DrawIndexedIndirectCommand`] in `commands`.
    pub fn draw_indexed_indirect<'a>(
        &mut self,
        commands: impl Into<BufferSlice<'a>>,
    ) -> Result<()> {
        self.index_count()?;
        let stride: u32 = size_of::<vk::DrawIndexedIndirectCommand>() as u32;
        self.indirect(
            commands.into(),
            stride,
            ash::Device::cmd_draw_indexed_indirect,
        )
    }

    fn indirect(
        &mut self,
        slice: BufferSlice<'_>,
        stride: u32,
        draw: unsafe fn(&ash::Device, vk::CommandBuffer, vk::Buffer, u64, u32, u32),
    ) -> Result<()> {
        let count: u32 = self.blame(count_commands(&self.engine.device, slice, stride))?;
        if self.prepare()? {
            self.recorder.keep.hold(&slice.buffer.0);
            let (buffer, offset): (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
            // SAFETY: as in `draw_indexed`; the commands lie within the buffer.
            self.encoder.emit(move |s| unsafe {
                draw(&s.device.raw, s.commands, buffer, offset, count, stride);
            });
        }
        Ok(())
    }

    /// Sets the vertex buffer of a slot. It stays when the program changes.
    pub fn vertex_buffer<'a>(&mut self, slot: u32, data: impl Into<BufferSlice<'a>>) -> Result<()> {
        let slice: BufferSlice<'_> = data.into();
        ensure!(
            (slot as usize) < MAX_VERTEX_BUFFERS,
            OutOfRange,
            "pass {:?}: there is no vertex buffer slot {slot}, only {MAX_VERTEX_BUFFERS}",
            self.recorder.pass_name()
        );
        let usage = vk::BufferUsageFlags::VERTEX_BUFFER;
        let bytes: u64 = self.blame(slice.check(&self.engine.device, usage, 4))?;
        self.recorder.keep.hold(&slice.buffer.0);
        self.bound.vertex_bytes[slot as usize] = bytes;
        self.stale |= Stale::VERTICES;
        let (buffers, offsets) = ([slice.buffer.raw()], [slice.start]);
        // SAFETY: the buffer is kept, has this usage and holds the offset.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_bind_vertex_buffers(s.commands, slot, &buffers, &offsets);
        });
        Ok(())
    }

    /// Sets the index buffer. It stays when the program changes.
    pub fn index_buffer<'a>(
        &mut self,
        data: impl Into<BufferSlice<'a>>,
        kind: IndexType,
    ) -> Result<()> {
        let slice: BufferSlice<'_> = data.into();
        let (kind, size): (vk::IndexType, u64) = match kind {
            IndexType::U16 => (vk::IndexType::UINT16, 2),
            IndexType::U32 => (vk::IndexType::UINT32, 4),
        };
        let usage = vk::BufferUsageFlags::INDEX_BUFFER;
        let bytes: u64 = self.blame(slice.check(&self.engine.device, usage, size))?;
        self.recorder.keep.hold(&slice.buffer.0);
        self.bound.indices = Some(u32::try_from(bytes / size).unwrap_or(u32::MAX));
        let (buffer, offset): (vk::Buffer, u64) = (slice.buffer.raw(), slice.start);
        // SAFETY: the buffer is kept, has this usage and holds the offset.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_bind_index_buffer(s.commands, buffer, offset, kind);
        });
        Ok(())
    }

    /// Binds what the draw needs. False means that the draw is to be skipped.
    #[inline(always)]
    fn prepare(&mut self) -> Result<bool> {
        if self.stale.is_empty() {
            return Ok(true);
        }
        if self.stale == Stale::BLEND
            && let Some(found) = self.recorder.pipelines.hit(self.bound.family, &self.blend)
            && found.is_plain
        {
            let pipeline: vk::Pipeline = found.pipeline;
            self.bind_pipeline(pipeline);
            self.stale = Stale::empty();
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
        if !self.stale.contains(Stale::BLEND) {
            return Ok(true);
        }
        let is_ready: bool = self.bind_blend()?;
        if !is_ready {
            self.engine.pipelines.count_skipped_draw();
        }
        Ok(is_ready)
    }

    fn family(&mut self, view_mask: u32) -> Result<Family> {
        let mut outline: Outline = self.outline.clone();
        outline.targets.view_mask = view_mask;
        let program: &Program = Self::usable(&self.program, &self.engine.device)?;
        self.recorder
            .pipelines
            .family(&self.engine.pipelines, program, outline)
    }

    fn bind_blend(&mut self) -> Result<bool> {
        let (shared, family) = (&self.engine.pipelines, self.bound.family);
        let found: Option<&Found> =
            self.recorder
                .pipelines
                .find(shared, family, &self.blend, self.miss)?;
        let Some(found) = found else {
            return Ok(false);
        };
        ensure!(
            self.has_constant || !found.uses_constant,
            Unset,
            "the blend \"{}\" reads the blend constant, which was never set in this pass; set it first",
            self.blend
        );
        let (pipeline, is_incoherent) = (found.pipeline, found.is_incoherent);
        let dynamic: Option<DynamicBlend> = found.is_dynamic.then(|| (&found.key).into());
        if !self.encoder.is_replayed() {
            self.bind_pipeline(pipeline);
        } else if !self.bind_pipeline_of_each_view()? {
            return Ok(false);
        }
        match dynamic {
            Some(blend) => self.set_dynamic_blend(blend),
            None => self.bound.dynamic_blend = DynamicBlend::default(),
        }
        self.stale -= Stale::BLEND;
        self.order_blends(is_incoherent);
        Ok(true)
    }

    #[inline(always)]
    fn bind_pipeline(&mut self, pipeline: vk::Pipeline) {
        if pipeline != self.bound.pipeline {
            self.bound.pipeline = pipeline;
            let stream = &self.encoder.stream;
            // SAFETY: the frame's cache keeps the pipeline, which was made for this rendering.
            unsafe {
                stream
                    .device
                    .raw
                    .cmd_bind_pipeline(stream.commands, GRAPHICS, pipeline)
            };
        }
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
        // SAFETY: as in `bind_pipeline`; the mask has one bit.
        self.encoder.emit(move |s| unsafe {
            let pipeline: vk::Pipeline = pipelines[s.view_mask.ilog2() as usize];
            s.device
                .raw
                .cmd_bind_pipeline(s.commands, GRAPHICS, pipeline);
        });
        Ok(true)
    }

    /// Switches and masks seldom change, so they are sent only when they do.
    fn set_dynamic_blend(&mut self, blend: DynamicBlend) {
        let DynamicBlend {
            enables,
            equations,
            masks,
        } = blend;
        if enables != self.bound.dynamic_blend.enables {
            self.bound.dynamic_blend.enables.clone_from(&enables);
            // SAFETY: the strategy is dynamic only where the device has these three commands.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .dynamic_state
                    .cmd_set_color_blend_enable(s.commands, 0, &enables);
            });
        }
        if masks != self.bound.dynamic_blend.masks {
            self.bound.dynamic_blend.masks.clone_from(&masks);
            // SAFETY: as above.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .dynamic_state
                    .cmd_set_color_write_mask(s.commands, 0, &masks);
            });
        }
        // SAFETY: as above.
        self.encoder.emit(move |s| unsafe {
            s.device
                .dynamic_state
                .cmd_set_color_blend_equation(s.commands, 0, &equations);
        });
    }

    /// Puts a barrier on both sides of a draw whose blend the device does not keep in order.
    pub(super) fn order_blends(&mut self, is_incoherent: bool) {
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

    #[inline(always)]
    fn index_count(&self) -> Result<u32> {
        let missing = || {
            Error::new(
                ErrorKind::Unset,
                "an indexed draw needs `index_buffer` first",
            )
        };
        self.blame(self.bound.indices.ok_or_else(missing))
    }

    /// The start and the length of a range that ends by `limit`.
    #[inline(always)]
    fn within(&self, range: Range<u32>, limit: u32, what: &str) -> Result<(u32, u32)> {
        if range.start <= range.end && range.end <= limit {
            return Ok((range.start, range.end - range.start));
        }
        Err(self.out_of_range(range, limit, what))
    }

    #[cold]
    fn out_of_range(&self, range: Range<u32>, limit: u32, what: &str) -> Error {
        let (kind, name): (ErrorKind, &str) = (ErrorKind::OutOfRange, self.recorder.pass_name());
        let fault: String = match range.start > range.end {
            true => "run backwards".to_owned(),
            false => format!("go past the {limit} that the bound buffers hold"),
        };
        Error::new(
            kind,
            format!("draw in pass {name:?}: {what} {range:?} {fault}"),
        )
    }

    pub(super) fn current_program(&self) -> Result<&Program> {
        Self::usable(&self.program, &self.engine.device)
    }

    /// Takes the fields apart, so that the recorder can be borrowed beside the result.
    pub(super) fn usable<'p>(program: &'p Option<Program>, device: &Device) -> Result<&'p Program> {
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

fn count_commands(device: &Device, slice: BufferSlice<'_>, stride: u32) -> Result<u32> {
    let bytes: u64 = slice.check(device, vk::BufferUsageFlags::INDIRECT_BUFFER, 4)?;
    ensure!(
        bytes.is_multiple_of(stride.into()),
        SizeMismatch,
        "{bytes} bytes of {} are no whole number of {stride}-byte draw commands",
        slice.buffer
    );
    let (count, most): (u64, u32) = (
        bytes / u64::from(stride),
        device.info.limits.max_draw_indirect_count,
    );
    if count > 1 {
        device.info.require(
            Feature::MultiDrawIndirect,
            format_args!("a call with {count} draws"),
        )?;
    }
    ensure!(
        count <= most.into(),
        DeviceLimit,
        "{count} draws are more than the {most} that the device takes in one call"
    );
    Ok(count as u32)
}
