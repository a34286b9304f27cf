//! Qt Quick 3D's `renderTargetBlend` and `PipelineStateOverride`, and the QML files that hold them.
//!
//! Qt's factors, ops and mask bits have Scumble's own names and numbers, so the fields use
//! [`Factor`](crate::Factor), [`Op`](crate::Op) and [`Channels`](crate::Channels).
//!
//! ```
//! use scumble::{Blend, dialect::qt::RenderTargetBlend};
//!
//! let mut target = RenderTargetBlend::default();
//! target.blend_enabled = true;
//! assert_eq!(target.import()?.state, Blend::PREMULTIPLIED.into());
//! # Ok::<(), scumble::Error>(())
//! ```

mod lexer;
mod overrides;
mod qml;
mod target;

pub use overrides::PipelineStateOverride;
pub use qml::import_qml;
pub use target::RenderTargetBlend;

use super::export::Dialect;

const QT: Dialect = Dialect {
    name: "Qt",
    logic_ops: false,
    advanced_modes: false,
    alpha_to_coverage: false,
};
