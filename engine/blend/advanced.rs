//! The arithmetic of the advanced modes, as `VK_EXT_blend_operation_advanced` defines it.

use super::Advanced;

type Rgb = [f64; 3];

/// Blends premultiplied colours whose coverage is uncorrelated.
pub(super) fn blend(mode: Advanced, src: [f64; 4], dst: [f64; 4]) -> [f64; 4] {
    let both: f64 = src[3] * dst[3];
    let src_only: f64 = src[3] * (1.0 - dst[3]);
    let dst_only: f64 = dst[3] * (1.0 - src[3]);
    let (s, d): (Rgb, Rgb) = (straight(src), straight(dst));
    let mixed: Rgb = mix(mode, s, d);
    let [r, g, b]: Rgb =
        std::array::from_fn(|c| mixed[c] * both + s[c] * src_only + d[c] * dst_only);
    [r, g, b, both + src_only + dst_only]
}

fn straight([r, g, b, a]: [f64; 4]) -> Rgb {
    if a == 0.0 {
        [0.0; 3]
    } else {
        [r / a, g / a, b / a]
    }
}

/// The colour where source and destination overlap.
fn mix(mode: Advanced, s: Rgb, d: Rgb) -> Rgb {
    let each = |mix: fn(f64, f64) -> f64| std::array::from_fn(|c| mix(s[c], d[c]));
    match mode {
        Advanced::Multiply => each(|s, d| s * d),
        Advanced::Screen => each(|s, d| s + d - s * d),
        Advanced::Overlay => each(|s, d| hard_light(d, s)),
        Advanced::Darken => each(f64::min),
        Advanced::Lighten => each(f64::max),
        Advanced::ColorDodge => each(dodge),
        Advanced::ColorBurn => each(|s, d| 1.0 - dodge(1.0 - s, 1.0 - d)),
        Advanced::HardLight => each(hard_light),
        Advanced::SoftLight => each(soft_light),
        Advanced::Difference => each(|s, d| (d - s).abs()),
        Advanced::Exclusion => each(|s, d| s + d - 2.0 * s * d),
        Advanced::Hue => with_luminosity(with_saturation(s, saturation(d)), luminosity(d)),
        Advanced::Saturation => with_luminosity(with_saturation(d, saturation(s)), luminosity(d)),
        Advanced::Color => with_luminosity(s, luminosity(d)),
        Advanced::Luminosity => with_luminosity(d, luminosity(s)),
    }
}

fn hard_light(s: f64, d: f64) -> f64 {
    if s <= 0.5 {
        2.0 * s * d
    } else {
        1.0 - 2.0 * (1.0 - s) * (1.0 - d)
    }
}

fn soft_light(s: f64, d: f64) -> f64 {
    let reach: f64 = if s <= 0.5 {
        d * (1.0 - d)
    } else if d <= 0.25 {
        d * ((16.0 * d - 12.0) * d + 3.0)
    } else {
        d.sqrt() - d
    };
    d + (2.0 * s - 1.0) * reach
}

fn dodge(s: f64, d: f64) -> f64 {
    if d <= 0.0 {
        0.0
    } else if s >= 1.0 {
        1.0
    } else {
        (d / (1.0 - s)).min(1.0)
    }
}

fn lowest([r, g, b]: Rgb) -> f64 {
    r.min(g).min(b)
}

fn highest([r, g, b]: Rgb) -> f64 {
    r.max(g).max(b)
}

fn luminosity([r, g, b]: Rgb) -> f64 {
    0.30 * r + 0.59 * g + 0.11 * b
}

fn saturation(color: Rgb) -> f64 {
    highest(color) - lowest(color)
}

fn with_saturation(color: Rgb, wanted: f64) -> Rgb {
    let present: f64 = saturation(color);
    if present > 0.0 {
        color.map(|c| (c - lowest(color)) * wanted / present)
    } else {
        [0.0; 3]
    }
}

/// Shifts a colour to a luminosity, then draws it towards that grey until it fits from 0 to 1.
fn with_luminosity(color: Rgb, grey: f64) -> Rgb {
    let shift: f64 = grey - luminosity(color);
    let mut color: Rgb = color.map(|c| c + shift);
    let (low, high): (f64, f64) = (lowest(color), highest(color));
    // Rounding can put black or white just outside the range, with nothing to divide by.
    if low < 0.0 && low < grey {
        color = color.map(|c| grey + (c - grey) * grey / (grey - low));
    }
    if high > 1.0 && high > grey {
        color = color.map(|c| grey + (c - grey) * (1.0 - grey) / (high - grey));
    }
    color
}
