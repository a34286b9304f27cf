//! Resolves of colour attachments that the user made.

use crate::*;

#[test]
fn a_resolve_is_the_mean_of_the_samples_in_linear_light() {
    for rig in rigs() {
        // Three samples of black and one of white: 0.25, which is 137 on the sRGB curve.
        for (format, grey) in [(RGBA8, 64), (SRGBA8, 137)] {
            for layer in [0, 1] {
                let mut scene = Scene::new(&rig);
                let samples = scene.add(multisampled(format));
                let into = scene.add(texture(format).layers(2)).layer(layer);
                let white = Draw::new([1.0; 4]).sample_mask(0b0100);
                scene.run(Script::new(&[samples.cleared([0.0; 4]).resolve(into)]).draw(white));
                scene.submit();
                let texels = rig.read(scene.image(into).layer(layer)).unwrap();
                assert_close(&texels, &[grey, grey, grey, 64].repeat(15), 1);
            }
        }
    }
}

#[test]
fn an_integer_resolve_takes_sample_0() {
    for rig in rigs().filter(|rig| has_samples(rig, Format::R8_UINT)) {
        for layer in [0, 1] {
            let mut scene = Scene::new(&rig);
            let samples = scene.add(multisampled(Format::R8_UINT));
            let into = scene.add(texture(Format::R8_UINT).layers(2)).layer(layer);
            let script = Script::new(&[samples.cleared([90; 4]).resolve(into)])
                .draw(Draw::new([0.5; 4]).sample_mask(0b0001))
                .draw(Draw::new([0.25; 4]).sample_mask(0b0010));
            scene.run(script);
            scene.submit();
            assert_eq!(rig.read(scene.image(into).layer(layer)).unwrap(), [50; 15]);
        }
    }
}

#[test]
fn any_layer_resolves_into_any_level_layer_face_or_slice() {
    let big = ImageDesc::new(RGBA8, [9, 9]).levels(2);
    let shapes = [
        big.clone(),
        big.clone().layers(3),
        big.clone().cube(),
        big.slices(6),
    ];
    for rig in rigs() {
        for (shape, level) in shapes.iter().flat_map(|shape| [(shape, 0), (shape, 1)]) {
            let mut scene = Scene::new(&rig);
            let desc = ImageDesc::new(RGBA8, shape.size_at(level)).samples(4);
            let samples = scene.add(desc.layers(2).renderbuffer());
            let image = scene.add(shape.clone()).level(level);
            let last = shape.layers_at(level) - 1;
            for (from, to, ground) in [
                (0, 0, MOSS),
                (1, 0, RUST),
                (0, last, SLATE),
                (1, last, MOSS),
            ] {
                let target = samples.layer(from).cleared(ground).resolve(image.layer(to));
                scene.run(uneven(Script::new(&[target])));
                scene.check();
            }
        }
    }
}

#[test]
fn any_subset_of_the_attachments_resolves_and_the_rest_keep_their_samples() {
    for rig in rigs() {
        for subset in 0..8 {
            let mut scene = Scene::new(&rig);
            let formats = [RGBA8, RGBA16F, Format::D32_SFLOAT];
            let targets = [0, 1, 2].map(|slot| {
                let format = formats[slot as usize];
                let target = scene.add(multisampled(format)).loaded();
                let into = scene.add(texture(format).layers(2)).layer(slot % 2);
                [target, target.resolve(into)][subset >> slot & 1]
            });
            scene.run(uneven_depth(Script::new(&targets), formats[2]));
            scene.check();
        }
    }
}

#[test]
fn every_colour_format_resolves_at_every_sample_count_that_it_has() {
    let rig = Rig::new();
    let (mut drawn, mut differences) = (Vec::new(), Vec::new());
    for info in drawable(&rig) {
        let format = info.format();
        let counts = rig.sample_counts(&texture(format).renderbuffer()).unwrap();
        for count in [2, 4, 8, 16, 32, 64] {
            let desc = texture(format).samples(count).renderbuffer();
            if !counts.contains(&count) {
                let words = [&*format!("{counts:?} samples for {format:?}, not {count}")];
                assert_refused(rig.image(&desc), ErrorKind::UnsupportedSamples, &words);
                continue;
            }
            let mut scene = Scene::new(&rig);
            let (samples, into) = (scene.add(desc), scene.add(texture(format).layers(2)));
            // Two bits of alpha hold no more.
            let whole = [70, 30, 10, 2 * i32::from(class(info) == 'u')];
            let draw = Draw {
                whole,
                ..Draw::new(RUST)
            };
            for layer in [0, 1] {
                let target = samples.cleared(ground(format)).resolve(into.layer(layer));
                scene.run(Script::new(&[target]).draw(draw.rect([1, 0, 3, 2]).sample_mask(0b1001)));
            }
            differences.extend(scene.differences());
            drawn.push((format, count));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    // Vulkan guarantees these.
    let packed = [
        Format::R5G6B5_UNORM_PACK16,
        Format::A2B10G10R10_UNORM_PACK32,
    ];
    for format in [RGBA8, SRGBA8, RGBA16F, Format::R32_SFLOAT]
        .iter()
        .chain(&packed)
    {
        assert!(drawn.contains(&(*format, 4)), "{format:?}");
    }
}

#[test]
fn kept_samples_are_there_for_the_next_pass_and_the_next_frame() {
    for rig in rigs() {
        for desc in [multisampled(RGBA8), multisampled(RGBA8).renderbuffer()] {
            let mut scene = Scene::new(&rig);
            let samples = scene.add(desc).loaded().keep_samples();
            let into = scene.add(texture(RGBA8).layers(3));
            scene.run(uneven(Script::new(&[samples.resolve(into)])));
            for layer in [1, 2] {
                let draw = Draw::new(MOSS).sample_mask(1 << layer).blend(Blend::ALPHA);
                scene.run(Script::new(&[samples.resolve(into.layer(layer))]).draw(draw));
                scene.check();
            }
        }
    }
}

#[test]
fn discarded_samples_are_neither_loaded_nor_sampled_until_a_clear() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let samples = scene.add(multisampled(RGBA8).layers(2));
    let (gone, into) = (samples.layer(1), scene.add(texture(RGBA8)));
    let (kind, words) = (ErrorKind::Discarded, ["layer 1", "\"#0\"", "keep_samples"]);
    for target in [gone.loaded().resolve(into), gone.loaded().discard()] {
        scene.run(Script::new(&[target]));
        assert_refused(scene.try_run(Script::new(&[gone.loaded()])), kind, &words);
        scene.submit();
        let both = Script::new(&[samples.loaded()]).views(2);
        assert_refused(scene.try_run(both), kind, &words);
        assert_refused(rig.samples_of(scene.image(gone), 1, 'f'), kind, &words);

        scene.run(uneven(Script::new(&[samples.loaded()])));
        scene.run(uneven(Script::new(&[gone.cleared(MOSS)])));
        scene.check();
    }
}
