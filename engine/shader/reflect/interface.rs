//! The inputs and outputs of an entry point, location by location.
//!
//! spirv-reflect reports neither `Index` nor `Component`, nor the locations of a block's members.

use super::decode::Instruction;
use super::module::EntryPoint;
use super::spec::{decoration, storage};
use super::types::Shape;
use super::{Scalar, Shader, Stage, Variable};
use crate::base::names::quoted;
use crate::base::{Result, bail, ensure};

impl Shader<'_> {
    pub(super) fn interface(
        &self,
        entry: &EntryPoint,
        stage: Stage,
        class: u32,
    ) -> Result<Vec<Variable>> {
        let side: &str = if class == storage::INPUT {
            "input"
        } else {
            "output"
        };
        if let Some(stray) = (self.used())
            .find(|it| it.word(2) == class && entry.interface.binary_search(&it.result).is_err())
        {
            return Err(stray.broken(format_args!(
                "is an {side} that its entry point does not list"
            )));
        }
        let mut found: Vec<Variable> = Vec::new();
        let listed = entry
            .interface
            .iter()
            .filter_map(|&id| self.module.definition(id));
        for variable in listed.filter(|it| it.word(2) == class) {
            let name: String = self.name_of(variable)?;
            self.expand_variable(variable, &name, stage, &mut found)
                .map_err(|error| error.within(format_args!("{stage} {side} {}", quoted(&name))))?;
        }
        found.sort_by_key(|it| (it.location, it.index, it.component));
        // Per-patch variables may share numbers with per-vertex ones.
        if !matches!(
            stage,
            Stage::TessellationControl | Stage::TessellationEvaluation
        ) {
            for (a, b) in found.iter().zip(found.iter().skip(1)) {
                ensure!(
                    (a.location, a.index) != (b.location, b.index) || end(a) <= b.component,
                    InvalidShader,
                    "{stage} {side}s {} and {} overlap at location {}; move one of them",
                    quoted(&a.name),
                    quoted(&b.name),
                    a.location
                );
            }
        }
        Ok(found)
    }

    fn expand_variable(
        &self,
        variable: &Instruction,
        name: &str,
        stage: Stage,
        found: &mut Vec<Variable>,
    ) -> Result<()> {
        self.budget.spend(name)?;
        let mut held: u32 = self.types.pointee(variable)?;
        let block: u32 = self.types.element(held);
        let own = |kind: u32| self.module.decoration(variable.result, kind);
        // A block carries these on its members.
        let has = |kind: u32| {
            own(kind)
                .or(self.module.member_decoration(block, 0, kind))
                .is_some()
        };
        if has(decoration::BUILT_IN) {
            return Ok(());
        }
        let is_per_vertex: bool = match (stage, variable.word(2)) {
            (Stage::TessellationControl, _) | (Stage::TessellationEvaluation, storage::INPUT) => {
                !has(decoration::PATCH)
            }
            (Stage::Geometry, storage::INPUT) => true,
            (Stage::Fragment, storage::INPUT) => has(decoration::PER_VERTEX),
            _ => false,
        };
        if is_per_vertex {
            let Shape::Array { element, .. } = self.types.shape(held) else {
                bail!(
                    InvalidShader,
                    "it must be an array with an element for each vertex"
                );
            };
            held = element;
        }
        let index: u32 = own(decoration::INDEX).unwrap_or(0);
        ensure!(
            index <= 1,
            InvalidShader,
            "its index is {index}; a blend has sources 0 and 1"
        );
        let mut expansion = Expansion {
            shader: self,
            found,
            location: own(decoration::LOCATION),
            index,
            used: self.usage.variables.contains(&variable.result),
        };
        expansion.add(held, name, own(decoration::COMPONENT).unwrap_or(0))
    }
}

/// The 32-bit component after the last that a variable takes.
fn end(variable: &Variable) -> u32 {
    let taken: u32 = variable.components * variable.scalar.bytes().div_ceil(4);
    variable.component.saturating_add(taken)
}

/// Hands out locations to the parts of one variable.
struct Expansion<'a> {
    shader: &'a Shader<'a>,
    found: &'a mut Vec<Variable>,
    /// The next free location, if one has been given.
    location: Option<u32>,
    index: u32,
    used: bool,
}

impl Expansion<'_> {
    fn add(&mut self, id: u32, name: &str, component: u32) -> Result<()> {
        let Shader {
            module,
            types,
            budget,
            ..
        } = self.shader;
        budget.spend(name)?;
        match types.stored_shape(id) {
            Shape::Scalar(scalar) => self.add_vector(scalar, 1, name, component),
            Shape::Vector(scalar, count) => self.add_vector(scalar, count, name, component),
            Shape::Matrix {
                scalar,
                rows,
                columns,
            } => (0..columns).try_for_each(|column| {
                self.add_vector(scalar, rows, &format!("{name}[{column}]"), component)
            }),
            Shape::Array {
                element,
                length: Some(length),
            } => (0..types.length(length)?)
                .try_for_each(|index| self.add(element, &format!("{name}[{index}]"), component)),
            Shape::Struct(members) => (0..).zip(members).try_for_each(|(member, &held)| {
                let own = |kind: u32| module.member_decoration(id, member, kind);
                self.location = own(decoration::LOCATION).or(self.location);
                let name: String = format!("{name}.{}", module.member_name(id, member));
                self.add(
                    held,
                    name.trim_start_matches('.'),
                    own(decoration::COMPONENT).unwrap_or(0),
                )
            }),
            _ => bail!(InvalidShader, "its type cannot pass between stages"),
        }
    }

    /// Three or four 64-bit values spill into a second location.
    fn add_vector(&mut self, scalar: Scalar, count: u32, name: &str, component: u32) -> Result<()> {
        let room: u32 = if scalar.bytes() == 8 { 2 } else { 4 };
        for first in (0..count).step_by(room as usize) {
            self.shader.budget.spend(name)?;
            let Some(location) = self.location else {
                bail!(
                    InvalidShader,
                    "it has no location; give it `layout(location = …)`"
                );
            };
            let variable = Variable {
                name: name.to_owned(),
                location,
                component,
                index: self.index,
                scalar,
                components: room.min(count - first),
                used: self.used,
            };
            ensure!(
                end(&variable) <= 4 && location < u32::MAX,
                InvalidShader,
                "{count} values of type {scalar} do not fit location {location} from component {component}"
            );
            self.found.push(variable);
            self.location = Some(location + 1);
        }
        Ok(())
    }
}
