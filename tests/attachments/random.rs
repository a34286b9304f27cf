//! Seeded mixes of everything, against the CPU model.
//!
//! `SCUMBLE_TEST_SEEDS=100..2000` chooses other seeds.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;

use crate::*;

const FLOATS: [Format; 10] = [
    RGBA8,
    SRGBA8,
    RGBA16F,
    Format::B8G8R8A8_UNORM,
    Format::R8_UNORM,
    Format::R16G16_UNORM,
    Format::R32G32B32A32_SFLOAT,
    Format::R5G6B5_UNORM_PACK16,
    Format::A2B10G10R10_UNORM_PACK32,
    Format::B10G11R11_UFLOAT_PACK32,
];
const UNSIGNED: [Format; 2] = [Format::R8G8B8A8_UINT, Format::R16G16_UINT];
const SIGNED: [Format; 2] = [Format::R8G8_SINT, Format::R32_SINT];
const DEPTHS: [Format; 5] = [
    Format::D16_UNORM,
    Format::D32_SFLOAT,
    Format::S8_UINT,
    Format::D24_UNORM_S8_UINT,
    DEPTH_STENCIL,
];

/// Passes that share their size, formats and number of layers, so that they can share images.
struct Author<'r> {
    rng: Rng,
    rig: &'r Rig,
    scene: Scene<'r>,
    size: [u32; 2],
    formats: Vec<FormatInfo>,
    views: u32,
    layers: u32,
    /// The images so far, each with the attachment that it was made for.
    made: Vec<(usize, At)>,
    draws: u32,
}

impl<'r> Author<'r> {
    fn new(rig: &'r Rig, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let signature = rng.choice(SIGNATURES).unwrap();
        let has_depth = signature.is_empty() || rng.bool();
        let formats = (signature.chars().chain(has_depth.then_some('d'))).map(|class| {
            let mut formats = match class {
                'f' => FLOATS.to_vec(),
                'u' => UNSIGNED.to_vec(),
                'i' => SIGNED.to_vec(),
                _ => DEPTHS.to_vec(),
            };
            formats.retain(|&format| !rig.sample_counts(&texture(format)).unwrap().is_empty());
            FormatInfo::of(rng.choice(formats).unwrap()).unwrap()
        });
        let formats = formats.collect();
        let (views, layers) = match rng.u8(..8) {
            0..3 => (1, 1),
            3..6 => (rng.u32(2..4), 1),
            6 => (rng.u32(4..=6), 1),
            _ => (1, rng.u32(2..4)),
        };
        let width = rng.u32(1..7);
        Self {
            size: [width, if rng.bool() { width } else { rng.u32(1..5) }],
            scene: Scene::new(rig),
            made: Vec::new(),
            draws: 0,
            rng,
            rig,
            formats,
            views,
            layers,
        }
    }

    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }

    fn value(&mut self, info: FormatInfo) -> Clear {
        let value = noise(&mut self.rng, info);
        match info.is_color() {
            true if info.is_integer() => value.map(|n| n as i32).into(),
            true => value.map(|n| n as f32).into(),
            false => Clear::DepthStencil(value[0].min(1.0) as f32, self.rng.u8(..)),
        }
    }

    fn new_image(&mut self, info: FormatInfo, samples: u32, may_hide: bool) -> At {
        let layers = self.views.max(self.layers) + self.rng.u32(..3);
        let is_renderbuffer = may_hide && self.one_in(4);
        let is_flat = samples > 1 || is_renderbuffer;
        let level = if is_flat { 0 } else { self.rng.u32(..3) };
        let odd = self.rng.u32(..1 << level);
        let mut desc = ImageDesc::new(info.format(), self.size.map(|n| (n << level) + odd));
        (desc.samples, desc.renderbuffer) = (samples, is_renderbuffer);
        desc.opaque = info.is_color() && self.one_in(6);
        if is_flat {
            desc.fill = Some(self.value(info));
        } else {
            desc.levels = (level + self.rng.u32(1..3)).min(desc.size[0].ilog2() + 1);
        }
        let desc = match self.rng.u8(..4) {
            _ if self.views > 1 || is_flat => desc.layers(layers),
            0 if self.size[0] == self.size[1] => desc.cube(),
            1 if info.is_color() => desc.slices(layers << level),
            2 if layers == 1 => desc,
            _ => desc.layers(layers),
        };
        self.scene.add(desc).level(level)
    }

    /// Layers of an image that this attachment has used before, or of a new one.
    fn place(&mut self, slot: usize, samples: u32, may_hide: bool) -> At {
        let fits = |&&(owner, at): &&(usize, At)| {
            let desc = self.scene.image(at).desc();
            owner == slot && desc.samples == samples && (may_hide || !desc.renderbuffer)
        };
        let at = match self.made.iter().rfind(fits).copied() {
            Some((_, at)) if !self.one_in(4) => at,
            _ => self.new_image(self.formats[slot], samples, may_hide),
        };
        self.made.push((slot, at));
        let spare = self.scene.image(at).desc().layers_at(at.level) - self.views.max(self.layers);
        at.layer(self.rng.u32(..=spare))
    }

    fn target(&mut self, slot: usize, samples: u32, may_pool: bool) -> Target {
        let is_pooled = samples > 1 && may_pool && !self.one_in(4);
        let mut target = (self.place(slot, if is_pooled { 1 } else { samples }, true)).loaded();
        let desc = self.scene.image(target.at).desc().clone();
        let can_load = self.scene.is_intact(target.at, self.views.max(self.layers))
            && !(is_pooled && desc.renderbuffer);
        if !can_load || self.one_in(3) {
            target.clear = Some(self.value(self.formats[slot]));
        }
        if desc.samples > 1 && !self.one_in(4) {
            target.resolve = Some(self.place(slot, 1, false));
            target.keep_samples = self.rng.bool();
        }
        let may_discard = (desc.samples > 1 || desc.renderbuffer) && !target.keep_samples;
        target.discard = may_discard && self.one_in(6);
        target
    }

    fn rect(&mut self) -> [u32; 4] {
        let [x, y] = self.size.map(|length| self.rng.u32(..length));
        match self.one_in(3) {
            true => EVERYWHERE,
            false => [x, y, self.rng.u32(1..6), self.rng.u32(1..4)],
        }
    }

    fn blend(&mut self, info: FormatInfo, factors: &[Factor]) -> Blend {
        let rng = &mut self.rng;
        let [color, alpha] = [(); 2].map(|()| {
            let [src, dst] = [(); 2].map(|()| *rng.choice(factors).unwrap());
            Equation::new(src, dst, rng.choice(Op::ALL).unwrap())
        });
        let write = Channels::from_bits_truncate(rng.u8(..32).min(15));
        let is_enabled = !info.is_integer() && !self.one_in(5);
        (Blend::separate(color, alpha).with_write(write)).with_enabled(is_enabled)
    }

    fn draw(&mut self, samples: u32) -> Draw {
        let colors: Vec<_> = (self.formats.iter().copied().filter(|f| f.is_color())).collect();
        let is_dual = colors.len() == 1 && !colors[0].is_integer();
        let is_dual = is_dual && driver_has(Feature::DualSourceBlend);
        let factors = &Factor::ALL[..if is_dual { 19 } else { 15 }];
        let blends: Vec<_> = colors.iter().map(|&f| self.blend(f, factors)).collect();
        let mut draw = Draw::new([(); 4].map(|()| self.rng.f32())).rect(self.rect());
        if !colors.is_empty() {
            draw.blend = BlendState::each(&blends).unwrap();
        }
        let has_logic = driver_has(Feature::LogicOp);
        if has_logic && colors.len() == 1 && colors[0].is_integer() && self.rng.bool() {
            draw.blend = BlendState::logic(self.rng.choice(LogicOp::ALL).unwrap());
        }
        if colors.len() > 1 && self.one_in(5) {
            draw.outputs = self.rng.usize(..3);
        }
        draw.constant = [(); 4].map(|()| self.rng.f32());
        let shapes = [Shape::Clipped, Shape::Inside, Shape::Scissored];
        let is_tight = samples == 1 || !has_loose_scissor();
        draw.shape = shapes[self.rng.usize(..2 + usize::from(is_tight))];
        if samples > 1 && !self.one_in(3) {
            draw.sample_mask = self.rng.u32(1..15);
        }
        // No two draws share a depth, since a tie would hang on rounding.
        self.draws += 1;
        let (last, depth) = (self.formats[self.formats.len() - 1], self.draws * 37 % 127);
        draw.depth = (last.has_depth() && !self.one_in(4)).then_some(depth as f32 / 128.0);
        draw.stencil = (last.has_stencil() && self.rng.bool()).then(|| self.rng.u8(..));
        draw
    }

    fn clear(&mut self) -> Step {
        let (rect, slot) = (self.rect(), self.rng.usize(..self.formats.len()));
        let info = self.formats[slot];
        match self.value(info) {
            Clear::DepthStencil(_, stencil)
                if info.has_stencil() && (!info.has_depth() || self.rng.bool()) =>
            {
                Step::ClearStencil(rect, stencil)
            }
            Clear::DepthStencil(depth, _) => Step::ClearDepth(rect, depth),
            value => Step::ClearColor(rect, slot, value),
        }
    }

    fn pass(&mut self) -> Script {
        let can_sample = (self.formats.iter()).all(|info| has_samples(self.rig, info.format()));
        let samples = if can_sample && !self.one_in(3) { 4 } else { 1 };
        let may_pool = self.rng.bool();
        let slots = 0..self.formats.len();
        let targets: Vec<_> = slots
            .map(|slot| self.target(slot, samples, may_pool))
            .collect();
        let mut script = Script::new(&targets).views(self.views).layers(self.layers);
        script.samples = may_pool.then_some(samples);
        let can_draw = self.layers == 1 || driver_has(Feature::ShaderLayer);
        for _ in 0..self.rng.u8(..4) {
            script.steps.push(match can_draw && !self.one_in(4) {
                true => Step::Draw(self.draw(samples)),
                false => self.clear(),
            });
        }
        script
    }

    fn play(mut self) {
        for _ in 0..self.rng.u8(1..4) {
            let script = self.pass();
            self.scene.run(script);
            if self.rng.bool() {
                self.scene.submit();
            }
        }
        self.scene.check();
    }
}

fn seeds() -> Range<u64> {
    let text = std::env::var("SCUMBLE_TEST_SEEDS").unwrap_or("0..48".to_owned());
    let (first, end) = text.split_once("..").expect("a range, such as 0..500");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn random_passes_leave_every_subresource_as_the_cpu_model_does() {
    let with_strategies = |setup: GpuDesc| {
        strategies()
            .into_iter()
            .map(move |s| setup.clone().strategy(s))
    };
    let setups: Vec<_> = setups().into_iter().flat_map(with_strategies).collect();
    let (count, mut failed) = (setups.len() as u64, Vec::new());
    for (index, setup) in (0..).zip(setups) {
        let rig = Rig::with(setup);
        for seed in seeds().filter(|seed| seed % count == index) {
            if catch_unwind(AssertUnwindSafe(|| Author::new(&rig, seed).play())).is_err() {
                eprintln!("That was seed {seed}.");
                failed.push(seed);
            }
        }
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
}
