//! What every other module needs: errors, the names of optional features, and name matching.

mod error;
mod feature;
pub(crate) mod names;

pub use error::{Error, ErrorKind, Position, Result};
pub(crate) use error::{bail, ensure};
pub use feature::{Feature, Features};
