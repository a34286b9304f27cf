use std::hash::{BuildHasherDefault, Hasher};

use super::*;
use crate::pipeline::store::Store;
use crate::*;

macro_rules! shader {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/tests/gpu/", $name, ".spv")).as_slice()
    };
}

#[derive(Default)]
struct Constant;

impl Hasher for Constant {
    fn finish(&self) -> u64 {
        7
    }

    fn write(&mut self, _: &[u8]) {}
}

fn program() -> ProgramDesc<'static> {
    ProgramDesc::new(&[shader!("mesh.vert"), shader!("constants.frag")])
}

/// With one digest for all, only the comparison of whole programs can tell them apart.
fn code(desc: &ProgramDesc) -> Arc<Linked> {
    let mut linked = Linked::new(desc).unwrap();
    linked.digest = 0;
    Arc::new(linked)
}

fn base() -> Key {
    let targets = Targets {
        colors: [Format::R8G8B8A8_UNORM.into()].into_iter().collect(),
        depth: Format::UNDEFINED,
        samples: 1,
        view_mask: 0,
        host_pass: None,
    };
    let outline = Outline {
        targets,
        raster: Raster::new(),
    };
    Key::new(
        &code(&program()),
        &outline,
        Blend::ALPHA.into(),
        Part::Whole,
    )
}

fn variants() -> Vec<Key> {
    let edited = |edit: &dyn Fn(&mut Key)| {
        let mut key = base();
        edit(&mut key);
        key
    };
    let rest = |layout: VertexLayout| program().vertex_buffer(layout.input("0").input("1"));
    let programs = [
        ProgramDesc::new(&[shader!("mesh.vert"), shader!("color.frag")]),
        program().constant("GREEN", 1),
        program().constant("GREEN", 2),
        program().constant("TERMS", 1),
        rest(VertexLayout::per_vertex().input("2")),
        rest(VertexLayout::per_instance().input("2")),
        rest(VertexLayout::per_vertex().skip(4).input("2")),
        rest(VertexLayout::per_vertex().input_as("2", Format::R8G8B8A8_UNORM)),
        rest(VertexLayout::per_vertex().input_as("2", Format::R8G8B8A8_SNORM)),
    ];
    let (raster, test) = (Raster::new(), Stencil::new(Compare::Always));
    let stencils = [
        Stencil::new(Compare::Less),
        test.on_pass(StencilOp::Zero),
        test.on_fail(StencilOp::Zero),
        test.on_depth_fail(StencilOp::Zero),
        test.masks(1, 0xFF),
        test.masks(0xFF, 1),
    ];
    let mut rasters = vec![
        raster.topology(Topology::Lines),
        raster.topology(Topology::Patches(3)),
        raster.topology(Topology::Patches(4)),
        raster.cull(Cull::Back),
        raster.cull(Cull::Front),
        raster.clockwise(true),
        raster.wireframe(true),
        raster.depth(Compare::Never, false),
        raster.depth(Compare::Less, false),
        raster.depth(Compare::Less, true),
        raster.depth_clamp(true),
        raster.sample_mask(1),
        raster.sample_shading(true),
        raster.stencil(test, test),
    ];
    rasters.extend(
        stencils
            .iter()
            .flat_map(|&s| [raster.stencil(s, test), raster.stencil(test, s)]),
    );
    let alpha = BlendState::all(Blend::ALPHA);
    let blends = [
        Blend::PREMULTIPLIED.into(),
        Blend::ALPHA.with_write(Channels::RGB).into(),
        Blend::advanced(Advanced::Hue).into(),
        alpha.with_target(7, Blend::OFF).unwrap(),
        alpha.with_alpha_to_coverage(true),
        alpha.with_alpha_to_one(true),
        BlendState::logic(LogicOp::Xor),
        BlendState::logic(LogicOp::And),
    ];
    // SAFETY: these never reach a device.
    let hosts = [(); 2].map(|()| unsafe { HostRenderPass::new(vk::RenderPass::null(), 0) });

    let mut keys = vec![
        base(),
        edited(&|key| key.part = Part::DynamicBlend),
        edited(&|key| key.part = Part::Shaders),
        edited(&|key| key.outline.targets.colors[0] = Format::R8G8B8A8_SRGB.into()),
        edited(&|key| {
            key.outline
                .targets
                .colors
                .push(Format::R8G8B8A8_UNORM.into())
        }),
        edited(&|key| key.outline.targets.depth = Format::D16_UNORM),
        edited(&|key| key.outline.targets.samples = 4),
        edited(&|key| key.outline.targets.view_mask = 3),
    ];
    keys.extend(programs.map(|desc| edited(&|key| key.code = code(&desc))));
    keys.extend(
        rasters
            .iter()
            .map(|&raster| edited(&|key| key.outline.raster = raster)),
    );
    keys.extend(blends.map(|blend| edited(&|key| key.blend = blend)));
    keys.extend(hosts.map(|host| edited(&|key| key.outline.targets.host_pass = Some(host))));
    keys
}

#[test]
fn each_field_alone_tells_keys_apart_even_when_every_hash_collides() {
    let store: Store<Key, usize, BuildHasherDefault<Constant>> = Store::new(1000);
    let keys = variants();
    for (index, key) in keys.iter().enumerate() {
        assert_eq!(store.entry(key, || index).value, index);
    }
    for (index, key) in keys.iter().enumerate() {
        assert_eq!(store.entry(key, || usize::MAX).value, index);
    }
}

#[test]
fn a_program_made_again_under_another_name_has_the_same_key() {
    let again = Key {
        code: code(&program().name("again")),
        ..base()
    };
    assert!(again == base());
}

#[test]
fn a_key_leaves_out_only_what_its_part_leaves_open() {
    let Key { code, outline, .. } = base();
    let same = |a: BlendState, b: BlendState, part| {
        Key::new(&code, &outline, a, part) == Key::new(&code, &outline, b, part)
    };
    let (alpha, xor) = (
        BlendState::all(Blend::ALPHA),
        BlendState::logic(LogicOp::Xor),
    );
    let parts = [Part::Whole, Part::DynamicBlend, Part::Shaders];
    assert_eq!(
        parts.map(|p| same(alpha, Blend::ADDITIVE.into(), p)),
        [false, true, true]
    );
    assert_eq!(parts.map(|p| same(alpha, xor, p)), [false, false, true]);
    assert_eq!(
        parts.map(|p| same(alpha, alpha.with_alpha_to_coverage(true), p)),
        [false; 3]
    );
}
