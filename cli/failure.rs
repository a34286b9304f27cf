//! How a command ends: its exit status, and the error with the file that it is about.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use scumble::{Error, ErrorKind, Position};
use serde_json::{Value, json};

pub type Result<T, E = Failure> = std::result::Result<T, E>;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// A probe or a self-test missed, or validation reported something.
    Missed = 1,
    InvalidInput = 2,
    /// There is no device, or it cannot do what was asked.
    Unsupported = 3,
}

impl Status {
    pub fn of_checks(all_held: bool) -> Self {
        if all_held { Self::Done } else { Self::Missed }
    }
}

/// An error that prints as `file:line:column: message`, with as much of the place as is known.
#[derive(Clone, Debug)]
pub struct Failure {
    error: Error,
    file: Option<PathBuf>,
}

impl Failure {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error::new(kind, message).into()
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidValue, message)
    }

    /// `verb` is what could not be done to the file, such as "read".
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("cannot {verb} it: {error}")).in_file(path)
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, path: &Path) -> Self {
        self.file.get_or_insert_with(|| path.to_owned());
        self
    }

    #[must_use]
    pub fn at(mut self, position: Position) -> Self {
        self.error = self.error.at(position);
        self
    }

    /// Gives the failure this place, unless it has a line already. Another file that it is about,
    /// such as a missing picture, stays in the message.
    #[must_use]
    pub fn or_at(mut self, path: &Path, position: Position) -> Self {
        if self.file.is_some() && self.position().is_some() {
            return self;
        }
        if let Some(other) = self.file.replace(path.to_owned()) {
            self.error = self.error.within(other.display());
        }
        self.at(position)
    }

    pub fn kind(&self) -> ErrorKind {
        self.error.kind()
    }

    pub fn position(&self) -> Option<Position> {
        self.error.position()
    }

    pub fn status(&self) -> Status {
        match self.kind() {
            ErrorKind::NoDevice
            | ErrorKind::NoValidationLayer
            | ErrorKind::MissingFeature(_)
            | ErrorKind::UnsupportedFormat
            | ErrorKind::UnsupportedSamples
            | ErrorKind::DeviceLimit
            | ErrorKind::OutOfMemory
            | ErrorKind::DeviceLost
            | ErrorKind::Driver(_)
            | ErrorKind::Window => Status::Unsupported,
            _ => Status::InvalidInput,
        }
    }

    /// What `--json` prints in place of the command's own object.
    pub fn to_json(&self) -> Value {
        let kind: String = format!("{:?}", self.kind());
        json!({ "error": {
            "kind": kind.split('(').next(),
            "message": self.error.message(),
            "file": self.file.as_deref().map(Path::to_string_lossy),
            "line": self.position().map(|position| position.line),
            "column": self.position().map(|position| position.column),
        }})
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, file: None }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            let gap: &str = if self.position().is_some() { "" } else { " " };
            write!(f, "{}:{gap}", file.display())?;
        }
        self.error.fmt(f)?;
        match self.kind() {
            ErrorKind::OverBudget => f.write_str(" (--memory-budget sets it)"),
            _ => Ok(()),
        }
    }
}

/// Names the file that a result's error is about: `parse(&text).in_file(path)?`.
pub trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Into<Failure>> InFile<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|error| error.into().in_file(path))
    }
}
