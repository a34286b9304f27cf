//! Raw ash as an expert would write it: all is built beforehand and found by index, nothing is
//! checked, and there is one barrier between passes.

use std::sync::Arc;

use anyhow::{Result, bail};
use ash::vk::{self, AccessFlags2 as Access, ImageLayout as Layout, PipelineStageFlags2 as Stage};
use scumble::Gpu;

use super::commands::Commands;
use super::raw_setup::{COLOR, Objects};
use super::{Contender, Fork};
use crate::work::{Draw, SIZE, Shading, Work};

const GRAPHICS: vk::PipelineBindPoint = vk::PipelineBindPoint::GRAPHICS;

struct Raw {
    objects: Arc<Objects>,
    commands: Commands,
}

/// Switches blends by `vkCmdSetColorBlendEquationEXT` if `is_dynamic`, or else by pipeline.
pub fn open(gpu: &Gpu, is_dynamic: bool) -> Result<Fork> {
    sharing(Arc::new(Objects::new(gpu, is_dynamic)?))
}

fn sharing(objects: Arc<Objects>) -> Result<Fork> {
    let commands: Commands = Commands::new(&objects.scene.gpu)?;
    Ok(Box::new(Raw { objects, commands }))
}

impl Contender for Raw {
    fn record(&mut self, work: Work) -> Result<()> {
        // SAFETY: the buffer is empty and recording.
        self.commands
            .record(|buffer| unsafe { self.objects.record(buffer, work) })
    }

    fn discard(&mut self) -> Result<()> {
        self.commands.reset()
    }

    fn execute(&mut self) -> Result<Vec<u8>> {
        self.commands.run()?;
        self.discard()?;
        Ok(self.objects.scene.gpu.read(&self.objects.scene.target)?)
    }

    fn fork(&self) -> Result<Fork> {
        sharing(Arc::clone(&self.objects))
    }
}

#[expect(
    unsafe_op_in_unsafe_fn,
    reason = "every line is a command for a buffer that is recording"
)]
impl Objects {
    unsafe fn record(&self, buffer: vk::CommandBuffer, work: Work) -> Result<()> {
        let area: vk::Rect2D = vk::Extent2D::default().width(SIZE).height(SIZE).into();
        let viewport = vk::Viewport::default()
            .width(SIZE as f32)
            .height(SIZE as f32);
        self.device
            .cmd_set_viewport(buffer, 0, &[viewport.max_depth(1.0)]);
        self.device.cmd_set_scissor(buffer, 0, &[area]);
        let first: vk::Pipeline = self.programs[Shading::Plain as usize];
        self.device.cmd_bind_pipeline(buffer, GRAPHICS, first);

        let drawn: Layout = Layout::COLOR_ATTACHMENT_OPTIMAL;
        let (mut before, mut load) = (Layout::UNDEFINED, vk::AttachmentLoadOp::CLEAR);
        for draws in work.passes() {
            self.barrier(buffer, before, drawn);
            let colors = [vk::RenderingAttachmentInfo::default()
                .image_view(self.target)
                .image_layout(drawn)
                .load_op(load)
                .store_op(vk::AttachmentStoreOp::STORE)];
            let info = vk::RenderingInfo::default()
                .render_area(area)
                .layer_count(1)
                .color_attachments(&colors);
            self.device.cmd_begin_rendering(buffer, &info);
            self.draw(buffer, work, draws)?;
            self.device.cmd_end_rendering(buffer);
            (before, load) = (drawn, vk::AttachmentLoadOp::LOAD);
        }
        self.barrier(buffer, drawn, self.scene.target.layout());
        Ok(())
    }

    unsafe fn draw(&self, buffer: vk::CommandBuffer, work: Work, draws: &[Draw]) -> Result<()> {
        let device: &ash::Device = &self.device;
        let triangle = |draw: &Draw| {
            let (stage, bytes) = (vk::ShaderStageFlags::VERTEX, bytemuck::bytes_of(&draw.push));
            device.cmd_push_constants(buffer, self.layout, stage, 0, bytes);
            device.cmd_draw(buffer, 3, 1, 0, 0);
        };
        match (work, &self.dynamic) {
            (Work::Blends, None) => {
                for draw in draws {
                    device.cmd_bind_pipeline(buffer, GRAPHICS, self.blends[draw.state]);
                    triangle(draw);
                }
            }
            (Work::Blends, Some(dynamic)) => {
                device.cmd_bind_pipeline(buffer, GRAPHICS, self.blends[0]);
                for draw in draws {
                    let equation = std::slice::from_ref(&self.equations[draw.state]);
                    dynamic.cmd_set_color_blend_equation(buffer, 0, equation);
                    triangle(draw);
                }
            }
            (Work::Programs, _) => {
                for (index, draw) in draws.iter().enumerate() {
                    device.cmd_bind_pipeline(buffer, GRAPHICS, self.programs[index % 2]);
                    triangle(draw);
                }
            }
            (Work::Materials, _) => {
                let pipeline: vk::Pipeline = self.programs[Shading::Material as usize];
                device.cmd_bind_pipeline(buffer, GRAPHICS, pipeline);
                for draw in draws {
                    let (set, corners) = self.materials[draw.state];
                    device.cmd_bind_descriptor_sets(buffer, GRAPHICS, self.layout, 0, &[set], &[]);
                    device.cmd_bind_vertex_buffers(buffer, 0, &[corners], &[0]);
                    triangle(draw);
                }
            }
            (Work::Passes, _) => triangle(&draws[0]),
            (Work::Unseen(_), _) => bail!("raw ash builds all its pipelines beforehand"),
        }
        Ok(())
    }

    unsafe fn barrier(&self, buffer: vk::CommandBuffer, from: Layout, to: Layout) {
        let scope = |layout: Layout| match layout {
            Layout::COLOR_ATTACHMENT_OPTIMAL => (
                Stage::COLOR_ATTACHMENT_OUTPUT,
                Access::COLOR_ATTACHMENT_READ | Access::COLOR_ATTACHMENT_WRITE,
            ),
            _ => (Stage::ALL_COMMANDS, Access::MEMORY_READ),
        };
        let barriers = [vk::ImageMemoryBarrier2::default()
            .src_stage_mask(scope(from).0)
            .src_access_mask(scope(from).1)
            .dst_stage_mask(scope(to).0)
            .dst_access_mask(scope(to).1)
            .old_layout(from)
            .new_layout(to)
            .image(self.scene.target.raw())
            .subresource_range(COLOR)];
        let info = vk::DependencyInfo::default().image_memory_barriers(&barriers);
        self.device.cmd_pipeline_barrier2(buffer, &info);
    }
}
