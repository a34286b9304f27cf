//! `samples(n)` on a pass.

use crate::*;

#[test]
fn pooled_samples_start_from_a_clear_or_from_any_level_layer_face_or_slice() {
    let big = ImageDesc::new(RGBA8, [8, 8]).levels(2);
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        for shape in [
            big.clone().layers(3),
            big.clone().cube(),
            big.clone().slices(6),
        ] {
            let image = scene.add(shape);
            for (level, layer) in [(0, 0), (0, 2), (1, 0), (1, 1)] {
                let target = image.level(level).layer(layer).loaded();
                let glaze = Draw::new(RUST).rect([1, 1, 2, 9]).blend(Blend::ALPHA);
                scene.run(
                    Script::new(&[target])
                        .samples(4)
                        .draw(glaze.sample_mask(0b1010)),
                );
            }
            let cleared = image.level(1).layer(2).cleared(SLATE);
            scene.run(uneven(Script::new(&[cleared]).samples(4)));
        }
        scene.check();
    }
}

#[test]
fn a_pooled_pass_that_draws_nothing_changes_no_bit_of_any_format() {
    let rig = Rig::new();
    let mut changed = Vec::new();
    // lavapipe changes the negative values of these.
    let is_spoilt = |info: &FormatInfo| {
        driver() == Driver::Lavapipe && info.numeric() == Numeric::Snorm && info.bits()[0] == 10
    };
    for info in drawable(&rig).into_iter().filter(|info| !is_spoilt(info)) {
        let mut scene = Scene::new(&rig);
        let image = scene.add(ImageDesc::new(info.format(), [16, 8]).layers(2));
        for layer in [0, 1] {
            let result = scene.try_run(Script::new(&[image.layer(layer).loaded()]).samples(4));
            match has_samples(&rig, info.format()) {
                true => result.unwrap(),
                false => assert_refused(result, ErrorKind::UnsupportedSamples, &["color 0", "4"]),
            }
        }
        changed.extend(scene.differences());
    }
    assert!(changed.is_empty(), "{}", changed.join("\n"));
}

#[test]
fn pooled_integers_keep_their_contents_and_take_sample_0() {
    let formats = [RGBA8, Format::R32_UINT, Format::R16G16_SINT];
    for rig in rigs().filter(|rig| formats.iter().all(|&format| has_samples(rig, format))) {
        let mut scene = Scene::new(&rig);
        let images = formats.map(|format| scene.add(texture(format).layers(3)));
        let cleared = [0, 1, 2].map(|slot| images[slot].layer(2).cleared(ground(formats[slot])));
        let loaded = |layer| images.map(|image| image.layer(layer).loaded());
        for targets in [loaded(0), loaded(1), cleared] {
            scene.run(uneven(Script::new(&targets).samples(4)));
        }
        scene.check();
    }
}

#[test]
fn attachments_of_one_format_and_passes_of_one_frame_do_not_share_pooled_contents() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        for _ in 0..2 {
            let targets = [(); 8].map(|()| scene.add(texture(RGBA8)).loaded());
            scene.run(uneven(Script::new(&targets).samples(4)));
        }
        scene.check();
    }
}

#[test]
fn pooled_samples_go_together_with_multisampled_images_and_a_depth_renderbuffer() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        let pooled = scene.add(texture(RGBA8).opaque()).loaded();
        let own = scene.add(multisampled(RGBA16F)).loaded();
        let depth = scene.add(texture(Format::D16_UNORM).renderbuffer());
        let script = Script::new(&[pooled, own, depth.cleared(1.0)]).samples(4);
        let behind = Draw::new(MOSS).blend(Blend::DST_OVER);
        scene.run(uneven_depth(script, Format::D16_UNORM).draw(behind));
        let refused = scene.try_run(Script::new(&[depth.loaded()]));
        assert_refused(refused, ErrorKind::Discarded, &["\"#2\""]);
        scene.check();
    }
}

#[test]
fn a_sample_count_that_the_device_lacks_is_refused_and_the_frame_goes_on() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let script = uneven(Script::new(&[scene.add(texture(RGBA8)).loaded()]));
    let words = ["pass \"scene\", color 0", "[1, 4]", "not 64"];
    let refused = scene.try_run(script.clone().samples(64));
    assert_refused(refused, ErrorKind::UnsupportedSamples, &words);
    scene.run(script.samples(4));
    scene.check();
}
