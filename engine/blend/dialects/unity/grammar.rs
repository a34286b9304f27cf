//! The four commands that bear on blending.

use super::enums::Operation;
use super::lexer::Lexer;
use super::material::Properties;
use super::{BlendMode, BlendOp, ColorWriteMask};
use crate::base::bail;
use crate::base::names::quoted;
use crate::dialect::cursor::syntax;
use crate::dialect::numbers::Table;
use crate::dialect::tokens::{Kind, Token};
use crate::dialect::{WarningKind, values};
use crate::{Channels, Error, ErrorKind, Factor, MAX_ATTACHMENTS, Op, Result};

pub(super) const COMMANDS: [&str; 4] = ["Blend", "BlendOp", "ColorMask", "AlphaToMask"];

/// A command with its properties looked up.
#[derive(Clone, Copy)]
pub(super) struct Command {
    /// Without an index, a command sets all targets.
    pub target: Option<u8>,
    pub setting: Setting,
}

#[derive(Clone, Copy)]
pub(super) enum Setting {
    /// Source and destination for colour, then for alpha. `None` is `Blend Off`.
    Factors(Option<[Factor; 4]>),
    Operations([Operation; 2]),
    Mask(Channels),
    AlphaToMask(bool),
}

/// Reads the command that `keyword` begins, if it begins one.
pub(super) fn command<'a>(
    keyword: Token<'a>,
    lexer: &mut Lexer<'a>,
    properties: &mut Properties<'a>,
) -> Result<Option<Command>> {
    let Some(name) = COMMANDS.into_iter().find(|name| keyword.is_word(name)) else {
        return Ok(None);
    };
    let mut arguments = Arguments { lexer, properties };
    let (target, setting): (Option<u8>, Setting) = match name {
        "Blend" => (arguments.target()?, arguments.factors()?),
        "BlendOp" => (arguments.target()?, arguments.operations()?),
        "ColorMask" => {
            let mask: Setting = arguments.mask()?;
            (arguments.target()?, mask)
        }
        _ => (None, arguments.switch()?),
    };
    if is_argument(&lexer.ahead) || lexer.ahead.is(',') {
        let hint: &str = match name {
            "Blend" | "BlendOp" => "a comma comes between colour and alpha",
            "ColorMask" => "the channels are one word, and the target comes last",
            _ => "it takes only On or Off",
        };
        let found: String = quoted(lexer.ahead.text);
        return Err(syntax(
            lexer.ahead.position,
            format!("{found} is one too many for {name}; {hint}"),
        ));
    }
    Ok(Some(Command { target, setting }))
}

/// Whether a token could only be meant for a blend command.
fn is_argument(token: &Token<'_>) -> bool {
    match token.kind {
        Kind::Bracketed | Kind::Number => true,
        Kind::Word if COMMANDS.iter().any(|name| token.is_word(name)) => false,
        Kind::Word => {
            token.text.chars().all(|letter| "RGBArgba".contains(letter))
                || BlendMode::TABLE.find(token.text).is_some()
                || BlendOp::TABLE.find(token.text).is_some()
        }
        _ => false,
    }
}

fn is_off(token: &Token<'_>) -> bool {
    token.is_word("Off") || token.is_word("False")
}

struct Arguments<'r, 'a> {
    lexer: &'r mut Lexer<'a>,
    properties: &'r mut Properties<'a>,
}

impl<'a> Arguments<'_, 'a> {
    fn target(&mut self) -> Result<Option<u8>> {
        let index: Option<Token<'a>> = self.lexer.next_if(|token| token.kind == Kind::Number)?;
        // Decompilers print the index that Unity keeps for "all targets".
        let Some(token) = index.filter(|token| token.text != "-1") else {
            return Ok(None);
        };
        match token.text.parse::<u8>() {
            Ok(index) if usize::from(index) < MAX_ATTACHMENTS => Ok(Some(index)),
            _ => {
                let given: String = quoted(token.text);
                let message: String =
                    format!("there is no render target {given}; they run from 0 to 7");
                Err(Error::new(ErrorKind::InvalidBlend, message).at(token.position))
            }
        }
    }

    fn factors(&mut self) -> Result<Setting> {
        if self.lexer.next_if(is_off)?.is_some() {
            return Ok(Setting::Factors(None));
        }
        let [src, dst]: [Factor; 2] = self.pair()?;
        let [src_alpha, dst_alpha]: [Factor; 2] = if self.lexer.eat(',')? {
            self.pair()?
        } else {
            [src, dst]
        };
        Ok(Setting::Factors(Some([src, dst, src_alpha, dst_alpha])))
    }

    fn pair(&mut self) -> Result<[Factor; 2]> {
        Ok([
            self.named("a source factor", &BlendMode::TABLE, Factor::One)?,
            self.named("a destination factor", &BlendMode::TABLE, Factor::One)?,
        ])
    }

    fn operations(&mut self) -> Result<Setting> {
        let add = Operation::Basic(Op::Add);
        let color: Operation = self.named("a blend op", &BlendOp::TABLE, add)?;
        let alpha: Operation = match self.lexer.eat(',')? {
            true => self.named("a blend op for alpha", &BlendOp::TABLE, add)?,
            false => color,
        };
        Ok(Setting::Operations([color, alpha]))
    }

    fn mask(&mut self) -> Result<Setting> {
        let token: Token<'a> = self.lexer.ahead;
        let wanted: &str = "0, or channels such as RGB";
        let channels: Channels =
            self.value(wanted, Channels::RGBA, |text| match values::number(text)? {
                Some(number) => ColorWriteMask(number).channels(),
                None if ["Off", "False", "None"]
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(text)) =>
                {
                    Ok(Channels::NONE)
                }
                None => values::mask(text, &["ColorWriteMask."]),
            })?;
        let is_symmetric: bool = ColorWriteMask::from(channels).0 == u32::from(channels.bits());
        if token.kind == Kind::Number && !is_symmetric {
            let message: String = format!(
                "a number is read as Unity's ColorWriteMask, in which red is 8: this one means {channels}"
            );
            self.properties
                .warn(WarningKind::Surprising, token.position, message)?;
        }
        Ok(Setting::Mask(channels))
    }

    fn switch(&mut self) -> Result<Setting> {
        let on: bool = self.value("On or Off", false, |text| match values::number(text)? {
            Some(number) => Ok(number != 0),
            None => values::switch(text)
                .or_else(|_| bail!(InvalidValue, "expected On or Off, found {}", quoted(text))),
        })?;
        Ok(Setting::AlphaToMask(on))
    }

    /// A factor or an op. Only a property may give it by number.
    fn named<M: Copy + PartialEq>(
        &mut self,
        wanted: &str,
        table: &Table<M>,
        stand_in: M,
    ) -> Result<M> {
        let token: Token<'a> = self.lexer.ahead;
        if token.kind == Kind::Number {
            return Err(token.is_not(wanted));
        }
        self.value(wanted, stand_in, |text| Ok(table.parse(text)?.meaning))
    }

    /// A word or a `[_Property]`. `stand_in` lets reading go on past a property without a value,
    /// so that [`Properties::finish`] can name them all.
    fn value<T>(
        &mut self,
        wanted: &str,
        stand_in: T,
        read: impl Fn(&str) -> Result<T>,
    ) -> Result<T> {
        let token: Token<'a> = self.lexer.next()?;
        let value: Result<T> = match token.kind {
            Kind::Word | Kind::Number => read(token.text),
            Kind::Bracketed if !token.text.is_empty() => match self.properties.value(token)? {
                Some(text) => read(text)
                    .map_err(|error| error.within(format_args!("property {}", quoted(token.text)))),
                None => Ok(stand_in),
            },
            _ => Err(token.is_not(wanted)),
        };
        value.map_err(|error| error.at(token.position))
    }
}
