//! The work that every contender is given.

use std::collections::HashSet;
use std::sync::LazyLock;

use scumble::{Blend, BlendKey, Channels, Equation, Factor, Format, Op};

/// The width and height of the target.
pub const SIZE: u32 = 128;
pub const FORMAT: Format = Format::R8G8B8A8_UNORM;
/// How many blends, and how many materials, the draws choose among.
pub const STATES: usize = 64;

/// The shaders of a draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shading {
    Plain,
    Swapped,
    /// Reads a vertex buffer, a texture, a sampler and a uniform buffer.
    Material,
}

impl Shading {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Swapped, Self::Material];

    /// The vertex and the fragment shader.
    pub fn spirv(self) -> [&'static [u8]; 2] {
        macro_rules! spirv {
            ($($name:literal),+) => {
                [$(include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".spv"))),+]
            };
        }
        match self {
            Self::Plain => spirv!("plain.vert", "plain.frag"),
            Self::Swapped => spirv!("plain.vert", "swapped.frag"),
            Self::Material => spirv!("mesh.vert", "material.frag"),
        }
    }
}

pub struct Draw {
    /// Below `STATES`, and never that of the draw before.
    pub state: usize,
    pub push: [f32; 4],
}

/// One frame. It starts by clearing the target, and every draw pushes 16 bytes. Where the blend
/// does not change, it is `Blend::ALPHA`.
#[derive(Clone, Copy)]
pub enum Work {
    /// Each draw switches to the blend `BLENDS[state]`.
    Blends,
    /// Draws take `Shading::Plain` and `Shading::Swapped` by turns.
    Programs,
    /// Each draw switches to the texture and the two buffers of its state's `Material`.
    Materials,
    /// Each draw has a pass of its own.
    Passes,
    /// Each draw has one of these blends, which the contender has never seen.
    Unseen(&'static [Blend]),
}

impl Work {
    pub fn draws(self) -> &'static [Draw] {
        match self {
            Self::Blends | Self::Programs | Self::Materials => &DRAWS,
            Self::Passes => &DRAWS[..1000],
            Self::Unseen(blends) => &DRAWS[..blends.len()],
        }
    }

    /// The draws of each pass.
    pub fn passes(self) -> impl Iterator<Item = &'static [Draw]> {
        let draws: &[Draw] = self.draws();
        draws.chunks(if matches!(self, Self::Passes) {
            1
        } else {
            draws.len()
        })
    }
}

static DRAWS: LazyLock<Vec<Draw>> = LazyLock::new(|| {
    let mut random = fastrand::Rng::with_seed(1);
    let mut state: usize = 0;
    let draw = |_| {
        state = (state + random.usize(1..STATES)) % STATES;
        let [x, y]: [f32; 2] = [(); 2].map(|()| random.u32(0..SIZE - 8) as f32);
        let push: [f32; 4] = [x, y, random.f32(), random.f32()];
        Draw { state, push }
    };
    (0..10_000).map(draw).collect()
});

/// Blends that every contender can express, no two of which have the same canonical key. So
/// Scumble never gains by sharing a pipeline.
pub static BLENDS: LazyLock<Vec<Blend>> =
    LazyLock::new(|| distinct_blends(4096, &[Channels::RGBA]));

const FACTORS: [Factor; 10] = {
    use Factor::*;
    [
        Zero,
        One,
        SrcColor,
        OneMinusSrcColor,
        SrcAlpha,
        OneMinusSrcAlpha,
        DstColor,
        OneMinusDstColor,
        DstAlpha,
        OneMinusDstAlpha,
    ]
};

/// Random blends with these write masks, which must allow more than `count` behaviours.
pub fn distinct_blends(count: usize, masks: &[Channels]) -> Vec<Blend> {
    let mut random = fastrand::Rng::with_seed(2);
    let mut equation = || {
        let [src, dst]: [Factor; 2] = [(); 2].map(|()| FACTORS[random.usize(..FACTORS.len())]);
        let ops: [Op; 3] = [Op::Add, Op::Subtract, Op::ReverseSubtract];
        Equation::new(src, dst, ops[random.usize(..ops.len())])
    };
    let mut seen: HashSet<BlendKey> = HashSet::new();
    let is_new = |&blend: &Blend| {
        BlendKey::new(&blend.into(), &[FORMAT.into()]).is_ok_and(|key| seen.insert(key))
    };
    let blends = std::iter::repeat_with(|| Blend::separate(equation(), equation()));
    let masked = blends
        .zip(masks.iter().cycle())
        .map(|(blend, &mask)| blend.with_write(mask));
    masked.filter(is_new).take(count).collect()
}

/// The contents of a one-texel texture, a uniform buffer and a vertex buffer.
pub struct Material {
    pub texel: [u8; 4],
    pub tint: [f32; 4],
    pub corners: [f32; 6],
}

impl Material {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..STATES as u8).map(|state| {
            let side: f32 = 3.25 + f32::from(state % 4);
            Self {
                texel: [255 - 2 * state, 128 + state, 255, 255],
                tint: [1.0, 1.0, 1.0 - f32::from(state) / 128.0, 1.0],
                corners: [0.0, 0.0, side, 0.0, 0.0, side],
            }
        })
    }
}
