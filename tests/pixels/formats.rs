//! Blending on every format that the device has, against `evaluate`.

use crate::*;

/// Those that Vulkan requires every device to blend into.
const REQUIRED: [Format; 12] = [
    Format::R5G6B5_UNORM_PACK16,
    Format::A1R5G5B5_UNORM_PACK16,
    Format::R8_UNORM,
    Format::R8G8_UNORM,
    RGBA8,
    SRGBA8,
    Format::B8G8R8A8_UNORM,
    Format::B8G8R8A8_SRGB,
    Format::A2B10G10R10_UNORM_PACK32,
    Format::R16_SFLOAT,
    Format::R16G16_SFLOAT,
    RGBA16F,
];

#[test]
fn every_format_that_blends_agrees_with_the_model() {
    // Between them: both alphas, the constant, a difference, a mask, and values out of range.
    let draws = [
        Draw::new(RUST).blend(Blend::ALPHA),
        Draw::new([1.5, -0.5, 0.3, 0.7]).blend(blend("ConstantColor DstAlpha ReverseSubtract")),
        Draw::new(MOSS).blend(blend("SrcAlphaSaturate OneMinusDstColor").with_write(!Channels::G)),
    ];
    let rig = Rig::new();
    let (mut formats, mut differences) = (drawable(&rig), Vec::new());
    formats.retain(|info| rig.supports(Blend::ALPHA, info.format()).is_ok());
    for info in &formats {
        let mut scene = Scene::new(&rig);
        let script = Script::new(&[scene.add(texture(info.format())).loaded()]);
        let rows = (0..).zip(draws).map(|(y, draw)| draw.rect([0, y, 6, 1]));
        scene.run(rows.fold(script, Script::draw));
        differences.extend(scene.differences());
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    for format in REQUIRED {
        assert!(
            formats.iter().any(|info| info.format() == format),
            "{format:?}"
        );
    }
}

#[test]
fn supports_foretells_whether_a_draw_is_accepted_on_any_format() {
    let rig = Rig::new();
    for info in FormatInfo::all().filter(|info| info.is_color()) {
        let draw = || {
            let image = rig.image(&texture(info.format()))?;
            // Never submitted, so the driver compiles no code for it.
            let mut frame = rig.frame()?;
            let mut pass = frame.pass(&PassDesc::new("try").color(&image))?;
            pass.program(&rig.painter(&class(info).to_string(), false)?);
            Draw::new(RUST).blend(Blend::ALPHA).record(&mut pass, 1)
        };
        let (foretold, drawn) = (rig.supports(Blend::ALPHA, info.format()), draw());
        assert_eq!(foretold.is_ok(), drawn.is_ok(), "{foretold:?}, {drawn:?}");
    }
}
