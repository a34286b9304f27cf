//! The advanced modes in draws.

use crate::*;

/// Runs a script with advanced draws. A driver without them refuses the first, by name.
fn check_or_refuse(scene: &mut Scene, script: Script) {
    if driver_has(Feature::AdvancedBlend) {
        scene.run(script);
        scene.check();
    } else {
        let kind = ErrorKind::MissingFeature(Feature::AdvancedBlend);
        let words = ["VK_EXT_blend_operation_advanced"];
        assert_refused(scene.try_run(script), kind, &words);
    }
}

fn in_mode(color: [f32; 4], mode: Advanced) -> Draw {
    Draw::new(color).blend(Blend::advanced(mode))
}

/// Draws that overlap, with ordinary draws and clears between them.
fn mixed(script: Script) -> Script {
    script
        .draw(in_mode(RUST, Advanced::Multiply).rect([0, 0, 4, 4]))
        .draw(
            in_mode(MOSS, Advanced::Multiply)
                .rect([1, 0, 4, 3])
                .sample_mask(0b0011),
        )
        .draw(
            Draw::new(SLATE)
                .rect([2, 1, 4, 2])
                .blend(Blend::PREMULTIPLIED),
        )
        .draw(
            in_mode(RUST, Advanced::Difference)
                .rect([3, 0, 3, 4])
                .shape(Shape::Inside),
        )
        .then(Step::ClearColor([0, 2, 5, 1], 0, MOSS.into()))
        .draw(
            in_mode(SLATE, Advanced::Screen)
                .rect([0, 1, 5, 3])
                .sample_mask(0b0101),
        )
}

#[test]
fn every_mode_in_a_draw_agrees_with_the_model() {
    let rig = Rig::new();
    for format in [RGBA8, SRGBA8, RGBA16F, Format::R5G6B5_UNORM_PACK16] {
        let mut scene = Scene::new(&rig);
        let mut script = Script::new(&[scene.add(ImageDesc::new(format, [15, 8])).loaded()]);
        for (x, &mode) in (0..).zip(Advanced::ALL) {
            for (y, color) in [(0, RUST), (4, SLATE)] {
                script = script.draw(in_mode(color, mode).rect([x, y, 1, 4]));
            }
        }
        check_or_refuse(&mut scene, script);
    }
}

#[test]
fn overlapping_draws_and_clears_take_effect_in_order() {
    for rig in each_strategy() {
        let mut scene = Scene::new(&rig);
        let image = scene.add(texture(RGBA16F));
        for target in [image.loaded(), image.cleared(SLATE)] {
            check_or_refuse(&mut scene, mixed(Script::new(&[target])));
        }
    }
}

#[test]
fn they_blend_each_sample_of_each_view() {
    for rig in rigs() {
        for views in [1, 2] {
            let mut scene = Scene::new(&rig);
            let eyes = texture(RGBA16F).layers(3);
            let [plain, pooled, into] = [(); 3].map(|()| scene.add(eyes.clone()).layer(1));
            let samples = scene.add(eyes.samples(4).renderbuffer());
            for script in [
                Script::new(&[plain.cleared(SLATE)]),
                Script::new(&[pooled.loaded()]).samples(4),
                Script::new(&[samples.cleared(SLATE).resolve(into)]),
            ] {
                check_or_refuse(&mut scene, mixed(script.views(views)));
            }
        }
    }
}

#[test]
fn depth_that_is_to_be_discarded_lasts_through_them() {
    for rig in rigs() {
        let mut scene = Scene::new(&rig);
        let color = scene.add(texture(RGBA8)).loaded();
        let depth = scene.add(texture(Format::D16_UNORM).renderbuffer());
        let script = Script::new(&[color, depth.cleared(1.0).discard()])
            .samples(4)
            .draw(Draw::new(MOSS).rect([0, 0, 3, 4]).depth(0.25))
            .draw(
                in_mode(RUST, Advanced::Screen)
                    .rect([0, 0, 6, 2])
                    .depth(0.5),
            )
            .draw(in_mode(SLATE, Advanced::Darken).depth(0.75));
        check_or_refuse(&mut scene, script);
    }
}

#[test]
fn an_opaque_target_refuses_them_and_points_to_composite() {
    let draw = in_mode(RUST, Advanced::Overlay);
    let refused = swatch(&Rig::new(), texture(RGBA8).opaque(), draw, &[0; 4]);
    assert_refused(refused, ErrorKind::BlendFormat, &["opaque", "composite"]);
}
