//! Each workaround cures a defect that is really there, and only drivers that have it pay.

use crate::*;

/// Asserts that without the workaround, the scene is wrong exactly where it is on by default.
fn assert_cured_by(workaround: Workaround, play: impl Fn(&mut Scene)) {
    let is_needed = gpu().info().workarounds.contains(&workaround);
    for is_on in [true, false] {
        let rig = Rig::with(GpuDesc::default().workaround(workaround, is_on));
        assert_eq!(rig.info().workarounds.contains(&workaround), is_on);
        let mut scene = Scene::new(&rig);
        play(&mut scene);
        let differences = scene.differences();
        let is_wrong = !differences.is_empty();
        assert_eq!(is_wrong, is_needed && !is_on, "{is_on}: {differences:#?}");
    }
}

#[test]
fn neither_driver_gets_the_workarounds_of_the_other() {
    for workaround in &gpu().info().workarounds {
        let is_swiftshaders = *workaround == Workaround::CopiedResolve;
        assert_eq!(is_swiftshaders, driver() == Driver::SwiftShader);
    }
}

#[test]
fn without_copied_resolves_a_faulty_driver_garbles_a_cube_face() {
    assert_cured_by(Workaround::CopiedResolve, |scene| {
        let square = ImageDesc::new(RGBA8, [4, 4]);
        let samples = scene.add(square.clone().samples(4).fill(MOSS));
        let face = scene.add(square.cube());
        scene.run(Script::new(&[samples.loaded().resolve(face)]));
    });
}

#[test]
fn without_copied_resolves_a_faulty_driver_resolves_the_depth_of_one_view() {
    assert_cured_by(Workaround::CopiedResolve, |scene| {
        let depth = scene.add(texture(Format::D32_SFLOAT).layers(2));
        scene.run(Script::new(&[depth.cleared(0.5)]).samples(4).views(2));
    });
}

#[test]
fn without_late_resolves_a_faulty_driver_resolves_depth_into_the_wrong_level() {
    assert_cured_by(Workaround::LateResolve, |scene| {
        let depth = scene.add(texture(Format::D32_SFLOAT).levels(2)).level(1);
        scene.run(Script::new(&[depth.cleared(0.5)]).samples(4));
    });
}

#[test]
fn without_late_resolves_a_faulty_driver_resolves_into_the_wrong_layer() {
    for format in [RGBA8, Format::D32_SFLOAT] {
        assert_cured_by(Workaround::LateResolve, |scene| {
            let samples = scene.add(multisampled(format));
            let into = scene.add(texture(format).layers(3)).layer(2);
            scene.run(Script::new(&[samples.loaded().resolve(into)]));
        });
    }
}

#[test]
fn without_split_views_a_faulty_driver_draws_a_clipped_triangle_into_one_view() {
    assert_cured_by(Workaround::SplitViews, |scene| {
        let eyes = scene.add(texture(RGBA8).layers(2));
        let script = Script::new(&[eyes.cleared(SLATE)]).views(2);
        scene.run(script.draw(Draw::new(RUST)));
    });
}
