//! The types of a module, and the integer constants that size its arrays.

use foldhash::{HashMap, HashSet};

use super::Scalar;
use super::decode::Instruction;
use super::grammar;
use super::module::Module;
use super::spec::{decoration, op, storage};
use crate::base::{Result, bail, ensure};

/// Bounds every recursion over types. It is also the most array dimensions that spirv-reflect holds.
const MAX_DEPTH: u32 = 32;

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Scalar(Scalar),
    Vector(Scalar, u32),
    Matrix {
        scalar: Scalar,
        rows: u32,
        columns: u32,
    },
    /// `length` is the id of a constant, or `None` for an array sized at run time.
    Array {
        element: u32,
        length: Option<u32>,
    },
    Struct(&'a [u32]),
    /// `operands` are those of `OpTypeImage`, from `Dim` to the format.
    Image {
        scalar: Scalar,
        operands: &'a [u32],
    },
    SampledImage(u32),
    Sampler,
    AccelerationStructure,
    Pointer {
        class: u32,
        pointee: u32,
    },
    Other,
}

#[derive(Clone, Copy)]
struct Type<'a> {
    shape: Shape<'a>,
    depth: u32,
    /// The nodes of its tree, with an array's element counted once.
    nodes: u32,
}

/// Each type is made of earlier ones, so only pointers can form a cycle.
#[derive(Default)]
pub(super) struct Types<'a> {
    types: HashMap<u32, Type<'a>>,
    /// The low 32 bits of each constant whose value can be worked out.
    values: HashMap<u32, u32>,
}

impl<'a> Types<'a> {
    /// `given` holds the specialization constants that differ from their defaults, by id.
    pub fn new(module: &Module<'a>, given: &[(u32, u32)]) -> Result<Self> {
        let mut types = Self::default();
        let mut announced: HashSet<u32> = HashSet::default();
        for instruction in &module.instructions {
            if instruction.opcode == op::TYPE_FORWARD_POINTER {
                if !module.is(instruction.word(0), op::TYPE_POINTER) {
                    return Err(instruction.broken("announces no pointer type"));
                }
                announced.insert(instruction.word(0));
            } else if grammar::is_type(instruction.opcode) {
                let is_earlier = |id: &u32| {
                    announced.contains(id)
                        || module
                            .definition(*id)
                            .is_some_and(|it| it.at < instruction.at)
                };
                if !module.uses(instruction).iter().all(is_earlier) {
                    return Err(instruction.broken("is a type made of itself or of a later one"));
                }
                types.add(module, instruction)?;
            } else if let Some(value) = types.evaluate(instruction) {
                let id: Option<u32> = module.decoration(instruction.result, decoration::SPEC_ID);
                let replaced: Option<&(u32, u32)> = given.iter().find(|it| Some(it.0) == id);
                types
                    .values
                    .insert(instruction.result, replaced.map_or(value, |it| it.1));
            }
        }
        Ok(types)
    }

    pub fn shape(&self, id: u32) -> Shape<'a> {
        self.types.get(&id).map_or(Shape::Other, |it| it.shape)
    }

    /// The shape of a type as data in memory, where a buffer's address is a number.
    pub fn stored_shape(&self, id: u32) -> Shape<'a> {
        match self.shape(id) {
            Shape::Pointer {
                class: storage::PHYSICAL_STORAGE_BUFFER,
                ..
            } => Shape::Scalar(Scalar::Uint64),
            shape => shape,
        }
    }

    pub fn nodes(&self, id: u32) -> u32 {
        self.types.get(&id).map_or(1, |it| it.nodes)
    }

    pub fn value(&self, id: u32) -> Option<u32> {
        self.values.get(&id).copied()
    }

    /// The value of the constant that sizes an array.
    pub fn length(&self, id: u32) -> Result<u32> {
        match self.value(id) {
            Some(0) => bail!(InvalidShader, "an array has length 0; give it at least 1"),
            Some(length) => Ok(length),
            None => bail!(
                UnsupportedShader,
                "the length of an array cannot be worked out; size it with a plain constant"
            ),
        }
    }

    /// What is left of a type without the arrays around it.
    pub fn element(&self, mut id: u32) -> u32 {
        while let Shape::Array { element, .. } = self.shape(id) {
            id = element;
        }
        id
    }

    /// The type of what a variable holds.
    pub fn pointee(&self, variable: &Instruction) -> Result<u32> {
        match self.shape(variable.result_type) {
            Shape::Pointer { pointee, .. } => Ok(pointee),
            _ => bail!(
                UnsupportedShader,
                "variable %{} is untyped, so its layout is unknown; compile without \
                 SPV_KHR_untyped_pointers",
                variable.result
            ),
        }
    }

    fn add(&mut self, module: &Module<'a>, instruction: &Instruction<'a>) -> Result<()> {
        let shape: Shape = (self.read_shape(instruction))
            .ok_or_else(|| instruction.broken("is a type whose parts do not fit it"))?;
        let parts: &[u32] = match shape {
            Shape::Struct(members) => members,
            Shape::Pointer { .. } => &instruction.operands[2..],
            Shape::Vector(..)
            | Shape::Matrix { .. }
            | Shape::Array { .. }
            | Shape::SampledImage(_) => &instruction.operands[1..2],
            _ => &[],
        };
        let is_type = |id: &u32| {
            module
                .definition(*id)
                .is_some_and(|it| grammar::is_type(it.opcode))
        };
        if !parts.iter().all(is_type) {
            return Err(instruction.broken("is a type made of something that is no type"));
        }
        let mut new = Type {
            shape,
            depth: 1,
            nodes: 1,
        };
        // Nothing that walks types follows a pointer.
        if !matches!(shape, Shape::Pointer { .. }) {
            for part in parts {
                let depth: u32 = self.types.get(part).map_or(1, |it| it.depth);
                new.depth = new.depth.max(depth + 1);
                new.nodes = new.nodes.saturating_add(self.nodes(*part));
            }
        }
        ensure!(
            new.depth <= MAX_DEPTH,
            TooLarge,
            "type %{} is nested more than {MAX_DEPTH} deep; flatten it",
            instruction.result
        );
        self.types.insert(instruction.result, new);
        Ok(())
    }

    fn read_shape(&self, instruction: &Instruction<'a>) -> Option<Shape<'a>> {
        let operands: &'a [u32] = instruction.operands.get(1..)?;
        let first: Shape = self.shape(instruction.word(1));
        Some(match (instruction.opcode, operands, first) {
            (op::TYPE_BOOL, ..) => Shape::Scalar(Scalar::Bool),
            (op::TYPE_INT | op::TYPE_FLOAT, ..) => match (instruction.opcode, operands) {
                // A float with an encoding, such as bfloat16.
                (op::TYPE_FLOAT, [8 | 16, _]) => Shape::Other,
                (opcode, _) => Shape::Scalar(scalar(opcode, operands)?),
            },
            (op::TYPE_VECTOR, &[_, count @ 2..=4], Shape::Scalar(it)) => Shape::Vector(it, count),
            (op::TYPE_MATRIX, &[_, columns @ 2..=4], Shape::Vector(scalar, rows)) => {
                Shape::Matrix {
                    scalar,
                    rows,
                    columns,
                }
            }
            (op::TYPE_VECTOR, [_, 2..=4], Shape::Other) => Shape::Other,
            (op::TYPE_IMAGE, [_, _, 0..=2, 0..=1, 0..=1, 1..=2, ..], Shape::Scalar(scalar)) => {
                Shape::Image {
                    scalar,
                    operands: operands.get(1..7)?,
                }
            }
            (op::TYPE_SAMPLED_IMAGE, &[image], Shape::Image { .. }) => Shape::SampledImage(image),
            (op::TYPE_VECTOR | op::TYPE_MATRIX | op::TYPE_IMAGE | op::TYPE_SAMPLED_IMAGE, ..) => {
                return None;
            }
            (op::TYPE_ARRAY | op::TYPE_RUNTIME_ARRAY, [element, length @ ..], _) => Shape::Array {
                element: *element,
                length: length.first().copied(),
            },
            (op::TYPE_STRUCT, members, _) => Shape::Struct(members),
            (op::TYPE_POINTER, &[class, pointee], _) => Shape::Pointer { class, pointee },
            (op::TYPE_SAMPLER, ..) => Shape::Sampler,
            (op::TYPE_ACCELERATION_STRUCTURE, ..) => Shape::AccelerationStructure,
            _ => Shape::Other,
        })
    }

    fn evaluate(&self, constant: &Instruction) -> Option<u32> {
        match (constant.opcode, constant.operands.get(2..)?) {
            (op::CONSTANT_TRUE | op::SPEC_CONSTANT_TRUE, _) => Some(1),
            (op::CONSTANT_FALSE | op::SPEC_CONSTANT_FALSE | op::CONSTANT_NULL, _) => Some(0),
            (op::CONSTANT | op::SPEC_CONSTANT, &[value] | &[value, 0]) => Some(value),
            (op::SPEC_CONSTANT_OP, [operation, operands @ ..]) => {
                let values: Option<Vec<u32>> = operands.iter().map(|&id| self.value(id)).collect();
                apply(u16::try_from(*operation).ok()?, &values?)
            }
            _ => None,
        }
    }
}

/// Each numeric scalar with the opcode and operands that declare it.
pub(super) const NUMBERS: [(Scalar, u16, &[u32]); 11] = [
    (Scalar::Half, op::TYPE_FLOAT, &[16]),
    (Scalar::Float, op::TYPE_FLOAT, &[32]),
    (Scalar::Double, op::TYPE_FLOAT, &[64]),
    (Scalar::Int8, op::TYPE_INT, &[8, 1]),
    (Scalar::Uint8, op::TYPE_INT, &[8, 0]),
    (Scalar::Int16, op::TYPE_INT, &[16, 1]),
    (Scalar::Uint16, op::TYPE_INT, &[16, 0]),
    (Scalar::Int, op::TYPE_INT, &[32, 1]),
    (Scalar::Uint, op::TYPE_INT, &[32, 0]),
    (Scalar::Int64, op::TYPE_INT, &[64, 1]),
    (Scalar::Uint64, op::TYPE_INT, &[64, 0]),
];

pub(super) fn scalar(opcode: u16, operands: &[u32]) -> Option<Scalar> {
    let mut numbers = NUMBERS.iter();
    numbers
        .find(|it| (it.1, it.2) == (opcode, operands))
        .map(|it| it.0)
}

/// The operations with which shaders work out a length from specialization constants.
fn apply(operation: u16, values: &[u32]) -> Option<u32> {
    match (operation, values) {
        (op::U_CONVERT | op::S_CONVERT, &[a]) => Some(a),
        (op::SELECT, &[condition, a, b]) => Some(if condition != 0 { a } else { b }),
        (_, &[a, b]) => {
            let (signed_a, signed_b): (i32, i32) = (a.cast_signed(), b.cast_signed());
            match operation {
                op::I_ADD => Some(a.wrapping_add(b)),
                op::I_SUB => Some(a.wrapping_sub(b)),
                op::I_MUL => Some(a.wrapping_mul(b)),
                op::U_DIV => a.checked_div(b),
                op::S_DIV => signed_a.checked_div(signed_b).map(i32::cast_unsigned),
                op::U_MOD => a.checked_rem(b),
                op::SHIFT_LEFT_LOGICAL => a.checked_shl(b),
                op::SHIFT_RIGHT_LOGICAL => a.checked_shr(b),
                op::SHIFT_RIGHT_ARITHMETIC => signed_a.checked_shr(b).map(i32::cast_unsigned),
                op::BITWISE_OR => Some(a | b),
                op::BITWISE_AND => Some(a & b),
                op::I_EQUAL => Some(u32::from(a == b)),
                op::I_NOT_EQUAL => Some(u32::from(a != b)),
                op::U_GREATER_THAN => Some(u32::from(a > b)),
                op::S_GREATER_THAN => Some(u32::from(signed_a > signed_b)),
                op::U_LESS_THAN => Some(u32::from(a < b)),
                op::S_LESS_THAN => Some(u32::from(signed_a < signed_b)),
                _ => None,
            }
        }
        _ => None,
    }
}
