//! SPIR-V checks, reflection and programs.

pub mod reflect;
