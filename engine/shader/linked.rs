//! Shaders checked against one another and merged into one interface. Needs no device.

use std::ffi::CString;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use ash::vk;

use super::ProgramDesc;
use super::reflect::{self, Binding, BindingKind, Constant, Reflection, Scalar, Stage, Variable};
use super::vertex::VertexInput;
use crate::base::{Error, Result, bail, ensure};

/// The most descriptors in a program, and so the size of a descriptor pool.
pub(super) const MAX_DESCRIPTORS: u32 = 4096;
/// Past any device's `maxBoundDescriptorSets`, and small enough for a bit mask.
const MAX_SETS: u32 = 32;

pub(crate) struct Shader {
    pub words: Vec<u32>,
    pub entry: CString,
    pub stage: vk::ShaderStageFlags,
    pub constant_entries: Vec<vk::SpecializationMapEntry>,
    pub constant_data: Vec<u8>,
}

/// A binding, and its place in the program's flat list of descriptors.
#[derive(Debug)]
pub(crate) struct Slot {
    pub binding: Binding,
    pub stages: vk::ShaderStageFlags,
    pub first: usize,
    /// The name that another stage gives it, if that differs.
    pub alias: Option<String>,
}

/// A program's code and interface. Two are equal when they would build the same pipelines,
/// whatever their names.
pub(crate) struct Linked {
    pub name: String,
    /// In pipeline order, as `reflections` is.
    pub shaders: Vec<Shader>,
    pub reflections: Vec<Reflection>,
    /// In order of set and binding.
    pub slots: Vec<Slot>,
    /// The descriptors of each set, up to the last that is used.
    pub sets: Vec<Range<usize>>,
    /// Separate images, each with a sampler that it is sampled with, as indices into `slots`.
    pub sampled_pairs: Vec<[usize; 2]>,
    pub push_size: u32,
    pub push_stages: vk::ShaderStageFlags,
    pub vertex: VertexInput,
    pub writes_buffers: bool,
    /// The same in every run. It finds candidates; `identity` decides.
    pub digest: u64,
    identity: Vec<u8>,
}

impl Linked {
    pub fn new(desc: &ProgramDesc<'_>) -> Result<Self> {
        let mut stages: Vec<(Reflection, Vec<u32>)> = Vec::new();
        for (index, (spirv, entry)) in desc.shaders.iter().enumerate() {
            let reflected: Result<Reflection> = reflect_specialized(spirv, entry.as_deref(), desc);
            let place = |error: Error| error.within(format_args!("shader {index}"));
            stages.push((reflected.map_err(place)?, reflect::words(spirv)?));
        }
        stages.sort_by_key(|(reflection, _)| reflection.stage);
        let (reflections, code): (Vec<Reflection>, Vec<Vec<u32>>) = stages.into_iter().unzip();
        check_stages(&reflections)?;
        check_constant_names(&reflections, desc)?;

        let shaders: Vec<Shader> = (reflections.iter().zip(code))
            .map(|(reflection, words)| Shader::new(reflection, words, desc))
            .collect::<Result<_>>()?;
        let slots: Vec<Slot> = merge_bindings(&reflections)?;
        let vertex = VertexInput::new(&reflections[0].inputs, &desc.vertex_buffers)?;
        let (mut push_size, mut push_stages) = (0, vk::ShaderStageFlags::empty());
        for reflection in &reflections {
            if let Some(block) = &reflection.push_constants {
                push_size = block.size.saturating_add(3).max(push_size) & !3;
                push_stages |= stage_flag(reflection.stage);
            }
        }
        let identity: Vec<u8> = identity(&shaders, &vertex);
        Ok(Self {
            name: desc.name.clone(),
            digest: (identity.len() as u64) << 32 | u64::from(crc32fast::hash(&identity)),
            identity,
            shaders,
            sampled_pairs: sampled_pairs(&reflections, &slots),
            reflections,
            sets: set_ranges(&slots),
            writes_buffers: slots.iter().any(|slot| slot.binding.writable),
            slots,
            push_size,
            push_stages,
            vertex,
        })
    }

    pub fn stage(&self, stage: Stage) -> Option<&Reflection> {
        self.reflections.iter().find(|found| found.stage == stage)
    }

    /// The outputs of the fragment shader, if there is one.
    pub fn outputs(&self) -> &[Variable] {
        self.stage(Stage::Fragment).map_or(&[], |f| &f.outputs)
    }

    pub fn descriptor_count(&self) -> usize {
        self.sets.last().map_or(0, |set| set.end)
    }
}

impl PartialEq for Linked {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.identity == other.identity
    }
}

impl Eq for Linked {}

impl Hash for Linked {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.digest.hash(hasher);
    }
}

/// As errors name it: `program "sky"`.
impl fmt::Display for Linked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "program {:?}", self.name)
    }
}

impl Slot {
    pub fn descriptor_type(&self) -> vk::DescriptorType {
        match self.binding.kind {
            BindingKind::UniformBuffer => vk::DescriptorType::UNIFORM_BUFFER,
            BindingKind::StorageBuffer => vk::DescriptorType::STORAGE_BUFFER,
            BindingKind::SampledImage => vk::DescriptorType::SAMPLED_IMAGE,
            BindingKind::Sampler => vk::DescriptorType::SAMPLER,
            // `merge_bindings` refuses the rest.
            _ => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let block: Option<&String> = self.binding.block.as_ref().map(|block| &block.name);
        let names = std::iter::once(&self.binding.name)
            .chain(&self.alias)
            .chain(block);
        names.map(String::as_str)
    }

    pub fn descriptors(&self) -> Range<usize> {
        self.first..self.first + self.binding.count as usize
    }
}

/// As errors name it: `"albedo" (set 0, binding 1)`.
impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Binding {
            name, set, binding, ..
        } = &self.binding;
        write!(f, "{name:?} (set {set}, binding {binding})")
    }
}

impl Shader {
    fn new(reflection: &Reflection, words: Vec<u32>, desc: &ProgramDesc<'_>) -> Result<Self> {
        let mut shader = Self {
            words,
            entry: CString::new(reflection.entry.as_str()).unwrap_or_default(),
            stage: stage_flag(reflection.stage),
            constant_entries: Vec::new(),
            constant_data: Vec::new(),
        };
        for constant in &reflection.constants {
            if let Some(value) = value_of(constant, desc) {
                let bytes: Vec<u8> = constant_bytes(constant, value)?;
                shader.constant_entries.push(vk::SpecializationMapEntry {
                    constant_id: constant.id,
                    offset: shader.constant_data.len() as u32,
                    size: bytes.len(),
                });
                shader.constant_data.extend(bytes);
            }
        }
        Ok(shader)
    }
}

/// Constants may be the lengths of arrays, so the interface depends on their values.
fn reflect_specialized(
    spirv: &[u8],
    entry: Option<&str>,
    desc: &ProgramDesc<'_>,
) -> Result<Reflection> {
    let plain: Reflection = Reflection::specialized(spirv, entry, &[])?;
    let values: Vec<(u32, u32)> = (plain.constants.iter())
        .filter(|constant| {
            !matches!(
                constant.scalar,
                Scalar::Half | Scalar::Float | Scalar::Double
            )
        })
        .filter_map(|constant| Some((constant.id, value_of(constant, desc)? as i64 as u32)))
        .collect();
    if values.is_empty() {
        return Ok(plain);
    }
    Reflection::specialized(spirv, entry, &values)
}

fn value_of(constant: &Constant, desc: &ProgramDesc<'_>) -> Option<f64> {
    let given = desc
        .constants
        .iter()
        .rfind(|(name, _)| answers(constant, name));
    given.map(|&(_, value)| value)
}

fn stage_flag(stage: Stage) -> vk::ShaderStageFlags {
    vk::ShaderStageFlags::from_raw(1 << stage as u32)
}

fn answers(constant: &Constant, name: &str) -> bool {
    constant.name == name || name.parse() == Ok(constant.id)
}

fn check_constant_names(reflections: &[Reflection], desc: &ProgramDesc<'_>) -> Result<()> {
    let all = || reflections.iter().flat_map(|stage| &stage.constants);
    let is_unknown = |(name, _): &&(String, f64)| !all().any(|constant| answers(constant, name));
    desc.constants
        .iter()
        .find(is_unknown)
        .map_or(Ok(()), |(name, _)| {
            let known = all().map(|constant| &constant.name);
            Err(Error::unknown_name("specialization constant", name, known))
        })
}

fn constant_bytes(constant: &Constant, value: f64) -> Result<Vec<u8>> {
    let Constant { name, scalar, .. } = constant;
    macro_rules! whole {
        ($integer:ty) => {
            (value as $integer as f64 == value).then(|| (value as $integer).to_ne_bytes().to_vec())
        };
    }
    let bytes: Option<Vec<u8>> = match scalar {
        Scalar::Half => Some(half::f16::from_f64(value).to_ne_bytes().to_vec()),
        Scalar::Float => Some((value as f32).to_ne_bytes().to_vec()),
        Scalar::Double => Some(value.to_ne_bytes().to_vec()),
        Scalar::Bool => whole!(u32).filter(|_| value <= 1.0),
        Scalar::Int8 => whole!(i8),
        Scalar::Uint8 => whole!(u8),
        Scalar::Int16 => whole!(i16),
        Scalar::Uint16 => whole!(u16),
        Scalar::Int => whole!(i32),
        Scalar::Uint => whole!(u32),
        Scalar::Int64 => whole!(i64),
        Scalar::Uint64 => whole!(u64),
    };
    match bytes {
        Some(bytes) => Ok(bytes),
        None => bail!(
            InvalidValue,
            "the constant {name:?} is of {scalar}, which {value} is not"
        ),
    }
}

/// `reflections` are in pipeline order.
fn check_stages(reflections: &[Reflection]) -> Result<()> {
    let has = |stage: Stage| reflections.iter().any(|found| found.stage == stage);
    ensure!(has(Stage::Vertex), InvalidShader, "it has no vertex shader");
    ensure!(
        has(Stage::TessellationControl) == has(Stage::TessellationEvaluation),
        InvalidShader,
        "tessellation needs both a control and an evaluation shader"
    );
    for (before, after) in reflections.iter().zip(&reflections[1..]) {
        let (from, to): (Stage, Stage) = (before.stage, after.stage);
        ensure!(from != to, InvalidShader, "it has two {to} shaders");
        for input in &after.inputs {
            let Variable { name, location, .. } = input;
            let place = |v: &Variable| (v.location, v.component);
            let output: Option<&Variable> =
                before.outputs.iter().find(|o| place(o) == place(input));
            let Some(output) = output else {
                bail!(
                    InvalidShader,
                    "the {to} shader reads {name:?} at location {location}, \
                     which the {from} shader does not write"
                );
            };
            ensure!(
                (output.scalar, output.components) == (input.scalar, input.components),
                InvalidShader,
                "the {to} shader reads {name:?} at location {location} as {} x {}, \
                 but the {from} shader writes {} x {}",
                input.components,
                input.scalar,
                output.components,
                output.scalar
            );
        }
    }
    Ok(())
}

fn merge_bindings(reflections: &[Reflection]) -> Result<Vec<Slot>> {
    let place = |binding: &Binding| (binding.set, binding.binding);
    let mut all: Vec<(&Binding, Stage)> = reflections
        .iter()
        .flat_map(|stage| stage.bindings.iter().map(|binding| (binding, stage.stage)))
        .collect();
    all.sort_by_key(|(binding, _)| place(binding));

    let mut slots: Vec<Slot> = Vec::new();
    for (binding, stage) in all {
        let slot = Slot {
            binding: binding.clone(),
            stages: stage_flag(stage),
            first: slots.last().map_or(0, |last| last.descriptors().end),
            alias: None,
        };
        check_bindable(&slot)?;
        match slots.last_mut() {
            Some(known) if place(&known.binding) == place(binding) => absorb(known, slot)?,
            _ => slots.push(slot),
        }
    }
    Ok(slots)
}

fn check_bindable(slot: &Slot) -> Result<()> {
    use BindingKind::{CombinedImageSampler, SampledImage, Sampler, StorageBuffer, UniformBuffer};
    let Binding {
        kind, count, set, ..
    } = slot.binding;
    ensure!(
        matches!(
            kind,
            UniformBuffer | StorageBuffer | CombinedImageSampler | SampledImage | Sampler
        ),
        UnsupportedShader,
        "{slot} is of the kind \"{kind}\"; Scumble binds textures, samplers, and uniform and \
         storage buffers"
    );
    ensure!(
        count > 0,
        UnsupportedShader,
        "{slot} is an array without a length; give it one"
    );
    ensure!(
        set < MAX_SETS && slot.first as u64 + u64::from(count) <= MAX_DESCRIPTORS.into(),
        DeviceLimit,
        "{slot} is past the {MAX_SETS} sets and {MAX_DESCRIPTORS} descriptors of a program"
    );
    Ok(())
}

/// Merges another declaration of the same binding into `known`.
fn absorb(known: &mut Slot, other: Slot) -> Result<()> {
    let shape = |slot: &Slot| (slot.binding.kind, slot.binding.count, slot.binding.image);
    ensure!(
        shape(known) == shape(&other),
        InvalidShader,
        "{known} is declared again as {:?}, with another type; give each its own binding",
        other.binding.name
    );
    known.stages |= other.stages;
    known.binding.writable |= other.binding.writable;
    let size = |binding: &Binding| binding.block.as_ref().map(|block| block.size);
    if size(&other.binding) > size(&known.binding) {
        known.binding.block = other.binding.block;
    }
    if other.binding.name != known.binding.name {
        known.alias = Some(other.binding.name);
    }
    Ok(())
}

fn sampled_pairs(reflections: &[Reflection], slots: &[Slot]) -> Vec<[usize; 2]> {
    let place = |slot: &Slot| (slot.binding.set, slot.binding.binding);
    let index = |wanted: &(u32, u32)| slots.binary_search_by_key(wanted, place).ok();
    let pairs = reflections.iter().flat_map(|stage| &stage.sampled_pairs);
    pairs
        .filter_map(|[image, sampler]| Some([index(image)?, index(sampler)?]))
        .collect()
}

fn set_ranges(slots: &[Slot]) -> Vec<Range<usize>> {
    let mut sets: Vec<Range<usize>> = Vec::new();
    for slot in slots {
        let set: usize = slot.binding.set as usize;
        sets.resize(set + 1, slot.first..slot.first);
        sets[set].end = slot.descriptors().end;
    }
    sets
}

/// All that reaches a pipeline, as bytes. Each part has its length in front.
fn identity(shaders: &[Shader], vertex: &VertexInput) -> Vec<u8> {
    let mut identity: Vec<u8> = Vec::new();
    let mut add = |part: &[u8]| {
        identity.extend((part.len() as u64).to_le_bytes());
        identity.extend(part);
    };
    for shader in shaders {
        let ids: Vec<u32> = shader
            .constant_entries
            .iter()
            .map(|c| c.constant_id)
            .collect();
        add(&shader.stage.as_raw().to_le_bytes());
        add(bytemuck::cast_slice(&shader.words));
        add(shader.entry.as_bytes());
        add(bytemuck::cast_slice(&ids));
        add(&shader.constant_data);
    }
    for buffer in &vertex.buffers {
        let rate: u32 = buffer.input_rate.as_raw().cast_unsigned();
        add(bytemuck::cast_slice(&[buffer.stride, rate]));
    }
    for a in &vertex.attributes {
        let format: u32 = a.format.as_raw().cast_unsigned();
        add(bytemuck::cast_slice(&[
            a.location, a.binding, format, a.offset,
        ]));
    }
    identity
}
