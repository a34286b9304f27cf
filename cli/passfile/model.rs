//! What a pass file says, once it is checked as far as it can be without a device.

use std::path::PathBuf;

use scumble::reflect::Stage;
use scumble::{Advanced, BlendState, Clear, Compare, Filter, FormatInfo, ImageDesc, Raster, Wrap};

use super::Place;

/// What a shader would write. `f64` holds every 32-bit integer exactly.
pub type Color = [f64; 4];

/// `[image.NAME]`
pub struct ImageSpec {
    pub place: Place,
    /// Its size is zero where the first file gives it.
    pub desc: ImageDesc,
    pub format: FormatInfo,
    /// One picture for all layers, or one for each.
    pub files: Vec<(Place, PathBuf)>,
}

/// An image, or some of it.
#[derive(Clone, Copy, Default)]
pub struct Part {
    pub place: Place,
    /// An index into the file's images.
    pub image: usize,
    pub layer: Option<u32>,
    pub level: Option<u32>,
}

/// `[[pass]]`
pub enum Step {
    Draw(PassSpec),
    Composite(Composite),
}

pub struct Composite {
    pub place: Place,
    pub source: Part,
    pub target: Part,
    pub mode: Advanced,
}

pub struct PassSpec {
    pub place: Place,
    pub name: String,
    pub views: Option<u32>,
    pub layers: Option<u32>,
    pub samples: Option<u32>,
    pub colors: Vec<Target>,
    pub depth: Option<Target>,
    pub draws: Vec<Draw>,
}

impl PassSpec {
    /// Whether built-in shapes need `gl_Layer`.
    pub fn is_layered(&self) -> bool {
        self.layers.is_some_and(|layers| layers > 1)
    }

    /// The attachment that gives the pass its size. Reading makes sure that there is one.
    pub fn first_target(&self) -> Part {
        let mut targets = self.colors.iter().chain(&self.depth);
        targets.next().map(|target| target.part).unwrap_or_default()
    }
}

/// An attachment.
pub struct Target {
    pub part: Part,
    pub clear: Option<Clear>,
    pub resolve: Option<Part>,
    pub keep_samples: bool,
}

pub struct Draw {
    pub place: Place,
    pub shape: Shape,
    pub z: f32,
    pub paint: Paint,
    pub state: State,
}

/// In pixels from the top left.
pub enum Shape {
    Whole,
    Rect([f32; 4]),
    Triangle([[f32; 2]; 3]),
    /// The centre, then the radius.
    Circle([f32; 3]),
    Text {
        text: String,
        at: [f32; 2],
        scale: f32,
    },
}

/// Where a draw's colour comes from.
pub enum Paint {
    BuiltIn {
        /// One for all, or one for each view or layer.
        colors: Vec<Color>,
        color1: Option<Color>,
        texture: Option<Texture>,
    },
    Own(Box<Shaders>),
    /// No draw, but a clear in mid-pass.
    Clear {
        /// None, or one for each attachment.
        colors: Vec<Clear>,
        depth: Option<Clear>,
    },
}

#[derive(Clone, Copy)]
pub struct Texture {
    pub part: Part,
    pub sampling: Sampling,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Sampling {
    pub filter: Option<Filter>,
    pub wrap: Option<Wrap>,
    pub compare: Option<Compare>,
}

pub struct Shaders {
    pub stages: Vec<(Stage, Place, PathBuf)>,
    /// Present where there is no fragment shader.
    pub color: Option<Color>,
    pub vertices: Option<u32>,
    pub instances: u32,
    pub settings: Vec<Setting>,
}

impl Shaders {
    pub fn has_vertex_stage(&self) -> bool {
        self.stages
            .iter()
            .any(|&(stage, ..)| stage == Stage::Vertex)
    }
}

/// One entry of `set`.
pub struct Setting {
    pub place: Place,
    /// Dotted within tables.
    pub name: String,
    pub value: Value,
}

pub enum Value {
    /// Lists within lists are flattened.
    Numbers(Vec<f64>),
    Textures(Vec<Texture>),
}

/// The fixed-function state of a draw.
pub struct State {
    pub blend: BlendState,
    pub constant: Option<[f32; 4]>,
    pub scissor: Option<[u32; 4]>,
    pub raster: Raster,
    pub stencil_reference: u8,
}

/// `[[probe]]`
pub struct Probe {
    pub part: Part,
    pub at: [u32; 2],
    /// Without it, the probe only reports.
    pub expect: Option<Vec<f64>>,
    pub tolerance: f64,
}

/// `[[save]]`
pub struct Save {
    pub part: Part,
    /// Relative, and made of plain names alone.
    pub file: PathBuf,
}
