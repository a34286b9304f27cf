//! A host that records passes of its own, with Scumble's pipelines or only its blend mapping.

use scumble::vk::{self, ImageLayout as Layout};
use scumble::{Blend, Features, GpuDesc, HostRenderPass, PipelineDesc, VulkanBlend, ash};

use crate::host::COLOR;
use crate::kit::{RGBA, color, flat, paint, small};
use crate::lending::{CLEARED, READABLE, onto};
use crate::shader;
use crate::stage::{Instance, Stage, USAGE};
use crate::support::strategies;

const ATTACHED: Layout = Layout::COLOR_ATTACHMENT_OPTIMAL;
const AREA: vk::Rect2D = vk::Rect2D {
    offset: vk::Offset2D { x: 0, y: 0 },
    extent: vk::Extent2D {
        width: 4,
        height: 4,
    },
};

/// The host's ways to draw into the stage's image, which is in the layout `ATTACHED` throughout.
struct Painter<'a> {
    stage: &'a Stage,
    view: vk::ImageView,
    pass: vk::RenderPass,
    framebuffer: vk::Framebuffer,
}

#[allow(unsafe_op_in_unsafe_fn)]
impl<'a> Painter<'a> {
    /// Begins the host's commands, and clears the image to 10 in each channel.
    unsafe fn begin(stage: &'a Stage) -> Self {
        let device = &stage.device;
        let info = vk::ImageViewCreateInfo::default()
            .image(stage.image)
            .format(RGBA);
        let info = info
            .view_type(vk::ImageViewType::TYPE_2D)
            .subresource_range(COLOR);
        let views = [device.create_image_view(&info, None).unwrap()];
        let attachments = [vk::AttachmentDescription::default()
            .format(RGBA)
            .samples(vk::SampleCountFlags::TYPE_1)
            .initial_layout(ATTACHED)
            .final_layout(ATTACHED)];
        let colors = [vk::AttachmentReference::default().layout(ATTACHED)];
        // The first subpass has no attachments, so a pipeline for the wrong one would be reported.
        let subpasses = [
            Default::default(),
            vk::SubpassDescription::default().color_attachments(&colors),
        ];
        let info = vk::RenderPassCreateInfo::default().attachments(&attachments);
        let pass = device
            .create_render_pass(&info.subpasses(&subpasses), None)
            .unwrap();
        let info = vk::FramebufferCreateInfo::default()
            .render_pass(pass)
            .attachments(&views);
        let framebuffer = device.create_framebuffer(&info.width(4).height(4).layers(1), None);

        stage.begin().unwrap();
        stage.clear(stage.image, color([10; 4]));
        stage.change_layout(stage.image, CLEARED, ATTACHED);
        Self {
            stage,
            view: views[0],
            pass,
            framebuffer: framebuffer.unwrap(),
        }
    }

    unsafe fn in_rendering(
        &self,
        pipeline: vk::Pipeline,
        layout: vk::PipelineLayout,
        paint: [u8; 4],
    ) {
        let (device, commands) = (&self.stage.device, self.stage.commands);
        let colors = [vk::RenderingAttachmentInfo::default()
            .image_view(self.view)
            .image_layout(ATTACHED)];
        let info = vk::RenderingInfo::default()
            .render_area(AREA)
            .layer_count(1);
        device.cmd_begin_rendering(commands, &info.color_attachments(&colors));
        self.draw(pipeline, layout, paint);
        device.cmd_end_rendering(commands);
    }

    unsafe fn in_render_pass(
        &self,
        pipeline: vk::Pipeline,
        layout: vk::PipelineLayout,
        paint: [u8; 4],
    ) {
        let (device, commands) = (&self.stage.device, self.stage.commands);
        let info = vk::RenderPassBeginInfo::default().render_pass(self.pass);
        let info = info.framebuffer(self.framebuffer).render_area(AREA);
        device.cmd_begin_render_pass(commands, &info, vk::SubpassContents::INLINE);
        device.cmd_next_subpass(commands, vk::SubpassContents::INLINE);
        self.draw(pipeline, layout, paint);
        device.cmd_end_render_pass(commands);
    }

    unsafe fn draw(&self, pipeline: vk::Pipeline, layout: vk::PipelineLayout, paint: [u8; 4]) {
        let (device, commands) = (&self.stage.device, self.stage.commands);
        device.cmd_bind_pipeline(commands, vk::PipelineBindPoint::GRAPHICS, pipeline);
        device.cmd_set_viewport(
            commands,
            0,
            &[vk::Viewport::default().width(4.0).height(4.0)],
        );
        device.cmd_set_scissor(commands, 0, &[AREA]);
        let (stages, paint) = (vk::ShaderStageFlags::FRAGMENT, color(paint));
        device.cmd_push_constants(commands, layout, stages, 0, bytemuck::bytes_of(&paint));
        device.cmd_draw(commands, 3, 1, 0, 0);
    }

    /// A pipeline that owes Scumble nothing but its blend state.
    unsafe fn own_pipeline(&self, blend: Blend) -> (vk::Pipeline, vk::PipelineLayout) {
        use vk::ShaderStageFlags as Stage;
        let device = &self.stage.device;
        let range = [vk::PushConstantRange::default()
            .stage_flags(Stage::FRAGMENT)
            .size(16)];
        let info = vk::PipelineLayoutCreateInfo::default().push_constant_ranges(&range);
        let layout = device.create_pipeline_layout(&info, None).unwrap();
        let shaders = [
            (Stage::VERTEX, shader!("gpu/cover.vert")),
            (Stage::FRAGMENT, shader!("gpu/color.frag")),
        ];
        let stages = shaders.map(|(stage, spirv)| {
            let words = ash::util::read_spv(&mut std::io::Cursor::new(spirv)).unwrap();
            let module = device
                .create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&words), None);
            vk::PipelineShaderStageCreateInfo::default()
                .stage(stage)
                .module(module.unwrap())
                .name(c"main")
        });
        let blend = VulkanBlend::new(&blend.into(), 1).unwrap();
        let (blend, vertices) = (blend.create_info(), Default::default());
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
            .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let viewports = vk::PipelineViewportStateCreateInfo::default()
            .viewport_count(1)
            .scissor_count(1);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::TYPE_1);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default()
            .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&vertices)
            .input_assembly_state(&assembly)
            .viewport_state(&viewports)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .render_pass(self.pass)
            .subpass(1);
        let made = device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
        stages
            .iter()
            .for_each(|stage| device.destroy_shader_module(stage.module, None));
        (made.unwrap()[0], layout)
    }

    /// Runs the commands, destroys what it made and `own`, and returns the one colour of the image.
    unsafe fn finish(self, own: &[(vk::Pipeline, vk::PipelineLayout)]) -> [u8; 4] {
        self.stage
            .change_layout(self.stage.image, ATTACHED, READABLE);
        let (texels, device) = (self.stage.finish(), &self.stage.device);
        for &(pipeline, layout) in own {
            device.destroy_pipeline(pipeline, None);
            device.destroy_pipeline_layout(layout, None);
        }
        device.destroy_framebuffer(self.framebuffer, None);
        device.destroy_render_pass(self.pass, None);
        device.destroy_image_view(self.view, None);
        assert_eq!(texels, [texels[0]; 16]);
        texels[0]
    }
}

#[test]
fn the_blend_mapping_serves_a_host_that_has_no_gpu_of_scumbles() {
    let instance = Instance::new(vk::API_VERSION_1_2);
    let stage = Stage::open(instance, Default::default(), Features::NONE);
    // SAFETY: the pipeline was made for this subpass.
    unsafe {
        let painter = Painter::begin(&stage);
        let (pipeline, layout) = painter.own_pipeline(Blend::SUBTRACTIVE);
        painter.in_render_pass(pipeline, layout, [1, 2, 3, 40]);
        assert_eq!(painter.finish(&[(pipeline, layout)]), [9, 8, 7, 0]);
    }
}

#[test]
fn the_pipeline_cache_serves_dynamic_rendering_and_classic_render_passes() {
    let stage = Stage::full();
    for strategy in strategies() {
        let gpu = stage
            .adopt_with(&GpuDesc::default().strategy(strategy))
            .unwrap();
        let program = flat(&gpu).unwrap();
        // SAFETY: each pipeline is used in the kind of pass that it was asked for, and is kept.
        unsafe {
            let painter = Painter::begin(&stage);
            let desc = PipelineDesc::new(&program)
                .color(RGBA)
                .blend(Blend::ADDITIVE);
            let classic = desc
                .clone()
                .render_pass(HostRenderPass::new(painter.pass, 1));
            let [modern, first, again] =
                [&desc, &classic, &classic].map(|desc| gpu.pipeline(desc).unwrap());
            assert_eq!(first.raw(), again.raw());
            assert_eq!(gpu.pipeline_stats().created, 2);
            let layout = program.raw_layout();
            drop((desc, classic));
            drop((gpu, program));

            painter.in_rendering(modern.raw(), layout, [1, 2, 3, 4]);
            stage.change_layout(stage.image, ATTACHED, ATTACHED);
            painter.in_render_pass(first.raw(), layout, [100; 4]);
            assert_eq!(painter.finish(&[]), [111, 112, 113, 114]);
        }
    }
    assert_eq!(stage.instance.shim.calls("vkQueueSubmit2"), 0);
}

#[test]
fn the_host_draws_before_between_and_after_scumbles_passes_in_one_command_buffer() {
    let stage = Stage::full();
    for strategy in strategies() {
        let gpu = stage
            .adopt_with(&GpuDesc::default().strategy(strategy))
            .unwrap();
        let program = flat(&gpu).unwrap();
        // SAFETY: the layouts are as stated, and both frames are kept until the commands are done.
        unsafe {
            let canvas = gpu.adopt_image(stage.image, &small(), USAGE).unwrap();
            let subtract = |amount| {
                let mut frame = gpu.record_into(stage.commands).unwrap();
                frame.lend(&canvas, ATTACHED, ATTACHED).unwrap();
                let mut pass = frame.pass(&onto(&canvas)).unwrap();
                pass.program(&program);
                pass.blend(Blend::SUBTRACTIVE);
                paint(&mut pass, amount).unwrap();
                pass.end();
                frame.finish().unwrap()
            };
            let painter = Painter::begin(&stage);
            let (pipeline, layout) = painter.own_pipeline(Blend::ADDITIVE);
            // Clamping makes every other order, and every blend that leaks, give another result.
            painter.in_render_pass(pipeline, layout, [250, 0, 0, 0]);
            let first = subtract([55, 20, 0, 0]);
            painter.in_render_pass(pipeline, layout, [0, 7, 250, 0]);
            let second = subtract([0, 0, 5, 20]);
            painter.in_render_pass(pipeline, layout, [0, 0, 0, 3]);
            assert_eq!(painter.finish(&[(pipeline, layout)]), [200, 7, 250, 3]);
            first.done().unwrap();
            second.done().unwrap();
        }
    }
}
