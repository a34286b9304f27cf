//! The one way into spirv-reflect: an excerpt goes in, and owned values come out.
//!
//! It goes through `ffi`, since the crate's safe wrappers make slices of null pointers, which aborts
//! a debug build.

use std::ffi::CStr;
use std::slice;

use spirv_reflect::ffi;

use super::excerpt::Excerpt;
use super::spec::op;
use super::{BindingKind, Scalar, types};
use crate::base::{Result, bail, ensure};

pub(super) struct Descriptor {
    pub kind: BindingKind,
    pub count: u32,
    pub image: ffi::SpvReflectImageTraits,
    pub fields: Vec<Field>,
}

/// A member of a block or of a struct within it.
pub(super) struct Field {
    pub name: String,
    /// From the start of its struct.
    pub offset: u32,
    /// Length and stride.
    pub array: Option<(u32, u32)>,
    /// `None` for a struct.
    pub scalar: Option<Scalar>,
    pub rows: u32,
    pub columns: u32,
    pub matrix_stride: u32,
    pub row_major: bool,
    pub fields: Vec<Field>,
}

struct Parsed(ffi::SpvReflectShaderModule);

impl Drop for Parsed {
    fn drop(&mut self) {
        // SAFETY: the module is zeroed, parsed, or already freed by a failed parse. The C code
        // returns at once in the first and last cases, where `_internal` is null.
        unsafe { ffi::spvReflectDestroyShaderModule(&mut self.0) };
    }
}

pub(super) fn describe(excerpt: &Excerpt) -> Result<Descriptor> {
    let words: &[u32] = excerpt.words();
    let mut parsed = Parsed(ffi::SpvReflectShaderModule::default());
    // SAFETY: the size is that of `words`. The C code checks little, and an `Excerpt` is what it can
    // take: whole instructions, terminated strings, defined ids, shallow types without cycles, and
    // one variable that is a decorated block, a sampler, an acceleration structure, or an image
    // whose `Sampled` is 1 or 2.
    let result: ffi::SpvReflectResult = unsafe {
        ffi::spvReflectCreateShaderModule(size_of_val(words), words.as_ptr().cast(), &mut parsed.0)
    };
    ensure!(
        result != ffi::SpvReflectResult_SPV_REFLECT_RESULT_ERROR_ALLOC_FAILED,
        OutOfMemory,
        "spirv-reflect ran out of memory"
    );
    ensure!(
        result == ffi::SpvReflectResult_SPV_REFLECT_RESULT_SUCCESS,
        UnsupportedShader,
        "spirv-reflect cannot read it (result {result})"
    );
    // SAFETY: after a successful parse this is null or an array, alive until `parsed` drops.
    let Some(binding) = (unsafe { parsed.0.descriptor_bindings.as_ref() }) else {
        bail!(UnsupportedShader, "spirv-reflect finds no descriptor in it");
    };
    Ok(Descriptor {
        kind: kind(binding.descriptor_type)?,
        count: binding.count,
        image: binding.image,
        // SAFETY: the block belongs to `parsed`.
        fields: unsafe { fields(&binding.block) },
    })
}

/// spirv-reflect numbers its descriptor types as Vulkan does.
fn kind(descriptor_type: ffi::SpvReflectDescriptorType) -> Result<BindingKind> {
    use ash::vk::DescriptorType as Type;
    Ok(match Type::from_raw(descriptor_type) {
        Type::UNIFORM_BUFFER => BindingKind::UniformBuffer,
        Type::STORAGE_BUFFER => BindingKind::StorageBuffer,
        Type::COMBINED_IMAGE_SAMPLER => BindingKind::CombinedImageSampler,
        Type::SAMPLED_IMAGE => BindingKind::SampledImage,
        Type::SAMPLER => BindingKind::Sampler,
        Type::STORAGE_IMAGE => BindingKind::StorageImage,
        Type::UNIFORM_TEXEL_BUFFER | Type::STORAGE_TEXEL_BUFFER => BindingKind::TexelBuffer,
        Type::INPUT_ATTACHMENT => BindingKind::InputAttachment,
        Type::ACCELERATION_STRUCTURE_NV => BindingKind::AccelerationStructure,
        _ => bail!(
            UnsupportedShader,
            "it has the unknown descriptor type {descriptor_type}"
        ),
    })
}

/// # Safety
/// `block` is part of a module that was parsed from an excerpt and is still alive.
unsafe fn fields(block: &ffi::SpvReflectBlockVariable) -> Vec<Field> {
    if block.members.is_null() {
        return Vec::new();
    }
    // SAFETY: `members` is an array of `member_count`.
    let members = unsafe { slice::from_raw_parts(block.members, block.member_count as usize) };
    let read = |member: &ffi::SpvReflectBlockVariable| {
        // SAFETY: the C code sets these on every member, and an excerpt names every member.
        let (name, flags, fields): (&CStr, u32, Vec<Field>) = unsafe {
            let flags: u32 = (*member.type_description).type_flags;
            (CStr::from_ptr(member.name), flags, fields(member))
        };
        let ffi::SpvReflectNumericTraits {
            scalar,
            vector,
            matrix,
        } = member.numeric;
        let is_float: bool =
            flags & ffi::SpvReflectTypeFlagBits_SPV_REFLECT_TYPE_FLAG_FLOAT as u32 != 0;
        let row_major: u32 =
            ffi::SpvReflectDecorationFlagBits_SPV_REFLECT_DECORATION_ROW_MAJOR as u32;
        Field {
            name: name.to_string_lossy().into_owned(),
            offset: member.offset,
            array: (member.array.dims_count > 0)
                .then_some((member.array.dims[0], member.array.stride)),
            scalar: if is_float {
                types::scalar(op::TYPE_FLOAT, &[scalar.width])
            } else {
                types::scalar(op::TYPE_INT, &[scalar.width, scalar.signedness])
            },
            rows: vector.component_count.max(1),
            columns: matrix.column_count.max(1),
            matrix_stride: matrix.stride,
            row_major: matrix.column_count > 0 && member.decoration_flags & row_major != 0,
            fields,
        }
    };
    members.iter().map(read).collect()
}
