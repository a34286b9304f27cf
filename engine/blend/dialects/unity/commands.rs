//! Blend commands on their own, outside any shader.

use std::fmt;
use std::str::FromStr;

use super::enums::Operation;
use super::grammar::{self, COMMANDS};
use super::lexer::Lexer;
use super::material::Properties;
use super::settings::Settings;
use super::{BlendMode, ColorWriteMask, Material};
use crate::dialect::export::{Dialect, all_equal};
use crate::dialect::tokens::{Kind, Token};
use crate::dialect::{Imported, Warning, values};
use crate::{Blend, BlendState, Equation, Error, Factor, MAX_ATTACHMENTS, Op, Result};

const UNITY: Dialect = Dialect {
    name: "Unity",
    logic_ops: true,
    advanced_modes: true,
    alpha_to_coverage: true,
};

/// Logical and advanced ops use no factors, but Unity's manual says that `BlendOp` needs a `Blend`.
const IDLE_FACTORS: &str = "One One";

/// One-word commands that come along when a pass's state is pasted. They do not bear on blending.
const BYSTANDERS: [&str; 6] = [
    "ZWrite",
    "ZTest",
    "ZClip",
    "Cull",
    "Lighting",
    "Conservative",
];

/// A run of `Blend`, `BlendOp`, `ColorMask` and `AlphaToMask` commands, as a pass would hold them.
///
/// A command without an index sets all targets, and the last command wins.
///
/// ```
/// use scumble::{Channels, Op, dialect::unity::Commands};
///
/// let commands: Commands = "Blend 1 One One  BlendOp Max  ColorMask RGB".parse()?;
/// let [first, second, ..] = commands.import()?.state.targets();
/// assert!(!first.is_enabled() && second.is_enabled());
/// assert_eq!((second.color().op, second.write()), (Op::Max, Channels::RGB));
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commands(Vec<String>);

impl Commands {
    /// The state that these commands give. A `[_Property]` needs [`Self::import_with`].
    pub fn import(&self) -> Result<Imported> {
        self.import_under(&Material::new(), "write the value in its place")
    }

    /// The state that these commands give under a material.
    pub fn import_with(&self, material: &Material) -> Result<Imported> {
        self.import_under(material, "set one")
    }

    fn import_under(&self, material: &Material, way_out: &str) -> Result<Imported> {
        let text: String = self.0.join("\n");
        let mut properties = Properties::new(material);
        let settings: Settings = read(&text, &mut properties)?;
        let warnings: Vec<Warning> = properties.finish(way_out)?;
        let mut imported: Imported = settings.import()?;
        imported.warnings.extend(warnings);
        Ok(imported)
    }

    /// The commands for a state. Unity has no constant or dual-source factors.
    pub fn export(state: &BlendState) -> Result<Self> {
        let targets: [Blend; MAX_ATTACHMENTS] = UNITY.targets(state)?;
        let factors = targets.map(|blend| match state.logic_op() {
            Some(_) => Ok(IDLE_FACTORS.to_owned()),
            None => factors(blend),
        });
        let factors: Vec<String> = factors.into_iter().collect::<Result<_>>()?;
        let operations: [String; MAX_ATTACHMENTS] = targets.map(|blend| match state.logic_op() {
            Some(op) => Operation::Logic(op).spelled().to_string(),
            None => operations(blend),
        });
        let masks: [String; MAX_ATTACHMENTS] =
            targets.map(|blend| ColorWriteMask::from(blend.write()).to_string());

        let mut lines: Vec<String> = Vec::new();
        lines.extend(spell(&factors, "Off", |index, value| {
            format!("Blend{index} {value}")
        }));
        lines.extend(spell(&operations, "Add", |index, value| {
            format!("BlendOp{index} {value}")
        }));
        lines.extend(spell(&masks, "RGBA", |index, value| {
            format!("ColorMask {value}{index}")
        }));
        lines.extend(
            state
                .alpha_to_coverage()
                .then(|| "AlphaToMask On".to_owned()),
        );
        if lines.is_empty() {
            lines.push("Blend Off".to_owned());
        }
        Ok(Self(lines))
    }
}

/// One command if all targets agree, or else one for each that is not at the default.
fn spell(values: &[String], default: &str, command: fn(&str, &str) -> String) -> Vec<String> {
    let shared: bool = all_equal(values);
    let set = values
        .iter()
        .enumerate()
        .filter(|(_, value)| *value != default);
    set.take(if shared { 1 } else { MAX_ATTACHMENTS })
        .map(|(slot, value)| match shared {
            true => command("", value),
            false => command(&format!(" {slot}"), value),
        })
        .collect()
}

fn factors(blend: Blend) -> Result<String> {
    let word = |factor: Factor| match BlendMode::TABLE.meaning(factor) {
        Some(row) => Ok(BlendMode(row.number)),
        None => Err(UNITY.cannot_express(format_args!("the factor {factor}"))),
    };
    let pair = |equation: Equation| -> Result<String> {
        Ok(format!("{} {}", word(equation.src)?, word(equation.dst)?))
    };
    Ok(match blend.advanced_mode() {
        _ if !blend.is_enabled() => "Off".to_owned(),
        Some(_) => IDLE_FACTORS.to_owned(),
        None => one_or_both(pair(blend.color())?, pair(blend.alpha())?),
    })
}

fn operations(blend: Blend) -> String {
    let word = |op: Op| Operation::Basic(op).spelled().to_string();
    match blend.advanced_mode() {
        Some(mode) => Operation::Advanced(mode).spelled().to_string(),
        None => one_or_both(word(blend.color().op), word(blend.alpha().op)),
    }
}

fn one_or_both(color: String, alpha: String) -> String {
    if color == alpha {
        color
    } else {
        format!("{color}, {alpha}")
    }
}

fn read<'a>(text: &'a str, properties: &mut Properties<'a>) -> Result<Settings> {
    let mut lexer: Lexer<'a> = Lexer::new(text)?;
    let mut settings: Settings = Settings::DEFAULT;
    loop {
        let token: Token<'a> = lexer.next()?;
        if let Some(command) = grammar::command(token, &mut lexer, properties)? {
            settings.apply(command);
        } else if BYSTANDERS.iter().any(|name| token.is_word(name)) {
            lexer.next()?;
        } else if token.is_word("Offset") {
            lexer.next()?;
            lexer.eat(',')?;
            lexer.next()?;
        } else if token.kind == Kind::Word {
            return Err(
                Error::unknown_name("Unity command", token.text, COMMANDS).at(token.position)
            );
        } else if !token.is(';') {
            return Err(token.is_not("a command, such as Blend One One"));
        }
        if lexer.ahead.kind == Kind::End {
            return Ok(settings);
        }
    }
}

impl fmt::Display for Commands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        values::write_parts(f, &self.0, "  ")
    }
}

impl FromStr for Commands {
    type Err = Error;

    /// Checks the grammar and keeps the text as it is.
    fn from_str(text: &str) -> Result<Self> {
        read(text, &mut Properties::new(&Material::new()))?;
        Ok(Self(vec![text.to_owned()]))
    }
}
