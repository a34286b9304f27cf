//! The advanced modes, against values worked out from the extension's formulas.

use scumble::{Advanced, BlendTarget};

use crate::{RGBA8, RGBA32F, assert_close, draw};

fn mix(mode: &str, [r, g, b]: [f64; 3], dst: [f64; 3]) -> [f64; 4] {
    draw(
        &format!("advanced {mode}"),
        RGBA32F,
        [r, g, b, 1.0],
        [dst[0], dst[1], dst[2], 1.0],
    )
}

#[test]
fn each_mode_mixes_opaque_colours_by_its_formula() {
    // The source has saturation 0.6, and the destination 0.48.
    let (src, dst) = ([0.2, 0.8, 0.3], [0.64, 0.16, 0.6]);
    let luminosity = |[r, g, b]: [f64; 3]| 0.3 * r + 0.59 * g + 0.11 * b;
    let lit = |color: [f64; 3], like| color.map(|c| c + luminosity(like) - luminosity(color));
    for (mode, [r, g, b]) in [
        ("multiply", [0.128, 0.128, 0.18]),
        ("screen", [0.712, 0.832, 0.72]),
        ("overlay", [0.424, 0.256, 0.44]),
        ("darken", [0.2, 0.16, 0.3]),
        ("lighten", [0.64, 0.8, 0.6]),
        ("color-dodge", [0.8, 0.8, 6.0 / 7.0]),
        ("color-burn", [0.0, 0.0, 0.0]),
        ("hard-light", [0.256, 0.664, 0.36]),
        ("soft-light", [0.50176, 0.3030016, 0.504]),
        ("difference", [0.44, 0.64, 0.3]),
        ("exclusion", [0.584, 0.704, 0.54]),
        ("hue", lit([0.0, 0.48, 0.08], dst)),
        ("saturation", lit([0.6, 0.0, 0.55], dst)),
        ("luminosity", lit(dst, src)),
    ] {
        assert_close(mix(mode, src, dst), [r, g, b, 1.0], 1e-6);
    }
    assert_close(
        mix("color", src, [0.5; 3]),
        [0.135, 0.735, 0.235, 1.0],
        1e-6,
    );
    assert_close(
        mix("soft-light", [0.75; 3], [0.64; 3]),
        [0.72, 0.72, 0.72, 1.0],
        1e-6,
    );
}

#[test]
fn dodge_and_burn_keep_black_and_white_where_they_would_divide_by_zero() {
    assert_eq!(
        mix("color-dodge", [1.0, 1.0, 0.75], [0.0, 0.5, 0.5]),
        [0.0, 1.0, 1.0, 1.0]
    );
    assert_eq!(
        mix("color-burn", [0.0, 0.0, 0.5], [1.0, 0.5, 0.75]),
        [1.0, 0.0, 0.5, 1.0]
    );
}

#[test]
fn a_colour_that_leaves_the_range_is_drawn_towards_grey_at_the_same_luminosity() {
    let red = [1.0, 0.0, 0.0];
    assert_close(
        mix("luminosity", [0.15; 3], red),
        [0.5, 0.0, 0.0, 1.0],
        1e-6,
    );
    assert_close(
        mix("luminosity", [0.65; 3], red),
        [1.0, 0.5, 0.5, 1.0],
        1e-6,
    );
    assert_close(mix("hue", [0.5; 3], red), [0.3, 0.3, 0.3, 1.0], 1e-6);
    for grey in (0..=255).map(|byte| f64::from(byte) / 255.0) {
        assert_close(
            mix("color", [grey; 3], [0.0; 3]),
            [0.0, 0.0, 0.0, 1.0],
            1e-6,
        );
        assert_close(mix("color", [grey; 3], [1.0; 3]), [1.0; 4], 1e-6);
    }
}

#[test]
fn a_mode_applies_only_where_both_colours_cover() {
    // Straight 0.5 at alpha 0.5, on straight 1 at alpha 0.25: 0.5/8 + 0.5*3/8 + 1/8.
    let half = [0.25, 0.25, 0.25, 0.5];
    assert_eq!(
        draw("advanced multiply", RGBA32F, half, [0.25; 4]),
        [0.375, 0.375, 0.375, 0.625]
    );
    for mode in Advanced::ALL.iter().map(|mode| format!("advanced {mode}")) {
        assert_eq!(draw(&mode, RGBA32F, half, [0.0; 4]), half, "{mode}");
        assert_eq!(draw(&mode, RGBA32F, [0.0; 4], half), half, "{mode}");
    }
}

#[test]
fn an_opaque_target_is_covered_whatever_its_spare_channel_holds() {
    let target = BlendTarget::new(RGBA8).opaque(true);
    let color = draw(
        "advanced multiply",
        target,
        [0.5, 0.5, 0.5, 1.0],
        [0.8, 0.4, 0.0, 0.0],
    );
    assert_eq!(color, [0.4, 0.2, 0.0, 1.0]);
}
