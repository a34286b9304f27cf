//! Unity's ShaderLab: `Blend`, `BlendOp`, `ColorMask` and `AlphaToMask`, alone or in whole shaders.
//!
//! ```
//! use scumble::{Blend, dialect::unity::Commands};
//!
//! let commands: Commands = "Blend DstColor Zero // Multiplicative".parse()?;
//! assert_eq!(commands.import()?.state, Blend::MULTIPLY.into());
//! # Ok::<(), scumble::Error>(())
//! ```

mod commands;
mod enums;
mod grammar;
mod lexer;
mod material;
mod settings;
mod shader;

pub use commands::Commands;
pub use enums::{BlendMode, BlendOp, ColorWriteMask};
pub use material::Material;
pub use shader::import_shader;
