//! Beginning a pass, and the state that its draws share.

use std::ffi::CStr;
use std::fmt;
use std::ops::Range;

use ash::vk;

use super::draw::{Bound, Stale};
use super::encoder::Encoder;
use super::plan::{Plan, Planned, in_slot};
use super::recorder::Recorder;
use super::rendering::{Attached, Rendering, Resolve, Slot};
use super::scratch::Purpose;
use super::workarounds::LateResolve;
use super::{Engine, Frame, PassDesc};
use crate::base::{Error, Feature, Result, bail, ensure};
use crate::blend::{Blend, BlendState};
use crate::gpu::DeviceInfo;
use crate::pipeline::{Miss, Outline, Raster, Written};
use crate::resource::{Clear, Image, Span};
use crate::shader::Program;

/// Draws into a set of attachments. It ends when it is dropped.
///
/// It starts with no program, blending off, the default [`Raster`], and the whole target as
/// viewport and scissor. What is set holds for all later draws of the pass. A call that fails
/// draws nothing and leaves the pass usable.
pub struct Pass<'f> {
    pub(super) stale: Stale,
    pub(super) blend: Written,
    pub(super) bound: Bound,
    pub(super) encoder: Encoder<'f>,
    pub(super) recorder: &'f mut Recorder,
    pub(super) engine: &'f Engine,
    pub(super) program: Option<Program>,
    pub(super) outline: Outline,
    pub(super) miss: Miss,
    pub(super) has_constant: bool,
    pub(super) wrote_buffers: bool,
    scissor: vk::Rect2D,
}

impl Frame {
    /// Checks the attachments, places their barriers and begins a pass.
    pub fn pass(&mut self, desc: &PassDesc<'_>) -> Result<Pass<'_>> {
        self.check_no_open_pass()?;
        let plan: Plan = Plan::new(desc, &self.engine.device.info, self.engine.device.id())?;
        let mut rendering = Rendering::default();
        for (index, planned) in plan.slots.iter().enumerate() {
            let slot: Result<Slot> = self.attach(index, planned, plan.targets.samples);
            rendering
                .slots
                .push(slot.map_err(in_slot(desc.name, planned.role))?);
        }

        let (engine, recorder): (&Engine, &mut Recorder) = (&self.engine, &mut self.recorder);
        for planned in &plan.slots {
            recorder.contents.set(&planned.target, planned.is_kept);
        }
        recorder.is_in_pass = true;
        recorder.pass_name.clear();
        recorder.pass_name.extend([desc.name, "\0"]);
        let name = CStr::from_bytes_until_nul(recorder.pass_name.as_bytes()).unwrap_or_default();
        let (area, view_mask) = (rendering.area(), plan.targets.view_mask);
        // SAFETY: no pass is open, `attach` has kept the images, and `Pass::drop` calls `end`.
        let encoder: Encoder<'_> =
            unsafe { Encoder::begin(&engine.device, self.commands, name, rendering, view_mask) };
        let mut pass = Pass {
            stale: Stale::FAMILY | Stale::BLEND,
            blend: Written::Lone(Blend::OFF),
            bound: Bound::default(),
            encoder,
            recorder,
            engine,
            program: None,
            outline: Outline {
                targets: plan.targets,
                raster: Raster::new(),
            },
            miss: desc.miss,
            has_constant: false,
            wrote_buffers: false,
            scissor: area,
        };
        let [width, height]: [f32; 2] = plan.size.map(|length| length as f32);
        pass.set_viewport([0.0, 0.0, width, height], 0.0..1.0);
        pass.scissor([0, 0, u32::MAX, u32::MAX]);
        if desc.depth.is_some() {
            pass.depth_bias(0.0, 0.0);
            pass.stencil_reference(0);
        }
        Ok(pass)
    }

    /// Does all for one attachment that can fail. Only pooled images change meanwhile.
    fn attach(&mut self, index: usize, planned: &Planned, samples: u32) -> Result<Slot> {
        let Planned {
            target,
            clear,
            is_pooled,
            is_kept,
            ..
        } = planned;
        self.recorder.admit(&target.image)?;
        if let Some(into) = &planned.resolve {
            self.recorder.admit(&into.image)?;
        }
        if clear.is_none() {
            self.recorder
                .contents
                .require(&target.image, target.range())?;
        }
        // An advanced blend that the device does not keep in order restarts the rendering, and
        // by then it would be too late to ask for the store.
        let info: &DeviceInfo = &self.engine.device.info;
        let may_restart: bool =
            info.has(Feature::AdvancedBlend) && !info.has(Feature::CoherentAdvancedBlend);
        let (drawn, into): (Span, Option<Span>) = if *is_pooled {
            let purpose: Purpose = match clear {
                Some(_) if info.details.is_portability && !may_restart => {
                    Purpose::FleetingSamples(index)
                }
                _ => Purpose::Samples(index),
            };
            let pooled: Span = self.engine.borrow(purpose, target, samples)?;
            self.hold(&pooled.image.0);
            if clear.is_none() {
                self.preload(target, &pooled)?;
            }
            (pooled, is_kept.then(|| target.clone()))
        } else {
            (target.clone(), planned.resolve.clone())
        };

        let (engine, device) = (&*self.engine, &self.engine.device);
        let resolve: Resolve = match into {
            None => Resolve::None,
            Some(into) if LateResolve::is_needed(&device.info, &drawn, &into) => {
                let keep = &mut self.recorder.keep;
                Resolve::Late(LateResolve::new(engine, keep, index, &drawn, into)?)
            }
            Some(into) => Resolve::InPass(Attached::new(device, into)?),
        };
        let is_read_later: bool = match is_pooled {
            true => false,
            false => *is_kept || !target.image.desc().is_discardable(),
        };
        Ok(Slot {
            drawn: Attached::new(device, drawn)?,
            clear: *clear,
            store: is_read_later || may_restart || matches!(resolve, Resolve::Late(_)),
            resolve,
        })
    }
}

impl Pass<'_> {
    /// Sets the program. Bindings and push constants belong to it: another program starts with
    /// none.
    pub fn program(&mut self, program: &Program) {
        if (self.program.as_ref()).is_some_and(|now| std::sync::Arc::ptr_eq(&now.0, &program.0)) {
            return;
        }
        let linked = &program.0.linked;
        self.recorder.keep.hold(&program.0);
        self.recorder.descriptors.clear();
        self.recorder
            .descriptors
            .resize(linked.descriptor_count(), Default::default());
        self.recorder.samplings.clear();
        if !linked.sampled_pairs.is_empty() {
            self.recorder
                .samplings
                .resize(linked.descriptor_count(), Default::default());
        }
        self.bound.set_program(program, &self.engine.device);
        self.wrote_buffers |= linked.writes_buffers;
        self.stale |= Stale::FAMILY | Stale::BLEND | Stale::SETS | Stale::VERTICES;
        self.stale.set(Stale::PUSH, linked.push_size > 0);
        self.program = Some(program.clone());
    }

    /// Sets how the attachments blend: one [`Blend`] for all, or a [`BlendState`].
    #[inline(always)]
    pub fn blend(&mut self, blend: impl Into<BlendState>) {
        self.blend.set(blend.into());
        self.stale |= Stale::BLEND;
    }

    /// Sets the colour that the constant factors read.
    pub fn blend_constant(&mut self, color: [f32; 4]) {
        self.has_constant = true;
        // SAFETY: every pipeline has this state dynamic.
        self.encoder
            .emit(move |s| unsafe { s.device.raw.cmd_set_blend_constants(s.commands, &color) });
    }

    /// Sets topology, culling, and the depth and stencil tests.
    pub fn raster(&mut self, raster: Raster) {
        if raster != self.outline.raster {
            self.outline.raster = raster;
            self.stale |= Stale::FAMILY | Stale::BLEND;
        }
    }

    /// Moves the depth of triangles by `constant` of its smallest steps plus `slope` times its
    /// gradient, as shadow maps need. Both start at 0.
    pub fn depth_bias(&mut self, constant: f32, slope: f32) {
        // SAFETY: every pipeline has this state dynamic.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_set_depth_bias(s.commands, constant, 0.0, slope);
        });
    }

    /// Sets the value that the stencil test compares and writes. It starts at 0.
    pub fn stencil_reference(&mut self, reference: u8) {
        let faces = vk::StencilFaceFlags::FRONT_AND_BACK;
        // SAFETY: every pipeline has this state dynamic.
        self.encoder.emit(move |s| unsafe {
            s.device
                .raw
                .cmd_set_stencil_reference(s.commands, faces, reference.into());
        });
    }

    /// Maps clip space onto `[x, y, width, height]`, in pixels from the top left, and onto a range
    /// of depths. A negative height turns y upwards.
    pub fn viewport(&mut self, rect: [f32; 4], depth: Range<f32>) -> Result<()> {
        let limits: &vk::PhysicalDeviceLimits = &self.engine.device.info.limits;
        self.blame(check_viewport(limits, rect, &depth))?;
        self.set_viewport(rect, depth);
        Ok(())
    }

    fn set_viewport(&mut self, [x, y, width, height]: [f32; 4], depth: Range<f32>) {
        let (min_depth, max_depth): (f32, f32) = (depth.start, depth.end);
        let viewport = [vk::Viewport {
            x,
            y,
            width,
            height,
            min_depth,
            max_depth,
        }];
        // SAFETY: the viewport is within the device's limits, as any attachment's is.
        self.encoder
            .emit(move |s| unsafe { s.device.raw.cmd_set_viewport(s.commands, 0, &viewport) });
    }

    /// Confines draws and clears to the part of the target within `[x, y, width, height]`.
    pub fn scissor(&mut self, [x, y, width, height]: [u32; 4]) {
        let area: vk::Extent2D = self.encoder.stream.rendering.area().extent;
        let (x, y): (u32, u32) = (x.min(area.width), y.min(area.height));
        self.scissor = vk::Rect2D {
            offset: vk::Offset2D {
                x: x.cast_signed(),
                y: y.cast_signed(),
            },
            extent: vk::Extent2D {
                width: width.min(area.width - x),
                height: height.min(area.height - y),
            },
        };
        let scissor: [vk::Rect2D; 1] = [self.scissor];
        // SAFETY: the rectangle lies within the render area.
        self.encoder
            .emit(move |s| unsafe { s.device.raw.cmd_set_scissor(s.commands, 0, &scissor) });
    }

    /// Clears a colour attachment within the scissor, in every layer or view.
    pub fn clear_color(&mut self, slot: usize, value: impl Into<Clear>) -> Result<()> {
        let cleared: Result<()> = self.clear(slot, vk::ImageAspectFlags::COLOR, value.into());
        self.blame(cleared.map_err(|error| error.within(format_args!("clearing color {slot}"))))
    }

    /// Clears depth within the scissor, in every layer or view.
    pub fn clear_depth(&mut self, depth: f32) -> Result<()> {
        let slot: usize = self.outline.targets.colors.len();
        let cleared: Result<()> = self.clear(slot, vk::ImageAspectFlags::DEPTH, depth.into());
        self.blame(cleared.map_err(|error| error.within("clearing depth")))
    }

    /// Clears stencil within the scissor, in every layer or view.
    pub fn clear_stencil(&mut self, stencil: u8) -> Result<()> {
        let (slot, value) = (
            self.outline.targets.colors.len(),
            Clear::DepthStencil(0.0, stencil),
        );
        let cleared: Result<()> = self.clear(slot, vk::ImageAspectFlags::STENCIL, value);
        self.blame(cleared.map_err(|error| error.within("clearing stencil")))
    }

    fn clear(
        &mut self,
        slot: usize,
        aspect_mask: vk::ImageAspectFlags,
        value: Clear,
    ) -> Result<()> {
        let rendering: &Rendering = &self.encoder.stream.rendering;
        let image: Option<&Image> = rendering.slots.get(slot).map(|slot| &slot.drawn.span.image);
        let Some(image) = image.filter(|image| image.aspects().contains(aspect_mask)) else {
            bail!(AttachmentCount, "the pass has no such attachment");
        };
        let attachments: [vk::ClearAttachment; 1] = [vk::ClearAttachment {
            aspect_mask,
            color_attachment: slot as u32,
            clear_value: value.for_format(image.0.info)?,
        }];
        let rects: [vk::ClearRect; 1] = [vk::ClearRect {
            rect: self.scissor,
            base_array_layer: 0,
            layer_count: if self.outline.targets.view_mask == 0 {
                rendering.layers()
            } else {
                1
            },
        }];
        if self.scissor.extent.width > 0 && self.scissor.extent.height > 0 {
            self.order_blends(false);
            // SAFETY: the attachment has this aspect, and the rectangle lies within it.
            self.encoder.emit(move |s| unsafe {
                s.device
                    .raw
                    .cmd_clear_attachments(s.commands, &attachments, &rects);
            });
        }
        Ok(())
    }

    /// The width and height of the attachments.
    pub fn size(&self) -> [u32; 2] {
        let vk::Extent2D { width, height } = self.encoder.stream.rendering.area().extent;
        [width, height]
    }

    /// Ends the pass, as dropping it does.
    pub fn end(self) {}

    /// Names this pass in an error.
    #[inline]
    pub(super) fn blame<T>(&self, result: Result<T>) -> Result<T> {
        let name = || self.recorder.pass_name();
        result.map_err(|error: Error| error.within(format_args!("pass {:?}", name())))
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        // SAFETY: this is the last use of the encoder.
        unsafe { self.encoder.end(self.wrote_buffers) };
        self.recorder.is_in_pass = false;
    }
}

impl fmt::Debug for Pass<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pass")
            .field("name", &self.recorder.pass_name())
            .field("program", &self.program)
            .field("blend", &self.blend.state())
            .finish_non_exhaustive()
    }
}

fn check_viewport(
    limits: &vk::PhysicalDeviceLimits,
    rect: [f32; 4],
    depth: &Range<f32>,
) -> Result<()> {
    let [x, y, width, height]: [f32; 4] = rect;
    let [widest, highest]: [f32; 2] = limits.max_viewport_dimensions.map(|most| most as f32);
    let [least, most]: [f32; 2] = limits.viewport_bounds_range;
    ensure!(
        width > 0.0
            && width <= widest
            && height.abs() <= highest
            && [x, y, x + width, y + height]
                .iter()
                .all(|edge| (least..=most).contains(edge)),
        InvalidValue,
        "the viewport {rect:?} must be wider than 0, at most {widest} x {highest}, and lie \
         between {least} and {most}"
    );
    ensure!(
        [depth.start, depth.end]
            .iter()
            .all(|end| (0.0..=1.0).contains(end)),
        InvalidValue,
        "the viewport's depths {depth:?} must lie between 0 and 1"
    );
    Ok(())
}
