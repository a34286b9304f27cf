//! Whether a device can run a program.

use ash::vk::{self, DescriptorType as Type};

use super::Linked;
use super::reflect::{BindingKind, Reflection, Stage};
use crate::base::{Error, Feature, Result, bail, ensure};
use crate::gpu::{Device, DeviceInfo};

/// SPIR-V extensions that Vulkan 1.2 takes without a device extension.
const EXTENSIONS_OF_1_2: [&str; 13] = [
    "SPV_KHR_16bit_storage",
    "SPV_KHR_8bit_storage",
    "SPV_KHR_device_group",
    "SPV_KHR_float_controls",
    "SPV_KHR_multiview",
    "SPV_KHR_no_integer_wrap_decoration",
    "SPV_KHR_physical_storage_buffer",
    "SPV_KHR_shader_draw_parameters",
    "SPV_KHR_storage_buffer_storage_class",
    "SPV_KHR_variable_pointers",
    "SPV_KHR_vulkan_memory_model",
    "SPV_EXT_descriptor_indexing",
    "SPV_EXT_shader_viewport_index_layer",
];
const EXTENSIONS_OF_1_3: [&str; 3] = [
    "SPV_KHR_non_semantic_info",
    "SPV_KHR_terminate_invocation",
    "SPV_EXT_demote_to_helper_invocation",
];

pub(super) fn check(device: &Device, linked: &Linked) -> Result<()> {
    for (reflection, shader) in linked.reflections.iter().zip(&linked.shaders) {
        let place = |error: Error| error.within(format_args!("{} shader", reflection.stage));
        check_stage(&device.info, reflection, shader.stage).map_err(place)?;
    }
    check_limits(&device.info, linked)?;
    let step: u32 = device.info.details.vertex_stride_alignment.max(1);
    for vk::VertexInputBindingDescription {
        binding, stride, ..
    } in &linked.vertex.buffers
    {
        ensure!(
            stride.is_multiple_of(step),
            DeviceLimit,
            "an element of vertex buffer {binding} has {stride} bytes, but {:?} needs a multiple \
             of {step}; skip some bytes at its end",
            device.info.name
        );
    }
    for attribute in &linked.vertex.attributes {
        let can: vk::FormatFeatureFlags =
            device.format_properties(attribute.format).buffer_features;
        ensure!(
            can.contains(vk::FormatFeatureFlags::VERTEX_BUFFER),
            UnsupportedFormat,
            "{:?} cannot read {:?} from a vertex buffer, as location {} asks",
            device.info.name,
            attribute.format,
            attribute.location
        );
    }
    Ok(())
}

fn check_stage(device: &DeviceInfo, shader: &Reflection, flag: vk::ShaderStageFlags) -> Result<()> {
    let is_1_3: bool = device.api_version >= [1, 3];
    let ([major, minor], newest): ([u8; 2], u8) = (shader.version, if is_1_3 { 6 } else { 5 });
    ensure!(
        shader.version <= [1, newest],
        UnsupportedShader,
        "it is SPIR-V {major}.{minor}, and {:?} takes up to 1.{newest}; compile it for Vulkan 1.2",
        device.name
    );
    for &capability in &shader.capabilities {
        check_capability(device, capability, flag)?;
    }
    for extension in &shader.extensions {
        let name: &str = extension;
        ensure!(
            EXTENSIONS_OF_1_2.contains(&name) || (is_1_3 && EXTENSIONS_OF_1_3.contains(&name)),
            UnsupportedShader,
            "it uses {name}, which Scumble does not enable; compile it without"
        );
    }
    if let Some(buffer) = shader.bindings.iter().find(|binding| binding.writable) {
        let feature: Feature = match shader.stage {
            Stage::Fragment => Feature::FragmentStores,
            _ => Feature::VertexStores,
        };
        device.require(
            feature,
            format_args!("{:?}, which is not readonly,", buffer.name),
        )?;
    }
    Ok(())
}

/// The numbers are those of SPIR-V's `Capability`.
fn check_capability(device: &DeviceInfo, number: u32, stage: vk::ShaderStageFlags) -> Result<()> {
    let feature: Feature = match number {
        // Matrix, Shader, and the image and derivative abilities that every device has.
        0 | 1 | 40 | 43 | 44 | 46 | 47 | 49..=51 | 4437 => return Ok(()),
        61..=68 => {
            let operation = vk::SubgroupFeatureFlags::from_raw(1 << (number - 61));
            ensure!(
                device.details.subgroup_stages.contains(stage)
                    && device.details.subgroup_operations.contains(operation),
                UnsupportedShader,
                "it uses {operation:?} subgroup operations, which {:?} lacks in this stage",
                device.name
            );
            return Ok(());
        }
        2 => Feature::GeometryShader,
        3 => Feature::Tessellation,
        9 => Feature::Float16,
        10 => Feature::Float64,
        11 => Feature::Int64,
        22 => Feature::Int16,
        25 => Feature::GatherOffsets,
        28 | 30 => Feature::BufferIndexing,
        29 => Feature::TextureIndexing,
        32 => Feature::ClipDistance,
        33 => Feature::CullDistance,
        34 | 45 => Feature::CubeArray,
        35 | 52 => Feature::SampleShading,
        69 | 5254 => Feature::ShaderLayer,
        4427 => Feature::DrawParameters,
        4439 => Feature::Multiview,
        5379 => Feature::Demote,
        _ => bail!(
            UnsupportedShader,
            "it declares SPIR-V capability {number}, which Scumble does not enable; \
             `spirv-dis` shows its name"
        ),
    };
    device.require(feature, "it")
}

fn check_limits(device: &DeviceInfo, linked: &Linked) -> Result<()> {
    let limits: &vk::PhysicalDeviceLimits = &device.limits;
    let within = |what: &str, wanted: Option<u32>, limit: u32| -> Result<()> {
        let wanted: u32 = wanted.unwrap_or(0);
        ensure!(
            wanted <= limit,
            DeviceLimit,
            "it needs {wanted} {what}, and {:?} allows {limit}",
            device.name
        );
        Ok(())
    };
    let (buffers, attributes) = (
        linked.vertex.buffers.iter(),
        linked.vertex.attributes.iter(),
    );
    let sets: u32 = linked.sets.len() as u32;
    within(
        "descriptor sets",
        Some(sets),
        limits.max_bound_descriptor_sets,
    )?;
    within(
        "bytes of push constants",
        Some(linked.push_size),
        limits.max_push_constants_size,
    )?;
    let stride: Option<u32> = buffers.map(|buffer| buffer.stride).max();
    within(
        "bytes in a vertex",
        stride,
        limits.max_vertex_input_binding_stride,
    )?;
    let offset: Option<u32> = attributes.clone().map(|attribute| attribute.offset).max();
    within(
        "bytes before a vertex input",
        offset,
        limits.max_vertex_input_attribute_offset,
    )?;
    let locations: Option<u32> = attributes.map(|a| a.location.saturating_add(1)).max();
    within(
        "vertex input locations",
        locations,
        limits.max_vertex_input_attributes,
    )?;
    let varyings = linked.reflections[0].outputs.iter();
    let varyings: Option<u32> = varyings
        .map(|output| output.location.saturating_add(1))
        .max();
    within(
        "vertex output locations",
        varyings,
        limits.max_vertex_output_components / 4,
    )?;

    if let Some(fragment) = linked.stage(Stage::Fragment) {
        let inputs = fragment
            .inputs
            .iter()
            .map(|input| input.location.saturating_add(1));
        within(
            "fragment input locations",
            inputs.max(),
            limits.max_fragment_input_components / 4,
        )?;
    }
    for shader in &linked.reflections {
        let resources = shader
            .bindings
            .iter()
            .filter(|b| b.kind != BindingKind::Sampler);
        let outputs: usize = if shader.stage == Stage::Fragment {
            shader.outputs.len()
        } else {
            0
        };
        let count: u32 = resources
            .map(|binding| binding.count)
            .fold(outputs as u32, u32::saturating_add);
        within(
            "resources in one stage",
            Some(count),
            limits.max_per_stage_resources,
        )?;
    }

    let kinds: [(&str, &[Type], u32, u32); 4] = [
        (
            "uniform buffers",
            &[Type::UNIFORM_BUFFER],
            limits.max_per_stage_descriptor_uniform_buffers,
            limits.max_descriptor_set_uniform_buffers,
        ),
        (
            "storage buffers",
            &[Type::STORAGE_BUFFER],
            limits.max_per_stage_descriptor_storage_buffers,
            limits.max_descriptor_set_storage_buffers,
        ),
        (
            "textures",
            &[Type::SAMPLED_IMAGE, Type::COMBINED_IMAGE_SAMPLER],
            limits.max_per_stage_descriptor_sampled_images,
            limits.max_descriptor_set_sampled_images,
        ),
        (
            "samplers",
            &[Type::SAMPLER, Type::COMBINED_IMAGE_SAMPLER],
            limits.max_per_stage_descriptor_samplers,
            limits.max_descriptor_set_samplers,
        ),
    ];
    for (what, types, per_stage, in_all) in kinds {
        let count = |stages: vk::ShaderStageFlags| -> u32 {
            let slots = linked
                .slots
                .iter()
                .filter(|slot| slot.stages.intersects(stages));
            let slots = slots.filter(|slot| types.contains(&slot.descriptor_type()));
            slots.map(|slot| slot.binding.count).sum()
        };
        let most: Option<u32> = linked
            .shaders
            .iter()
            .map(|shader| count(shader.stage))
            .max();
        within(&format!("{what} in one stage"), most, per_stage)?;
        within(what, Some(count(vk::ShaderStageFlags::ALL)), in_all)?;
    }
    Ok(())
}
