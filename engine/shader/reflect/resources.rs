//! The descriptors and push constants that an entry point uses.

use super::decode::Instruction;
use super::excerpt::Excerpt;
use super::spec::{decoration, dim, storage};
use super::spirv_reflect::{Descriptor, Field, describe};
use super::types::Shape;
use super::{Binding, BindingKind, Block, Dimension, ImageType, Member, Shader};
use crate::base::names::quoted;
use crate::base::{Error, ErrorKind, Result, bail, ensure};

impl Shader<'_> {
    pub(super) fn bindings(&self) -> Result<Vec<Binding>> {
        let mut bindings: Vec<Binding> = Vec::new();
        for variable in self.used() {
            if let storage::UNIFORM_CONSTANT | storage::UNIFORM | storage::STORAGE_BUFFER =
                variable.word(2)
            {
                let name: String = self.name_of(variable)?;
                let binding: Result<Binding> = self.binding(variable, &name);
                bindings
                    .push(binding.map_err(|error| {
                        error.within(format_args!("binding {}", quoted(&name)))
                    })?);
            }
        }
        bindings.sort_by_key(|it| (it.set, it.binding));
        Ok(bindings)
    }

    pub(super) fn push_constants(&self) -> Result<Option<Block>> {
        let mut variables = self
            .used()
            .filter(|it| it.word(2) == storage::PUSH_CONSTANT);
        let Some(variable) = variables.next() else {
            return Ok(None);
        };
        let held: u32 = self.types.pointee(variable)?;
        ensure!(
            variables.next().is_none() && held == self.types.element(held),
            InvalidShader,
            "the entry point uses several blocks of push constants; merge them into one"
        );
        Excerpt::new(self, storage::PUSH_CONSTANT, held)
            .and_then(|excerpt| self.block(held, &describe(&excerpt)?))
            .map(Some)
            .map_err(|error| error.within("push constants"))
    }

    fn binding(&self, variable: &Instruction, name: &str) -> Result<Binding> {
        self.budget.spend(name)?;
        let held: u32 = self.types.pointee(variable)?;
        let descriptor: Descriptor = describe(&Excerpt::new(self, variable.word(2), held)?)?;
        let own = |kind: u32| self.module.decoration(variable.result, kind);
        let (Some(set), Some(binding)) =
            (own(decoration::DESCRIPTOR_SET), own(decoration::BINDING))
        else {
            bail!(
                InvalidShader,
                "it lacks its numbers; give it `layout(set = …, binding = …)`"
            );
        };
        let element: u32 = self.types.element(held);
        let (block, image, is_storage): (Option<Block>, Option<ImageType>, bool) =
            match self.types.shape(element) {
                Shape::Struct(members) => {
                    let has_writable_member: bool = (0..).zip(members).any(|(member, _)| {
                        (self
                            .module
                            .member_decoration(element, member, decoration::NON_WRITABLE))
                        .is_none()
                    });
                    let is_storage: bool = descriptor.kind == BindingKind::StorageBuffer;
                    (
                        Some(self.block(element, &descriptor)?),
                        None,
                        is_storage && has_writable_member,
                    )
                }
                _ => (
                    None,
                    self.image(variable, element, &descriptor)?,
                    descriptor.image.sampled == 2
                        && descriptor.kind != BindingKind::InputAttachment,
                ),
            };
        Ok(Binding {
            name: name.to_owned(),
            set,
            binding,
            count: descriptor.count,
            kind: descriptor.kind,
            block,
            image,
            writable: is_storage && own(decoration::NON_WRITABLE).is_none(),
        })
    }

    fn image(
        &self,
        variable: &Instruction,
        id: u32,
        descriptor: &Descriptor,
    ) -> Result<Option<ImageType>> {
        let scalar = match self.types.shape(id) {
            Shape::Image { scalar, .. } => scalar,
            Shape::SampledImage(image) => return self.image(variable, image, descriptor),
            _ => return Ok(None),
        };
        let dimension: Dimension = match descriptor.image.dim as u32 {
            dim::D1 => Dimension::D1,
            dim::D2 | dim::SUBPASS_DATA => Dimension::D2,
            dim::D3 => Dimension::D3,
            dim::CUBE => Dimension::Cube,
            dim::BUFFER => return Ok(None),
            _ => bail!(
                UnsupportedShader,
                "it is a rectangle or tile image; use a 2D image"
            ),
        };
        Ok(Some(ImageType {
            dimension,
            arrayed: descriptor.image.arrayed == 1,
            multisampled: descriptor.image.ms == 1,
            // HLSL's texture types do not say, so their use must.
            depth_compare: descriptor.image.depth == 1
                || self.usage.compared.contains(&variable.result),
            scalar,
        }))
    }

    fn block(&self, id: u32, descriptor: &Descriptor) -> Result<Block> {
        let mut block = Block {
            name: self.module.name(id, None),
            size: 0,
            members: Vec::new(),
        };
        self.budget.spend(&block.name)?;
        for field in &descriptor.fields {
            self.flatten(field, &field.name, 0, None, &mut block)?;
        }
        Ok(block)
    }

    /// Adds the values of a field whose struct starts at `base`, within the `outer` array if any.
    fn flatten(
        &self,
        field: &Field,
        name: &str,
        base: u64,
        outer: Option<(u32, u32)>,
        block: &mut Block,
    ) -> Result<()> {
        let offset: u64 = base + u64::from(field.offset);
        let (Some(_), Some((length, stride))) = (outer, field.array) else {
            return self.flatten_element(field, name, offset, outer.or(field.array), block);
        };
        ensure!(
            length > 0,
            InvalidShader,
            "{} is sized at run time, but lies within an array",
            quoted(name)
        );
        (0..length).try_for_each(|index| {
            let offset: u64 = offset + u64::from(index) * u64::from(stride);
            self.flatten_element(field, &format!("{name}[{index}]"), offset, outer, block)
        })
    }

    fn flatten_element(
        &self,
        field: &Field,
        name: &str,
        offset: u64,
        array: Option<(u32, u32)>,
        block: &mut Block,
    ) -> Result<()> {
        self.budget.spend(name)?;
        let Some(scalar) = field.scalar else {
            return field.fields.iter().try_for_each(|inner| {
                self.flatten(
                    inner,
                    &format!("{name}.{}", inner.name),
                    offset,
                    array,
                    block,
                )
            });
        };
        let (count, stride): (u32, u32) = array.unwrap_or((1, 0));
        let (lines, line): (u32, u32) = if field.row_major {
            (field.rows, field.columns)
        } else {
            (field.columns, field.rows)
        };
        let end: u64 = offset
            + u64::from(lines - 1) * u64::from(field.matrix_stride)
            + u64::from(line * scalar.bytes());
        let end: u64 = end.saturating_add(u64::from(count.saturating_sub(1)) * u64::from(stride));
        let end: u32 = u32::try_from(end).map_err(|_| {
            Error::new(
                ErrorKind::TooLarge,
                format!("{} ends at byte {end}, past 4 GiB", quoted(name)),
            )
        })?;
        if count > 0 {
            block.size = block.size.max(end);
        }
        block.members.push(Member {
            name: name.to_owned(),
            offset: offset as u32,
            scalar,
            rows: field.rows,
            columns: field.columns,
            matrix_stride: field.matrix_stride,
            row_major: field.row_major,
            count,
            stride,
        });
        Ok(())
    }
}
