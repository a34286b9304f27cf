//! Blend states in the terms of SDL3, D3D12, Unity and Qt.
//!
//! Each dialect has a value with its own names, numbers and defaults, and all four work alike:
//!
//! - `import` gives the [`BlendState`](crate::BlendState), with a [`Warning`] for each known trap;
//! - `export` gives the dialect's value, or an [`Inexpressible`](crate::ErrorKind::Inexpressible)
//!   error that names the part it cannot say;
//! - `Display` spells the value as that system's users would, on one line or, with `{:#}`, on
//!   several. `FromStr` reads both back.
//!
//! ```
//! use scumble::dialect::{sdl, unity};
//!
//! let state = sdl::BlendMode::ADD.import()?.state;
//! let commands = unity::Commands::export(&state)?;
//! assert_eq!(commands.to_string(), "Blend SrcAlpha One, Zero One");
//! # Ok::<(), scumble::Error>(())
//! ```
//!
//! [`unity::import_shader`] and [`qt::import_qml`] read whole files, and [`decode_text`] gives
//! them their text.

mod cursor;
mod export;
mod import;
mod numbers;
mod text;
mod tokens;
mod values;

pub mod d3d12;
pub mod qt;
pub mod sdl;
pub mod unity;

pub use import::{FileState, Imported, ImportedFile, Warning, WarningKind};
pub use text::{MAX_TEXT_BYTES, decode_text};
