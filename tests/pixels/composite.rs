//! The advanced modes by a shader, on any device.

use crate::*;

#[test]
fn composite_the_model_and_a_draw_agree_on_edge_values_in_every_mode() {
    // Premultiplied: black, white, grey, pure hues, nothing at all, and partly clear colours.
    let colors: [[u8; 4]; 9] = [
        [0, 0, 0, 255],
        [255; 4],
        [128, 128, 128, 255],
        [255, 0, 0, 255],
        [0, 255, 255, 255],
        [0; 4],
        [20, 60, 100, 128],
        [200, 0, 30, 200],
        [50, 220, 140, 255],
    ];
    let pairs: Vec<_> = colors
        .iter()
        .flat_map(|&s| colors.map(|d| (s, d)))
        .collect();
    let (above, below): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
    let (rig, desc) = (Rig::new(), ImageDesc::new(RGBA8, [9, 9]));
    let [source, target] = [(); 2].map(|()| rig.image(&desc).unwrap());
    rig.write(&source, &above).unwrap();
    let mut wrong = Vec::new();
    for &mode in Advanced::ALL {
        let mut frame = rig.frame().unwrap();
        frame.write(&target, &below).unwrap();
        frame.composite(&source, &target, mode).unwrap();
        frame.submit().unwrap();
        let composited = rig.read(&target).unwrap();

        let state = BlendState::all(Blend::advanced(mode));
        let draw = |src: [u8; 4]| Draw::new(src.map(|byte| f32::from(byte) / 255.0)).blend(state);
        let cases: Vec<_> = pairs.iter().map(|&(s, d)| (draw(s), d.to_vec())).collect();
        let drawn = swatches(&rig, desc.clone(), &cases);
        for ((&(src, dst), composited), drawn) in pairs.iter().zip(composited.chunks(4)).zip(drawn)
        {
            let [s, d] = [src, dst].map(|color| color.map(|byte| f64::from(byte) / 255.0));
            let model = state.evaluate(0, RGBA8, &Fragment::new(s), d).unwrap();
            let model = model.map(|channel| (channel * 255.0).round() as u8);
            assert_eq!(drawn.is_ok(), driver_has(Feature::AdvancedBlend));
            for (way, texel) in [
                ("composite", Some(composited)),
                ("draw", drawn.as_deref().ok()),
            ] {
                if texel.is_some_and(|texel| (0..4).any(|c| texel[c].abs_diff(model[c]) > 1)) {
                    wrong.push(format!(
                        "{mode} {way}, {src:?} on {dst:?}: {texel:?}, not {model:?}"
                    ));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_mode_composites_between_formats_and_opaque_images() {
    let rig = Rig::new();
    for (above, below) in [
        (texture(SRGBA8), texture(SRGBA8)),
        (texture(RGBA8), texture(RGBA16F)),
        (texture(RGBA16F), texture(Format::R5G6B5_UNORM_PACK16)),
        (texture(RGBA8).opaque(), texture(RGBA8)),
        (texture(RGBA8), texture(Format::B8G8R8A8_UNORM).opaque()),
    ] {
        let mut scene = Scene::new(&rig);
        let (source, target) = (scene.add(above), scene.add(below.layers(15)));
        for (layer, &mode) in (0..).zip(Advanced::ALL) {
            scene.composite(source, target.layer(layer), mode);
        }
        scene.check();
    }
}

#[test]
fn any_level_layer_face_or_slice_composites_over_any_other() {
    let rig = Rig::new();
    let big = ImageDesc::new(RGBA8, [7, 7]).levels(2);
    let shapes = [big.clone().layers(3), big.clone().cube(), big.slices(6)];
    let mut scene = Scene::new(&rig);
    for above in &shapes {
        let source = scene.add(above.clone());
        for below in &shapes {
            let target = scene.add(below.clone());
            scene.composite(source.layer(2), target.layer(1), Advanced::Overlay);
            scene.composite(
                source.level(1).layer(1),
                target.level(1).layer(2),
                Advanced::Exclusion,
            );
        }
        scene.composite(source.layer(2), source, Advanced::HardLight);
    }
    scene.check();
}

#[test]
fn composite_refuses_what_it_cannot_blend_and_the_frame_goes_on() {
    let gpu = gpu();
    let image = |desc: ImageDesc| gpu.image(&desc.name("odd")).unwrap();
    let plain = gpu.image(&texture(RGBA8).fill(MOSS).name("odd")).unwrap();
    let mut frame = gpu.frame().unwrap();
    for (other, kind) in [
        (image(texture(Format::R8_UINT)), ErrorKind::BlendFormat),
        (image(texture(Format::D16_UNORM)), ErrorKind::BlendFormat),
        (image(texture(RGBA8).samples(4)), ErrorKind::WrongUsage),
        (image(texture(RGBA8).renderbuffer()), ErrorKind::WrongUsage),
        (
            image(ImageDesc::new(RGBA8, [6, 5])),
            ErrorKind::SizeMismatch,
        ),
        (plain.clone(), ErrorKind::Feedback),
    ] {
        for (source, target) in [(&other, &plain), (&plain, &other)] {
            let refused = frame.composite(source, target, Advanced::Screen);
            assert_refused(refused, kind, &["Screen", "\"odd\""]);
        }
    }
    frame.submit().unwrap();
    assert_close(&gpu.read(&plain).unwrap()[..4], &[38, 179, 77, 204], 1);
}
