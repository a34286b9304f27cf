//! What comes in from a dialect: states, and warnings about its traps.

use std::fmt;

use crate::{
    Blend, BlendState, Equation, Error, ErrorKind, Factor, MAX_ATTACHMENTS, Position, Result,
};

/// A pass can be six bytes and inherit sixteen warnings, so the size limit does not bound the result.
const MAX_COUNT: usize = 100_000;

/// A blend state that came from a dialect.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// The state as it was written, not its canonical form.
    pub state: BlendState,
    /// The blend constant that the dialect starts with, if it has one. Scumble has none, so set
    /// this on the pass unless the program that you port sets its own.
    pub default_constant: Option<[f32; 4]>,
    /// What may not do what its author meant.
    pub warnings: Vec<Warning>,
}

impl Imported {
    /// Warns of the traps that every dialect shares.
    pub(super) fn new(state: BlendState) -> Self {
        let mut warnings: Vec<Warning> = Vec::new();
        let targets = state
            .targets()
            .into_iter()
            .filter(|blend| blend.is_enabled());
        for equation in targets.flat_map(|blend: Blend| [blend.color(), blend.alpha()]) {
            let Equation { src, dst, op } = equation;
            if !op.uses_factors() && (src, dst) != (Factor::One, Factor::One) {
                let message: String = format!(
                    "{op} ignores its factors, {src} and {dst}; it compares the values as they are"
                );
                let warning = Warning::new(WarningKind::IgnoredFactors, message);
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
        }
        Self {
            state,
            default_constant: None,
            warnings,
        }
    }

    /// Warns of a target that is off, yet has other equations than the dialect's `default`.
    pub(super) fn warn_of_idle_equations(&mut self, default: Blend, switch: &str) {
        let is_idle = |blend: Blend| {
            !blend.is_enabled()
                && (blend.color(), blend.alpha()) != (default.color(), default.alpha())
        };
        let idle: [bool; MAX_ATTACHMENTS] = self.state.targets().map(is_idle);
        let whose: String = match idle.iter().position(|&idle| idle) {
            None => return,
            Some(_) if !idle.contains(&false) => String::new(),
            Some(slot) => format!(" of target {slot}"),
        };
        let message: String = format!(
            "the factors and ops{whose} have no effect, because blending is off; set {switch}"
        );
        self.warn(WarningKind::NoEffect, message);
    }

    pub(super) fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(Warning::new(kind, message));
    }
}

/// The blend states of a `.shader` or `.qml` file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportedFile {
    /// The states, in file order.
    pub states: Vec<FileState>,
    /// The warnings, in file order.
    pub warnings: Vec<Warning>,
}

impl ImportedFile {
    /// Adds a state. Its warnings are placed where it starts.
    pub(super) fn push(
        &mut self,
        name: String,
        position: Position,
        imported: Imported,
    ) -> Result<()> {
        let Imported {
            state, warnings, ..
        } = imported;
        self.warnings
            .extend(warnings.into_iter().map(|warning| warning.at(position)));
        self.states.push(FileState {
            name,
            position,
            state,
        });
        check_count(self.warnings.len(), "warnings", position)
    }

    pub(super) fn warn(
        &mut self,
        kind: WarningKind,
        position: Position,
        message: String,
    ) -> Result<()> {
        self.warnings.push(Warning::new(kind, message).at(position));
        check_count(self.warnings.len(), "warnings", position)
    }

    /// Puts everything in file order. `sought` is what a file without states lacks.
    pub(super) fn finish(mut self, sought: &str) -> Self {
        if self.states.is_empty() && self.warnings.is_empty() {
            let message: String = format!("the file has no {sought}, and so no blend state");
            self.warnings
                .push(Warning::new(WarningKind::Unread, message));
        }
        self.states.sort_by_key(|state| state.position);
        self.warnings.sort_by_key(|warning| warning.position);
        self
    }
}

/// Refuses a file once it has shown more than the limit of `things`.
pub(super) fn check_count(count: usize, things: &str, position: Position) -> Result<()> {
    if count <= MAX_COUNT {
        return Ok(());
    }
    let message: String = format!("the file has more than {MAX_COUNT} {things}; split it");
    Err(Error::new(ErrorKind::TooLarge, message).at(position))
}

/// The state of one Unity pass or one QML override.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileState {
    /// A pass's `Name`, or an override's `id` or `objectName`. Without one, its place among its
    /// siblings, such as `SubShader 0, Pass 1`.
    pub name: String,
    /// Where its block starts.
    pub position: Position,
    /// The state as it was written, not its canonical form.
    pub state: BlendState,
}

/// What a [`Warning`] is about, for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Factors were given to an op that does not use them, such as Min or Max.
    IgnoredFactors,
    /// Something was set that has no effect.
    NoEffect,
    /// A value is valid, but may not mean what its author thinks.
    Surprising,
    /// A Unity property took the shader's default, which materials often override.
    PropertyDefault,
    /// There is state that this file alone does not settle, such as that of a `UsePass`.
    Unread,
}

/// A known trap that a blend state has stepped into.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
    position: Option<Position>,
}

impl Warning {
    pub(super) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            position: None,
        }
    }

    pub(super) fn at(mut self, position: Position) -> Self {
        self.position = Some(position);
        self
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The message, without the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where in the text it is, if a text was being read.
    pub fn position(&self) -> Option<Position> {
        self.position
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position {
            Some(position) => write!(f, "{position}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
