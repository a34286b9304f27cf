//! The one error type.

use std::fmt;

use ash::vk;

use super::Feature;

/// The result of anything in Scumble that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a program to match on. The message of the [`Error`] has the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// There is no Vulkan loader, or no device that fits.
    NoDevice,
    /// Validation was asked for and its layer is not installed.
    NoValidationLayer,
    /// The device lacks an optional feature, or its host did not enable it.
    MissingFeature(Feature),
    /// The device cannot use this format in this way.
    UnsupportedFormat,
    /// The device lacks this sample count for this format.
    UnsupportedSamples,
    /// A size or a count is past a limit of the device.
    DeviceLimit,
    /// The memory budget would be exceeded. The user can raise it.
    OverBudget,
    /// Host or device memory ran out. Smaller jobs may still work.
    OutOfMemory,
    /// The device was lost. Drop every handle and start again.
    DeviceLost,
    /// The driver failed in another way.
    Driver(vk::Result),
    /// A window or its surface cannot be used.
    Window,
    /// A file could not be read or written.
    Io,

    /// Text does not follow its grammar or its encoding.
    Syntax,
    /// A name or a number stands for nothing known.
    UnknownName,
    /// Input is larger or nested deeper than Scumble reads.
    TooLarge,
    /// A value is outside what its parameter takes.
    InvalidValue,
    /// A handle belongs to another device, or a host's image was not lent to this frame.
    ForeignHandle,
    /// Calls came in an order that cannot work.
    OutOfOrder,

    /// A blend breaks a rule of Vulkan or of its dialect.
    InvalidBlend,
    /// A dialect has no way to say this blend.
    Inexpressible,
    /// The attachment's format cannot take this blend or logic op.
    BlendFormat,

    /// SPIR-V is broken, or its stages do not fit one another.
    InvalidShader,
    /// SPIR-V uses something that Scumble does not draw with.
    UnsupportedShader,
    /// A shader does not fit the attachments, or what is bound to it.
    ShaderMismatch,
    /// A draw needs something that was never set: a program, a binding, a buffer or a constant.
    Unset,

    /// A pass has no attachments, or too many.
    AttachmentCount,
    /// A level, layer, slice, view or byte range lies outside its image or buffer.
    OutOfRange,
    /// Sizes that must agree do not.
    SizeMismatch,
    /// Sample counts that must agree do not, or a resolve does not go from many samples to one.
    SampleMismatch,
    /// A format does not fit its place, or differs from one that it must equal.
    FormatMismatch,
    /// An image or a buffer was not made for this use.
    WrongUsage,
    /// Multiview was asked of an image or a program that cannot do it.
    Multiview,
    /// A pass uses one subresource twice.
    Aliased,
    /// A pass samples what it draws into.
    Feedback,
    /// Contents that were discarded are loaded or sampled.
    Discarded,
}

/// A place in a text. Both numbers count from 1; columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A failure: its kind, and a message that names the place, the values and the way out.
///
/// ```
/// use scumble::{Error, ErrorKind};
///
/// let error = Error::new(ErrorKind::OutOfRange, "there is no layer 4").within("pass \"sky\"");
/// assert_eq!(error.kind(), ErrorKind::OutOfRange);
/// assert_eq!(error.to_string(), "pass \"sky\": there is no layer 4");
/// ```
// Boxed, so that `Result<()>` is one register on the draw path.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    position: Option<Position>,
}

impl Error {
    /// Makes an error.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            position: None,
        }))
    }

    /// What `bail!` calls, so that a check which passes carries no formatting code.
    #[cold]
    #[inline(never)]
    pub(crate) fn formatted(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        Self::new(kind, fmt::format(message))
    }

    /// Puts a place in front of the message.
    #[cold]
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    /// Says where in a text the fault is.
    #[must_use]
    pub fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the text the fault is, if a text was being read.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(position) = self.0.position {
            write!(f, "{position}: ")?;
        }
        f.write_str(&self.0.message)
    }
}

// `fn main() -> Result<()>` prints this form, so it reads as a sentence too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?})", self.0.kind)
    }
}

impl std::error::Error for Error {}

/// Returns an error of the named kind with a formatted message.
macro_rules! bail {
    ($kind:ident, $($message:tt)+) => {
        return Err($crate::Error::formatted($crate::ErrorKind::$kind, format_args!($($message)+)))
    };
}

/// Bails unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::base::bail!($kind, $($message)+);
        }
    };
}

pub(crate) use {bail, ensure};
