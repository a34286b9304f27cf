//! What raw ash builds before any timing. Only memory and uploads are left to Scumble.

use std::io::Cursor;

use anyhow::Result;
use ash::ext::extended_dynamic_state3;
use ash::vk::{self, DescriptorType as Kind, ShaderStageFlags as Stage};
use scumble::{Blend, Gpu, HostDevice, Image};

use super::Scene;
use crate::work::{BLENDS, FORMAT, STATES, Shading};

pub const COLOR: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
    aspect_mask: vk::ImageAspectFlags::COLOR,
    base_mip_level: 0,
    level_count: 1,
    base_array_layer: 0,
    layer_count: 1,
};

/// The material's bindings, in order.
const BINDINGS: [Kind; 3] = [Kind::SAMPLED_IMAGE, Kind::SAMPLER, Kind::UNIFORM_BUFFER];

pub struct Objects {
    pub scene: Scene,
    pub device: ash::Device,
    pub dynamic: Option<extended_dynamic_state3::Device>,
    pub target: vk::ImageView,
    pub layout: vk::PipelineLayout,
    /// One for each `Shading`.
    pub programs: Vec<vk::Pipeline>,
    /// One for each state. With `dynamic`, each takes its equation from a command.
    pub blends: Vec<vk::Pipeline>,
    pub equations: Vec<vk::ColorBlendEquationEXT>,
    pub materials: Vec<(vk::DescriptorSet, vk::Buffer)>,
}

impl Objects {
    pub fn new(gpu: &Gpu, is_dynamic: bool) -> Result<Self> {
        let (
            scene,
            HostDevice {
                instance, device, ..
            },
        ) = (Scene::new(gpu)?, gpu.raw());
        let (set_layout, layout) = layouts(&device)?;
        let program = |&shading: &Shading| pipeline(&device, layout, shading, Some(Blend::ALPHA));
        let blended = |&blend: &Blend| {
            pipeline(
                &device,
                layout,
                Shading::Plain,
                (!is_dynamic).then_some(blend),
            )
        };
        let blends: &[Blend] = &BLENDS[..STATES];
        Ok(Self {
            dynamic: is_dynamic.then(|| extended_dynamic_state3::Device::new(&instance, &device)),
            target: view(&device, &scene.target)?,
            layout,
            programs: Shading::ALL.iter().map(program).collect::<Result<_>>()?,
            blends: blends.iter().map(blended).collect::<Result<_>>()?,
            equations: blends.iter().copied().map(equation).collect(),
            materials: materials(&device, set_layout, &scene)?,
            scene,
            device,
        })
    }
}

fn layouts(device: &ash::Device) -> Result<(vk::DescriptorSetLayout, vk::PipelineLayout)> {
    let bindings = [0, 1, 2].map(|binding: u32| {
        vk::DescriptorSetLayoutBinding::default()
            .binding(binding)
            .descriptor_type(BINDINGS[binding as usize])
            .descriptor_count(1)
            .stage_flags(Stage::FRAGMENT)
    });
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    // SAFETY: the description is complete.
    let sets = [unsafe { device.create_descriptor_set_layout(&info, None) }?];
    let push = [vk::PushConstantRange::default()
        .stage_flags(Stage::VERTEX)
        .size(16)];
    let info = vk::PipelineLayoutCreateInfo::default()
        .set_layouts(&sets)
        .push_constant_ranges(&push);
    // SAFETY: likewise.
    Ok((sets[0], unsafe {
        device.create_pipeline_layout(&info, None)
    }?))
}

fn view(device: &ash::Device, image: &Image) -> Result<vk::ImageView> {
    let info = vk::ImageViewCreateInfo::default()
        .image(image.raw())
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(FORMAT)
        .subresource_range(COLOR);
    // SAFETY: every image of the scene has this format and one level and layer.
    Ok(unsafe { device.create_image_view(&info, None) }?)
}

fn materials(
    device: &ash::Device,
    layout: vk::DescriptorSetLayout,
    scene: &Scene,
) -> Result<Vec<(vk::DescriptorSet, vk::Buffer)>> {
    let descriptor_count: u32 = STATES as u32;
    let sizes = BINDINGS.map(|ty| vk::DescriptorPoolSize {
        ty,
        descriptor_count,
    });
    let info = vk::DescriptorPoolCreateInfo::default()
        .max_sets(descriptor_count)
        .pool_sizes(&sizes);
    let layouts: [vk::DescriptorSetLayout; STATES] = [layout; STATES];
    // SAFETY: the pool has room for exactly these sets.
    let sets: Vec<vk::DescriptorSet> = unsafe {
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(device.create_descriptor_pool(&info, None)?)
            .set_layouts(&layouts);
        device.allocate_descriptor_sets(&info)?
    };
    let mut materials: Vec<(vk::DescriptorSet, vk::Buffer)> = Vec::new();
    for (set, (texture, tint, corners)) in sets.into_iter().zip(&scene.materials) {
        let image = [vk::DescriptorImageInfo::default()
            .sampler(scene.sampler.raw())
            .image_view(view(device, texture)?)
            .image_layout(texture.layout())];
        let buffer = [vk::DescriptorBufferInfo::default()
            .buffer(tint.raw())
            .range(tint.size())];
        let writes = [0, 1, 2].map(|binding: u32| {
            vk::WriteDescriptorSet::default()
                .dst_set(set)
                .dst_binding(binding)
                .descriptor_type(BINDINGS[binding as usize])
                .image_info(&image)
                .buffer_info(&buffer)
        });
        // SAFETY: each write reads the one description that suits its type.
        unsafe { device.update_descriptor_sets(&writes, &[]) };
        materials.push((set, corners.raw()));
    }
    Ok(materials)
}

fn equation(blend: Blend) -> vk::ColorBlendEquationEXT {
    vk::ColorBlendEquationEXT {
        src_color_blend_factor: blend.color().src.into(),
        dst_color_blend_factor: blend.color().dst.into(),
        color_blend_op: blend.color().op.into(),
        src_alpha_blend_factor: blend.alpha().src.into(),
        dst_alpha_blend_factor: blend.alpha().dst.into(),
        alpha_blend_op: blend.alpha().op.into(),
    }
}

/// Without a blend, the equation is dynamic.
fn pipeline(
    device: &ash::Device,
    layout: vk::PipelineLayout,
    shading: Shading,
    blend: Option<Blend>,
) -> Result<vk::Pipeline> {
    let mut stages: Vec<vk::PipelineShaderStageCreateInfo<'_>> = Vec::new();
    for (stage, spirv) in [Stage::VERTEX, Stage::FRAGMENT]
        .into_iter()
        .zip(shading.spirv())
    {
        let words: Vec<u32> = ash::util::read_spv(&mut Cursor::new(spirv))?;
        let info = vk::ShaderModuleCreateInfo::default().code(&words);
        // SAFETY: a shader compiler wrote the code.
        let module: vk::ShaderModule = unsafe { device.create_shader_module(&info, None) }?;
        let info = vk::PipelineShaderStageCreateInfo::default();
        stages.push(info.stage(stage).module(module).name(c"main"));
    }
    let inputs: usize = (shading == Shading::Material).into();
    let buffers = [vk::VertexInputBindingDescription::default().stride(8)];
    let corners =
        [vk::VertexInputAttributeDescription::default().format(vk::Format::R32G32_SFLOAT)];
    let vertex_input = vk::PipelineVertexInputStateCreateInfo::default()
        .vertex_binding_descriptions(&buffers[..inputs])
        .vertex_attribute_descriptions(&corners[..inputs]);
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default()
        .topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let viewport = vk::PipelineViewportStateCreateInfo::default()
        .viewport_count(1)
        .scissor_count(1);
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default()
        .rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let fixed: vk::ColorBlendEquationEXT = blend.map(equation).unwrap_or_default();
    let attachments = [vk::PipelineColorBlendAttachmentState::default()
        .blend_enable(true)
        .src_color_blend_factor(fixed.src_color_blend_factor)
        .dst_color_blend_factor(fixed.dst_color_blend_factor)
        .color_blend_op(fixed.color_blend_op)
        .src_alpha_blend_factor(fixed.src_alpha_blend_factor)
        .dst_alpha_blend_factor(fixed.dst_alpha_blend_factor)
        .alpha_blend_op(fixed.alpha_blend_op)
        .color_write_mask(vk::ColorComponentFlags::RGBA)];
    let blending = vk::PipelineColorBlendStateCreateInfo::default().attachments(&attachments);
    let mut states = vec![vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR];
    states.extend(
        blend
            .is_none()
            .then_some(vk::DynamicState::COLOR_BLEND_EQUATION_EXT),
    );
    let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&states);
    let mut formats =
        vk::PipelineRenderingCreateInfo::default().color_attachment_formats(&[FORMAT]);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&vertex_input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&raster)
        .multisample_state(&samples)
        .color_blend_state(&blending)
        .dynamic_state(&dynamic)
        .layout(layout)
        .push_next(&mut formats);
    // SAFETY: the state is complete and fits the shaders.
    let created = unsafe { device.create_graphics_pipelines(Default::default(), &[info], None) };
    Ok(created.map_err(|(_, code)| code)?[0])
}
