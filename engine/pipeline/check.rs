//! Whether a program, its targets, its raster state and a blend make a valid pipeline.

use ash::vk::{self, FormatFeatureFlags as Can};

use super::{Outline, Targets};
use crate::base::{Error, Feature, Result, bail, ensure};
use crate::blend::{BlendKey, BlendState, BlendTarget, MAX_ATTACHMENTS};
use crate::format::{Channels, Format, FormatInfo};
use crate::gpu::{Device, DeviceInfo};
use crate::shader::reflect::{Stage, Variable};
use crate::shader::{Linked, fits};

/// Everything but the blend.
pub(super) fn check_outline(device: &Device, code: &Linked, outline: &Outline) -> Result<()> {
    check_targets(device, &outline.targets)?;
    check_views(code, outline.targets.view_mask)?;
    check_outputs(code, &outline.targets.colors)?;
    check_primitives(&device.info, code, outline)?;
    check_tests(outline)
}

/// The canonical form of a blend that this program and this device can draw with.
pub(super) fn blend_key(
    device: &Device,
    code: &Linked,
    colors: &[BlendTarget],
    blend: &BlendState,
) -> Result<BlendKey> {
    let mut written: [Channels; MAX_ATTACHMENTS] = [Channels::NONE; MAX_ATTACHMENTS];
    let mut has_second_source: bool = false;
    for output in code.outputs().iter().filter(|output| output.used) {
        let channels: u32 = ((1 << output.components) - 1) << output.component;
        has_second_source |= output.index == 1;
        if let (0, Some(slot)) = (output.index, written.get_mut(output.location as usize)) {
            *slot |= Channels::from_bits_truncate(channels as _);
        }
    }
    ensure!(
        !colors.is_empty() || code.outputs().is_empty() || blend.alpha_to_coverage(),
        ShaderMismatch,
        "{code} writes color 0, which the pass does not have; add the attachment or drop the output"
    );
    let key: BlendKey = BlendKey::for_outputs(blend, colors, written)?;
    check_blend(device, &key, colors)?;
    if has_second_source {
        // Even unread: SwiftShader would take it for the first.
        let what = format_args!("the second source (index = 1) that {code} writes");
        device.info.require(Feature::DualSourceBlend, what)?;
    }
    if key.uses_dual_source() {
        ensure!(
            has_second_source,
            ShaderMismatch,
            "the blend \"{blend}\" reads a second source, which {code} does not write; \
             declare an output with location = 0, index = 1"
        );
        ensure!(
            code.outputs().iter().all(|output| output.location == 0),
            ShaderMismatch,
            "dual source blending allows outputs at location 0 only, and {code} has others"
        );
    }
    for (slot, channels) in written.into_iter().enumerate() {
        ensure!(
            channels.contains(Channels::A) || !key.reads_source_alpha(slot),
            ShaderMismatch,
            "color {slot}: the blend \"{blend}\" reads source alpha, which {code} does not \
             write; make that output a vec4"
        );
    }
    Ok(key)
}

/// Whether the device can blend so into these attachments.
pub(crate) fn check_blend(device: &Device, key: &BlendKey, colors: &[BlendTarget]) -> Result<()> {
    let info: &DeviceInfo = &device.info;
    for feature in key.features().iter() {
        let required: Result<()> = info.require(feature, format_args!("the blend \"{key}\""));
        required.map_err(|error| match feature {
            Feature::AdvancedBlend => Error::new(
                error.kind(),
                format!("{error}; `composite` has these modes on any device"),
            ),
            _ => error,
        })?;
    }
    let most: usize = info.details.max_advanced_attachments as usize;
    ensure!(
        key.advanced_mode().is_none() || colors.len() <= most,
        DeviceLimit,
        "{:?} allows advanced blending with {most} colour attachments, not {}",
        info.name,
        colors.len()
    );
    for (slot, (color, blend)) in colors.iter().zip(key.state().targets()).enumerate() {
        let (needed, verb): (Can, &str) = match blend.is_enabled() {
            true => (Can::COLOR_ATTACHMENT_BLEND, "blend"),
            false => (Can::COLOR_ATTACHMENT, "draw"),
        };
        let format: Format = color.format();
        ensure!(
            format == Format::UNDEFINED || can(device, format).contains(needed),
            UnsupportedFormat,
            "color {slot}: {:?} cannot {verb} into {format:?}; choose another format",
            info.name
        );
    }
    Ok(())
}

fn can(device: &Device, format: Format) -> Can {
    let properties = FormatInfo::of(format).map(|_| device.format_properties(format));
    properties.unwrap_or_default().optimal_tiling_features
}

/// A pass has been checked already; a list to prewarm, a host and a cache file have not.
fn check_targets(device: &Device, targets: &Targets) -> Result<()> {
    let Targets {
        depth,
        samples,
        view_mask,
        ..
    } = *targets;
    let (info, name) = (&device.info, &device.info.name);
    info.check_color_count(targets.colors.len())?;
    ensure!(
        depth == Format::UNDEFINED || can(device, depth).contains(Can::DEPTH_STENCIL_ATTACHMENT),
        UnsupportedFormat,
        "{name:?} cannot use {depth:?} for depth or stencil; choose another format"
    );
    let counts: vk::SampleCountFlags = match targets.colors.is_empty() {
        true => info.limits.framebuffer_depth_sample_counts,
        false => info.limits.framebuffer_color_sample_counts,
    };
    ensure!(
        samples.is_power_of_two() && counts.as_raw() & samples != 0,
        UnsupportedSamples,
        "{name:?} cannot draw with {samples} samples"
    );
    info.check_views(u32::BITS - view_mask.leading_zeros())
}

fn check_views(code: &Linked, view_mask: u32) -> Result<()> {
    for shader in code.reflections.iter().filter(|_| view_mask != 0) {
        ensure!(
            matches!(shader.stage, Stage::Vertex | Stage::Fragment),
            Multiview,
            "{code} has a {} shader, and multiview takes no geometry or tessellation stages; \
             draw each view in its own pass",
            shader.stage
        );
        ensure!(
            !shader.writes_layer,
            Multiview,
            "{code} writes gl_Layer, but under multiview the view picks the layer; \
             give the pass layers instead of views"
        );
    }
    Ok(())
}

fn check_outputs(code: &Linked, colors: &[BlendTarget]) -> Result<()> {
    for Variable {
        name,
        location,
        scalar,
        ..
    } in code.outputs()
    {
        if colors.is_empty() && *location == 0 {
            // It may be there for alpha-to-coverage, which `blend_key` knows of.
            continue;
        }
        let color: Option<&BlendTarget> = colors.get(*location as usize);
        let Some(info) = color.and_then(|color| FormatInfo::of(color.format())) else {
            bail!(
                ShaderMismatch,
                "{code} writes {name:?} to color {location}, which the pass does not have; \
                 add the attachment or drop the output"
            );
        };
        ensure!(
            fits(*scalar, info),
            ShaderMismatch,
            "color {location}: {code} writes {name:?} as {scalar}, which {info} cannot take; \
             UINT formats take uint, SINT formats int, and all others float"
        );
    }
    Ok(())
}

fn check_primitives(device: &DeviceInfo, code: &Linked, outline: &Outline) -> Result<()> {
    let topology: vk::PrimitiveTopology = outline.raster.input_assembly().topology;
    let is_tessellated: bool = code.stage(Stage::TessellationControl).is_some();
    ensure!(
        is_tessellated == (topology == vk::PrimitiveTopology::PATCH_LIST),
        ShaderMismatch,
        "tessellation and Topology::Patches go together, but {code} is drawn as {topology:?} \
         and has {} tessellation shaders",
        if is_tessellated { "two" } else { "no" }
    );
    let (points, most) = (
        outline.raster.patch_points(),
        device.limits.max_tessellation_patch_size,
    );
    ensure!(
        !is_tessellated || (1..=most).contains(&points),
        DeviceLimit,
        "a patch has 1 to {most} points on {:?}, not {points}",
        device.name
    );
    ensure!(
        topology != vk::PrimitiveTopology::POINT_LIST
            || code.stage(Stage::Geometry).is_some()
            || code.reflections[0].writes_point_size,
        ShaderMismatch,
        "{code} draws points, so its vertex shader must write gl_PointSize"
    );
    if let Some(geometry) = code.stage(Stage::Geometry).filter(|_| !is_tessellated) {
        use vk::PrimitiveTopology as Kind;
        // SPIR-V's execution modes InputPoints, InputLines and Triangles.
        let mode: u32 = match topology {
            Kind::POINT_LIST => 19,
            Kind::LINE_LIST | Kind::LINE_STRIP => 20,
            _ => 22,
        };
        ensure!(
            geometry.execution_modes.contains(&mode),
            ShaderMismatch,
            "{code} is drawn as {topology:?}, which its geometry shader does not take; \
             match the topology to its `layout(...) in`"
        );
    }
    let raster: vk::PipelineRasterizationStateCreateInfo<'_> = outline.raster.rasterization();
    for (is_used, feature) in [
        (
            raster.polygon_mode != vk::PolygonMode::FILL,
            Feature::Wireframe,
        ),
        (raster.depth_clamp_enable != 0, Feature::DepthClamp),
        (outline.raster.shades_samples(), Feature::SampleShading),
    ] {
        if is_used {
            device.require(feature, "the raster state")?;
        }
    }
    Ok(())
}

fn check_tests(outline: &Outline) -> Result<()> {
    let tests: vk::PipelineDepthStencilStateCreateInfo<'_> = outline.raster.depth_stencil();
    let info: Option<FormatInfo> = FormatInfo::of(outline.targets.depth);
    for (what, is_tested, is_there) in [
        (
            "depth",
            tests.depth_test_enable,
            info.is_some_and(FormatInfo::has_depth),
        ),
        (
            "stencil",
            tests.stencil_test_enable,
            info.is_some_and(FormatInfo::has_stencil),
        ),
    ] {
        ensure!(
            is_tested == vk::FALSE || is_there,
            FormatMismatch,
            "the raster state tests {what}, but the pass has no {what} attachment; \
             add one or drop the test"
        );
    }
    Ok(())
}
