//! Each target is a row of four texels, and each quad covers one of them.

use crate::support::*;
use crate::*;

/// The leftmost texel, as a strip whose front faces the viewer.
const QUAD: [[f32; 3]; 4] = [
    [-1.0, -1.0, 0.5],
    [-1.0, 1.0, 0.5],
    [-0.5, -1.0, 0.5],
    [-0.5, 1.0, 0.5],
];
const STRIP: Raster = Raster::new().topology(Topology::TriangleStrip);

#[derive(Clone, Copy, bytemuck::NoUninit)]
#[repr(C)]
struct Instance {
    offset: [f32; 2],
    unused: u32,
    tint: [u8; 4],
}

/// Sets up four instances: instance i covers texel i with a red of 10 (i + 1).
fn use_quads(gpu: &Gpu, pass: &mut Pass, vertices: &[[f32; 3]]) -> Result<()> {
    let instance = VertexLayout::per_instance()
        .input("offset")
        .skip(4)
        .input_as("tint", RGBA);
    let desc = ProgramDesc::new(&[shader!("gpu/shade.frag"), shader!("gpu/mesh.vert")])
        .name("quads")
        .vertex_buffer(VertexLayout::per_vertex().input("position"))
        .vertex_buffer(instance);
    let instances = [0, 1, 2, 3].map(|i| Instance {
        offset: [0.5 * f32::from(i), 0.0],
        unused: 0,
        tint: [10 * (i + 1), 0, 0, 255],
    });
    pass.program(&gpu.program_with(&desc)?);
    pass.raster(STRIP);
    pass.vertex_buffer(0, &gpu.buffer_with("vertices", vertices)?)?;
    pass.vertex_buffer(1, &gpu.buffer_with("instances", &instances)?)
}

fn reds(texels: &[u8]) -> Vec<u8> {
    texels.iter().copied().step_by(4).collect()
}

fn row(gpu: &Gpu, record: impl FnOnce(&mut Pass) -> Result<()>) -> Vec<u8> {
    reds(&drawn(gpu, [4, 1], |pass| {
        use_quads(gpu, pass, &QUAD).and_then(|()| record(pass))
    }))
}

fn under_each_strategy(test: impl Fn(&Gpu)) {
    for strategy in strategies() {
        test(&gpu_with(GpuDesc::default().strategy(strategy)));
    }
}

#[test]
fn instances_read_their_own_buffer() {
    under_each_strategy(|gpu| assert_eq!(row(gpu, |pass| pass.draw(0..4, 1..3)), [0, 20, 30, 0]));
}

#[test]
fn inputs_without_a_layout_are_interleaved_by_location() {
    let gpu = gpu();
    let vertices = QUAD.map(|[x, y, z]| [x, y, z, 1.5, 0.0, 0.2, 0.0, 0.0, 1.0]);
    let texels = drawn(&gpu, [4, 1], |pass| {
        pass.program(&gpu.program(&[shader!("gpu/mesh.vert"), shader!("gpu/shade.frag")])?);
        pass.raster(STRIP);
        pass.vertex_buffer(0, &gpu.buffer_with("all", &vertices)?)?;
        pass.draw(0..4, 0..1)
    });
    assert_eq!(reds(&texels), [0, 0, 0, 51]);
}

#[test]
fn a_matrix_input_takes_all_its_columns() {
    let gpu = gpu();
    let layout = VertexLayout::per_instance()
        .input_as("2", Format::R16_UINT)
        .skip(2)
        .input("columns");
    let desc = ProgramDesc::new(&[shader!("gpu/matrix.vert"), shader!("gpu/shade.frag")]);
    let instance = [f32::from_bits(77), 0.2, 0.4, 0.6, 0.0];
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&gpu.program_with(&desc.vertex_buffer(layout))?);
        pass.vertex_buffer(0, &gpu.buffer_with("instance", &instance)?)?;
        cover(pass)
    });
    assert_eq!(texel, [51, 102, 153, 77]);
}

#[test]
fn indices_of_both_sizes_pick_vertices_from_a_base() {
    let gpu = gpu();
    let vertices = [[[9.0; 3]; 4], QUAD].concat();
    let texels = drawn(&gpu, [4, 1], |pass| {
        use_quads(&gpu, pass, &vertices)?;
        pass.raster(Raster::new());
        let short = gpu.buffer_with("short", &[9u16, 0, 1, 2, 2, 1, 3])?;
        pass.index_buffer(short.slice(2..), IndexType::U16)?;
        pass.draw_indexed(0..6, 4, 0..1)?;
        let long = gpu.buffer_with("long", &[0u32, 4, 5, 6, 6, 5, 7])?;
        pass.index_buffer(&long, IndexType::U32)?;
        pass.draw_indexed(1..7, 0, 3..4)
    });
    assert_eq!(reds(&texels), [10, 0, 0, 40]);
}

#[test]
fn indirect_draws_take_their_counts_from_a_buffer() {
    let gpu = gpu();
    let plain = gpu
        .buffer_with("plain", &[[4u32, 1, 0, 0], [4, 1, 0, 2]])
        .unwrap();
    assert_eq!(row(&gpu, |pass| pass.draw_indirect(&plain)), [10, 0, 30, 0]);
    assert_eq!(
        row(&gpu, |pass| pass.draw_indirect(plain.slice(16..))),
        [0, 0, 30, 0]
    );
    let indexed = row(&gpu, |pass| {
        pass.index_buffer(
            &gpu.buffer_with("indices", &[0u16, 1, 2, 3])?,
            IndexType::U16,
        )?;
        pass.draw_indexed_indirect(&gpu.buffer_with("indexed", &[4u32, 2, 0, 0, 2])?)
    });
    assert_eq!(indexed, [0, 0, 30, 40]);
}

#[test]
fn culling_follows_the_winding() {
    under_each_strategy(|gpu| {
        let texels = row(gpu, |pass| {
            let cases = [
                (Cull::Back, false),
                (Cull::Front, false),
                (Cull::Back, true),
                (Cull::Front, true),
            ];
            for (instance, (cull, clockwise)) in (0..).zip(cases) {
                pass.raster(STRIP.cull(cull).clockwise(clockwise));
                pass.draw(0..4, instance..instance + 1)?;
            }
            Ok(())
        });
        assert_eq!(texels, [10, 0, 0, 40]);
    });
}

#[test]
fn points_and_lines_cover_what_they_should() {
    let gpu = gpu();
    let texels = drawn(&gpu, [4, 1], |pass| {
        use_quads(
            &gpu,
            pass,
            &[[-0.75, 0.0, 0.5], [-0.5, 0.0, 0.5], [0.5, 0.0, 0.5]],
        )?;
        pass.raster(Raster::new().topology(Topology::Points));
        pass.draw(0..1, 0..1)?;
        pass.raster(Raster::new().topology(Topology::Lines));
        pass.draw(1..3, 1..2)
    });
    assert_eq!(reds(&texels), [10, 0, 20, 20]);
}

#[test]
fn the_viewport_moves_the_picture_and_the_scissor_cuts_it() {
    let gpu = gpu();
    let moved = row(&gpu, |pass| {
        pass.viewport([1.0, 1.0, 4.0, -1.0], 0.0..1.0)?;
        pass.draw(0..4, 0..4)
    });
    assert_eq!(moved, [0, 10, 20, 30]);
    let cut = row(&gpu, |pass| {
        pass.scissor([2, 0, u32::MAX, 9]);
        pass.draw(0..4, 0..4)
    });
    assert_eq!(cut, [0, 0, 30, 40]);
}

#[test]
fn depth_hides_what_is_behind_and_stencil_masks_the_rest() {
    under_each_strategy(|gpu| {
        let target = canvas(gpu, [4, 1]);
        let depth = gpu
            .image(&ImageDesc::new(Format::D32_SFLOAT_S8_UINT, [4, 1]))
            .unwrap();
        gpu.write(&depth, &[0.25f32, 0.75, 0.75, 0.75]).unwrap();
        gpu.write(depth.level(0).stencil(), &[3u8, 3, 4, 0x13])
            .unwrap();
        run(
            gpu,
            &PassDesc::new("tests").color(&target).depth(&depth),
            |pass| {
                let stencil = Stencil::new(Compare::Equal)
                    .masks(0x0F, 0xFF)
                    .on_pass(StencilOp::Increment)
                    .on_fail(StencilOp::Zero)
                    .on_depth_fail(StencilOp::Invert);
                use_quads(gpu, pass, &QUAD)?;
                pass.raster(
                    STRIP
                        .depth(Compare::Less, true)
                        .stencil(stencil, Stencil::new(Compare::Never)),
                );
                pass.stencil_reference(3);
                pass.draw(0..4, 0..4)
            },
        );
        assert_eq!(reds(&gpu.read(&target).unwrap()), [0, 20, 0, 40]);
        assert_eq!(
            gpu.read(depth.level(0).stencil()).unwrap(),
            [0xFC, 4, 0, 0x14]
        );
        let depths = [0.25f32, 0.5, 0.75, 0.5];
        assert_eq!(
            gpu.read(&depth).unwrap(),
            bytemuck::cast_slice::<f32, u8>(&depths)
        );
    });
}

#[test]
fn a_vertex_shader_alone_draws_depth_with_its_bias() {
    under_each_strategy(|gpu| {
        let depth = gpu
            .image(&ImageDesc::new(Format::D16_UNORM, [1, 1]).fill(1.0))
            .unwrap();
        run(gpu, &PassDesc::new("shadow").depth(&depth), |pass| {
            pass.program(&gpu.program(&[shader!("gpu/cover.vert")])?);
            pass.raster(Raster::new().depth(Compare::Less, true));
            pass.depth_bias(1000.0, 0.0);
            cover(pass)
        });
        // The unit of the bias is between one and two steps.
        let stored: u16 = bytemuck::pod_read_unaligned(&gpu.read(&depth).unwrap());
        assert!((32767 + 999..=32768 + 2001).contains(&stored), "{stored}");
    });
}

#[test]
fn alpha_decides_coverage_in_a_pass_without_colour() {
    under_each_strategy(|gpu| {
        let depth = gpu
            .image(&ImageDesc::new(Format::D32_SFLOAT, [2, 1]))
            .unwrap();
        let desc = PassDesc::new("leaves").depth(Attachment::new(&depth).clear(1.0));
        run(gpu, &desc.samples(4), |pass| {
            pass.program(&paint(gpu));
            pass.raster(Raster::new().depth(Compare::Less, true));
            pass.push(&[0.0f32; 4])?;
            assert_refused(cover(pass), ErrorKind::ShaderMismatch, &["color 0"]);
            pass.blend(BlendState::default().with_alpha_to_coverage(true));
            cover(pass)?;
            pass.scissor([1, 0, 1, 1]);
            pass.push(&RED)?;
            cover(pass)
        });
        assert_eq!(
            gpu.read(&depth).unwrap(),
            bytemuck::cast_slice::<f32, u8>(&[1.0, 0.5])
        );
    });
}

#[test]
fn tessellation_draws_patches_or_is_named_as_missing() {
    under_each_strategy(|gpu| {
        let stages = [
            shader!("gpu/cover.vert"),
            shader!("gpu/patch.tesc"),
            shader!("gpu/patch.tese"),
        ];
        let program = gpu.program(&[&stages[..], &[shader!("gpu/color.frag")]].concat());
        if !driver_has(Feature::Tessellation) {
            return assert_refused(
                program,
                ErrorKind::MissingFeature(Feature::Tessellation),
                &[],
            );
        }
        let texel = drawn(gpu, [1, 1], |pass| {
            pass.program(&program?);
            pass.push(&RED)?;
            assert_refused(cover(pass), ErrorKind::ShaderMismatch, &["Patches"]);
            pass.raster(Raster::new().topology(Topology::Patches(3)));
            cover(pass)
        });
        assert_eq!(texel, [255, 0, 0, 255]);
    });
}

#[test]
fn a_geometry_shader_takes_only_its_own_topology_or_is_named_as_missing() {
    under_each_strategy(|gpu| {
        let program = gpu.program(&[
            shader!("gpu/cover.vert"),
            shader!("gpu/relay.geom"),
            shader!("gpu/color.frag"),
        ]);
        if !driver_has(Feature::GeometryShader) {
            return assert_refused(
                program,
                ErrorKind::MissingFeature(Feature::GeometryShader),
                &[],
            );
        }
        let texel = drawn(gpu, [1, 1], |pass| {
            pass.program(&program?);
            pass.push(&RED)?;
            pass.raster(Raster::new().topology(Topology::Lines));
            assert_refused(cover(pass), ErrorKind::ShaderMismatch, &["LINE_LIST"]);
            pass.raster(STRIP);
            cover(pass)
        });
        assert_eq!(texel, [255, 0, 0, 255]);
    });
}

#[test]
fn a_draw_past_its_buffers_is_refused_and_the_pass_goes_on() {
    use ErrorKind::*;
    let gpu = gpu();
    let texels = row(&gpu, |pass| {
        let four = gpu.buffer("four", 4)?;
        assert_refused(
            pass.draw(0..5, 0..1),
            OutOfRange,
            &["pass \"test\"", "vertices 0..5", "4"],
        );
        assert_refused(pass.draw(0..4, 2..5), OutOfRange, &["instances 2..5"]);
        assert_refused(pass.draw_indexed(0..1, 0, 0..1), Unset, &["index_buffer"]);
        pass.index_buffer(&four, IndexType::U16)?;
        assert_refused(
            pass.draw_indexed(0..3, 0, 0..1),
            OutOfRange,
            &["indices 0..3"],
        );
        assert_refused(
            pass.index_buffer(four.slice(2..), IndexType::U32),
            InvalidValue,
            &["four"],
        );
        assert_refused(pass.vertex_buffer(16, &four), OutOfRange, &["slot 16"]);
        assert_refused(pass.draw_indirect(&four), SizeMismatch, &["16-byte"]);
        assert_refused(
            pass.viewport([0.0, 0.0, f32::NAN, 1.0], 0.0..1.0),
            InvalidValue,
            &["NaN"],
        );
        assert_refused(
            pass.viewport([0.0, 0.0, 1.0, 1.0], 0.0..2.0),
            InvalidValue,
            &["0.0..2.0"],
        );
        pass.raster(STRIP.depth(Compare::Less, true));
        assert_refused(
            pass.draw(0..4, 0..1),
            FormatMismatch,
            &["no depth attachment"],
        );
        pass.raster(STRIP);
        pass.draw(0..4, 0..1)
    });
    assert_eq!(texels, [10, 0, 0, 0]);
}
