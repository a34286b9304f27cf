//! Reflection and the committed SPIR-V. Needs no device, but runs `spirv-as` and `glslangValidator`.

mod broken;
#[cfg(feature = "cli")]
mod command;
mod committed;
mod compilers;
mod declarations;
mod mutants;
mod support;
