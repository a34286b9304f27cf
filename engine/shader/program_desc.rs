//! The description of a program.

use crate::format::Format;

/// A program's shaders, and what reflection cannot know.
///
/// ```
/// use scumble::{Format, ProgramDesc, VertexLayout};
/// # let (vertex, fragment): (&[u8], &[u8]) = (&[], &[]);
///
/// let sprites = ProgramDesc::new(&[vertex, fragment])
///     .name("sprites")
///     .constant("LIGHTS", 4)
///     .vertex_buffer(VertexLayout::per_vertex().input("position"))
///     .vertex_buffer(VertexLayout::per_instance().input("offset").input_as("tint", Format::R8G8B8A8_UNORM));
/// ```
#[derive(Clone, Debug)]
pub struct ProgramDesc<'a> {
    pub(super) name: String,
    pub(super) shaders: Vec<(&'a [u8], Option<String>)>,
    pub(super) constants: Vec<(String, f64)>,
    pub(super) vertex_buffers: Vec<VertexLayout>,
}

impl<'a> ProgramDesc<'a> {
    /// A program of these SPIR-V modules, in any order, each with its first entry point.
    pub fn new(shaders: &[&'a [u8]]) -> Self {
        Self {
            name: "unnamed".to_owned(),
            shaders: shaders.iter().map(|&spirv| (spirv, None)).collect(),
            constants: Vec::new(),
            vertex_buffers: Vec::new(),
        }
    }

    /// Names it, for errors and debuggers.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Adds a stage from a module that has several entry points.
    #[must_use]
    pub fn entry(mut self, spirv: &'a [u8], entry: impl Into<String>) -> Self {
        self.shaders.push((spirv, Some(entry.into())));
        self
    }

    /// Sets a specialization constant, by its name or by its id written as text. The value must
    /// fit the constant's type; `true` and `false` serve for booleans.
    #[must_use]
    pub fn constant(mut self, name: impl Into<String>, value: impl Into<f64>) -> Self {
        self.constants.push((name.into(), value.into()));
        self
    }

    /// Describes the next vertex buffer slot. A program with none reads every input from slot 0,
    /// tightly packed in order of location.
    #[must_use]
    pub fn vertex_buffer(mut self, layout: VertexLayout) -> Self {
        self.vertex_buffers.push(layout);
        self
    }
}

/// What one element of a vertex buffer holds, in order.
#[derive(Clone, Debug)]
pub struct VertexLayout {
    pub(super) is_per_instance: bool,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone, Debug)]
pub(super) enum Field {
    Input(String, Option<Format>),
    Padding(u32),
}

impl VertexLayout {
    /// A buffer with an element for each vertex.
    pub fn per_vertex() -> Self {
        Self {
            is_per_instance: false,
            fields: Vec::new(),
        }
    }

    /// A buffer with an element for each instance.
    pub fn per_instance() -> Self {
        Self {
            is_per_instance: true,
            fields: Vec::new(),
        }
    }

    /// Next comes this input of the vertex shader, stored as it is declared. It is given by its
    /// name or by its location written as text. A matrix's name stands for all its columns.
    #[must_use]
    pub fn input(mut self, name: impl Into<String>) -> Self {
        self.fields.push(Field::Input(name.into(), None));
        self
    }

    /// Next comes this input, stored in another format.
    #[must_use]
    pub fn input_as(mut self, name: impl Into<String>, format: Format) -> Self {
        self.fields.push(Field::Input(name.into(), Some(format)));
        self
    }

    /// Next come bytes that the shader does not read.
    #[must_use]
    pub fn skip(mut self, bytes: u32) -> Self {
        self.fields.push(Field::Padding(bytes));
        self
    }
}
