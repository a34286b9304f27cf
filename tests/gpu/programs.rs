use crate::support::*;
use crate::*;

fn with_constants() -> ProgramDesc<'static> {
    ProgramDesc::new(&[shader!("gpu/cover.vert"), shader!("gpu/constants.frag")]).name("tuned")
}

#[test]
fn specialization_constants_reach_the_shader_and_size_its_arrays() {
    for strategy in strategies() {
        let gpu = gpu_with(GpuDesc::default().strategy(strategy));
        let terms = [[0.2f32; 4], [0.4; 4], [0.6; 4]];
        let tuned = with_constants()
            .constant("RED", 0.8)
            .constant("1", 77)
            .constant("BLUE", true);
        let texels = drawn(&gpu, [2, 1], |pass| {
            pass.program(&gpu.program_with(&with_constants())?);
            pass.uniform("Terms", &terms[0])?;
            cover(pass)?;
            pass.scissor([1, 0, 1, 1]);
            pass.program(&gpu.program_with(&tuned.constant("TERMS", 3))?);
            assert_refused(
                pass.uniform("Terms", &terms[0]),
                ErrorKind::ShaderMismatch,
                &["48 bytes"],
            );
            pass.uniform("Terms", &terms)?;
            cover(pass)
        });
        assert_eq!(texels, [0, 0, 0, 51, 204, 77, 255, 153]);
    }
}

#[test]
fn programs_that_cannot_work_are_refused_with_the_reason() {
    use ErrorKind::*;
    let gpu = gpu();
    let (cover, color) = (shader!("gpu/cover.vert"), shader!("gpu/color.frag"));
    let new = ProgramDesc::new;
    let mesh = |layout| new(&[shader!("gpu/mesh.vert")]).vertex_buffer(layout);
    let vertex = VertexLayout::per_vertex;
    for (desc, kind, word) in [
        (new(&[]), InvalidShader, "no vertex shader"),
        (new(&[color]), InvalidShader, "no vertex shader"),
        (new(&[cover, cover]), InvalidShader, "two vertex"),
        (
            new(&[cover, &color[..color.len() - 8]]),
            InvalidShader,
            "shader 1",
        ),
        (new(&[cover, b"#version 450\n"]), InvalidShader, "shader 1"),
        (
            new(&[cover, shader!("gpu/shade.frag")]),
            InvalidShader,
            "\"shade\" at location 0",
        ),
        (
            new(&[cover, shader!("gpu/patch.tesc")]),
            InvalidShader,
            "evaluation",
        ),
        (
            new(&[cover, shader!("gpu/storage_image.frag")]),
            UnsupportedShader,
            "storage image",
        ),
        (
            new(&[cover, shader!("gpu/huge_push.frag")]),
            DeviceLimit,
            "8192 bytes of push",
        ),
        (new(&[cover]).entry(color, "mian"), UnknownName, "\"main\""),
        (
            with_constants().constant("GREN", 1),
            UnknownName,
            "\"GREEN\"",
        ),
        (with_constants().constant("GREEN", 0.5), InvalidValue, "0.5"),
        (with_constants().constant("BLUE", 2), InvalidValue, "bool"),
        (
            mesh(vertex().input("position")),
            ShaderMismatch,
            "\"offset\"",
        ),
        (mesh(vertex().input("positon")), UnknownName, "\"position\""),
        (
            mesh(vertex().input_as("tint", Format::R8_UINT)),
            ShaderMismatch,
            "R8_UINT",
        ),
        (mesh(vertex().skip(1).input("tint")), InvalidValue, "byte 1"),
    ] {
        assert_refused(
            gpu.program_with(&desc.name("bad")),
            kind,
            &["program \"bad\"", word],
        );
    }
}

#[test]
fn a_name_asked_of_a_stripped_shader_is_answered_with_the_way_out() {
    const OP_NAME: u32 = 5;
    let words: Vec<u32> = shader!("gpu/matrix.vert")
        .chunks(4)
        .map(bytemuck::pod_read_unaligned)
        .collect();
    let (mut stripped, mut rest) = (words[..5].to_vec(), &words[5..]);
    while let Some(first) = rest.first() {
        let (instruction, later) = rest.split_at((first >> 16) as usize);
        stripped.extend(instruction.iter().filter(|_| first & 0xFFFF != OP_NAME));
        rest = later;
    }
    let desc = ProgramDesc::new(&[bytemuck::cast_slice(&stripped)]);
    let refused =
        gpu().program_with(&desc.vertex_buffer(VertexLayout::per_vertex().input("level")));
    assert_refused(refused, ErrorKind::UnknownName, &["none has a name", "-g"]);
}

#[test]
fn a_shader_that_does_not_fit_its_attachments_is_refused_at_the_draw() {
    use ErrorKind::ShaderMismatch;
    let gpu = gpu();
    let ids = gpu
        .image(&ImageDesc::new(Format::R32_UINT, [1, 1]))
        .unwrap();
    run(&gpu, &PassDesc::new("ids").color(&ids), |pass| {
        pass.program(&covering(&gpu, shader!("gpu/rgb.frag")));
        assert_refused(
            cover(pass),
            ShaderMismatch,
            &["color 0", "float", "R32_UINT"],
        );
        Ok(())
    });
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/second.frag")));
        assert_refused(cover(pass), ShaderMismatch, &["\"normal\"", "color 1"]);
        pass.program(&covering(&gpu, shader!("gpu/rgb.frag")));
        pass.raster(Raster::new().topology(Topology::Points));
        assert_refused(cover(pass), ShaderMismatch, &["gl_PointSize"]);
        pass.raster(Raster::new());
        pass.blend(Blend::ALPHA);
        assert_refused(cover(pass), ShaderMismatch, &["source alpha", "vec4"]);
        pass.blend(Blend::ADDITIVE);
        cover(pass)
    });
    assert_eq!(
        texel,
        [255, 255, 255, 0],
        "the channel that the shader leaves out stays"
    );
}
