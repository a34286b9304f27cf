//! Single samples: masks, shading, coverage, and reading them in a shader.

use crate::*;

/// Runs one pass over a new 4x texel that starts as zero.
fn texel(rig: &Rig, draw: impl FnOnce(&mut Pass) -> Result<()>) -> Result<Image> {
    let image = rig.image(&ImageDesc::new(RGBA16F, [1, 1]).samples(4))?;
    let mut frame = rig.frame()?;
    draw(&mut frame.pass(&PassDesc::new("texel").color(&image))?)?;
    frame.submit()?;
    Ok(image)
}

fn painted(rig: &Rig, draw: Draw) -> Image {
    let paint = |pass: &mut Pass| {
        pass.program(&rig.painter("f", false)?);
        draw.record(pass, 1)
    };
    texel(rig, paint).unwrap()
}

fn reds(rig: &Rig, image: &Image) -> Vec<f64> {
    let samples = rig.samples_of(image, 0, 'f').unwrap();
    samples.iter().map(|sample| sample[0]).collect()
}

#[test]
fn bit_i_of_the_sample_mask_is_sample_i() {
    let rig = Rig::new();
    for mask in [0b0000, 0b0001, 0b0010, 0b1100, 0b1011, 0xF0] {
        let image = painted(&rig, Draw::new([1.0; 4]).sample_mask(mask));
        let expected = [0, 1, 2, 3].map(|bit| f64::from(mask >> bit & 1));
        assert_eq!(reds(&rig, &image), expected);
    }
}

#[test]
fn a_shader_tone_maps_each_sample_through_sampler2dms() {
    let rig = Rig::new();
    let light = painted(&rig, Draw::new([15.0, 3.0, 1.0, 0.0]).sample_mask(0b0100));
    let picture = rig.image(&ImageDesc::new(RGBA8, [1, 1])).unwrap();
    let mut frame = rig.frame().unwrap();
    let mut pass = frame.pass(&PassDesc::new("map").color(&picture)).unwrap();
    pass.program(&rig.covering("tone map", shader!("attachments/tone_map.frag")));
    pass.bind("source", &light).unwrap();
    pass.draw(0..3, 0..1).unwrap();
    pass.end();
    frame.submit().unwrap();
    // A quarter of 15/16, 3/4 and 1/2.
    assert_close(&rig.read(&picture).unwrap(), &[60, 48, 32, 0], 1);
}

fn shaded(rig: &Rig, is_per_sample: bool) -> Result<Image> {
    texel(rig, |pass| {
        pass.program(&rig.covering("place", shader!("attachments/place.frag")));
        pass.raster(Raster::new().sample_shading(is_per_sample));
        pass.draw(0..3, 0..1)
    })
}

#[test]
fn sample_shading_runs_the_shader_at_each_standard_sample_location() {
    for strategy in strategies() {
        let rig = Rig::with(GpuDesc::default().strategy(strategy));
        assert_eq!(reds(&rig, &shaded(&rig, false).unwrap()), [0.5; 4]);
        let expected = [0.375, 0.875, 0.125, 0.625];
        let actual = reds(&rig, &shaded(&rig, true).unwrap());
        assert_eq!(actual, expected, "{strategy:?}");
    }
}

#[test]
fn sample_shading_without_the_feature_is_refused() {
    let features = Features::ALL.without(Feature::SampleShading);
    let rig = Rig::with(GpuDesc::default().features(features));
    let kind = ErrorKind::MissingFeature(Feature::SampleShading);
    assert_refused(shaded(&rig, true), kind, &["sampleRateShading"]);
}

#[test]
fn alpha_to_coverage_covers_more_samples_as_alpha_grows_in_every_attachment() {
    let cutout = BlendState::all(Blend::OFF).with_alpha_to_coverage(true);
    for strategy in strategies() {
        let rig = Rig::with(GpuDesc::default().strategy(strategy));
        let covered = |alpha: f32, blend: BlendState| {
            let desc = ImageDesc::new(RGBA8, [1, 1]).samples(4);
            let images = [(); 2].map(|()| rig.image(&desc).unwrap());
            let mut frame = rig.frame().unwrap();
            let desc = PassDesc::new("cutout").color(&images[0]).color(&images[1]);
            let mut pass = frame.pass(&desc).unwrap();
            pass.program(&rig.painter("ff", false).unwrap());
            let draw = Draw::new([1.0, 1.0, 1.0, alpha]).blend(blend);
            draw.record(&mut pass, 1).unwrap();
            pass.end();
            frame.submit().unwrap();
            let [first, second] = images.each_ref().map(|image| reds(&rig, image));
            assert!(
                first
                    .iter()
                    .zip(second)
                    .all(|(a, b)| a.round() == b.round())
            );
            first.iter().sum::<f64>().round() as u32
        };
        let counts = [0.0, 0.3, 0.5, 0.7, 1.0].map(|alpha| covered(alpha, cutout));
        // Vulkan fixes only the ends, and asks for a proportion between them.
        let is_right = matches!(counts, [0, _, 1..=3, _, 4]) && counts.is_sorted();
        assert!(is_right, "{counts:?} under {strategy:?}");
        assert_eq!(covered(0.0, Blend::OFF.into()), 4);
    }
}

#[test]
fn a_scissor_confines_samples_but_for_the_top_and_left_fringe_of_a_faulty_driver() {
    let rig = Rig::new();
    let mut scene = Scene::new(&rig);
    let image = scene.add(ImageDesc::new(Format::R8_UNORM, [4, 4]));
    let white = Draw::new([1.0; 4]).rect([1, 1, 2, 2]);
    let script = Script::new(&[image.cleared([0.0; 4])]).samples(4);
    scene.run(script.draw(white.shape(Shape::Scissored)));
    scene.submit();
    let texels = rig.read(scene.image(image)).unwrap();
    let picture = |edge: u8| {
        let row = [edge, 255, 255, 0];
        [[edge / 2, edge, edge, 0], row, row, [0; 4]].concat()
    };
    let is_leaking = has_loose_scissor() && texels[0] != 0;
    assert_close(&texels, &picture(if is_leaking { 128 } else { 0 }), 1);
}
