//! SPIR-V checks, reflection, programs and their descriptor sets.

mod descriptors;
mod linked;
mod program;
mod program_desc;
pub mod reflect;
mod support;
mod vertex;

pub(crate) use descriptors::{Descriptor, DescriptorSets};
pub(crate) use linked::{Linked, Slot};
pub use program::Program;
pub(crate) use program::ProgramData;
pub use program_desc::{ProgramDesc, VertexLayout};
pub(crate) use vertex::{MAX_VERTEX_BUFFERS, fits};
