//! A host that enables no optional feature.

use scumble::{
    Advanced, Blend, BlendState, Compare, Equation, ErrorKind, Factor, Feature, Features, Format,
    Gpu, GpuDesc, ImageDesc, LogicOp, Op, Pass, PassDesc, Raster, Result, SamplerDesc, Strategy,
    vk,
};

use crate::kit::{RGBA, assert_filled, color, flat, small, tiles};
use crate::shader;
use crate::stage::Stage;
use crate::support::{assert_refused, driver_has};

/// What only a portability driver can lack.
const PLAIN_VULKAN: [Feature; 5] = [
    Feature::ConstantAlphaBlend,
    Feature::SliceRendering,
    Feature::MultisampleArray,
    Feature::Swizzle,
    Feature::ComparisonSampler,
];

/// A fragment shader that also declares a capability, by its number in the SPIR-V specification.
fn declaring(gpu: &Gpu, capability: u32) -> Result<()> {
    let (header, rest) = shader!("gpu/color.frag").split_at(20);
    let declaration = [2 << 16 | 17, capability];
    let fragment = [header, bytemuck::cast_slice(&declaration), rest].concat();
    gpu.program(&[shader!("gpu/cover.vert"), &fragment])
        .map(drop)
}

fn in_pass(
    gpu: &Gpu,
    target: ImageDesc,
    views: u32,
    work: impl Fn(&mut Pass) -> Result<()>,
) -> Result<()> {
    let (target, program) = (gpu.image(&target)?, flat(gpu)?);
    let mut frame = gpu.frame()?;
    let mut pass = frame.pass(&PassDesc::new("probe").color(target.layer(0)).views(views))?;
    pass.program(&program);
    pass.push(&color([0; 4]))?;
    work(&mut pass)
}

/// Asks for exactly this feature. None for those that no call can ask for.
fn ask(stage: &Stage, gpu: &Gpu, feature: Feature) -> Option<Result<()>> {
    use Feature::*;
    let blend = |state: BlendState| gpu.supports(state, RGBA);
    let weighted = |factor| Blend::new(Equation::new(factor, Factor::One, Op::Add)).into();
    let strategy = |strategy| {
        stage
            .adopt_with(&GpuDesc::default().strategy(strategy))
            .map(drop)
    };
    let sampler = |desc: SamplerDesc| gpu.sampler(&desc).map(drop);
    let image = |desc: ImageDesc| gpu.image(&desc).map(drop);
    let program = |shaders: &[&[u8]]| gpu.program(shaders).map(drop);
    let raster = |raster| {
        in_pass(gpu, small(), 1, |pass| {
            pass.raster(raster);
            pass.draw(0..3, 0..1)
        })
    };
    Some(match feature {
        IndependentBlend => blend(BlendState::each(&[Blend::ALPHA, Blend::ADDITIVE]).unwrap()),
        DualSourceBlend => blend(weighted(Factor::Src1Color)),
        LogicOp => blend(BlendState::logic(self::LogicOp::Xor)),
        AlphaToOne => blend(BlendState::default().with_alpha_to_one(true)),
        ConstantAlphaBlend => blend(weighted(Factor::ConstantAlpha)),
        AdvancedBlend => blend(Blend::advanced(Advanced::Overlay).into()),
        DynamicBlend => strategy(Strategy::Dynamic),
        PipelineLibrary => strategy(Strategy::Library),
        Multiview => in_pass(gpu, small().layers(2), 2, |_| Ok(())),
        SliceRendering => in_pass(gpu, small().slices(2), 1, |_| Ok(())),
        SampleShading => raster(Raster::new().sample_shading(true)),
        DepthClamp => raster(Raster::new().depth_clamp(true)),
        Wireframe => raster(Raster::new().wireframe(true)),
        Anisotropy => sampler(SamplerDesc::default().anisotropy(2)),
        ComparisonSampler => sampler(SamplerDesc::default().compare(Compare::Less)),
        BcTextures => image(ImageDesc::new(Format::BC1_RGB_UNORM_BLOCK, [4, 4])),
        MultisampleArray => image(small().samples(4).layers(2)),
        MultiDrawIndirect => in_pass(gpu, small(), 1, |pass| {
            pass.draw_indirect(&gpu.buffer("two", 32)?)
        }),
        Swizzle => in_pass(gpu, small(), 1, |pass| {
            pass.program(&tiles(gpu)?);
            pass.bind("tile", &gpu.image(&small().opaque())?)
        }),
        VertexStores => program(&[shader!("embed/stores.vert")]),
        FragmentStores => program(&[shader!("gpu/cover.vert"), shader!("embed/stores.frag")]),
        Demote => program(&[shader!("gpu/cover.vert"), shader!("embed/demote.frag")]),
        GeometryShader => declaring(gpu, 2),
        Tessellation => declaring(gpu, 3),
        Float16 => declaring(gpu, 9),
        Float64 => declaring(gpu, 10),
        Int64 => declaring(gpu, 11),
        Int16 => declaring(gpu, 22),
        GatherOffsets => declaring(gpu, 25),
        TextureIndexing => declaring(gpu, 29),
        BufferIndexing => declaring(gpu, 28),
        ClipDistance => declaring(gpu, 32),
        CullDistance => declaring(gpu, 33),
        CubeArray => declaring(gpu, 45),
        ShaderLayer => declaring(gpu, 69),
        DrawParameters => declaring(gpu, 4427),
        // Barriers stand in for it.
        CoherentAdvancedBlend => return None,
        // These concern what is inside buffers or raw handles, so `Gpu::adopt` makes them a contract.
        RobustBuffers | FullIndexRange | IndirectFirstInstance | TimelineSemaphore => return None,
        // SPIR-V declares no capability for it.
        ScalarLayout => return None,
        // It takes a window.
        Swapchain => return None,
        other => panic!("nothing asks for {other:?}"),
    })
}

fn assert_each_is_named(stage: &Stage, features: impl Iterator<Item = Feature>) {
    let (gpu, _) = stage.adopt();
    for feature in features {
        println!("{feature:?}");
        assert!(!gpu.info().features.contains(feature));
        if let Some(asked) = ask(stage, &gpu, feature) {
            assert_refused(
                asked,
                ErrorKind::MissingFeature(feature),
                &[feature.vulkan_name()],
            );
        }
    }
}

#[test]
fn with_every_optional_feature_off_each_gives_its_named_error() {
    let stage = Stage::new(vk::API_VERSION_1_3, Features::NONE);
    let optional = Features::ALL
        .iter()
        .filter(|feature| !PLAIN_VULKAN.contains(feature));
    assert_each_is_named(&stage, optional);
}

#[test]
fn what_a_portability_driver_lacks_gives_its_named_error() {
    let mut stage = Stage::new(vk::API_VERSION_1_3, Features::NONE);
    stage.lent.features = Features::NONE;
    stage
        .instance
        .shim
        .edit(|extension: &mut vk::ExtensionProperties| {
            if extension.extension_name_as_c_str() == Ok(vk::KHR_MAINTENANCE1_NAME) {
                *extension = extension
                    .extension_name(vk::KHR_PORTABILITY_SUBSET_NAME)
                    .unwrap();
            }
        });
    assert_each_is_named(&stage, PLAIN_VULKAN.into_iter());
}

#[test]
fn each_feature_works_when_it_is_the_only_one_enabled() {
    let offered = Stage::full().lent.features;
    assert_eq!(
        offered.contains(Feature::LogicOp),
        driver_has(Feature::LogicOp)
    );
    for feature in offered.iter() {
        let stage = Stage::new(vk::API_VERSION_1_3, Features::NONE.with(feature));
        let asked = ask(&stage, &stage.adopt().0, feature);
        asked
            .transpose()
            .unwrap_or_else(|error| panic!("{feature:?}: {error}"));
    }
}

#[test]
fn with_no_feature_pipelines_are_whole_and_composite_gives_the_advanced_modes() {
    let stage = Stage::new(vk::API_VERSION_1_2, Features::NONE);
    let (gpu, _) = stage.adopt();
    assert_eq!(gpu.strategy(), Strategy::Monolithic);
    let filled = |texel| gpu.image(&small().fill(color(texel))).unwrap();
    let (source, target) = (filled([200, 10, 90, 255]), filled([50, 60, 70, 255]));
    let mut frame = gpu.frame().unwrap();
    frame.composite(&source, &target, Advanced::Darken).unwrap();
    frame.submit().unwrap();
    assert_filled(&gpu, &target, 0, [50, 10, 70, 255]);
}
