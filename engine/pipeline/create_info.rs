//! Turning a key into a call of `vkCreateGraphicsPipelines`.

use std::sync::Arc;

use arrayvec::ArrayVec;
use ash::vk::{self, DynamicState, GraphicsPipelineLibraryFlagsEXT as Subsets};

use super::key::{Key, Part};
use crate::base::Result;
use crate::blend::{MAX_ATTACHMENTS, VulkanBlend};
use crate::format::{Format, FormatInfo};
use crate::gpu::{Device, Owned};
use crate::shader::Program;

/// Vertex to fragment.
const MAX_STAGES: usize = 5;

/// The last three are dynamic only under `Part::DynamicBlend`.
const DYNAMIC: [DynamicState; 8] = [
    DynamicState::VIEWPORT,
    DynamicState::SCISSOR,
    DynamicState::DEPTH_BIAS,
    DynamicState::STENCIL_REFERENCE,
    DynamicState::BLEND_CONSTANTS,
    DynamicState::COLOR_BLEND_ENABLE_EXT,
    DynamicState::COLOR_BLEND_EQUATION_EXT,
    DynamicState::COLOR_WRITE_MASK_EXT,
];

/// What to make of a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Product {
    Complete,
    ShaderLibrary,
    OutputLibrary,
}

/// Where pipelines come from.
pub(super) struct Factory {
    pub driver_cache: Owned<vk::PipelineCache>,
}

impl Factory {
    /// `saved` is empty, or what this driver wrote for this device.
    pub fn new(device: &Arc<Device>, saved: &[u8]) -> Result<Self> {
        let info = vk::PipelineCacheCreateInfo::default().initial_data(saved);
        // SAFETY: the cache file's checksum and identity were checked.
        let created = unsafe { device.raw.create_pipeline_cache(&info, None) };
        let driver_cache: Owned<vk::PipelineCache> = Owned::new(device, "pipelines", created)?;
        Ok(Self { driver_cache })
    }

    /// `key` has passed the checks, and `program` is its code.
    pub fn create(
        &self,
        program: &Program,
        key: &Key,
        product: Product,
    ) -> Result<Owned<vk::Pipeline>> {
        let (code, targets, raster) = (&program.0.linked, &key.outline.targets, key.outline.raster);
        let constants: ArrayVec<vk::SpecializationInfo<'_>, MAX_STAGES> = (code.shaders.iter())
            .map(|shader| {
                vk::SpecializationInfo::default()
                    .map_entries(&shader.constant_entries)
                    .data(&shader.constant_data)
            })
            .collect();
        let stages: ArrayVec<vk::PipelineShaderStageCreateInfo<'_>, MAX_STAGES> =
            (code.shaders.iter().zip(&program.0.modules).zip(&constants))
                .map(|((shader, module), constants)| {
                    vk::PipelineShaderStageCreateInfo::default()
                        .stage(shader.stage)
                        .module(module.raw())
                        .name(&shader.entry)
                        .specialization_info(constants)
                })
                .collect();
        let vertex_input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&code.vertex.buffers)
            .vertex_attribute_descriptions(&code.vertex.attributes);
        let input_assembly = raster.input_assembly();
        let tessellation = vk::PipelineTessellationStateCreateInfo::default()
            .patch_control_points(raster.patch_points());
        let viewport = vk::PipelineViewportStateCreateInfo::default()
            .viewport_count(1)
            .scissor_count(1);
        let (rasterization, depth_stencil) = (raster.rasterization(), raster.depth_stencil());
        let sample_masks: [u32; 2] = raster.sample_masks();
        let multisample = vk::PipelineMultisampleStateCreateInfo::default()
            .rasterization_samples(vk::SampleCountFlags::from_raw(targets.samples))
            .sample_shading_enable(raster.shades_samples())
            .min_sample_shading(1.0)
            .sample_mask(&sample_masks)
            .alpha_to_coverage_enable(key.blend.alpha_to_coverage())
            .alpha_to_one_enable(key.blend.alpha_to_one());
        let blend: VulkanBlend = VulkanBlend::new(&key.blend, targets.colors.len())?;
        let color_blend: vk::PipelineColorBlendStateCreateInfo<'_> = blend.create_info();
        let dynamic_states: &[DynamicState] = match (product, key.part) {
            (Product::ShaderLibrary, _) => &DYNAMIC[..4],
            (Product::OutputLibrary, _) => &DYNAMIC[4..5],
            (Product::Complete, Part::DynamicBlend) => &DYNAMIC,
            (Product::Complete, _) => &DYNAMIC[..5],
        };
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(dynamic_states);

        let mut info = vk::GraphicsPipelineCreateInfo::default()
            .multisample_state(&multisample)
            .dynamic_state(&dynamic)
            .base_pipeline_index(-1);
        let mut subsets = Subsets::empty();
        if product != Product::OutputLibrary {
            subsets |= Subsets::VERTEX_INPUT_INTERFACE
                | Subsets::PRE_RASTERIZATION_SHADERS
                | Subsets::FRAGMENT_SHADER;
            info = info
                .layout(program.raw_layout())
                .stages(&stages)
                .vertex_input_state(&vertex_input)
                .input_assembly_state(&input_assembly)
                .viewport_state(&viewport)
                .rasterization_state(&rasterization)
                .depth_stencil_state(&depth_stencil);
            if raster.patch_points() > 0 {
                info = info.tessellation_state(&tessellation);
            }
        }
        if product != Product::ShaderLibrary {
            subsets |= Subsets::FRAGMENT_OUTPUT_INTERFACE;
            info = info.color_blend_state(&color_blend);
        }
        let mut library = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subsets);
        if product != Product::Complete {
            info = info.flags(vk::PipelineCreateFlags::LIBRARY_KHR);
            info = info.push_next(&mut library);
        }

        let colors: ArrayVec<Format, MAX_ATTACHMENTS> =
            targets.colors.iter().map(|color| color.format()).collect();
        let depth_with = |has: fn(FormatInfo) -> bool| match FormatInfo::of(targets.depth) {
            Some(info) if has(info) => targets.depth,
            _ => Format::UNDEFINED,
        };
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .view_mask(targets.view_mask)
            .color_attachment_formats(&colors)
            .depth_attachment_format(depth_with(FormatInfo::has_depth))
            .stencil_attachment_format(depth_with(FormatInfo::has_stencil));
        info = match targets.host_pass {
            Some(host) => info.render_pass(host.raw).subpass(host.subpass),
            None => info.push_next(&mut rendering),
        };
        // An output library costs less to make than to look up.
        self.call(program, &info, product != Product::OutputLibrary)
    }

    /// Joins the two libraries of one key without compiling anything.
    pub fn link(&self, program: &Program, parts: [vk::Pipeline; 2]) -> Result<Owned<vk::Pipeline>> {
        let mut libraries = vk::PipelineLibraryCreateInfoKHR::default().libraries(&parts);
        let info = vk::GraphicsPipelineCreateInfo::default()
            .layout(program.raw_layout())
            .base_pipeline_index(-1)
            .push_next(&mut libraries);
        self.call(program, &info, false)
    }

    fn call(
        &self,
        program: &Program,
        info: &vk::GraphicsPipelineCreateInfo<'_>,
        is_cached: bool,
    ) -> Result<Owned<vk::Pipeline>> {
        let device: &Arc<Device> = self.driver_cache.device();
        let cache: vk::PipelineCache = match is_cached {
            true => self.driver_cache.raw(),
            false => vk::PipelineCache::null(),
        };
        let infos: &[vk::GraphicsPipelineCreateInfo<'_>] = std::slice::from_ref(info);
        // SAFETY: the state has passed `check`, and the driver synchronizes its own cache.
        let created = unsafe { device.raw.create_graphics_pipelines(cache, infos, None) };
        let created = created.map(|all| all[0]).map_err(|(_, code)| code);
        Owned::new(device, &program.0.linked.name, created)
    }
}
