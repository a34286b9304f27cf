use crate::support::*;
use crate::*;

fn grey(gpu: &Gpu, desc: ImageDesc, level: f32) -> Image {
    gpu.image(&desc.fill([level; 4])).unwrap()
}

#[test]
fn each_draw_sees_the_uniforms_and_buffers_bound_before_it() {
    let gpu = gpu();
    let gains = gpu.buffer_with("gains", &[1.0f32, 0.5, 1.0]).unwrap();
    let green = gpu.buffer_with("green", &[0.0f32, 0.8, 0.0, 0.0]).unwrap();
    let texels = drawn(&gpu, [3, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/buffers.frag")));
        pass.bind((2, 3), &gains)?;
        pass.uniform("light", &[0.8f32, 0.0, 0.0, 0.0])?;
        cover(pass)?;
        pass.scissor([1, 0, 2, 1]);
        pass.bind("Light", &green)?;
        cover(pass)?;
        pass.scissor([2, 0, 1, 1]);
        pass.uniform((0, 0), [0.0f32, 0.0, 0.8, 0.0].as_slice())?;
        cover(pass)
    });
    assert_eq!(
        texels,
        [[204, 0, 0, 0], [0, 102, 0, 0], [0, 0, 204, 0]].as_flattened()
    );
}

#[test]
fn thousands_of_uniforms_in_a_frame_all_arrive() {
    let gpu = gpu();
    let (program, gains) = (
        covering(&gpu, shader!("gpu/buffers.frag")),
        gpu.buffer_with("gains", &[1.0f32]),
    );
    let sum = gpu
        .image(&ImageDesc::new(Format::R32_SFLOAT, [1, 1]))
        .unwrap();
    for _ in 0..3 {
        run(&gpu, &PassDesc::new("sum").color(&sum), |pass| {
            pass.program(&program);
            pass.blend(Blend::ADDITIVE);
            pass.bind("Gains", gains.as_ref().unwrap())?;
            (1..=1500).try_for_each(|n| {
                pass.uniform("light", &[n as f32; 4])
                    .and_then(|()| cover(pass))
            })
        });
    }
    assert_eq!(
        gpu.read(&sum).unwrap(),
        (3.0f32 * 1500.0 * 1501.0 / 2.0).to_ne_bytes()
    );
}

#[test]
fn what_a_shader_stores_reaches_the_next_pass_and_the_host() {
    let gpu = gpu();
    let (program, tally) = (
        covering(&gpu, shader!("gpu/count.frag")),
        gpu.buffer("tally", 4).unwrap(),
    );
    let hidden = gpu
        .image(&ImageDesc::new(RGBA, [5, 4]).renderbuffer().fill(RED))
        .unwrap();
    let last = canvas(&gpu, [1, 1]);
    let mut frame = gpu.frame().unwrap();
    for target in [&hidden, &hidden, &last] {
        let mut pass = frame.pass(&PassDesc::new("count").color(target)).unwrap();
        pass.program(&program);
        pass.bind("Tally", &tally).unwrap();
        cover(&mut pass).unwrap();
    }
    frame.submit().unwrap();
    assert_eq!(gpu.read(&last).unwrap(), [40; 4]);
    assert_eq!(gpu.read(&tally).unwrap(), 41u32.to_ne_bytes());
}

#[test]
fn a_pass_samples_the_level_that_the_one_before_drew() {
    let gpu = gpu();
    let chain = gpu
        .image(&ImageDesc::new(Format::R8_UNORM, [4, 1]).levels(3))
        .unwrap();
    gpu.write(&chain, &[0u8, 40, 200, 0]).unwrap();
    let program = covering(&gpu, shader!("gpu/texture.frag"));
    let mut frame = gpu.frame().unwrap();
    for level in 1..3 {
        let mut pass = frame
            .pass(&PassDesc::new("mip").color(chain.level(level)))
            .unwrap();
        pass.program(&program);
        assert_refused(
            pass.bind("picture", &chain),
            ErrorKind::Feedback,
            &["level"],
        );
        pass.bind("picture", chain.level(level - 1)).unwrap();
        pass.push(&[0.5f32; 2]).unwrap();
        cover(&mut pass).unwrap();
    }
    frame.submit().unwrap();
    assert_close(&gpu.read(chain.level(2)).unwrap(), &[120], 1);
}

#[test]
fn samplers_filter_and_wrap_as_asked() {
    let gpu = gpu();
    let ramp = gpu.image(&ImageDesc::new(RGBA, [2, 1]).opaque()).unwrap();
    gpu.write(&ramp, &[[40u8; 4], [200; 4]]).unwrap();
    let program = covering(&gpu, shader!("gpu/texture.frag"));
    for (filter, wrap, u, expected) in [
        (Filter::Linear, Wrap::Clamp, 0.375, 80),
        (Filter::Nearest, Wrap::Clamp, 0.375, 40),
        (Filter::Nearest, Wrap::Clamp, 1.75, 200),
        (Filter::Nearest, Wrap::Repeat, 1.25, 40),
        (Filter::Nearest, Wrap::Mirror, 1.75, 40),
        (Filter::Nearest, Wrap::Mirror, 1.25, 200),
    ] {
        let sampler = gpu
            .sampler(&SamplerDesc::default().filter(filter).wrap(wrap))
            .unwrap();
        let texel = drawn(&gpu, [1, 1], |pass| {
            pass.program(&program);
            pass.bind("picture", (&ramp, &sampler))?;
            pass.push(&[u, 0.5f32])?;
            cover(pass)
        });
        assert_close(&texel, &[expected, expected, expected, 255], 1);
    }
}

#[test]
fn cubes_volumes_arrays_and_shadows_are_seen_as_the_shader_declares() {
    let gpu = gpu();
    let one = || ImageDesc::new(Format::R8_UNORM, [1, 1]);
    let [sky, fog, deck] = [one().cube(), one().slices(6), one().layers(6)].map(|desc| {
        let image = gpu.image(&desc).unwrap();
        gpu.write(&image, &[10u8, 20, 30, 40, 50, 60]).unwrap();
        image
    });
    let shadow = gpu
        .image(&ImageDesc::new(Format::D16_UNORM, [1, 1]).fill(0.5))
        .unwrap();
    let nearer = gpu
        .sampler(&SamplerDesc::default().compare(Compare::Less))
        .unwrap();
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/kinds.frag")));
        assert_refused(
            pass.bind("sky", &deck),
            ErrorKind::ShaderMismatch,
            &["\"sky\"", "cube"],
        );
        assert_refused(
            pass.bind("shadow", &shadow),
            ErrorKind::ShaderMismatch,
            &["compare"],
        );
        pass.bind("sky", &sky)?;
        pass.bind("fog", &fog)?;
        pass.bind("deck", deck.layers(4..6))?;
        pass.bind("shadow", (&shadow, &nearer))?;
        cover(pass)
    });
    assert_eq!(texel, [40, 30, 60, 255]);
}

#[test]
fn arrays_of_textures_and_separate_samplers_are_bound_one_by_one() {
    let gpu = gpu();
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/apart.frag")));
        pass.bind("lens", &gpu.sampler(&SamplerDesc::default())?)?;
        let [dim, bright] = [0.2, 0.4].map(|level| grey(&gpu, ImageDesc::new(RGBA, [1, 1]), level));
        pass.bind("pictures", &dim)?;
        assert_refused(
            cover(pass),
            ErrorKind::Unset,
            &["element 1 of \"pictures\""],
        );
        assert_refused(
            pass.bind(("pictures", 2), &dim),
            ErrorKind::OutOfRange,
            &["element 2"],
        );
        pass.bind(("pictures", 1), &bright)?;
        cover(pass)
    });
    assert_eq!(texel, [153; 4]);
}

#[test]
fn a_separate_sampler_must_suit_the_image_that_it_meets() {
    let gpu = gpu();
    let ids = gpu
        .image(&ImageDesc::new(Format::R8_UINT, [1, 1]).fill([51, 0, 0, 0]))
        .unwrap();
    let nearest = || SamplerDesc::default().filter(Filter::Nearest);
    let texel = drawn(&gpu, [1, 1], |pass| {
        pass.program(&covering(&gpu, shader!("gpu/apart_uint.frag")));
        pass.bind("ids", &ids)?;
        pass.bind("lens", &gpu.sampler(&SamplerDesc::default())?)?;
        for _ in 0..2 {
            assert_refused(
                cover(pass),
                ErrorKind::UnsupportedFormat,
                &["\"ids\"", "\"lens\"", "Nearest"],
            );
        }
        pass.bind("lens", &gpu.sampler(&nearest().compare(Compare::Less))?)?;
        assert_refused(cover(pass), ErrorKind::ShaderMismatch, &["compare"]);
        pass.bind("lens", &gpu.sampler(&nearest())?)?;
        cover(pass)
    });
    assert_eq!(texel, [51; 4]);
}

#[test]
fn what_does_not_fit_a_binding_is_refused_and_the_pass_goes_on() {
    use ErrorKind::*;
    let gpu = gpu();
    let ids = gpu
        .image(&ImageDesc::new(Format::R32_UINT, [1, 1]).name("ids"))
        .unwrap();
    let (buffer, picture) = (
        gpu.buffer("tiny", 8).unwrap(),
        grey(&gpu, ImageDesc::new(RGBA, [1, 1]), 0.2),
    );
    let texel = drawn(&gpu, [1, 1], |pass| {
        assert_refused(cover(pass), Unset, &["draw in pass \"test\"", "program"]);
        assert_refused(pass.push(&RED), Unset, &["program"]);
        pass.program(&covering(&gpu, shader!("gpu/buffers.frag")));
        assert_refused(pass.push(&RED), ShaderMismatch, &["16 bytes", "0 bytes"]);
        assert_refused(
            pass.bind("ligth", &buffer),
            UnknownName,
            &["did you mean \"light\""],
        );
        assert_refused(
            pass.bind((1, 0), &buffer),
            UnknownName,
            &["set 1, binding 0"],
        );
        assert_refused(
            pass.bind("light", &buffer),
            ShaderMismatch,
            &["16 bytes", "given 8"],
        );
        assert_refused(
            pass.bind("light", &picture),
            ShaderMismatch,
            &["uniform buffer"],
        );
        assert_refused(
            pass.bind("Gains", buffer.slice(1..)),
            InvalidValue,
            &["multiple of"],
        );
        assert_refused(
            pass.uniform("Gains", &RED),
            ShaderMismatch,
            &["storage buffer"],
        );

        pass.program(&paint(&support::gpu()));
        assert_refused(pass.push(&RED), ForeignHandle, &["another Gpu"]);
        assert_refused(cover(pass), ForeignHandle, &["another Gpu"]);

        pass.program(&covering(&gpu, shader!("gpu/texture.frag")));
        assert_refused(cover(pass), Unset, &["push constants"]);
        assert_refused(pass.push(&0.5f32), ShaderMismatch, &["4 bytes", "8 bytes"]);
        pass.push(&[0.5f32; 2])?;
        assert_refused(cover(pass), Unset, &["\"picture\" (set 0, binding 0)"]);
        assert_refused(
            pass.bind("picture", &ids),
            ShaderMismatch,
            &["ids", "R32_UINT"],
        );
        pass.bind("picture", &picture)?;
        cover(pass)
    });
    assert_eq!(texel, [51; 4]);
}
