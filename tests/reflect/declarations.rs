//! What reflection finds in `shaders/tests/reflect`. Offsets follow the rules of std140 and std430.

use scumble::reflect::{Reflection, Scalar, Stage};

use crate::support::*;

#[test]
fn each_stage_is_named_and_they_sort_in_pipeline_order() {
    let files = [
        "points.vert",
        "patches.tesc",
        "patches.tese",
        "layers.geom",
        "dual_source.frag",
    ];
    let stages = files.map(|file| reflect(file).stage);
    assert_eq!(
        stages.map(|stage| stage.to_string()),
        [
            "vertex",
            "tessellation control",
            "tessellation evaluation",
            "geometry",
            "fragment"
        ]
    );
    assert!(stages.is_sorted());
}

#[test]
fn the_second_source_has_index_one() {
    let outputs = reflect("dual_source.frag").outputs;
    let found: Vec<_> = outputs
        .iter()
        .map(|it| (&*it.name, it.location, it.index))
        .collect();
    assert_eq!(found, [("color", 0, 0), ("coverage", 0, 1)]);
}

#[test]
fn matrices_arrays_and_wide_vectors_give_an_input_for_each_location() {
    assert_eq!(
        variables(&reflect("interface.vert").inputs),
        [
            "0.0 position float×3",
            "1.0 frame[0] float×3",
            "2.0 frame[1] float×3",
            "3.0 joints[0] uint×2",
            "4.0 joints[1] uint×2",
            "5.0 far double×2",
            "6.0 far double×1",
        ]
    );
}

#[test]
fn components_structs_and_blocks_take_their_own_locations() {
    assert_eq!(
        variables(&reflect("interface.vert").outputs),
        [
            "0.0 low float×1",
            "0.2 high float×2",
            "1.0 pair.first float×2",
            "2.0 pair.second int×3",
            "4.0 varyings.early[0] float×1",
            "5.0 varyings.early[1] float×1",
            "8.0 varyings.late float×4",
        ]
    );
}

#[test]
fn per_vertex_arrays_take_no_locations_but_per_patch_arrays_do() {
    let between = [
        "0.0 corners.normal float×3",
        "1.0 corners.weights[0] float×1",
        "2.0 corners.weights[1] float×1",
        "3.0 bend[0] float×1",
        "4.0 bend[1] float×1",
    ];
    let [control, evaluation, geometry] =
        ["patches.tesc", "patches.tese", "layers.geom"].map(reflect);
    assert_eq!(variables(&control.inputs), ["0.0 uv float×2"]);
    assert_eq!(variables(&control.outputs), between);
    assert_eq!(variables(&evaluation.inputs), between);
    assert_eq!(variables(&evaluation.outputs), ["0.0 normal float×3"]);
    assert_eq!(variables(&geometry.inputs), ["0.0 normal float×3"]);
    assert_eq!(
        variables(&geometry.outputs),
        ["0.0 shades[0] float×1", "1.0 shades[1] float×1"]
    );
}

#[test]
fn an_output_that_is_only_declared_is_not_used() {
    let outputs = reflect("resources.frag").outputs;
    let found: Vec<_> = outputs.iter().map(|it| (&*it.name, it.used)).collect();
    assert_eq!(found, [("color", true), ("never_written", false)]);
}

#[test]
fn every_kind_of_binding_is_found_however_it_is_used_and_the_unused_is_left_out() {
    assert_eq!(
        bindings(&reflect("resources.frag")),
        [
            "0.0 camera uniform buffer ×1",
            "0.1 Anonymous uniform buffer ×1",
            "0.3 table storage buffer ×1",
            "0.4 counter storage buffer ×1 writable",
            "1.0 sheets combined image sampler ×6 2d float arrayed",
            "1.1 sky sampled image ×1 cube float",
            "1.2 nearest sampler ×1",
            "1.3 shadow combined image sampler ×1 2d float compared",
            "1.4 ids combined image sampler ×1 2d uint multisampled",
            "1.5 volume combined image sampler ×1 3d int",
            "1.6 ramp combined image sampler ×1 1d float",
            "1.7 depth sampled image ×1 2d float compared",
            "1.8 comparison sampler ×1",
            "2.0 hits storage image ×1 2d uint writable",
            "2.1 photo storage image ×1 2d float",
            "2.2 texels texel buffer ×1",
            "2.3 below input attachment ×1 2d float",
            "3.0 bindless combined image sampler ×0 2d float",
        ]
    );
}

#[test]
fn an_acceleration_structure_is_a_binding() {
    let spirv = with_binding("UniformConstant", "%held = OpTypeAccelerationStructureKHR");
    assert_eq!(
        bindings(&Reflection::new(&spirv).unwrap()),
        ["0.0  acceleration structure ×1"]
    );
}

#[test]
fn specialization_constants_come_in_order_of_id() {
    let constants = reflect("resources.frag").constants;
    let found: Vec<_> = constants
        .iter()
        .map(|it| (it.id, &*it.name, it.scalar))
        .collect();
    assert_eq!(
        found,
        [
            (2, "DITHER", Scalar::Bool),
            (4, "GAIN", Scalar::Float),
            (7, "LAYERS", Scalar::Int)
        ]
    );
}

#[test]
fn a_uniform_block_has_its_std140_layout() {
    let block = reflect("blocks.vert").bindings.remove(0).block.unwrap();
    assert_eq!(
        members(&block),
        [
            "0 time float 1×1",
            "16 eye float 1×3",
            "32 normal float 3×3 columns every 16",
            "80 skew float 2×3 rows every 16",
            "128 bones float 4×4 columns every 16 [2 every 64]",
            "256 sun.color float 1×3",
            "272 sun.weights float 1×1 [2 every 16]",
            "304 lamps.color float 1×3 [3 every 48]",
            "320 lamps.weights[0] float 1×1 [3 every 48]",
            "336 lamps.weights[1] float 1×1 [3 every 48]",
            "448 grid int 1×1 [6 every 16]",
            "544 lit uint 1×1",
        ]
    );
    assert_eq!((&*block.name, block.size), ("Scene", 548));
}

#[test]
fn an_array_sized_at_run_time_has_a_stride_and_adds_no_size() {
    let binding = reflect("blocks.vert").bindings.remove(1);
    let block = binding.block.unwrap();
    assert_eq!(
        members(&block),
        [
            "0 count uint 1×1",
            "16 each.color float 1×3 [0 every 32]",
            "28 each.weights[0] float 1×1 [0 every 32]",
            "32 each.weights[1] float 1×1 [0 every 32]",
        ]
    );
    assert_eq!((binding.count, block.size), (2, 4));
}

#[test]
fn push_constants_hold_addresses_and_scalars_of_every_width() {
    let block = reflect("blocks.vert").push_constants.unwrap();
    assert_eq!(
        members(&block),
        [
            "16 list uint64 1×1",
            "24 scale double 1×1",
            "32 fade half 1×1",
            "34 flags uint8 1×1"
        ]
    );
    assert_eq!((&*block.name, block.size), ("Push", 35));
    assert_eq!(reflect("points.vert").push_constants, None);
}

#[test]
fn byte_order_and_alignment_change_nothing() {
    for name in BUILT {
        let swapped: Vec<u32> = to_words(&built(name))
            .iter()
            .map(|it| it.swap_bytes())
            .collect();
        assert_eq!(Reflection::new(&to_bytes(&swapped)).unwrap(), reflect(name));
        for shift in 1..4 {
            let shifted = [vec![0; shift], built(name)].concat();
            assert_eq!(Reflection::new(&shifted[shift..]).unwrap(), reflect(name));
        }
    }
}

#[test]
fn decoration_groups_apply_to_their_targets() {
    let spirv = with_output(
        "OpDecorate %group Location 3
         %group = OpDecorationGroup
         OpGroupDecorate %group %it
         %held = OpTypeVector %uint 2",
    );
    let shader = Reflection::new(&spirv).unwrap();
    assert_eq!(shader.stage, Stage::Fragment);
    assert_eq!(variables(&shader.outputs), ["3.0  uint×2"]);
}
