//! Depth and stencil: their layers, their resolves and their pooled samples.

use crate::*;

/// Runs a scene for each depth or stencil format that has 4 samples, and checks them all.
fn for_each_format(play: impl Fn(&mut Scene, Format)) {
    for rig in rigs() {
        let all = FormatInfo::all().filter(|info| !info.is_color());
        let formats = all
            .map(FormatInfo::format)
            .filter(|&f| has_samples(&rig, f));
        let formats: Vec<_> = formats.collect();
        assert!(formats.contains(&Format::D16_UNORM) && formats.contains(&DEPTH_STENCIL));
        let mut scene = Scene::new(&rig);
        formats.iter().for_each(|&format| play(&mut scene, format));
        scene.check();
    }
}

#[test]
fn depth_and_stencil_are_drawn_into_any_level_and_face() {
    for_each_format(|scene, format| {
        let cube = scene.add(ImageDesc::new(format, [8, 8]).cube().levels(2));
        let (loaded, cleared) = (cube.level(1).layer(2), cube.layer(5));
        for target in [loaded.loaded(), cleared.cleared(ground(format))] {
            scene.run(uneven_depth(Script::new(&[target]), format));
        }
    });
}

#[test]
fn depth_and_stencil_resolve_to_sample_0_from_any_layer_into_any_level_and_layer() {
    for_each_format(|scene, format| {
        let samples = scene.add(multisampled(format).layers(2));
        for (from, to) in [(0, 0), (0, 2), (1, 0), (1, 1)] {
            let desc = ImageDesc::new(format, [10, 6]).levels(2).layers(3);
            let into = scene.add(desc).level(1).layer(to);
            let target = samples.layer(from).cleared(ground(format)).resolve(into);
            scene.run(uneven_depth(Script::new(&[target.keep_samples()]), format));
        }
    });
}

#[test]
fn pooled_depth_and_stencil_start_from_a_clear_or_from_their_contents() {
    for_each_format(|scene, format| {
        let depth = scene.add(texture(format).layers(4));
        let color = scene.add(texture(RGBA8).layers(4));
        for layer in 0..3 {
            let (color, depth) = (color.layer(layer), depth.layer(layer));
            let depth = [depth.loaded(), depth.cleared(ground(format))][layer as usize % 2];
            let script = Script::new(&[color.loaded(), depth]).samples(4);
            scene.run(uneven_depth(script, format));
        }
    });
}

#[test]
fn each_view_has_its_own_depth_and_stencil() {
    for_each_format(|scene, format| {
        let mut layers = |desc: ImageDesc| scene.add(desc.layers(4));
        let (samples, into) = (layers(multisampled(format)), layers(texture(format)));
        let (plain, pooled) = (layers(texture(format)), layers(texture(format)));
        for script in [
            Script::new(&[plain.layer(1).loaded()]),
            Script::new(&[plain.layer(2).cleared(ground(format))]),
            Script::new(&[samples.layer(1).loaded().resolve(into.layer(2))]),
            Script::new(&[pooled.layer(1).loaded()]).samples(4),
        ] {
            scene.run(uneven_depth(script.views(2), format));
        }
    });
}
