//! Levels, layers, faces, slices, renderbuffers, `gl_Layer` and clears in mid-pass.

use crate::*;

fn shapes() -> [ImageDesc; 5] {
    let (odd, square) = ([13, 6], [6, 6]);
    [
        ImageDesc::new(RGBA8, odd).levels(4),
        ImageDesc::new(RGBA8, odd).levels(3).layers(3),
        ImageDesc::new(RGBA8, square).levels(3).cube(),
        ImageDesc::new(RGBA8, [2, 2]).levels(2).cube().layers(12),
        ImageDesc::new(RGBA8, odd).levels(3).slices(5),
    ]
}

#[test]
fn drawing_into_any_level_layer_face_or_slice_leaves_every_other_as_it_was() {
    let rig = Rig::new();
    for shape in shapes() {
        let mut scene = Scene::new(&rig);
        let image = scene.add(shape.clone());
        for level in 0..shape.levels {
            for layer in 0..shape.layers_at(level) {
                let at = image.level(level).layer(layer);
                let target = [at.loaded(), at.cleared(SLATE)][(level + layer) as usize % 2];
                let draw = Draw::new(RUST).rect([0, 0, 2, 2]).blend(Blend::ALPHA);
                scene.run(Script::new(&[target]).draw(draw));
                scene.check();
            }
        }
    }
}

#[test]
fn a_cube_face_is_the_layer_of_its_number() {
    let gpu = gpu();
    let desc = ImageDesc::new(Format::R8_UNORM, [2, 2]).cube().levels(2);
    let cube = gpu.image(&desc).unwrap();
    let face = Attachment::new(cube.level(1).layer(4)).clear([1.0; 4]);
    let mut frame = gpu.frame().unwrap();
    frame.pass(&PassDesc::new("+z").color(face)).unwrap().end();
    frame.submit().unwrap();
    assert_eq!(gpu.read(cube.level(1)).unwrap(), [0, 0, 0, 0, 255, 0]);
    assert_eq!(gpu.read(cube.level(0)).unwrap(), [0; 24]);
}

#[test]
fn one_pass_takes_a_level_a_layer_a_face_and_a_slice_together() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let big = ImageDesc::new(RGBA8, [8, 8]).levels(2);
    let flat = scene.add(big.clone()).level(1);
    let cube = scene.add(big.clone().cube()).level(1);
    let volume = scene.add(big.slices(8)).level(1);
    let array = scene.add(ImageDesc::new(RGBA16F, [4, 4]).layers(4));
    let parts = [
        flat,
        cube.layer(5),
        volume.layer(3),
        array.layer(2),
        cube.layer(1),
        volume.layer(0),
        array.layer(0),
        volume.layer(2),
    ];
    let mut targets = parts.map(At::loaded);
    targets[5].clear = Some(MOSS.into());
    scene.run(Script::new(&targets).draw(Draw::new(RUST).rect([1, 0, 2, 3]).blend(Blend::ALPHA)));
    scene.check();
}

#[test]
fn a_depth_renderbuffer_hides_draws_and_keeps_its_contents_until_discarded() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let color = scene.add(texture(RGBA8)).loaded();
    let depth = scene.add(texture(Format::D16_UNORM).renderbuffer());
    let load = Script::new(&[color, depth.loaded()]);
    let words = ["depth", "\"#1\"", "clear it"];
    assert_refused(scene.try_run(load.clone()), ErrorKind::Discarded, &words);

    let near = Draw::new(RUST).rect([0, 0, 2, 3]).depth(0.25);
    scene.run(Script::new(&[color, depth.cleared(1.0)]).draw(near));
    scene.submit();
    scene.run(Script::new(&[color, depth.loaded().discard()]).draw(Draw::new(MOSS).depth(0.5)));
    assert_refused(scene.try_run(load), ErrorKind::Discarded, &words);
    scene.check();
}

#[test]
fn a_renderbuffer_starts_with_its_fill() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        let samples = scene.add(multisampled(RGBA8).layers(2).renderbuffer());
        let into = scene.add(texture(RGBA8));
        let target = samples.layer(1).loaded().resolve(into);
        scene.run(uneven(Script::new(&[target])));
        scene.check();
    }
}

#[test]
fn a_renderbuffer_is_never_sampled_read_or_written() {
    let rig = Rig::new();
    let desc = multisampled(RGBA8).renderbuffer().name("scratch");
    let image = rig.image(&desc).unwrap();
    let (kind, words) = (ErrorKind::WrongUsage, ["\"scratch\"", "renderbuffer"]);
    assert_refused(rig.samples_of(&image, 0, 'f'), kind, &words);
    assert_refused(rig.read(&image), kind, &words);
    assert_refused(rig.write(&image, &[0u32; 15]), kind, &words);
}

#[test]
fn gl_layer_chooses_among_layers_faces_and_slices_from_any_base() {
    for rig in rigs() {
        for shape in &shapes()[1..] {
            let mut scene = Scene::new(&rig);
            let at = scene.add(shape.clone()).layer(1);
            let script = Script::new(&[at.loaded()]).layers(2);
            if driver_has(Feature::ShaderLayer) {
                scene.run(uneven(script.clone()));
                scene.run(uneven(script.samples(4)));
            } else {
                let kind = ErrorKind::MissingFeature(Feature::ShaderLayer);
                assert_refused(scene.try_run(uneven(script)), kind, &["gl_Layer"]);
            }
            scene.check();
        }
    }
}

#[test]
fn a_geometry_shader_chooses_the_layer() {
    let rig = Rig::new();
    let program = rig.program(&[
        shader!("attachments/shape.vert"),
        shader!("attachments/layered.geom"),
        shader!("attachments/paint_u.frag"),
    ]);
    if !driver_has(Feature::GeometryShader) {
        let kind = ErrorKind::MissingFeature(Feature::GeometryShader);
        return assert_refused(program, kind, &["geometry"]);
    }
    let desc = ImageDesc::new(Format::R8_UINT, [1, 1]).layers(5);
    let image = rig.image(&desc).unwrap();
    let mut frame = rig.frame().unwrap();
    let desc = PassDesc::new("layers").color(image.layer(1)).layers(3);
    let mut pass = frame.pass(&desc).unwrap();
    pass.program(&program.unwrap());
    Draw::new([0.5; 4]).record(&mut pass, 3).unwrap();
    pass.end();
    frame.submit().unwrap();
    assert_eq!(rig.read(&image).unwrap(), [0, 50, 53, 56, 0]);
}

#[test]
fn clears_of_a_layered_pass_reach_its_layers_and_no_others() {
    for rig in rigs() {
        for shape in &shapes()[1..] {
            for samples in [1, 4] {
                let mut scene = Scene::new(&rig);
                let at = scene.add(shape.clone()).layer(1);
                let script = Script::new(&[at.cleared(MOSS)]).layers(2).samples(samples);
                scene.run(script.then(Step::ClearColor([1, 0, 3, 1], 0, RUST.into())));
                scene.check();
            }
        }
    }
}

#[test]
fn a_clear_in_mid_pass_touches_one_attachment_within_the_scissor_whatever_the_draw_state() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let formats = [SRGBA8, Format::R16G16_UINT, Format::R8_SINT, DEPTH_STENCIL];
    let targets = formats.map(|format| scene.add(texture(format)).loaded());
    let masked = Draw::new(RUST).blend(Blend::OFF.with_write(Channels::G));
    let script = Script::new(&targets)
        .draw(masked.depth(0.5).stencil(9))
        .then(Step::ClearColor([0, 0, 2, 2], 0, MOSS.into()))
        .then(Step::ClearColor([1, 1, 9, 9], 1, [65535, 7, 0, 0].into()))
        .then(Step::ClearColor([2, 0, 1, 3], 2, [-128, 0, 0, 0].into()))
        .then(Step::ClearDepth([0, 1, 5, 1], 1.0))
        .then(Step::ClearStencil([3, 0, 2, 2], 200))
        .then(Step::ClearColor([5, 0, 4, 4], 0, SLATE.into()))
        .draw(Draw::new(SLATE).rect([1, 0, 2, 3]).depth(0.75));
    scene.run(script);
    scene.check();
}

#[test]
fn clearing_what_the_pass_lacks_is_refused() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let targets = [RGBA8, Format::D16_UNORM].map(|format| scene.add(texture(format)).loaded());
    let (count, format) = (ErrorKind::AttachmentCount, ErrorKind::FormatMismatch);
    let color = |slot, value| Step::ClearColor(EVERYWHERE, slot, value);
    for (step, kind, word) in [
        (color(1, MOSS.into()), count, "color 1"),
        (color(0, [1; 4].into()), format, "four floats"),
        (Step::ClearStencil(EVERYWHERE, 1), count, "stencil"),
        (
            Step::ClearDepth(EVERYWHERE, 1.5),
            ErrorKind::InvalidValue,
            "1.5",
        ),
    ] {
        let refused = scene.try_run(Script::new(&targets).then(step));
        assert_refused(refused, kind, &["pass \"scene\"", word]);
    }
    scene.check();
}

#[test]
fn a_pass_samples_another_level_or_layer_of_its_target_but_not_its_own() {
    let rig = Rig::new();
    let desc = ImageDesc::new(Format::R8_UNORM, [2, 1]).levels(2).layers(2);
    let image = rig.image(&desc.name("chain")).unwrap();
    rig.write(image.level(0), &[200u8, 200, 0, 0]).unwrap();
    let program = rig.covering("fetch", shader!("attachments/fetch.frag"));
    let mut frame = rig.frame().unwrap();
    let parts = [(0, 0), (0, 1), (1, 1)].map(|(level, layer)| image.level(level).layer(layer));
    for pair in parts.windows(2) {
        let mut pass = frame.pass(&PassDesc::new("halve").color(pair[1])).unwrap();
        pass.program(&program);
        let words = ["\"chain\"", "layer 1"];
        assert_refused(pass.bind("source", pair[1]), ErrorKind::Feedback, &words);
        pass.bind("source", pair[0]).unwrap();
        pass.uniform("Tint", &[0.5f32; 4]).unwrap();
        pass.draw(0..3, 0..1).unwrap();
    }
    frame.submit().unwrap();
    assert_eq!(rig.read(image.level(0)).unwrap(), [200, 200, 100, 100]);
    assert_eq!(rig.read(image.level(1)).unwrap(), [0, 50]);
}
