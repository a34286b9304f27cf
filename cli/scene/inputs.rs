//! Matching a draw's `set` to what its shaders declare.

use std::collections::{BTreeSet, HashMap};

use scumble::reflect::{
    Binding, BindingKind, Block, Constant, Member, Reflection, Stage, Variable,
};
use scumble::{Buffer, Error, ErrorKind, Sampler};

use super::blocks;
use super::programs::Programs;
use crate::failure::{Failure, Result};
use crate::passfile::{Part, PassFile, Sampling, Setting, Texture, Value};

/// What is bound for one draw.
#[derive(Default)]
pub struct Inputs {
    pub push: Vec<u8>,
    /// By set, binding and element.
    pub bound: Vec<((u32, u32, u32), Bound)>,
    pub vertex_buffers: Vec<Buffer>,
    /// How many vertices those hold.
    pub vertex_count: Option<u32>,
}

pub enum Bound {
    Uniform(Vec<u8>),
    Storage(Buffer),
    /// Without a sampler, the engine picks one that suits the format.
    Texture(Part, Option<Sampler>),
    Sampler(Sampler),
}

/// A built-in draw samples one level of one layer. It picks a 3D image's slice itself.
pub fn of_built_in(programs: &mut Programs<'_>, texture: Texture) -> Result<Inputs> {
    let mut part: Part = texture.part;
    let is_3d: bool = programs.file.images[part.image].desc.slices.is_some();
    part.layer = (!is_3d).then_some(part.layer.unwrap_or(0));
    part.level.get_or_insert(0);
    let bound = Bound::Texture(part, chosen_sampler(programs, texture.sampling)?);
    Ok(Inputs {
        bound: vec![((0, 0, 0), bound)],
        ..Inputs::default()
    })
}

fn chosen_sampler(programs: &mut Programs<'_>, sampling: Sampling) -> Result<Option<Sampler>> {
    let is_chosen: bool = sampling != Sampling::default();
    is_chosen.then(|| programs.sampler(sampling)).transpose()
}

/// Each gets a vertex buffer of its own, in this order.
pub fn vertex_inputs<'a>(stages: &[&'a Reflection]) -> &'a [Variable] {
    let vertex = stages.iter().find(|stage| stage.stage == Stage::Vertex);
    vertex.map_or(&[], |stage| &stage.inputs)
}

/// The names that one input answers to. Messages use the first, and the last that is set wins.
type Names = Vec<String>;

fn constant_names(constant: &Constant) -> Names {
    vec![constant.name.clone(), format!("constant.{}", constant.id)]
}

fn input_names(input: &Variable) -> Names {
    vec![input.name.clone(), format!("location.{}", input.location)]
}

fn binding_names(binding: &Binding) -> Names {
    let numbers: String = format!("{}.{}", binding.set, binding.binding);
    vec![binding.name.clone(), numbers]
}

fn push_names() -> Names {
    vec!["push".to_owned()]
}

fn member_names(owners: &Names, block: &Block, member: &Member) -> Names {
    let owners = owners.iter().chain([&block.name]);
    let qualified = owners.map(|owner| format!("{owner}.{}", member.name));
    [member.name.clone()].into_iter().chain(qualified).collect()
}

fn all_names(stages: &[&Reflection]) -> BTreeSet<String> {
    let of_block = |owners: Names, block: &Block| -> Names {
        let names = |member: &Member| member_names(&owners, block, member);
        block.members.iter().flat_map(names).collect()
    };
    let mut names: BTreeSet<String> = vertex_inputs(stages).iter().flat_map(input_names).collect();
    for stage in stages {
        names.extend(stage.constants.iter().flat_map(constant_names));
        names.extend((stage.push_constants.iter()).flat_map(|push| of_block(push_names(), push)));
        names.extend(
            stage
                .bindings
                .iter()
                .flat_map(|binding| match &binding.block {
                    Some(block) => of_block(binding_names(binding), block),
                    None => binding_names(binding),
                }),
        );
    }
    names
}

/// A draw's `set`, whose names the shaders all know.
pub struct Settings<'a> {
    file: &'a PassFile,
    stages: &'a [&'a Reflection],
    by_name: HashMap<&'a str, &'a Setting>,
}

impl<'a> Settings<'a> {
    pub fn new(
        file: &'a PassFile,
        settings: &'a [Setting],
        stages: &'a [&'a Reflection],
    ) -> Result<Self> {
        let known: BTreeSet<String> = all_names(stages);
        if let Some(unknown) = settings.iter().find(|given| !known.contains(&given.name)) {
            let error: Error = Error::unknown_name("shader input", &unknown.name, known);
            return Err(file.locate(unknown.place, error));
        }
        let by_name = settings.iter().map(|given| (given.name.as_str(), given));
        Ok(Self {
            file,
            stages,
            by_name: by_name.collect(),
        })
    }

    /// The specialization constants that are set, by id.
    pub fn constants(&self) -> Result<Vec<(u32, f64)>> {
        let mut constants: Vec<(u32, f64)> = Vec::new();
        for constant in self.stages.iter().flat_map(|stage| &stage.constants) {
            let names: Names = constant_names(constant);
            if self.find(&names).is_some() && constants.iter().all(|&(id, _)| id != constant.id) {
                let value: f64 = self.with_numbers(&names, |numbers| match *numbers {
                    [value] => blocks::scalar_bytes(constant.scalar, value).map(|_| value),
                    _ => Err(mismatch("it takes one number")),
                })?;
                constants.push((constant.id, value));
            }
        }
        Ok(constants)
    }

    pub fn inputs(&self, programs: &mut Programs<'_>) -> Result<Inputs> {
        let mut inputs = Inputs::default();
        for stage in self.stages {
            if let Some(block) = &stage.push_constants {
                self.fill(&mut inputs.push, &push_names(), block)?;
            }
        }
        let mut done: BTreeSet<(u32, u32)> = BTreeSet::new();
        for binding in self.bindings() {
            if done.insert((binding.set, binding.binding)) {
                let elements = self.bind(programs, binding)?.into_iter().zip(0u32..);
                let point = |element: u32| (binding.set, binding.binding, element);
                (inputs.bound).extend(elements.map(|(bound, element)| (point(element), bound)));
            }
        }
        for input in vertex_inputs(self.stages) {
            let bytes: Vec<u8> = self.with_numbers(&input_names(input), |numbers| {
                let components: usize = input.components as usize;
                if numbers.is_empty() || !numbers.len().is_multiple_of(components) {
                    return Err(mismatch(format!("it takes {components} numbers a vertex")));
                }
                let count: u32 = (numbers.len() / components) as u32;
                inputs.vertex_count = inputs.vertex_count.max(Some(count));
                let each = numbers
                    .iter()
                    .map(|&n| blocks::scalar_bytes(input.scalar, n));
                Ok(each.collect::<scumble::Result<Vec<Vec<u8>>>>()?.concat())
            })?;
            (inputs.vertex_buffers).push(programs.gpu.buffer_with(&input.name, &bytes)?);
        }
        Ok(inputs)
    }

    fn bindings(&self) -> impl Iterator<Item = &'a Binding> + use<'a> {
        self.stages.iter().flat_map(|stage| &stage.bindings)
    }

    /// One for each element.
    fn bind(&self, programs: &mut Programs<'_>, binding: &Binding) -> Result<Vec<Bound>> {
        let names: Names = binding_names(binding);
        if binding.block.is_some() {
            // Each stage may declare its own part of a block.
            let mut bytes: Vec<u8> = Vec::new();
            for twin in self
                .bindings()
                .filter(|b| (b.set, b.binding) == (binding.set, binding.binding))
            {
                if let Some(block) = &twin.block {
                    self.fill(&mut bytes, &binding_names(twin), block)?;
                }
            }
            return Ok(vec![match binding.kind {
                BindingKind::UniformBuffer => Bound::Uniform(bytes),
                _ => Bound::Storage(programs.gpu.buffer_with(&binding.name, &bytes)?),
            }]);
        }
        if binding.kind == BindingKind::Sampler && self.find(&names).is_none() {
            let usual = |_| programs.sampler(Sampling::default()).map(Bound::Sampler);
            return (0..binding.count).map(usual).collect();
        }
        let setting: &Setting = self.required(&names)?;
        let textures: &[Texture] = match (&setting.value, binding.count) {
            (Value::Textures(textures), count) if textures.len() == count as usize => textures,
            (_, 1) => return Err(self.blame(setting, mismatch("it takes an image"))),
            (_, count) => {
                return Err(self.blame(setting, mismatch(format!("it takes {count} images"))));
            }
        };
        let bound = |&Texture { part, sampling }: &Texture| {
            Ok(match binding.kind {
                BindingKind::Sampler => Bound::Sampler(programs.sampler(sampling)?),
                _ => Bound::Texture(part, chosen_sampler(programs, sampling)?),
            })
        };
        textures.iter().map(bound).collect()
    }

    fn fill(&self, bytes: &mut Vec<u8>, owners: &Names, block: &Block) -> Result<()> {
        blocks::grow(bytes, block.size.into())?;
        block.members.iter().try_for_each(|member| {
            let write = |numbers: &[f64]| blocks::write_member(bytes, member, numbers);
            self.with_numbers(&member_names(owners, block, member), write)
        })
    }

    fn with_numbers<T>(
        &self,
        names: &Names,
        take: impl FnOnce(&[f64]) -> scumble::Result<T>,
    ) -> Result<T> {
        let setting: &Setting = self.required(names)?;
        let taken: scumble::Result<T> = match &setting.value {
            Value::Numbers(numbers) => take(numbers),
            Value::Textures(_) => Err(mismatch("it takes numbers, not an image")),
        };
        taken.map_err(|error| self.blame(setting, error))
    }

    fn find(&self, names: &Names) -> Option<&'a Setting> {
        let mut names = names.iter().rev();
        names.find_map(|name| self.by_name.get(name.as_str()).copied())
    }

    fn required(&self, names: &Names) -> Result<&'a Setting> {
        self.find(names).ok_or_else(|| {
            // Stripped SPIR-V has no names, only numbers.
            let name: &str = names
                .iter()
                .find(|name| !name.is_empty())
                .map_or("", |name| name);
            let message: String = format!("the shaders declare {name:?}; give it a value in set");
            Failure::new(ErrorKind::Unset, message)
        })
    }

    fn blame(&self, setting: &Setting, error: Error) -> Failure {
        self.file.locate(setting.place, error.within(&setting.name))
    }
}

fn mismatch(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::ShaderMismatch, message)
}
