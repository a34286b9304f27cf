//! What a pass file says, once it is checked as far as it can be without a device.

use std::path::PathBuf;

use scumble::{Advanced, BlendState, FormatInfo, vk};

use super::Place;

/// What a shader would write. `f64` holds every 32-bit integer exactly.
pub type Color = [f64; 4];

/// `[image.NAME]`
pub struct ImageSpec {
    pub place: Place,
    pub name: String,
    /// That of the first file, when absent.
    pub size: Option<[u32; 2]>,
    /// The slices of a 3D image.
    pub depth: Option<u32>,
    pub format: FormatInfo,
    /// Present for an array.
    pub layers: Option<u32>,
    pub cube: bool,
    pub levels: u32,
    pub samples: u32,
    pub renderbuffer: bool,
    pub opaque: bool,
    /// For a depth format: depth, then stencil.
    pub fill: Color,
    /// One picture for all layers, or one for each.
    pub files: Vec<(Place, PathBuf)>,
}

/// An image, or some of it.
#[derive(Clone, Copy)]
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
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.colors.iter().chain(&self.depth)
    }
}

/// An attachment.
pub struct Target {
    pub part: Part,
    /// For a depth attachment: depth, then stencil.
    pub clear: Option<Color>,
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
        color: Option<Color>,
        depth: Option<Color>,
    },
}

#[derive(Clone, Copy)]
pub struct Texture {
    pub part: Part,
    pub filter: Option<vk::Filter>,
    pub wrap: vk::SamplerAddressMode,
}

pub struct Shaders {
    /// The files, each with the usual ending of its stage.
    pub stages: Vec<(&'static str, Place, PathBuf)>,
    /// Present with the user's own vertex shader.
    pub vertices: Option<u32>,
    pub instances: u32,
    pub topology: vk::PrimitiveTopology,
    pub settings: Vec<Setting>,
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
    pub cull: vk::CullModeFlags,
    pub depth_test: Option<vk::CompareOp>,
    pub depth_write: bool,
    pub stencil: Option<vk::StencilOpState>,
    pub sample_mask: u32,
    pub sample_shading: Option<f32>,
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
