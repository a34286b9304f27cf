//! The parts of a [`Reflection`](super::Reflection).

use std::fmt;

/// Declares a public enum whose variants print as the given words.
macro_rules! worded {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $words:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $variant,)+
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $words,)+
                })
            }
        }
    };
}

worded! {
    /// A programmable stage. Stages compare in pipeline order.
    #[derive(PartialOrd, Ord)]
    Stage {
        /// Runs for each vertex.
        Vertex = "vertex",
        /// Runs for each control point of a patch: HLSL's hull shader.
        TessellationControl = "tessellation control",
        /// Runs for each vertex that tessellation makes: HLSL's domain shader.
        TessellationEvaluation = "tessellation evaluation",
        /// Runs for each primitive.
        Geometry = "geometry",
        /// Runs for each pixel or sample.
        Fragment = "fragment",
    }
}

worded! {
    /// The type of one component.
    Scalar {
        /// A 32-bit float.
        Float = "float",
        /// A signed 32-bit integer.
        Int = "int",
        /// An unsigned 32-bit integer. Compilers store a `bool` of a block as this.
        Uint = "uint",
        /// A truth value, passed as 32 bits.
        Bool = "bool",
        /// A 16-bit float.
        Half = "half",
        /// A 64-bit float.
        Double = "double",
        /// A signed 8-bit integer.
        Int8 = "int8",
        /// An unsigned 8-bit integer.
        Uint8 = "uint8",
        /// A signed 16-bit integer.
        Int16 = "int16",
        /// An unsigned 16-bit integer.
        Uint16 = "uint16",
        /// A signed 64-bit integer.
        Int64 = "int64",
        /// An unsigned 64-bit integer, or a buffer's device address.
        Uint64 = "uint64",
    }
}

impl Scalar {
    /// The size of one value.
    pub const fn bytes(self) -> u32 {
        match self {
            Self::Int8 | Self::Uint8 => 1,
            Self::Half | Self::Int16 | Self::Uint16 => 2,
            Self::Float | Self::Int | Self::Uint | Self::Bool => 4,
            Self::Double | Self::Int64 | Self::Uint64 => 8,
        }
    }
}

worded! {
    /// What a descriptor holds.
    BindingKind {
        /// GLSL's `uniform` block, HLSL's `cbuffer`.
        UniformBuffer = "uniform buffer",
        /// GLSL's `buffer` block, HLSL's `StructuredBuffer`.
        StorageBuffer = "storage buffer",
        /// An image with its sampler, such as `sampler2D`.
        CombinedImageSampler = "combined image sampler",
        /// An image alone, such as `texture2D`.
        SampledImage = "sampled image",
        /// A sampler alone.
        Sampler = "sampler",
        /// An image that is loaded and stored, such as `image2D`.
        StorageImage = "storage image",
        /// A buffer that is read or written through a format, such as `samplerBuffer`.
        TexelBuffer = "texel buffer",
        /// GLSL's `subpassInput`.
        InputAttachment = "input attachment",
        /// A scene for ray queries.
        AccelerationStructure = "acceleration structure",
    }
}

worded! {
    /// How an image is addressed.
    Dimension {
        /// By one coordinate.
        D1 = "1d",
        /// By two coordinates.
        D2 = "2d",
        /// By three coordinates.
        D3 = "3d",
        /// By a direction.
        Cube = "cube",
    }
}

/// One location of an input or output.
///
/// Arrays, matrices and structs give one for each location that they take, named like
/// `light.axes[2]`. The per-vertex array of tessellation and geometry stages takes none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The name. Empty in stripped SPIR-V.
    pub name: String,
    /// The location.
    pub location: u32,
    /// The first 32-bit component taken within the location.
    pub component: u32,
    /// 1 for the second source of a dual-source blend, otherwise 0.
    pub index: u32,
    /// The type of each component.
    pub scalar: Scalar,
    /// How many values of that type the location holds.
    pub components: u32,
    /// Whether the entry point touches any part of the variable, rather than only declaring it.
    pub used: bool,
}

/// A descriptor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binding {
    /// The variable's name, or the block's type name if the variable has none.
    pub name: String,
    /// The descriptor set.
    pub set: u32,
    /// The number within the set.
    pub binding: u32,
    /// How many descriptors: 1 unless it is an array, and 0 for an array sized at run time.
    pub count: u32,
    /// What it holds.
    pub kind: BindingKind,
    /// The layout of a uniform or storage buffer.
    pub block: Option<Block>,
    /// The type of an image or input attachment.
    pub image: Option<ImageType>,
    /// Whether it is storage that is not declared read-only.
    pub writable: bool,
}

/// The images that a descriptor takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ImageType {
    /// How it is addressed.
    pub dimension: Dimension,
    /// Whether it has layers.
    pub arrayed: bool,
    /// Whether it has several samples a pixel.
    pub multisampled: bool,
    /// Whether it is declared as a shadow image, or sampled with a depth reference.
    pub depth_compare: bool,
    /// What reading it gives.
    pub scalar: Scalar,
}

/// The layout of push constants, or of a uniform or storage buffer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The name of its type.
    pub name: String,
    /// The bytes up to the end of the last value. Neither padding after that nor an array sized at
    /// run time counts.
    pub size: u32,
    /// Its scalars, vectors and matrices, in the order declared.
    pub members: Vec<Member>,
}

/// A scalar, vector or matrix of a block, or an array of them.
///
/// The outermost array around a value gives its `count` and `stride`, so `Light lights[4]` has a
/// member `lights.color` with a count of 4. Arrays within that one are spelled out, as in
/// `lights.weights[1]`. An array of arrays counts as one long array.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The name, dotted within structs. A field that has no name goes by its number.
    pub name: String,
    /// The bytes from the start of the block to the first element.
    pub offset: u32,
    /// The type of each component.
    pub scalar: Scalar,
    /// The components of a vector or of a matrix's column; 1 for a scalar.
    pub rows: u32,
    /// The columns of a matrix; otherwise 1.
    pub columns: u32,
    /// The bytes from one column of a matrix to the next, or one row if `row_major`; otherwise 0.
    pub matrix_stride: u32,
    /// Whether it is a matrix stored row by row.
    pub row_major: bool,
    /// How many elements: 1 outside arrays, and 0 in an array sized at run time.
    pub count: u32,
    /// The bytes from one element to the next; 0 outside arrays.
    pub stride: u32,
}

/// A specialization constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constant {
    /// The name. Empty in stripped SPIR-V.
    pub name: String,
    /// Its `constant_id`.
    pub id: u32,
    /// Its type.
    pub scalar: Scalar,
}
