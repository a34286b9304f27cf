//! The parts of a blend state beside its equations.

use crate::*;

const DST: [u8; 4] = [40, 80, 120, 160];

#[test]
fn each_logic_op_combines_the_bits_of_integer_and_normalized_targets() {
    use LogicOp::*;
    let (s, d) = (0b0101_0011u8, 0b0011_0101u8);
    let table = [
        (Clear, 0),
        (And, s & d),
        (AndReverse, s & !d),
        (Copy, s),
        (AndInverted, !s & d),
        (NoOp, d),
        (Xor, s ^ d),
        (Or, s | d),
        (Nor, !(s | d)),
        (Equivalent, !(s ^ d)),
        (Invert, !d),
        (OrReverse, s | !d),
        (CopyInverted, !s),
        (OrInverted, !s | d),
        (Nand, !(s & d)),
        (Set, 255),
    ];
    let rig = Rig::new();
    // The signed shader negates its numbers.
    let formats = [Format::R8G8B8A8_UINT, Format::R8G8B8A8_SINT, RGBA8];
    for (format, sign) in formats.into_iter().zip([1, -1, 1]) {
        let cases = table.map(|(op, _)| {
            let state = BlendState::logic(op).with_write_masks([Channels::RGB; 8]);
            let mut draw = Draw::new([f32::from(s) / 255.0; 4]).blend(state);
            draw.whole = [sign * i32::from(s); 4];
            (draw, vec![d; 4])
        });
        for (texel, (op, bits)) in swatches(&rig, texture(format), &cases)
            .into_iter()
            .zip(table)
        {
            if driver_has(Feature::LogicOp) {
                assert_eq!(texel.unwrap(), [bits, bits, bits, d], "{op} on {format:?}");
            } else {
                assert_refused(
                    texel,
                    ErrorKind::MissingFeature(Feature::LogicOp),
                    &["logicOp"],
                );
            }
        }
    }
}

#[test]
fn a_logic_op_on_floats_or_srgb_and_a_blend_on_integers_are_refused() {
    let (rig, xor) = (Rig::new(), BlendState::logic(LogicOp::Xor));
    for (format, state) in [
        (Format::R32_SFLOAT, xor),
        (SRGBA8, xor),
        (Format::R32_UINT, Blend::ADDITIVE.into()),
    ] {
        let refused = swatch(&rig, texture(format), Draw::new(RUST).blend(state), &DST);
        let words = ["color 0", &format!("{format:?}")];
        assert_refused(refused, ErrorKind::BlendFormat, &words);
        assert_refused(rig.supports(state, format), ErrorKind::BlendFormat, &words);
    }
}

#[test]
fn each_write_mask_keeps_the_other_channels_whatever_their_order_in_memory() {
    for rig in each_strategy() {
        for (format, order, blend, written) in [
            (RGBA8, [0, 1, 2, 3], Blend::ADDITIVE, [91, 131, 171, 211]),
            (Format::B8G8R8A8_UNORM, [2, 1, 0, 3], Blend::OFF, [51; 4]),
        ] {
            let masked = |bits| blend.with_write(Channels::from_bits(bits).unwrap());
            let case = |bits| (Draw::new([0.2; 4]).blend(masked(bits)), DST.to_vec());
            let cases: Vec<_> = (0..16).map(case).collect();
            for (bits, texel) in swatches(&rig, texture(format), &cases)
                .into_iter()
                .enumerate()
            {
                let expected = [0, 1, 2, 3].map(|c| [DST, written][bits >> order[c] & 1][c]);
                assert_eq!(texel.unwrap(), expected, "{bits:04b} on {format:?}");
            }
        }
    }
}

#[test]
fn each_of_eight_attachments_has_its_own_blend_and_a_short_list_leaves_the_rest_off() {
    let blends = [
        Blend::ALPHA,
        Blend::OFF.with_write(Channels::G),
        Blend::ADDITIVE,
        Blend::MULTIPLY,
        Blend::MIN,
        Blend::SUBTRACTIVE.with_write(Channels::RGB),
        Blend::OFF.with_write(Channels::NONE),
        blend("ConstantColor OneMinusSrcColor"),
    ];
    for rig in each_strategy() {
        let mut scene = Scene::new(&rig);
        let targets = [[RGBA8, SRGBA8, RGBA16F, Format::R8G8_UNORM]; 2].concat();
        let targets: Vec<_> =
            (targets.into_iter().map(|f| scene.add(texture(f)).loaded())).collect();
        let column = |x, state| Draw::new(RUST).rect([x, 0, 1, 4]).blend(state);
        let script = Script::new(&targets)
            .draw(column(0, BlendState::slots(blends)))
            .draw(column(1, BlendState::each(&blends[..3]).unwrap()))
            .draw(column(2, Blend::SCREEN.into()))
            .draw(column(3, BlendState::slots(blends)));
        scene.run(script);
        scene.check();
    }
}

#[test]
fn a_list_that_is_too_long_or_needs_a_missing_feature_is_refused() {
    let features = Features::ALL.without(Feature::IndependentBlend);
    let rig = Rig::with(GpuDesc::default().features(features));
    let mut scene = Scene::new(&rig);
    let targets = [RGBA8, Format::R8_UNORM].map(|format| scene.add(texture(format)).loaded());
    let script = |blends: &[Blend]| {
        Script::new(&targets).draw(Draw::new(RUST).blend(BlendState::each(blends).unwrap()))
    };
    let refused = scene.try_run(script(&[Blend::ALPHA; 3]));
    assert_refused(refused, ErrorKind::AttachmentCount, &["color 2", "has 2"]);
    let refused = scene.try_run(script(&[Blend::ALPHA, Blend::ADDITIVE]));
    let kind = ErrorKind::MissingFeature(Feature::IndependentBlend);
    assert_refused(refused, kind, &["independentBlend"]);
    scene.run(script(&[Blend::DST_ATOP; 2]));
    scene.check();
}

#[test]
fn an_opaque_target_blends_as_if_its_alpha_were_1() {
    let rig = Rig::new();
    for (text, expected) in [
        ("DstAlpha Zero", [51; 4]),
        ("OneMinusDstAlpha One", DST),
        ("Zero OneMinusDstAlpha", [0; 4]),
        ("SrcAlphaSaturate Zero", [0, 0, 0, 51]),
        ("DstColor Zero", [8, 16, 24, 51]),
    ] {
        let draw = Draw::new([0.2; 4]).blend(blend(text));
        let texel = swatch(&rig, texture(RGBA8).opaque(), draw, &DST);
        assert_close(&texel.unwrap(), &expected, 1);
    }
}

#[test]
fn what_the_shader_does_not_write_keeps_its_contents() {
    for rig in each_strategy() {
        let desc = ImageDesc::new(RGBA8, [1, 1]).fill([1.0; 4]);
        let images = [(); 4].map(|()| rig.image(&desc).unwrap());
        let mut frame = rig.frame().unwrap();
        let desc = images.iter().fold(PassDesc::new("sparse"), PassDesc::color);
        let mut pass = frame.pass(&desc).unwrap();
        pass.program(&rig.covering("sparse", shader!("pixels/sparse.frag")));
        pass.draw(0..3, 0..1).unwrap();
        pass.blend(Blend::ADDITIVE);
        pass.draw(0..3, 0..1).unwrap();
        pass.blend(Blend::ALPHA);
        let words = ["color 2", "source alpha"];
        assert_refused(pass.draw(0..3, 0..1), ErrorKind::ShaderMismatch, &words);
        pass.end();
        frame.submit().unwrap();
        let texels = images.each_ref().map(|image| rig.read(image).unwrap());
        assert_eq!(texels, [[255; 4], [255; 4], [102, 204, 255, 255], [255; 4]]);
    }
}

#[test]
fn alpha_to_one_replaces_source_alpha_before_the_blend() {
    for rig in each_strategy() {
        for samples in [1, 4] {
            let mut scene = Scene::new(&rig);
            let image = scene.add(ImageDesc::new(RGBA8, [1, 1]));
            let state = BlendState::all(Blend::ALPHA).with_alpha_to_one(true);
            let script = Script::new(&[image.loaded()]).samples(samples);
            let drawn = scene.try_run(script.draw(Draw::new([0.2; 4]).blend(state)));
            scene.submit();
            if driver_has(Feature::AlphaToOne) {
                drawn.unwrap();
                let texel = rig.read(scene.image(image)).unwrap();
                assert_eq!(texel, [51, 51, 51, 255], "{samples} samples");
            } else {
                let kind = ErrorKind::MissingFeature(Feature::AlphaToOne);
                assert_refused(drawn, kind, &["alphaToOne"]);
            }
        }
    }
}

#[test]
fn the_constant_changes_between_draws_and_must_be_set_in_each_pass() {
    for rig in each_strategy() {
        let tint = blend("ConstantColor ConstantAlpha");
        let cases = [
            [0.2, 0.4, 0.0, 0.0],
            [0.0, 0.0, 0.2, 0.5],
            [-1.0, 7.0, 0.0, 0.0],
        ]
        .map(|constant| {
            let draw = Draw::new([1.0; 4]).blend(tint);
            (Draw { constant, ..draw }, DST.to_vec())
        });
        let expected = [[51, 102, 0, 0], [20, 40, 111, 208], [0, 255, 0, 0]];
        for (texel, expected) in swatches(&rig, texture(RGBA8), &cases)
            .into_iter()
            .zip(expected)
        {
            assert_close(&texel.unwrap(), &expected, 1);
        }

        let (image, mut frame) = (rig.image(&texture(RGBA8)).unwrap(), rig.frame().unwrap());
        let desc = PassDesc::new("tint").color(&image);
        frame.pass(&desc).unwrap().blend_constant([1.0; 4]);
        let mut pass = frame.pass(&desc).unwrap();
        pass.program(&rig.covering("place", shader!("attachments/place.frag")));
        pass.blend(tint);
        let words = ["\"tint\"", "blend constant"];
        assert_refused(pass.draw(0..3, 0..1), ErrorKind::Unset, &words);
    }
}

#[test]
fn supports_names_the_feature_that_a_blend_lacks() {
    let alpha_to_one = BlendState::all(Blend::ALPHA).with_alpha_to_one(true);
    let (full, bare) = (gpu(), gpu_with(GpuDesc::default().features(Features::NONE)));
    for (state, feature) in [
        (blend("One Src1Color").into(), Feature::DualSourceBlend),
        (BlendState::logic(LogicOp::Xor), Feature::LogicOp),
        (alpha_to_one, Feature::AlphaToOne),
        (
            Blend::advanced(Advanced::Overlay).into(),
            Feature::AdvancedBlend,
        ),
    ] {
        let (kind, words) = (ErrorKind::MissingFeature(feature), [feature.vulkan_name()]);
        assert_refused(bare.supports(state, RGBA8), kind, &words);
        match driver_has(feature) {
            true => full.supports(state, RGBA8).unwrap(),
            false => assert_refused(full.supports(state, RGBA8), kind, &words),
        }
    }
    bare.supports(Blend::ALPHA, RGBA8).unwrap();
}

#[test]
fn a_second_source_that_no_factor_reads_is_ignored_or_refused_but_never_drawn() {
    let rig = Rig::new();
    let image = rig.image(&ImageDesc::new(RGBA8, [1, 1])).unwrap();
    let mut frame = rig.frame().unwrap();
    let mut pass = frame.pass(&PassDesc::new("idle").color(&image)).unwrap();
    pass.program(&rig.painter("dual", false).unwrap());
    let drawn = Draw::new([0.2; 4]).record(&mut pass, 1);
    pass.end();
    frame.submit().unwrap();
    if driver_has(Feature::DualSourceBlend) {
        drawn.unwrap();
        assert_eq!(rig.read(&image).unwrap(), [51; 4]);
    } else {
        let kind = ErrorKind::MissingFeature(Feature::DualSourceBlend);
        assert_refused(drawn, kind, &["index = 1", "dualSrcBlend"]);
    }
}
