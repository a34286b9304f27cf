//! What the functions of one entry point do with the module's variables.
//!
//! spirv-reflect cannot tell us: it misses atomics and variables passed to functions, and its walk
//! over the calls takes exponential time.

use std::collections::BTreeSet;
use std::slice;

use arrayvec::ArrayVec;
use foldhash::{HashMap, HashSet};

use super::Shader;
use super::decode::Instruction;
use super::module::{EntryPoint, Module};
use super::spec::{decoration, op, storage};
use super::types::Shape;
use crate::base::Result;

/// A variable, with the ids of the first indices into it. Two reach `gl_out[i].gl_PointSize`.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    variable: u32,
    indices: ArrayVec<u32, 2>,
}

#[derive(Default)]
pub(super) struct Usage {
    /// The variables that are statically used, as Vulkan defines it.
    pub variables: BTreeSet<u32>,
    /// The images that are sampled with a depth reference.
    pub compared: HashSet<u32>,
    /// Separate images, each with a sampler that it is sampled with.
    sampled: BTreeSet<(u32, u32)>,
    written: HashSet<Place>,
    /// Where each pointer or loaded image comes from.
    origins: HashMap<u32, Place>,
}

impl Usage {
    pub fn new(module: &Module, entry: &EntryPoint) -> Result<Self> {
        let mut usage = Self::default();
        let body = |function: u32| {
            let range = module.functions.get(&function).cloned();
            module.instructions[range.unwrap_or_default()].iter()
        };
        // Depth first on a stack of our own, since a chain of calls may be as long as the file.
        let mut stack: Vec<(u32, slice::Iter<Instruction>)> =
            vec![(entry.function, body(entry.function))];
        let mut has_returned: HashMap<u32, bool> = HashMap::from_iter([(entry.function, false)]);
        while let Some((function, rest)) = stack.last_mut() {
            let Some(instruction) = rest.next() else {
                has_returned.insert(*function, true);
                stack.pop();
                continue;
            };
            usage.note(module, instruction);
            if instruction.opcode == op::FUNCTION_CALL {
                let callee: u32 = instruction.word(2);
                match has_returned.get(&callee) {
                    Some(true) => {}
                    Some(false) => return Err(instruction.broken("is a recursive call")),
                    None => {
                        has_returned.insert(callee, false);
                        stack.push((callee, body(callee)));
                    }
                }
            }
        }
        Ok(usage)
    }

    fn note(&mut self, module: &Module, instruction: &Instruction) {
        let uses: &[u32] = module.uses(instruction);
        for &id in uses {
            let is_global: bool = module.definition(id).is_some_and(|it| {
                matches!(it.opcode, op::VARIABLE | op::UNTYPED_VARIABLE)
                    && it.word(2) != storage::FUNCTION
            });
            if is_global && self.variables.insert(id) {
                let indices = ArrayVec::new();
                self.origins.insert(
                    id,
                    Place {
                        variable: id,
                        indices,
                    },
                );
            }
        }
        if instruction.opcode == op::FUNCTION_CALL {
            // The callee may store through any pointer that it is given.
            let places = uses.iter().filter_map(|id| self.origins.get(id));
            self.written.extend(places.cloned());
        }
        let Some(mut place) = uses.first().and_then(|id| self.origins.get(id)).cloned() else {
            return;
        };
        if instruction.opcode == op::SAMPLED_IMAGE
            && let Some(sampler) = uses.get(1).and_then(|id| self.origins.get(id))
        {
            self.sampled.insert((place.variable, sampler.variable));
        }
        match instruction.opcode {
            op::STORE | op::COPY_MEMORY => _ = self.written.insert(place),
            op::ACCESS_CHAIN | op::IN_BOUNDS_ACCESS_CHAIN | op::COPY_OBJECT | op::SAMPLED_IMAGE => {
                let room: usize = place.indices.remaining_capacity();
                place
                    .indices
                    .extend(uses.iter().skip(1).take(room).copied());
                self.origins.insert(instruction.result, place);
            }
            op::LOAD if class_of(module, place.variable) == Some(storage::UNIFORM_CONSTANT) => {
                self.origins.insert(instruction.result, place);
            }
            opcode if op::compares_depth(opcode) => _ = self.compared.insert(place.variable),
            _ => {}
        }
    }
}

fn class_of(module: &Module, variable: u32) -> Option<u32> {
    module.definition(variable).map(|it| it.word(2))
}

impl Shader<'_> {
    /// The variables that the entry point uses.
    pub(super) fn used(&self) -> impl Iterator<Item = &Instruction<'_>> {
        (self.usage.variables.iter()).filter_map(|&id| self.module.definition(id))
    }

    pub(super) fn sampled_pairs(&self) -> Vec<[(u32, u32); 2]> {
        let place = |variable: u32| {
            let set: u32 = self
                .module
                .decoration(variable, decoration::DESCRIPTOR_SET)?;
            Some((set, self.module.decoration(variable, decoration::BINDING)?))
        };
        let pairs = self.usage.sampled.iter();
        pairs
            .filter_map(|&(image, sampler)| Some([place(image)?, place(sampler)?]))
            .collect()
    }

    pub(super) fn writes(&self, built_in: u32) -> bool {
        (self.usage.written.iter()).any(|place| self.reaches(place, built_in))
    }

    /// Whether a place is the built-in output, or a block that holds it.
    fn reaches(&self, place: &Place, built_in: u32) -> bool {
        let variable = self.module.definition(place.variable);
        let Some(variable) = variable.filter(|it| it.word(2) == storage::OUTPUT) else {
            return false;
        };
        let Shape::Pointer { pointee, .. } = self.types.shape(variable.result_type) else {
            return false;
        };
        let block: u32 = self.types.element(pointee);
        match self.module.built_in_member(block, built_in) {
            Some(member) => (place.indices.get(usize::from(block != pointee)))
                .is_none_or(|&index| self.types.value(index) == Some(member)),
            None => self.module.decoration(place.variable, decoration::BUILT_IN) == Some(built_in),
        }
    }
}
