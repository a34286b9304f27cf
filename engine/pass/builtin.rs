//! The engine's own programs, made when first needed.

use std::sync::OnceLock;

use super::Engine;
use crate::base::Result;
use crate::shader::{Program, ProgramDesc};

macro_rules! spirv {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/engine/", $name, ".spv"))
    };
}

/// Each covers the target with three vertices and reads `source` texel for texel.
#[derive(Clone, Copy)]
pub(super) enum Builtin {
    CopyFloat,
    CopyInt,
    CopyUint,
    CopyDepth,
    CopyStencilBit,
    Composite,
}

const ALL: [(Builtin, &str, &[u8]); 6] = [
    (Builtin::CopyFloat, "copy float", spirv!("copy_float.frag")),
    (Builtin::CopyInt, "copy int", spirv!("copy_int.frag")),
    (Builtin::CopyUint, "copy uint", spirv!("copy_uint.frag")),
    (Builtin::CopyDepth, "copy depth", spirv!("copy_depth.frag")),
    (
        Builtin::CopyStencilBit,
        "copy stencil",
        spirv!("copy_stencil_bit.frag"),
    ),
    (Builtin::Composite, "composite", spirv!("composite.frag")),
];

#[derive(Default)]
pub(super) struct Builtins([OnceLock<Program>; ALL.len()]);

impl Engine {
    pub(super) fn builtin(&self, which: Builtin) -> Result<&Program> {
        let cell: &OnceLock<Program> = &self.builtins.0[which as usize];
        if let Some(program) = cell.get() {
            return Ok(program);
        }
        let (_, name, fragment) = ALL[which as usize];
        let desc = ProgramDesc::new(&[spirv!("cover.vert"), fragment]).name(name);
        let program: Program = self.program(&desc)?;
        Ok(cell.get_or_init(|| program))
    }

    /// Making a program is what prewarms its saved pipelines.
    pub(super) fn make_all_builtins(&self) -> Result<()> {
        ALL.iter()
            .try_for_each(|&(which, ..)| self.builtin(which).map(drop))
    }
}
