//! Seeded blends and colours.

use fastrand::Rng;
use scumble::{Advanced, Blend, BlendState, Channels, Equation, Factor, LogicOp, Op};

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

pub fn all_equations() -> Vec<Equation> {
    let pairs = Factor::ALL
        .into_iter()
        .flat_map(|src| Factor::ALL.map(|dst| (src, dst)));
    pairs
        .flat_map(|(src, dst)| Op::ALL.map(|op| Equation::new(src, dst, op)))
        .collect()
}

pub fn equation(rng: &mut Rng) -> Equation {
    // The first factors take part in the most identities.
    let factors = &Factor::ALL[..pick(rng, &[2, 6, 10, 15, 19])];
    Equation::new(pick(rng, factors), pick(rng, factors), pick(rng, &Op::ALL))
}

pub fn mask(rng: &mut Rng) -> Channels {
    if rng.bool() {
        Channels::RGBA
    } else {
        Channels::from_bits_truncate(rng.u8(..16))
    }
}

pub fn blend(rng: &mut Rng) -> Blend {
    let blend = match rng.u8(..12) {
        0 => Blend::advanced(pick(rng, Advanced::ALL)),
        1..4 => pick(rng, Blend::PRESETS).1,
        4..7 => Blend::new(equation(rng)),
        _ => Blend::separate(equation(rng), equation(rng)),
    };
    blend.with_write(mask(rng)).with_enabled(rng.u8(..8) != 0)
}

/// A state that lists at most so many attachments.
pub fn state(rng: &mut Rng, attachments: usize) -> BlendState {
    let blends: [Blend; 8] = std::array::from_fn(|_| blend(rng));
    let state = match rng.u8(..8) {
        0 => BlendState::logic(pick(rng, &LogicOp::ALL)).with_write_masks(blends.map(Blend::write)),
        1 => BlendState::slots(blends),
        2 => BlendState::all(blends[0])
            .with_target(rng.usize(..attachments), blends[1])
            .unwrap(),
        3 | 4 => BlendState::each(&blends[..rng.usize(..=attachments)]).unwrap(),
        _ => BlendState::all(blends[0]),
    };
    state
        .with_alpha_to_coverage(rng.u8(..8) == 0)
        .with_alpha_to_one(rng.u8(..8) == 0)
}

/// Channels from -1.25 to 1.25, most of them between 0 and 1.
pub fn color(rng: &mut Rng) -> [f64; 4] {
    std::array::from_fn(|_| {
        if rng.u8(..3) == 0 {
            rng.f64() * 2.5 - 1.25
        } else {
            rng.f64()
        }
    })
}
