//! The facts that only the engine sees. The public ones are tested in `tests/reflect`.

use super::Reflection;

macro_rules! reflect {
    ($file:literal) => {
        Reflection::new(include_bytes!(concat!(
            env!("OUT_DIR"),
            "/tests/reflect/",
            $file,
            ".spv"
        )))
        .unwrap()
    };
}

#[test]
fn point_size_counts_when_stored_not_when_declared_or_read() {
    assert!(reflect!("points.vert").writes_point_size);
    assert!(!reflect!("interface.vert").writes_point_size);
    assert!(!reflect!("patches.tesc").writes_point_size);
}

#[test]
fn a_layer_is_seen_from_vertex_and_geometry_stages() {
    assert!(reflect!("points.vert").writes_layer);
    assert!(reflect!("layers.geom").writes_layer);
    assert!(!reflect!("interface.vert").writes_layer);
}

#[test]
fn separate_images_are_paired_with_their_samplers() {
    let spirv = include_bytes!(concat!(env!("OUT_DIR"), "/tests/gpu/apart.frag.spv"));
    assert_eq!(
        Reflection::new(spirv).unwrap().sampled_pairs,
        [[(0, 0), (0, 1)]]
    );
}

#[test]
fn capabilities_and_extensions_are_listed() {
    let (shader, geometry, float64, multiview) = (1, 2, 10, 4439);
    assert_eq!(
        reflect!("interface.vert").capabilities,
        [shader, float64, multiview]
    );
    assert_eq!(reflect!("layers.geom").capabilities, [geometry]);

    let mut words = super::words(include_bytes!(concat!(
        env!("OUT_DIR"),
        "/tests/reflect/layers.geom.spv"
    )))
    .unwrap();
    let name =
        [b"SPV_", b"KHR_", b"mult", b"ivie", b"w\0\0\0"].map(|part| u32::from_le_bytes(*part));
    words.splice(7..7, [6 << 16 | 10].into_iter().chain(name));
    let extended = Reflection::new(bytemuck::cast_slice(&words)).unwrap();
    assert_eq!(extended.extensions, ["SPV_KHR_multiview"]);
}

#[test]
fn a_specialized_constant_resizes_the_array_that_it_sizes() {
    let spirv = include_bytes!(concat!(
        env!("OUT_DIR"),
        "/tests/reflect/resources.frag.spv"
    ));
    // sampler2DArray sheets[LAYERS * 2], where LAYERS has id 7.
    let shader = Reflection::specialized(spirv, None, &[(2, 1), (7, 5)]).unwrap();
    let sheets = shader
        .bindings
        .iter()
        .find(|it| it.name == "sheets")
        .unwrap();
    assert_eq!(sheets.count, 10);
}
