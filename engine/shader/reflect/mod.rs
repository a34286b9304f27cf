//! What a SPIR-V module declares. Needs no device.
//!
//! [`Reflection::new`] takes any bytes: it gives an error for what it cannot read, and never aborts.

// The words are decoded (`decode`), checked and indexed (`structure`, `module`, `types`), and only
// then read for one entry point (`usage`, `interface`, `resources`).
mod budget;
mod decode;
mod excerpt;
mod grammar;
mod interface;
mod model;
mod module;
mod resources;
mod spec;
mod spirv_reflect;
mod structure;
#[cfg(test)]
mod tests;
mod types;
mod usage;

pub(crate) use decode::words;
pub use model::{
    Binding, BindingKind, Block, Constant, Dimension, ImageType, Member, Scalar, Stage, Variable,
};

use crate::base::names::quoted;
use crate::base::{Error, ErrorKind, Result, bail};
use budget::Budget;
use decode::Instruction;
use module::{EntryPoint, Module};
use spec::{built_in, decoration, op, storage};
use types::{Shape, Types};
use usage::Usage;

/// One entry point of a SPIR-V module: what goes in, what comes out and what must be bound.
///
/// An array whose length is a specialization constant has its default length here.
///
/// ```
/// use scumble::reflect::{Reflection, Stage};
///
/// // layout(location = 0, index = 1) out vec4 coverage;
/// # let spirv = include_bytes!(concat!(env!("OUT_DIR"), "/tests/reflect/dual_source.frag.spv"));
/// let shader = Reflection::new(spirv)?;
/// assert_eq!(shader.stage, Stage::Fragment);
/// assert!(shader.outputs.iter().any(|output| output.name == "coverage" && output.index == 1));
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reflection {
    /// The pipeline stage.
    pub stage: Stage,
    /// The name of the entry point.
    pub entry: String,
    /// The SPIR-V version: major, then minor.
    pub version: [u8; 2],
    /// Inputs other than built-ins, by location, index and component.
    pub inputs: Vec<Variable>,
    /// Outputs other than built-ins, by location, index and component.
    pub outputs: Vec<Variable>,
    /// The descriptors that the entry point uses, by set and binding. Aliases share their numbers.
    pub bindings: Vec<Binding>,
    /// The push constants, if the entry point uses them.
    pub push_constants: Option<Block>,
    /// The module's specialization constants, by id.
    pub constants: Vec<Constant>,
    pub(crate) capabilities: Vec<u32>,
    pub(crate) extensions: Vec<String>,
    pub(crate) writes_layer: bool,
    pub(crate) writes_point_size: bool,
    pub(crate) execution_modes: Vec<u32>,
    /// The set and binding of each separate image, and of a sampler that it is sampled with.
    pub(crate) sampled_pairs: Vec<[(u32, u32); 2]>,
}

impl Reflection {
    /// Reads the first graphics entry point. The bytes may have any alignment and either byte order.
    ///
    /// # Errors
    /// [`InvalidShader`](ErrorKind::InvalidShader) if the module's structure is broken,
    /// [`UnsupportedShader`](ErrorKind::UnsupportedShader) if it has no graphics stage or uses an
    /// unknown extension, and [`TooLarge`](ErrorKind::TooLarge) past 16 MiB or past what any real
    /// shader declares. The types of arithmetic are not checked; `spirv-val` does that.
    pub fn new(spirv: &[u8]) -> Result<Self> {
        Self::specialized(spirv, None, &[])
    }

    /// Reads the first graphics entry point of this name.
    ///
    /// # Errors
    /// As [`new`](Self::new), and [`UnknownName`](ErrorKind::UnknownName) if there is none.
    pub fn of_entry(spirv: &[u8], name: &str) -> Result<Self> {
        Self::specialized(spirv, Some(name), &[])
    }

    /// Reads an entry point with array lengths as these constants make them. Each is an id with the
    /// low 32 bits of its value.
    pub(crate) fn specialized(
        spirv: &[u8],
        name: Option<&str>,
        constants: &[(u32, u32)],
    ) -> Result<Self> {
        let words: Vec<u32> = words(spirv)?;
        let module = Module::new(&words)?;
        let (entry, stage): (&EntryPoint, Stage) = choose(&module.entry_points, name)?;
        let types = Types::new(&module, constants)?;
        let usage = Usage::new(&module, entry)?;
        let shader = Shader {
            module: &module,
            types: &types,
            usage: &usage,
            budget: Budget::default(),
        };
        let [_, major, minor, _]: [u8; 4] = words[1].to_be_bytes();
        Ok(Self {
            stage,
            entry: entry.name.clone(),
            version: [major, minor],
            inputs: shader.interface(entry, stage, storage::INPUT)?,
            outputs: shader.interface(entry, stage, storage::OUTPUT)?,
            bindings: shader.bindings()?,
            push_constants: shader.push_constants()?,
            constants: shader.constants()?,
            capabilities: module.all(op::CAPABILITY).map(|it| it.word(0)).collect(),
            extensions: module.all(op::EXTENSION).map(|it| it.text(0)).collect(),
            writes_layer: shader.writes(built_in::LAYER),
            writes_point_size: shader.writes(built_in::POINT_SIZE),
            execution_modes: (module.all(op::EXECUTION_MODE))
                .filter(|it| it.word(0) == entry.function)
                .map(|it| it.word(1))
                .collect(),
            sampled_pairs: shader.sampled_pairs(),
        })
    }
}

/// A checked module, seen from one entry point.
struct Shader<'a> {
    module: &'a Module<'a>,
    types: &'a Types<'a>,
    usage: &'a Usage,
    budget: Budget,
}

impl Shader<'_> {
    /// The name of a variable, or that of its block when it has none.
    fn name_of(&self, variable: &Instruction) -> Result<String> {
        let name: String = self.module.name(variable.result, None);
        if !name.is_empty() {
            return Ok(name);
        }
        let element: u32 = self.types.element(self.types.pointee(variable)?);
        Ok(match self.types.shape(element) {
            Shape::Struct(_) => self.module.name(element, None),
            _ => name,
        })
    }

    fn constants(&self) -> Result<Vec<Constant>> {
        let mut constants: Vec<Constant> = Vec::new();
        for constant in &self.module.instructions {
            let Some(id) = self.module.decoration(constant.result, decoration::SPEC_ID) else {
                continue;
            };
            let name: String = self.module.name(constant.result, None);
            self.budget.spend(&name)?;
            match (constant.opcode, self.types.shape(constant.result_type)) {
                (op::SPEC_CONSTANT_TRUE..=op::SPEC_CONSTANT, Shape::Scalar(scalar)) => {
                    constants.push(Constant { name, id, scalar });
                }
                _ => bail!(
                    InvalidShader,
                    "{} has constant id {id}, but is not a scalar specialization constant",
                    quoted(&name)
                ),
            }
        }
        constants.sort_by_key(|constant| constant.id);
        Ok(constants)
    }
}

fn choose<'a>(entries: &'a [EntryPoint], name: Option<&str>) -> Result<(&'a EntryPoint, Stage)> {
    let mut other: Option<&EntryPoint> = None;
    for entry in entries {
        if name.is_none_or(|name| name == entry.name) {
            match spec::stage(entry.model) {
                Ok(stage) => return Ok((entry, stage)),
                Err(_) => other = other.or(Some(entry)),
            }
        }
    }
    Err(match (other, name) {
        (Some(entry), _) => Error::new(
            ErrorKind::UnsupportedShader,
            format!(
                "entry point {} is {} shader; Scumble draws with vertex, tessellation, geometry \
                 and fragment shaders",
                quoted(&entry.name),
                spec::stage(entry.model).err().unwrap_or_default(),
            ),
        ),
        (None, Some(name)) => {
            Error::unknown_name("entry point", name, entries.iter().map(|it| &it.name))
        }
        (None, None) => decode::broken("it has no entry point"),
    })
}
