//! Several views in one pass.

use crate::*;

#[test]
fn view_i_has_index_i_and_lands_in_the_base_layer_plus_i() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        let desc = ImageDesc::new(Format::R8_UINT, [1, 1]).layers(5);
        let image = scene.add(desc);
        scene.run(Script::new(&[image.cleared([9; 4])]).layers(5));
        let script = Script::new(&[image.layer(1).loaded()]).views(3);
        scene.run(script.draw(Draw::new([0.5; 4])));
        scene.submit();
        // The shader adds 3 for each view.
        assert_eq!(rig.read(scene.image(image)).unwrap(), [9, 50, 53, 56, 9]);
    }
}

#[test]
fn two_views_up_to_the_limit_draw_clipped_and_unclipped_triangles_from_any_base_layer() {
    for rig in rigs() {
        let most = rig.info().max_views;
        assert!(most >= 6);
        let mut scene = Scene::new(&rig);
        for (views, base) in (2..=most).flat_map(|views| [(views, 0), (views, 2)]) {
            let desc = ImageDesc::new(RGBA8, [10, 6]).levels(2).layers(views + 3);
            let at = scene.add(desc).level(views % 2).layer(base);
            let other =
                scene.add(ImageDesc::new(RGBA16F, [10, 6].map(|n| n >> at.level)).layers(7));
            let targets = [at.loaded(), other.layer(1).cleared(SLATE)];
            scene.run(uneven(Script::new(&targets).views(views)));
        }
        scene.check();
    }
}

#[test]
fn view_i_resolves_from_its_layer_into_the_resolve_layer_plus_i() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        for (views, from, to) in [(2, 0, 0), (2, 1, 2), (3, 2, 0), (6, 0, 1)] {
            let samples = scene.add(multisampled(RGBA8).layers(6)).layer(from);
            let desc = ImageDesc::new(RGBA8, [10, 6]).levels(2).layers(7);
            let into = scene.add(desc).level(1).layer(to);
            let target = Target {
                keep_samples: views == 2,
                ..samples.loaded().resolve(into)
            };
            scene.run(uneven(Script::new(&[target]).views(views)));
        }
        scene.check();
    }
}

#[test]
fn pooled_views_blend_with_their_own_layers_behind_a_pooled_depth_test() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        for (views, base) in [(2, 0), (2, 3), (6, 1)] {
            let color = scene.add(texture(RGBA8).layers(7)).layer(base);
            let depth = scene.add(texture(DEPTH_STENCIL).layers(views).renderbuffer());
            let script = Script::new(&[color.loaded(), depth.cleared(1.0)]);
            let script = uneven_depth(script.samples(4).views(views), DEPTH_STENCIL);
            scene.run(script.draw(Draw::new(MOSS).depth(0.75).blend(Blend::ALPHA)));
        }
        scene.check();
    }
}

#[test]
fn every_view_sees_each_change_of_state_and_each_clear_between_draws() {
    let each = BlendState::each(&[Blend::ADDITIVE, Blend::MIN.with_write(Channels::G)]).unwrap();
    let fade: Blend = "ConstantColor OneMinusConstantAlpha".parse().unwrap();
    let tinted = |constant| Draw {
        constant,
        ..Draw::new(MOSS).blend(fade)
    };
    for (setup, strategy) in setups()
        .iter()
        .flat_map(|s| strategies().into_iter().map(move |t| (s, t)))
    {
        let rig = Rig::with(setup.clone().strategy(strategy));
        let mut scene = Scene::new(&rig);
        let formats = [RGBA8, RGBA16F, DEPTH_STENCIL];
        let targets = formats.map(|format| scene.add(texture(format).layers(4)).layer(1).loaded());
        let script = Script::new(&targets)
            .views(3)
            .draw(
                Draw::new(RUST)
                    .rect([0, 0, 3, 3])
                    .blend(Blend::ALPHA)
                    .stencil(1),
            )
            .then(Step::ClearColor([2, 0, 2, 2], 1, SLATE.into()))
            .draw(
                tinted(RUST)
                    .rect([1, 0, 4, 1])
                    .shape(Shape::Scissored)
                    .outputs(1),
            )
            .then(Step::ClearDepth([0, 1, 4, 2], 0.625))
            .draw(
                tinted(SLATE)
                    .rect([0, 1, 5, 1])
                    .shape(Shape::Inside)
                    .depth(0.5),
            )
            .then(Step::ClearStencil([1, 1, 2, 2], 77))
            .draw(Draw::new(SLATE).rect([3, 1, 2, 2]).blend(each).stencil(2));
        scene.run(script);
        scene.check();
    }
}

#[test]
fn every_view_sees_each_change_of_texture_uniform_buffer_and_viewport() {
    for rig in rigs() {
        let grey = |size, layers| ImageDesc::new(Format::R8_UNORM, size).layers(layers);
        let (eyes, source) = (grey([4, 1], 3), grey([1, 1], 2));
        let [eyes, source] = [eyes, source].map(|desc| rig.image(&desc).unwrap());
        rig.write(&source, &[200u8, 120]).unwrap();
        let shaders = [
            shader!("attachments/buffered.vert"),
            shader!("attachments/fetch.frag"),
        ];
        let program = rig.program(&shaders).unwrap();
        let cover = [[-1.0f32, -1.0], [3.0, -1.0], [-1.0, 3.0]];
        let left_half = [[0.0f32, -3.0], [0.0, 3.0], [-6.0, 0.0]];
        let [cover, left_half] =
            [cover, left_half].map(|c| rig.buffer_with("corners", &c).unwrap());
        let indices = rig.buffer_with("indices", &[2u16, 0, 1]).unwrap();
        let command = rig.buffer_with("command", &[3u32, 1, 0, 0]).unwrap();

        let mut frame = rig.frame().unwrap();
        let desc = PassDesc::new("stereo").color(eyes.layer(1)).views(2);
        let mut pass = frame.pass(&desc).unwrap();
        pass.program(&program);
        pass.vertex_buffer(0, &cover).unwrap();
        pass.bind("source", source.layer(0)).unwrap();
        pass.uniform("Tint", &[1.0f32; 4]).unwrap();
        pass.draw(0..3, 0..1).unwrap();
        pass.viewport([0.0, 0.0, 3.0, 1.0], 0.0..1.0).unwrap();
        pass.bind("source", source.layer(1)).unwrap();
        pass.draw_indirect(&command).unwrap();
        pass.viewport([1.0, 0.0, 2.0, 1.0], 0.0..1.0).unwrap();
        pass.uniform("Tint", &[0.25f32; 4]).unwrap();
        pass.vertex_buffer(0, &left_half).unwrap();
        pass.index_buffer(&indices, IndexType::U16).unwrap();
        pass.draw_indexed(0..3, 0, 0..1).unwrap();
        pass.end();
        frame.submit().unwrap();
        let eye = [120, 30, 120, 200];
        assert_eq!(rig.read(&eyes).unwrap(), [[0; 4], eye, eye].as_flattened());
    }
}

#[test]
fn views_need_a_2d_array_with_enough_layers_and_the_feature() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let square = ImageDesc::new(RGBA8, [4, 4]);
    let array = square.clone().layers(8);
    let (multiview, most) = (ErrorKind::Multiview, rig.info().max_views);
    for (desc, layer, views, kind, word) in [
        (square.clone(), 0, 2, multiview, "2D arrays"),
        (square.clone().cube(), 0, 2, multiview, "2D arrays"),
        (square.slices(4), 0, 2, multiview, "2D arrays"),
        (array.clone(), 7, 2, ErrorKind::OutOfRange, "views 7..9"),
        (array.clone(), 0, most + 1, ErrorKind::DeviceLimit, "views"),
    ] {
        let script = Script::new(&[scene.add(desc).layer(layer).cleared(MOSS)]);
        assert_refused(scene.try_run(script.views(views)), kind, &[word]);
    }
    scene.check();

    let rig = Rig::with(GpuDesc::default().features(Features::ALL.without(Feature::Multiview)));
    let mut scene = Scene::new(&rig);
    let script = Script::new(&[scene.add(array).loaded()]).views(2);
    let kind = ErrorKind::MissingFeature(Feature::Multiview);
    assert_refused(scene.try_run(script), kind, &["multiview"]);
}

#[test]
fn views_refuse_geometry_tessellation_and_gl_layer() {
    let rig = Rig::new();
    let depth = rig.image(&texture(Format::D16_UNORM).layers(2)).unwrap();
    let shape = shader!("attachments/shape.vert");
    let geometry = vec![shape, shader!("attachments/layered.geom")];
    let patches = vec![
        shape,
        shader!("attachments/patch.tesc"),
        shader!("attachments/patch.tese"),
    ];
    let layered = vec![shader!("attachments/layered.vert")];
    for (shaders, feature, words) in [
        (geometry, Feature::GeometryShader, "a geometry shader"),
        (patches, Feature::Tessellation, "a tessellation"),
        (layered, Feature::ShaderLayer, "writes gl_Layer"),
    ] {
        let program = rig.program(&shaders);
        if !driver_has(feature) {
            let kind = ErrorKind::MissingFeature(feature);
            assert_refused(program, kind, &[feature.vulkan_name()]);
            continue;
        }
        let mut frame = rig.frame().unwrap();
        let desc = PassDesc::new("stereo").depth(&depth).views(2);
        let mut pass = frame.pass(&desc).unwrap();
        pass.program(&program.unwrap());
        let refused = Draw::new(MOSS).record(&mut pass, 1);
        assert_refused(refused, ErrorKind::Multiview, &["\"stereo\"", words]);
    }
}
