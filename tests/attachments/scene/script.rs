//! A pass as plain data, which both the device and the model can follow.

use scumble::*;

/// Columns and rows that reach past any target.
pub const EVERYWHERE: [u32; 4] = [0, 0, 4096, 4096];

/// A level of one of a scene's images, and the first layer that a pass uses there.
#[derive(Clone, Copy, Debug)]
pub struct At {
    pub image: usize,
    pub level: u32,
    pub layer: u32,
}

impl At {
    pub fn level(self, level: u32) -> Self {
        Self { level, ..self }
    }

    pub fn layer(self, layer: u32) -> Self {
        Self { layer, ..self }
    }

    pub fn loaded(self) -> Target {
        Target {
            at: self,
            clear: None,
            resolve: None,
            keep_samples: false,
            discard: false,
        }
    }

    pub fn cleared(self, value: impl Into<Clear>) -> Target {
        Target {
            clear: Some(value.into()),
            ..self.loaded()
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub at: At,
    pub clear: Option<Clear>,
    pub resolve: Option<At>,
    pub keep_samples: bool,
    pub discard: bool,
}

impl Target {
    pub fn resolve(mut self, into: At) -> Self {
        self.resolve = Some(into);
        self
    }

    pub fn keep_samples(mut self) -> Self {
        self.keep_samples = true;
        self
    }

    pub fn discard(mut self) -> Self {
        self.discard = true;
        self
    }
}

/// How a draw comes to fill its rectangle and no more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A huge triangle, which the viewport clips.
    Clipped,
    /// The same, under a scissor.
    Scissored,
    /// Two triangles that need no clipping.
    Inside,
}

/// A rectangle of whole pixels, so that no sample's position matters.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    pub rect: [u32; 4],
    pub shape: Shape,
    pub color: [f32; 4],
    pub second: [f32; 4],
    pub whole: [i32; 4],
    pub constant: [f32; 4],
    pub blend: BlendState,
    pub sample_mask: u32,
    /// Tested with `Less`, and written.
    pub depth: Option<f32>,
    /// Written where the depth test passes.
    pub stencil: Option<u8>,
    /// How many of the colour attachments the shader writes.
    pub outputs: usize,
}

impl Draw {
    pub fn new(color: [f32; 4]) -> Self {
        Self {
            rect: EVERYWHERE,
            shape: Shape::Clipped,
            color,
            second: [0.9, 0.1, 0.5, 0.3],
            whole: color.map(|channel| (channel.clamp(0.0, 1.0) * 100.0) as i32),
            constant: [0.25, 0.5, 0.7, 0.4],
            blend: BlendState::default(),
            sample_mask: u32::MAX,
            depth: None,
            stencil: None,
            outputs: MAX_ATTACHMENTS,
        }
    }

    pub fn rect(self, rect: [u32; 4]) -> Self {
        Self { rect, ..self }
    }

    pub fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub fn blend(mut self, blend: impl Into<BlendState>) -> Self {
        self.blend = blend.into();
        self
    }

    pub fn sample_mask(mut self, mask: u32) -> Self {
        self.sample_mask = mask;
        self
    }

    pub fn depth(mut self, depth: f32) -> Self {
        self.depth = Some(depth);
        self
    }

    pub fn stencil(mut self, stencil: u8) -> Self {
        self.stencil = Some(stencil);
        self
    }

    pub fn outputs(self, outputs: usize) -> Self {
        Self { outputs, ..self }
    }

    /// What the shader gives one attachment in one view or layer.
    pub fn output(&self, info: FormatInfo, slot: usize, view: u32) -> [f64; 4] {
        let (slot, view) = (slot as f64, f64::from(view));
        let number = self.whole.map(|n| f64::from(n) + 3.0 * view + slot);
        match info.numeric() {
            Numeric::Uint => number,
            Numeric::Sint => number.map(|n| -n),
            _ => (self.color).map(|c| f64::from(c) * (1.0 - (2.0 * view + slot) / 32.0)),
        }
    }

    pub fn depth_in(&self, view: u32) -> Option<f64> {
        (self.depth).map(|depth| f64::from(depth) + f64::from(view) / 2048.0)
    }

    /// Draws with the current program, once for each of `layers`.
    pub fn record(&self, pass: &mut Pass, layers: u32) -> Result<()> {
        let mut raster = Raster::new().sample_mask(self.sample_mask);
        if self.depth.is_some() {
            raster = raster.depth(Compare::Less, true);
        }
        if let Some(reference) = self.stencil {
            let replace = Stencil::new(Compare::Always).on_pass(StencilOp::Replace);
            raster = raster.stencil(replace, replace);
            pass.stencil_reference(reference);
        }
        pass.raster(raster);
        pass.blend(self.blend);
        pass.blend_constant(self.constant);

        let ([x, y, width, height], size) = (self.rect, pass.size());
        let edge =
            |pixel: u32, axis: usize| (pixel as f32 / size[axis] as f32).min(1.0) * 2.0 - 1.0;
        let corners = [(x, 0), (y, 1), (x + width, 0), (y + height, 1)];
        pass.push(&[
            self.color.map(f32::to_bits),
            self.second.map(f32::to_bits),
            self.whole.map(i32::cast_unsigned),
            corners.map(|(pixel, axis)| edge(pixel, axis).to_bits()),
            [self.depth.unwrap_or(0.0).to_bits(); 4],
        ])?;
        let whole = [0, 0, size[0], size[1]];
        let within = [x, y, width.min(size[0] - x), height.min(size[1] - y)];
        let (viewport, scissor, vertices) = match self.shape {
            Shape::Clipped => (within, EVERYWHERE, 0..3),
            Shape::Scissored => (whole, self.rect, 0..3),
            Shape::Inside => (whole, EVERYWHERE, 3..9),
        };
        pass.viewport(viewport.map(|n| n as f32), 0.0..1.0)?;
        pass.scissor(scissor);
        pass.draw(vertices, 0..layers)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Draw(Draw),
    ClearColor([u32; 4], usize, Clear),
    ClearDepth([u32; 4], f32),
    ClearStencil([u32; 4], u8),
}

#[derive(Clone, Debug)]
pub struct Script {
    /// The colours in order, then depth.
    pub targets: Vec<Target>,
    pub samples: Option<u32>,
    pub views: u32,
    pub layers: u32,
    pub steps: Vec<Step>,
}

impl Script {
    pub fn new(targets: &[Target]) -> Self {
        Self {
            targets: targets.to_vec(),
            samples: None,
            views: 1,
            layers: 1,
            steps: Vec::new(),
        }
    }

    pub fn samples(mut self, samples: u32) -> Self {
        self.samples = Some(samples);
        self
    }

    pub fn views(self, views: u32) -> Self {
        Self { views, ..self }
    }

    pub fn layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    pub fn then(mut self, step: Step) -> Self {
        self.steps.push(step);
        self
    }

    pub fn draw(self, draw: Draw) -> Self {
        self.then(Step::Draw(draw))
    }
}
