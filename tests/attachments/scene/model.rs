//! What a pass does to its images, worked out on the CPU.

use std::collections::HashMap;

use scumble::*;

use super::bounds::Bounds;
use super::{At, Draw, Script, Step, Target};

/// The samples of each texel of a layer, row after row.
pub type Layer = Vec<Bounds>;

/// An image, and what it ought to hold.
pub struct Twin {
    pub image: Image,
    pub info: FormatInfo,
    /// By level and layer. One that holds nothing is absent.
    pub layers: HashMap<(u32, u32), Layer>,
}

impl Twin {
    fn blend_target(&self) -> BlendTarget {
        BlendTarget::new(self.info.format()).opaque(self.image.desc().opaque)
    }
}

/// One layer of one attachment, during the pass.
struct Canvas {
    samples: Layer,
    info: FormatInfo,
    target: BlendTarget,
}

/// One view or layer of a pass.
struct View {
    canvases: Vec<Canvas>,
    index: u32,
    size: [u32; 2],
    samples: u32,
}

pub fn follow(script: &Script, twins: &mut [Twin]) {
    let first = script.targets[0].at;
    let desc = twins[first.image].image.desc();
    let (size, samples) = (
        desc.size_at(first.level),
        script.samples.unwrap_or(desc.samples),
    );
    for index in 0..script.views.max(script.layers) {
        let mut view = View {
            canvases: Vec::new(),
            index,
            size,
            samples,
        };
        for target in &script.targets {
            view.load(target, &twins[target.at.image]);
        }
        script.steps.iter().for_each(|step| view.apply(step));
        for (target, canvas) in script.targets.iter().zip(&view.canvases) {
            view.store(target, canvas, twins);
        }
    }
}

/// The source must be as it was uploaded.
pub fn composite(twins: &mut [Twin], source: At, target: At, mode: Advanced) {
    let is_opaque = twins[source.image].image.desc().opaque;
    let above = twins[source.image].layers[&(source.level, source.layer)].clone();
    let twin = &mut twins[target.image];
    let (state, onto) = (Blend::advanced(mode).into(), twin.blend_target());
    let below = twin.layers.get_mut(&(target.level, target.layer)).unwrap();
    for (below, Bounds { mut low, .. }) in below.iter_mut().zip(above) {
        if is_opaque {
            low[3] = 1.0;
        }
        *below = below.blended(&state, 0, onto, &Fragment::new(low));
    }
}

impl View {
    fn key(&self, at: At) -> (u32, u32) {
        (at.level, at.layer + self.index)
    }

    fn load(&mut self, target: &Target, twin: &Twin) {
        let count = (self.size[0] * self.size[1] * self.samples) as usize;
        let samples = match target.clear {
            Some(value) => vec![Bounds::cleared(twin.info, value); count],
            None => {
                let held = &twin.layers[&self.key(target.at)];
                (0..count).map(|i| held[i * held.len() / count]).collect()
            }
        };
        self.canvases.push(Canvas {
            samples,
            info: twin.info,
            target: twin.blend_target(),
        });
    }

    fn store(&self, target: &Target, canvas: &Canvas, twins: &mut [Twin]) {
        let texels = canvas.samples.chunks(self.samples as usize);
        let resolved: Layer = texels.map(|t| Bounds::resolved(canvas.info, t)).collect();
        if let Some(into) = target.resolve {
            (twins[into.image].layers).insert(self.key(into), resolved.clone());
        }
        let (twin, key) = (&mut twins[target.at.image], self.key(target.at));
        let is_pooled = twin.image.desc().samples < self.samples;
        if target.discard
            || (target.resolve.is_some() && !target.keep_samples)
            || (is_pooled && twin.image.desc().renderbuffer)
        {
            twin.layers.remove(&key);
        } else if is_pooled {
            twin.layers.insert(key, resolved);
        } else {
            twin.layers.insert(key, canvas.samples.clone());
        }
    }

    fn covered(&self, [x, y, width, height]: [u32; 4], mask: u32) -> Vec<usize> {
        let is_covered = |i: &u32| {
            let (texel, sample) = (i / self.samples, i % self.samples);
            (x..x + width).contains(&(texel % self.size[0]))
                && (y..y + height).contains(&(texel / self.size[0]))
                && mask >> sample & 1 != 0
        };
        let all = 0..self.size[0] * self.size[1] * self.samples;
        all.filter(is_covered).map(|i| i as usize).collect()
    }

    fn clear(&mut self, rect: [u32; 4], slot: usize, new: impl Fn(FormatInfo, Bounds) -> Bounds) {
        for i in self.covered(rect, u32::MAX) {
            let canvas = &mut self.canvases[slot];
            canvas.samples[i] = new(canvas.info, canvas.samples[i]);
        }
    }

    fn apply(&mut self, step: &Step) {
        let last = self.canvases.len() - 1;
        match *step {
            Step::Draw(draw) => self.draw(&draw),
            Step::ClearColor(rect, slot, value) => {
                self.clear(rect, slot, |info, _| Bounds::cleared(info, value));
            }
            Step::ClearDepth(rect, depth) => {
                self.clear(rect, last, |info, old| old.with_depth(info, depth.into()));
            }
            Step::ClearStencil(rect, stencil) => {
                self.clear(rect, last, |_, old| old.with_stencil(stencil));
            }
        }
    }

    fn draw(&mut self, draw: &Draw) {
        let mut covered = self.covered(draw.rect, draw.sample_mask);
        let Canvas { samples, info, .. } = self.canvases.last_mut().unwrap();
        if let Some(depth) = draw.depth_in(self.index) {
            let is_clear_cut = |&i: &usize| !samples[i].holds(0, depth);
            assert!(covered.iter().all(is_clear_cut), "{depth} is a tie");
            covered.retain(|&i| depth < samples[i].low[0]);
            (covered.iter()).for_each(|&i| samples[i] = samples[i].with_depth(*info, depth));
        }
        if let Some(stencil) = draw.stencil {
            (covered.iter()).for_each(|&i| samples[i] = samples[i].with_stencil(stencil));
        }
        let colors = self.canvases.iter_mut().filter(|c| c.info.is_color());
        for (slot, canvas) in colors.take(draw.outputs).enumerate() {
            let fragment = Fragment::new(draw.output(canvas.info, slot, self.index))
                .src1(draw.second.map(f64::from))
                .constant(draw.constant.map(f64::from));
            // Neighbours are mostly alike, and the model is slow in a debug build.
            let mut last: Option<(Bounds, Bounds)> = None;
            for &i in &covered {
                let old = canvas.samples[i];
                let new = match last {
                    Some((before, after)) if before == old => after,
                    _ => old.blended(&draw.blend, slot, canvas.target, &fragment),
                };
                (canvas.samples[i], last) = (new, Some((old, new)));
            }
        }
    }
}
