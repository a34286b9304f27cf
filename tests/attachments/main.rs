//! Rendering into every kind of attachment, on a real driver and under validation.

#[path = "../support/mod.rs"]
mod support;

mod defects;
mod depth;
mod memory;
mod multiview;
mod pooled;
mod random;
mod resolves;
mod samples;
mod scene;
mod targets;

use scene::*;
use scumble::*;
use support::*;

const SIZE: [u32; 2] = [5, 3];
const DEPTH_STENCIL: Format = Format::D32_SFLOAT_S8_UINT;

fn texture(format: Format) -> ImageDesc {
    ImageDesc::new(format, SIZE)
}

/// A clear value that suits the format.
fn ground(format: Format) -> Clear {
    let info = FormatInfo::of(format).unwrap();
    match info.is_color() {
        true if info.is_integer() => [1, 0, 1, 1].into(),
        true => SLATE.into(),
        false => Clear::DepthStencil(0.9, 0x5A),
    }
}

/// A 4x texture with known contents.
fn multisampled(format: Format) -> ImageDesc {
    texture(format).samples(4).fill(ground(format))
}

/// Whether the device has 4x images of this format. If not, making one must say so.
fn has_samples(gpu: &Gpu, format: Format) -> bool {
    let counts = gpu.sample_counts(&texture(format)).unwrap();
    if !counts.contains(&4) {
        // Or else integer resolves would be tested nowhere.
        let info = FormatInfo::of(format).unwrap();
        assert!(!(info.is_color() && info.is_integer() && driver() == Driver::SwiftShader));
        let kind = match counts.is_empty() {
            true => ErrorKind::UnsupportedFormat,
            false => ErrorKind::UnsupportedSamples,
        };
        let words = [&*format!("{format:?}")];
        assert_refused(gpu.image(&texture(format).samples(4)), kind, &words);
    }
    counts.contains(&4)
}

/// lavapipe lets samples through the top and left edges of a scissor, and nothing cures that.
fn has_loose_scissor() -> bool {
    driver() == Driver::Lavapipe
}

/// Adds draws that leave the samples of a texel unlike one another, and some texels alone. Each
/// mask has bit 0, without which lavapipe is wrong on a target with one sample.
fn uneven(script: Script) -> Script {
    let first = Draw::new(RUST).rect([0, 0, 4, 2]).sample_mask(0b0011);
    let second = Draw::new(MOSS).rect([1, 1, 3, 2]).sample_mask(0b0101);
    script.draw(first).draw(second.shape(Shape::Inside))
}

/// As `uneven`, with whichever of depth and stencil the format has. The last draw is hidden in part.
fn uneven_depth(script: Script, format: Format) -> Script {
    let info = FormatInfo::of(format).unwrap();
    let draws = [
        (Draw::new(RUST).rect([0, 0, 4, 2]), 0b0011, 0.5, 0x81),
        (Draw::new(MOSS).rect([1, 1, 3, 2]), 0b0101, 0.25, 0x7E),
        (Draw::new(SLATE).rect([2, 0, 3, 3]), 0b1011, 0.375, 0x33),
    ];
    (draws.into_iter()).fold(script, |script, (draw, mask, depth, stencil)| {
        script.draw(Draw {
            depth: info.has_depth().then_some(depth),
            stencil: info.has_stencil().then_some(stencil),
            ..draw.sample_mask(mask)
        })
    })
}
