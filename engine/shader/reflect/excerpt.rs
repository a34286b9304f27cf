//! Writes one resource as a module of its own, in the form that spirv-reflect reads safely.
//!
//! Its C code trusts its input and predates SPIR-V 1.4, so it never sees a user's words. An excerpt
//! has one unnamed variable, no entry point and no function, and it differs from its source:
//!
//! | in the source | in the excerpt | or else the C code |
//! | --- | --- | --- |
//! | `StorageBuffer` class | `Uniform` with `BufferBlock` | skips the variable |
//! | run-time array | array of length 0 | drops its stride |
//! | specialization constant as a length | its value | fails |
//! | buffer address | 64-bit integer | recurses for ever |
//! | `MatrixStride` on a member | on the matrix type too | drops it within arrays |

use foldhash::HashMap;

use super::spec::{MAGIC, decoration, op, storage};
use super::types::{NUMBERS, Shape};
use super::{Scalar, Shader};
use crate::base::{Result, bail, ensure};

/// The C code finds each id by a linear search.
const MAX_IDS: u32 = 2048;

/// Words that only this module can make, so that holding them proves their form.
pub(super) struct Excerpt(Vec<u32>);

impl Excerpt {
    /// The excerpt of a variable that holds type `held` in a storage class.
    pub fn new(shader: &Shader, class: u32, held: u32) -> Result<Self> {
        let mut writer = Writer {
            shader,
            declarations: Vec::new(),
            annotations: Vec::new(),
            written: HashMap::default(),
            last_id: 0,
        };
        let element: u32 = shader.types.element(held);
        let has = |kind: u32| shader.module.decoration(element, kind).is_some();
        let block_kind: Option<u32> = match (class, shader.types.shape(element)) {
            (storage::UNIFORM_CONSTANT, _) => None,
            (storage::UNIFORM, Shape::Struct(_)) if has(decoration::BUFFER_BLOCK) => {
                Some(decoration::BUFFER_BLOCK)
            }
            (storage::STORAGE_BUFFER, Shape::Struct(_)) if has(decoration::BLOCK) => {
                Some(decoration::BUFFER_BLOCK)
            }
            (_, Shape::Struct(_)) if has(decoration::BLOCK) => Some(decoration::BLOCK),
            _ => bail!(InvalidShader, "it is not a block"),
        };
        let mut root: u32 = match block_kind {
            Some(kind) => {
                let block: u32 = writer.data(element, None)?;
                writer.annotate(op::DECORATE, &[block, kind]);
                block
            }
            None => writer.handle(element)?,
        };
        if element != held {
            root = writer.array(root, flat_length(shader, held)?);
        }
        // Push constants are laid out as a uniform buffer is, so they go the same way.
        let class: u32 = block_kind.map_or(class, |_| storage::UNIFORM);
        let variable: u32 = writer.value(op::VARIABLE, root, class);
        writer.annotate(op::DECORATE, &[variable, decoration::DESCRIPTOR_SET, 0]);
        writer.annotate(op::DECORATE, &[variable, decoration::BINDING, 0]);
        let header: &[u32] = &[MAGIC, 0x0001_0000, 0, writer.last_id + 1, 0];
        // Declarations go first to keep the searches short; the C code takes any order.
        Ok(Self(
            [header, &writer.declarations, &writer.annotations].concat(),
        ))
    }

    pub fn words(&self) -> &[u32] {
        &self.0
    }
}

/// The elements of an array of arrays, or 0 if it is sized at run time.
fn flat_length(shader: &Shader, mut id: u32) -> Result<u32> {
    let mut total: u32 = 1;
    while let Shape::Array { element, length } = shader.types.shape(id) {
        let length: u32 = length.map_or(Ok(0), |length| shader.types.length(length))?;
        let Some(product) = total.checked_mul(length) else {
            bail!(TooLarge, "an array has more than {} elements", u32::MAX);
        };
        (total, id) = (product, element);
    }
    Ok(total)
}

struct Writer<'a> {
    shader: &'a Shader<'a>,
    declarations: Vec<u32>,
    annotations: Vec<u32>,
    /// The new id of each type, by its old id and its matrix stride.
    written: HashMap<(u32, Option<u32>), u32>,
    last_id: u32,
}

impl Writer<'_> {
    /// Writes the type of an image, a sampler or an acceleration structure.
    fn handle(&mut self, id: u32) -> Result<u32> {
        Ok(match self.shader.types.shape(id) {
            Shape::Image { scalar, operands } => {
                let texel: u32 = self.scalar(scalar)?;
                self.declare(op::TYPE_IMAGE, &[&[texel], operands].concat())
            }
            Shape::SampledImage(image) => {
                let image: u32 = self.handle(image)?;
                self.declare(op::TYPE_SAMPLED_IMAGE, &[image])
            }
            Shape::Sampler => self.declare(op::TYPE_SAMPLER, &[]),
            Shape::AccelerationStructure => self.declare(op::TYPE_ACCELERATION_STRUCTURE, &[]),
            _ => bail!(
                UnsupportedShader,
                "it is neither an image nor a sampler; put plain values in a uniform block"
            ),
        })
    }

    /// Writes a type that lies in a block.
    fn data(&mut self, id: u32, matrix_stride: Option<u32>) -> Result<u32> {
        if let Some(&new) = self.written.get(&(id, matrix_stride)) {
            return Ok(new);
        }
        // The C code builds the whole tree of each type anew.
        self.shader
            .budget
            .spend_steps(self.shader.types.nodes(id))?;
        ensure!(
            self.last_id < MAX_IDS,
            TooLarge,
            "it is made of more than {MAX_IDS} types"
        );
        let new: u32 = match self.shader.types.stored_shape(id) {
            Shape::Scalar(scalar) => self.scalar(scalar)?,
            Shape::Vector(scalar, count) => self.vector(scalar, count)?,
            Shape::Matrix {
                scalar,
                rows,
                columns,
            } => {
                let stride: u32 = required(matrix_stride, "a matrix", "MatrixStride")?;
                let column: u32 = self.vector(scalar, rows)?;
                let matrix: u32 = self.declare(op::TYPE_MATRIX, &[column, columns]);
                self.annotate(op::DECORATE, &[matrix, decoration::MATRIX_STRIDE, stride]);
                matrix
            }
            Shape::Array { .. } => {
                let stride: u32 = self.flat_stride(id)?;
                let element: u32 = self.data(self.shader.types.element(id), matrix_stride)?;
                let array: u32 = self.array(element, flat_length(self.shader, id)?);
                self.annotate(op::DECORATE, &[array, decoration::ARRAY_STRIDE, stride]);
                array
            }
            Shape::Struct(members) => self.structure(id, members)?,
            _ => bail!(
                UnsupportedShader,
                "a member has a type that cannot lie in a buffer"
            ),
        };
        self.written.insert((id, matrix_stride), new);
        Ok(new)
    }

    fn structure(&mut self, id: u32, members: &[u32]) -> Result<u32> {
        let module = self.shader.module;
        let mut held: Vec<u32> = Vec::new();
        for (member, &of_type) in (0..).zip(members) {
            let stride = module.member_decoration(id, member, decoration::MATRIX_STRIDE);
            held.push(self.data(of_type, stride)?);
        }
        let new: u32 = self.declare(op::TYPE_STRUCT, &held);
        for (member, _) in (0..).zip(members) {
            let own = |kind: u32| module.member_decoration(id, member, kind);
            let offset: u32 = required(own(decoration::OFFSET), "a member", "Offset")?;
            self.annotate(
                op::MEMBER_DECORATE,
                &[new, member, decoration::OFFSET, offset],
            );
            for kind in [decoration::ROW_MAJOR, decoration::MATRIX_STRIDE] {
                if let Some(value) = own(kind) {
                    self.annotate(op::MEMBER_DECORATE, &[new, member, kind, value]);
                }
            }
            let name: String = module.member_name(id, member);
            self.shader.budget.spend(&name)?;
            let mut operands: Vec<u32> = vec![new, member];
            operands.resize(3 + name.len() / 4, 0);
            ensure!(
                operands.len() < 0xffff,
                TooLarge,
                "a member's name is too long"
            );
            // The C code reads a string where it lies, whatever the host's byte order.
            bytemuck::cast_slice_mut(&mut operands[2..])[..name.len()]
                .copy_from_slice(name.as_bytes());
            self.annotate(op::MEMBER_NAME, &operands);
        }
        Ok(new)
    }

    /// The stride of an array of arrays, taken as one long array.
    fn flat_stride(&self, id: u32) -> Result<u32> {
        let Shader { module, types, .. } = self.shader;
        let stride: u32 = required(
            module.decoration(id, decoration::ARRAY_STRIDE),
            "an array",
            "ArrayStride",
        )?;
        if let Shape::Array { element, .. } = types.shape(id)
            && let Shape::Array { .. } = types.shape(element)
        {
            let inner: u32 = self.flat_stride(element)?;
            ensure!(
                inner.checked_mul(flat_length(self.shader, element)?) == Some(stride),
                UnsupportedShader,
                "an array of arrays has gaps between its rows; use std140, std430 or scalar layout"
            );
            return Ok(inner);
        }
        Ok(stride)
    }

    fn scalar(&mut self, scalar: Scalar) -> Result<u32> {
        match NUMBERS.iter().find(|it| it.0 == scalar) {
            Some(&(_, opcode, operands)) => Ok(self.declare(opcode, operands)),
            None => bail!(
                InvalidShader,
                "a {scalar} has no layout in memory; use a uint"
            ),
        }
    }

    fn vector(&mut self, scalar: Scalar, count: u32) -> Result<u32> {
        let component: u32 = self.scalar(scalar)?;
        Ok(self.declare(op::TYPE_VECTOR, &[component, count]))
    }

    fn array(&mut self, element: u32, length: u32) -> u32 {
        let uint: u32 = self.declare(op::TYPE_INT, &[32, 0]);
        let length: u32 = self.value(op::CONSTANT, uint, length);
        self.declare(op::TYPE_ARRAY, &[element, length])
    }

    fn declare(&mut self, opcode: u16, operands: &[u32]) -> u32 {
        self.last_id += 1;
        write(
            &mut self.declarations,
            opcode,
            &[&[self.last_id], operands].concat(),
        );
        self.last_id
    }

    fn value(&mut self, opcode: u16, of_type: u32, operand: u32) -> u32 {
        self.last_id += 1;
        write(
            &mut self.declarations,
            opcode,
            &[of_type, self.last_id, operand],
        );
        self.last_id
    }

    fn annotate(&mut self, opcode: u16, operands: &[u32]) {
        write(&mut self.annotations, opcode, operands);
    }
}

fn write(words: &mut Vec<u32>, opcode: u16, operands: &[u32]) {
    words.push((operands.len() as u32 + 1) << 16 | u32::from(opcode));
    words.extend(operands);
}

fn required(value: Option<u32>, owner: &str, decoration: &str) -> Result<u32> {
    match value {
        Some(value) => Ok(value),
        None => bail!(
            InvalidShader,
            "{owner} lacks its {decoration} decoration; compile for Vulkan"
        ),
    }
}
