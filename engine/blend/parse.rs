//! Reading the text form. It is a stored format: what parses today keeps its meaning.
//!
//! ```text
//! state    = clause { ";" clause }
//! clause   = [ SLOT ":" ] blend | "logic" LOGIC_OP | "listed" COUNT
//!          | "alpha-to-coverage" | "alpha-to-one"
//! blend    = ( "off" [ formula ] | formula ) [ mask ] | mask
//! formula  = ( PRESET | "advanced" MODE | equation ) [ "," equation ]
//! equation = FACTOR FACTOR [ OP ]
//! mask     = "write" "=" ( CHANNELS | "none" )
//! ```

use std::str::FromStr;

use super::state::check_slot;
use super::{Advanced, Blend, BlendState, Equation, Factor, LogicOp, MAX_ATTACHMENTS, Op};
use crate::base::names::{fold, folds_to, quoted};
use crate::base::{Error, ErrorKind, Position, Result};
use crate::format::Channels;

const PUNCTUATION: [char; 4] = [';', ':', ',', '='];
const KEYWORDS: [&str; 6] = [
    "advanced",
    "write",
    "logic",
    "listed",
    "alpha-to-coverage",
    "alpha-to-one",
];

struct Reader<'a> {
    text: &'a str,
    /// What is still to read. It starts with a token.
    rest: &'a str,
    /// That token, a word or a mark. It is empty at the end.
    token: &'a str,
    folded: String,
}

impl<'a> Reader<'a> {
    /// Reads all of `text` by one rule.
    fn whole<T>(text: &'a str, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let text: &str = text.trim_start_matches('\u{FEFF}');
        let mut reader: Self = Self {
            text,
            rest: text,
            token: "",
            folded: String::new(),
        };
        reader.advance();
        let value: T = rule(&mut reader)?;
        if reader.rest.is_empty() {
            Ok(value)
        } else {
            Err(reader.expected("the end"))
        }
    }

    fn advance(&mut self) {
        self.rest = self.rest[self.token.len()..].trim_start();
        let ends_word = |c: char| c.is_whitespace() || PUNCTUATION.contains(&c);
        self.token = match self.rest.find(ends_word) {
            Some(end) => &self.rest[..end.max(1)],
            None => self.rest,
        };
        self.folded = fold(self.token);
    }

    fn is_at(&self, token: &str) -> bool {
        folds_to(token, &self.folded)
    }

    fn eat(&mut self, token: &str) -> bool {
        let found: bool = self.is_at(token);
        if found {
            self.advance();
        }
        found
    }

    fn is_at_word(&self) -> bool {
        !self.rest.is_empty() && !self.rest.starts_with(PUNCTUATION)
    }

    /// Whether a word follows that is not the start of a mask.
    fn is_at_term(&self) -> bool {
        self.is_at_word() && !self.is_at("write")
    }

    /// Puts an error where the text that was left at the time begins.
    fn place(&self, error: Error, rest: &str) -> Error {
        let before: &str = &self.text[..self.text.len() - rest.len()];
        let last_line: &str = before.rsplit('\n').next().unwrap_or(before);
        let ordinal = |count: usize| u32::try_from(count + 1).unwrap_or(u32::MAX);
        error.at(Position {
            line: ordinal(before.matches('\n').count()),
            column: ordinal(last_line.chars().count()),
        })
    }

    fn expected(&self, what: &str) -> Error {
        let message: String = match self.token {
            "" => format!("expected {what}, but the text ends"),
            found => format!("expected {what}, found {}", quoted(found)),
        };
        self.place(Error::new(ErrorKind::Syntax, message), self.rest)
    }

    fn word<T>(&mut self, what: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        if !self.is_at_word() {
            return Err(self.expected(what));
        }
        let value: T = read(self.token).map_err(|error| self.place(error, self.rest))?;
        self.advance();
        Ok(value)
    }

    fn mark(&mut self, mark: &str) -> Result<()> {
        if self.eat(mark) {
            Ok(())
        } else {
            Err(self.expected(&format!("{mark:?}")))
        }
    }

    fn equation(&mut self) -> Result<Equation> {
        let src: Factor = self.word("a source factor", str::parse)?;
        let dst: Factor = self.word("a destination factor", str::parse)?;
        let op: Op = if self.is_at_term() {
            self.word("an op", str::parse)?
        } else {
            Op::Add
        };
        Ok(Equation::new(src, dst, op))
    }

    fn formula(&mut self) -> Result<Blend> {
        let blend: Blend = if self.eat("advanced") {
            Blend::advanced(self.word("an advanced mode", str::parse)?)
        } else if Factor::find(self.token).is_some() {
            Blend::new(self.equation()?)
        } else {
            self.word("a preset or two factors", preset)?
        };
        Ok(if self.eat(",") {
            blend.with_alpha(self.equation()?)
        } else {
            blend
        })
    }

    fn blend(&mut self) -> Result<Blend> {
        let is_off: bool = self.eat("off") || self.is_at("write");
        let blend: Blend = if is_off && !self.is_at_term() {
            Blend::OFF
        } else {
            self.formula()?.with_enabled(!is_off)
        };
        if !self.eat("write") {
            return Ok(blend);
        }
        self.mark("=")?;
        if self.eat("none") {
            return Ok(blend.with_write(Channels::NONE));
        }
        Ok(blend.with_write(self.word("channels such as RGB, or none", str::parse)?))
    }

    fn state(&mut self) -> Result<BlendState> {
        let mut clauses: Clauses = Clauses::default();
        loop {
            let start: &str = self.rest;
            let is_new: bool = self.clause(&mut clauses)?;
            if let Some(fault) = clauses.fault(is_new) {
                return Err(self.place(Error::new(ErrorKind::InvalidBlend, fault), start));
            }
            if !self.eat(";") || self.rest.is_empty() {
                return Ok(clauses.state());
            }
        }
    }

    /// Reads one clause, and says whether it is the first to set what it sets.
    fn clause(&mut self, clauses: &mut Clauses) -> Result<bool> {
        Ok(if self.eat("logic") {
            clauses
                .logic_op
                .replace(self.word("a logic op", str::parse)?)
                .is_none()
        } else if self.eat("listed") {
            let what: String = format!("a count from 0 to {MAX_ATTACHMENTS}");
            let count: Option<usize> = self.token.parse().ok().filter(|&n| n <= MAX_ATTACHMENTS);
            let count: usize = count.ok_or_else(|| self.expected(&what))?;
            self.advance();
            clauses.listed.replace(count).is_none()
        } else if self.eat("alpha-to-coverage") {
            !std::mem::replace(&mut clauses.alpha_to_coverage, true)
        } else if self.eat("alpha-to-one") {
            !std::mem::replace(&mut clauses.alpha_to_one, true)
        } else if let Ok(slot) = self.token.parse::<usize>() {
            self.word("a slot", |_| check_slot(slot))?;
            self.mark(":")?;
            clauses.slots[slot].replace(self.blend()?).is_none()
        } else {
            clauses.common.replace(self.blend()?).is_none()
        })
    }
}

/// What the clauses have said so far. Their order does not matter.
#[derive(Default)]
struct Clauses {
    common: Option<Blend>,
    slots: [Option<Blend>; MAX_ATTACHMENTS],
    logic_op: Option<LogicOp>,
    listed: Option<usize>,
    alpha_to_coverage: bool,
    alpha_to_one: bool,
}

impl Clauses {
    fn fault(&self, last_was_new: bool) -> Option<String> {
        if !last_was_new {
            let way_out: &str = "to list blends, number them, as in \"0: alpha; 1: additive\"";
            return Some(format!("an earlier clause already sets this; {way_out}"));
        }
        let op: LogicOp = self.logic_op?;
        let mut blends = self.slots.iter().chain([&self.common]).flatten();
        let blend: &Blend = blends.find(|blend| blend.is_enabled())?;
        Some(format!(
            "the logic op {op} excludes blending; drop the op, or the blend \"{blend}\""
        ))
    }

    fn state(&self) -> BlendState {
        let numbered: usize = self
            .slots
            .iter()
            .rposition(Option::is_some)
            .map_or(0, |n| n + 1);
        BlendState::slots(
            self.slots
                .map(|blend| blend.or(self.common).unwrap_or_default()),
        )
        .with_listed(self.listed.unwrap_or(numbered))
        .with_logic_op(self.logic_op)
        .with_alpha_to_coverage(self.alpha_to_coverage)
        .with_alpha_to_one(self.alpha_to_one)
    }
}

fn preset(word: &str) -> Result<Blend> {
    let folded: String = fold(word);
    if let Some(&(_, blend)) = Blend::PRESETS
        .iter()
        .find(|(name, _)| folds_to(name, &folded))
    {
        return Ok(blend);
    }
    if let Some(mode) = Advanced::find(word) {
        let message: String = format!("{mode} is an advanced mode; write \"advanced {mode}\"");
        return Err(Error::new(ErrorKind::UnknownName, message));
    }
    if let Some(keyword) = KEYWORDS
        .into_iter()
        .find(|keyword| folds_to(keyword, &folded))
    {
        let message: String = format!("expected a preset or two factors, found {keyword:?}");
        return Err(Error::new(ErrorKind::Syntax, message));
    }
    let presets = Blend::PRESETS.iter().map(|&(name, _)| name);
    let known = presets.chain(Factor::ALL.map(Factor::name)).chain(KEYWORDS);
    Err(Error::unknown_name("blend", word, known))
}

impl FromStr for Blend {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::whole(text, Reader::blend)
    }
}

impl FromStr for BlendState {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Reader::whole(text, Reader::state)
    }
}

#[cfg(feature = "serde")]
mod serde_as_text {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

    macro_rules! as_text {
        ($($name:ty),+) => {$(
            impl Serialize for $name {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    serializer.collect_str(self)
                }
            }

            impl<'de> Deserialize<'de> for $name {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
                }
            }
        )+};
    }

    as_text!(super::Blend, super::BlendState);
}
