//! The program of each draw, built in or the user's, made once however many draws share it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use scumble::reflect::{Reflection, Stage};
use scumble::{
    ErrorKind, Filter, Gpu, Program, ProgramDesc, Sampler, SamplerDesc, VertexLayout, Wrap,
};

use super::inputs::{self, Inputs, Settings};
use super::outputs::{self, Kind};
use crate::failure::{Failure, InFile, Result};
use crate::glsl;
use crate::passfile::{Draw, Paint, PassFile, PassSpec, Sampling, Shaders, Shape, Texture};

macro_rules! spirv {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/command/", $name, ".spv"))
    };
}

/// A built-in fragment shader.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Template {
    Flat,
    Glyph,
    Texture2d(Kind),
    Texture3d(Kind),
}

impl Template {
    fn name_and_spirv(self) -> (&'static str, &'static [u8]) {
        match self {
            Self::Flat => ("color", spirv!("flat.frag")),
            Self::Glyph => ("text", spirv!("glyph.frag")),
            Self::Texture2d(Kind::Float) => ("texture", spirv!("texture2d_float.frag")),
            Self::Texture2d(Kind::Signed) => ("texture", spirv!("texture2d_sint.frag")),
            Self::Texture2d(Kind::Unsigned) => ("texture", spirv!("texture2d_uint.frag")),
            Self::Texture3d(Kind::Float) => ("texture", spirv!("texture3d_float.frag")),
            Self::Texture3d(Kind::Signed) => ("texture", spirv!("texture3d_sint.frag")),
            Self::Texture3d(Kind::Unsigned) => ("texture", spirv!("texture3d_uint.frag")),
        }
    }
}

/// All that tells one program from another.
#[derive(PartialEq, Eq, Hash)]
enum Recipe {
    BuiltIn {
        layered: bool,
        template: Template,
        attachments: Vec<Kind>,
        second_source: bool,
    },
    Own {
        layered: bool,
        /// What the built-in fragment shader writes, if it stands in for the user's.
        attachments: Option<Vec<Kind>>,
        files: Vec<(Stage, PathBuf)>,
        /// Each id, with the bits of its value.
        constants: Vec<(u32, u64)>,
    },
}

struct Shader {
    spirv: Vec<u8>,
    reflection: Reflection,
}

pub struct Programs<'a> {
    pub gpu: &'a Gpu,
    pub file: &'a PassFile,
    sources: &'a mut Vec<PathBuf>,
    shaders: HashMap<(Stage, PathBuf), Rc<Shader>>,
    programs: HashMap<Recipe, Program>,
    samplers: HashMap<Sampling, Sampler>,
}

impl<'a> Programs<'a> {
    pub fn new(gpu: &'a Gpu, file: &'a PassFile, sources: &'a mut Vec<PathBuf>) -> Self {
        Self {
            gpu,
            file,
            sources,
            shaders: HashMap::new(),
            programs: HashMap::new(),
            samplers: HashMap::new(),
        }
    }

    pub fn for_draw(&mut self, pass: &PassSpec, draw: &Draw) -> Result<(Option<Program>, Inputs)> {
        let (texture, second_source): (Option<Texture>, bool) = match &draw.paint {
            Paint::Clear { .. } => return Ok((None, Inputs::default())),
            Paint::Own(shaders) => {
                let (program, inputs) = self.own(pass, shaders)?;
                return Ok((Some(program), inputs));
            }
            Paint::BuiltIn {
                texture, color1, ..
            } => (*texture, color1.is_some()),
        };
        let kind = |image: usize| Kind::of(self.file.images[image].format);
        let template: Template = match (texture.map(|texture| texture.part.image), &draw.shape) {
            (Some(image), _) => match self.file.images[image].desc.slices {
                Some(_) => Template::Texture3d(kind(image)),
                None => Template::Texture2d(kind(image)),
            },
            (None, Shape::Circle(_) | Shape::Text { .. }) => Template::Glyph,
            (None, _) => Template::Flat,
        };
        let attachments: Vec<Kind> = self.attachments(pass);
        let recipe = Recipe::BuiltIn {
            layered: pass.is_layered(),
            template,
            attachments: attachments.clone(),
            second_source,
        };
        let program: Program = self.program(recipe, |gpu| {
            let (name, template) = template.name_and_spirv();
            let fragment: Vec<u8> = outputs::fit(template, &attachments, second_source);
            gpu.program_with(&ProgramDesc::new(&[shape_shader(pass), &fragment]).name(name))
        })?;
        let inputs: Inputs = match texture {
            Some(texture) => inputs::of_built_in(self, texture)?,
            None => Inputs::default(),
        };
        Ok((Some(program), inputs))
    }

    fn own(&mut self, pass: &PassSpec, given: &Shaders) -> Result<(Program, Inputs)> {
        let mut shaders: Vec<Rc<Shader>> = Vec::new();
        for (stage, place, path) in &given.stages {
            let shader: Result<Rc<Shader>> = self.shader(*stage, path);
            shaders.push(shader.map_err(|error| self.file.locate(*place, error))?);
        }
        let stages: Vec<&Reflection> = shaders.iter().map(|shader| &shader.reflection).collect();
        let settings: Settings<'_> = Settings::new(self.file, &given.settings, &stages)?;
        let constants: Vec<(u32, f64)> = settings.constants()?;
        let files = given.stages.iter();
        let attachments: Option<Vec<Kind>> = given.color.map(|_| self.attachments(pass));
        let recipe = Recipe::Own {
            attachments: attachments.clone(),
            layered: pass.is_layered() && !given.has_vertex_stage(),
            files: files
                .map(|(stage, _, path)| (*stage, path.clone()))
                .collect(),
            constants: constants
                .iter()
                .map(|&(id, value)| (id, value.to_bits()))
                .collect(),
        };
        let program: Program = self.program(recipe, |gpu| {
            let own = shaders.iter().map(|shader| shader.spirv.as_slice());
            let shape: Option<&[u8]> = (!given.has_vertex_stage()).then(|| shape_shader(pass));
            let solid: Option<Vec<u8>> =
                attachments.map(|kinds| outputs::fit(spirv!("solid.frag"), &kinds, false));
            let modules: Vec<&[u8]> = own.chain(shape).chain(solid.as_deref()).collect();
            let file_name = |(.., path): &(_, _, PathBuf)| {
                path.file_name().unwrap_or_default().display().to_string()
            };
            let names: Vec<String> = given.stages.iter().map(file_name).collect();
            let mut desc: ProgramDesc<'_> = ProgramDesc::new(&modules).name(names.join(" + "));
            for (id, value) in constants {
                desc = desc.constant(id.to_string(), value);
            }
            for input in inputs::vertex_inputs(&stages) {
                let location: String = input.location.to_string();
                desc = desc.vertex_buffer(VertexLayout::per_vertex().input(location));
            }
            gpu.program_with(&desc)
        })?;
        Ok((program, settings.inputs(self)?))
    }

    fn attachments(&self, pass: &PassSpec) -> Vec<Kind> {
        let images = pass
            .colors
            .iter()
            .map(|color| &self.file.images[color.part.image]);
        images.map(|image| Kind::of(image.format)).collect()
    }

    fn program(
        &mut self,
        recipe: Recipe,
        make: impl FnOnce(&Gpu) -> scumble::Result<Program>,
    ) -> Result<Program> {
        if let Some(program) = self.programs.get(&recipe) {
            return Ok(program.clone());
        }
        let program: Program = make(self.gpu)?;
        self.programs.insert(recipe, program.clone());
        Ok(program)
    }

    fn shader(&mut self, stage: Stage, path: &Path) -> Result<Rc<Shader>> {
        let key: (Stage, PathBuf) = (stage, path.to_owned());
        if let Some(shader) = self.shaders.get(&key) {
            return Ok(Rc::clone(shader));
        }
        let ending: &str = match stage {
            Stage::Vertex => "vert",
            Stage::Geometry => "geom",
            _ => "frag",
        };
        let spirv: Vec<u8> = glsl::load_stage(path, Some(ending), self.sources)?;
        let reflection: Reflection = Reflection::new(&spirv).in_file(path)?;
        if reflection.stage != stage {
            let message: String = format!("it is a {} shader, not a {stage} one", reflection.stage);
            return Err(Failure::new(ErrorKind::InvalidShader, message).in_file(path));
        }
        let shader: Rc<Shader> = Rc::new(Shader { spirv, reflection });
        self.shaders.insert(key, Rc::clone(&shader));
        Ok(shader)
    }

    pub fn sampler(&mut self, sampling: Sampling) -> Result<Sampler> {
        if let Some(sampler) = self.samplers.get(&sampling) {
            return Ok(sampler.clone());
        }
        let mut desc: SamplerDesc = (SamplerDesc::default().name("pass file"))
            .filter(sampling.filter.unwrap_or(Filter::Linear))
            .wrap(sampling.wrap.unwrap_or(Wrap::Clamp));
        desc.compare = sampling.compare;
        let sampler: Sampler = self.gpu.sampler(&desc)?;
        self.samplers.insert(sampling, sampler.clone());
        Ok(sampler)
    }
}

fn shape_shader(pass: &PassSpec) -> &'static [u8] {
    match pass.is_layered() {
        true => spirv!("layered.vert"),
        false => spirv!("shape.vert"),
    }
}
