//! TOML values that know where they stand, so that every refusal has a line and a column.

use std::fmt::Display;
use std::str::FromStr;

use scumble::{Error, ErrorKind, Position, Result};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The parsed tree costs up to 600 bytes for each of these marks, whatever the file's size.
const STRUCTURE_MARKS: [u8; 5] = *b"[{.,=";
const MAX_STRUCTURE_MARKS: usize = 4_000_000;

/// A byte offset in the text. Only an error pays for turning it into a line and a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(usize);

impl Place {
    pub fn position(self, text: &str) -> Position {
        let before: &str = text.get(..self.0).unwrap_or(text);
        let last_line: &str = before.rsplit('\n').next().unwrap_or(before);
        Position {
            line: before.matches('\n').count() as u32 + 1,
            column: last_line.chars().count() as u32 + 1,
        }
    }
}

/// A parsed TOML document, or a lone value.
pub struct Tree<'a> {
    text: &'a str,
    root: Spanned<DeValue<'a>>,
}

impl<'a> Tree<'a> {
    pub fn document(text: &'a str) -> Result<Self> {
        Self::parse(text, |text| {
            let table: Spanned<DeTable<'a>> = DeTable::parse(text)?;
            Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
        })
    }

    pub fn value(text: &'a str) -> Result<Self> {
        Self::parse(text, DeValue::parse)
    }

    fn parse(
        text: &'a str,
        parser: impl FnOnce(&'a str) -> Result<Spanned<DeValue<'a>>, toml::de::Error>,
    ) -> Result<Self> {
        let marks = text.bytes().filter(|byte| STRUCTURE_MARKS.contains(byte));
        if marks.count() > MAX_STRUCTURE_MARKS {
            let message: String = format!(
                "a pass file may hold {MAX_STRUCTURE_MARKS} brackets, dots, commas and equals \
                 signs at most; split it"
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        let root: Spanned<DeValue<'a>> = parser(text).map_err(|error| {
            let refusal: Error = if error.message().contains("recurs") {
                Error::new(ErrorKind::TooLarge, "values are nested too deeply")
            } else {
                Error::new(ErrorKind::Syntax, error.message())
            };
            let Some(span) = error.span() else {
                return refusal;
            };
            let position: Position = Place(span.start).position(text);
            let line: &str = text.lines().nth(position.line as usize - 1).unwrap_or("");
            let marks = line.chars().zip(1u32..);
            let mut pasted = marks.filter_map(|(mark, column)| Some((pasted_mark(mark)?, column)));
            match pasted.next() {
                Some((mark, column)) => (refusal.within(format_args!("there is {mark} here")))
                    .at(Position { column, ..position }),
                None => refusal.at(position),
            }
        })?;
        Ok(Self { text, root })
    }

    /// `key` is what messages call the whole.
    pub fn root(&self, key: &'static str) -> Node<'_> {
        Node {
            text: self.text,
            key,
            place: Place(self.root.span().start),
            value: self.root.get_ref(),
        }
    }
}

/// What a web page or a word processor leaves in copied text, and an editor hardly shows.
fn pasted_mark(mark: char) -> Option<&'static str> {
    match mark {
        '\u{A0}' | '\u{202F}' => Some("a no-break space"),
        '\u{200B}'..='\u{200D}' | '\u{FEFF}' => Some("a zero-width character"),
        '\u{2018}'..='\u{201F}' => Some("a curly quote"),
        '\u{2013}' | '\u{2212}' => Some("a typographic minus"),
        '`' => Some("a backtick"),
        _ => None,
    }
}

/// A value, with the key that it stands under.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    text: &'a str,
    pub key: &'a str,
    pub place: Place,
    value: &'a DeValue<'a>,
}

impl<'a> Node<'a> {
    /// Puts an error here. A position that it had within a string gives way to the string's.
    pub fn locate(self, error: Error) -> Error {
        error.at(self.place.position(self.text))
    }

    pub fn invalid(self, message: impl Into<String>) -> Error {
        self.locate(Error::new(ErrorKind::InvalidValue, message))
    }

    pub fn expected(self, what: impl Display) -> Error {
        let found: String = match self.value {
            DeValue::String(text) => format!("{:?}", format!("{text:.40}")),
            DeValue::Integer(number) => format!("{:.40}", number.to_string()),
            DeValue::Float(number) => format!("{:.40}", number.as_str()),
            DeValue::Boolean(switch) => switch.to_string(),
            DeValue::Datetime(_) => "a date".to_owned(),
            DeValue::Array(items) => format!("a list of {}", items.len()),
            DeValue::Table(_) => "a table".to_owned(),
        };
        self.invalid(format!("{} must be {what}, not {found}", self.key))
    }

    pub fn is_list(self) -> bool {
        self.value.is_array()
    }

    pub fn is_table(self) -> bool {
        self.value.is_table()
    }

    pub fn is_string(self) -> bool {
        self.value.is_str()
    }

    pub fn is_flag(self) -> bool {
        self.value.is_bool()
    }

    pub fn flag(self) -> Result<bool> {
        (self.value.as_bool()).ok_or_else(|| self.expected("true or false"))
    }

    pub fn string(self) -> Result<&'a str> {
        (self.value.as_str()).ok_or_else(|| self.expected("text in quotes"))
    }

    /// Text, read by the library's parser for the type.
    pub fn parsed<T: FromStr<Err = Error>>(self) -> Result<T> {
        self.string()?.parse().map_err(|error| self.locate(error))
    }

    /// Text, a number or a switch, as a dialect's own reader takes it.
    pub fn spelling(self) -> Result<String> {
        match self.value {
            DeValue::Boolean(switch) => Ok(switch.to_string()),
            DeValue::Integer(_) | DeValue::Float(_) => Ok(self.number()?.to_string()),
            DeValue::String(text) => Ok(text.to_string()),
            _ => Err(self.expected("a name or a number")),
        }
    }

    /// An integer or a float. Every integer that a channel can hold is exact.
    pub fn number(self) -> Result<f64> {
        let number: Option<f64> = match self.value {
            DeValue::Integer(digits) => {
                let whole: Option<i64> = i64::from_str_radix(digits.as_str(), digits.radix()).ok();
                whole.map(|whole| whole as f64)
            }
            DeValue::Float(digits) => digits.as_str().parse().ok(),
            _ => None,
        };
        number.ok_or_else(|| self.expected("a number"))
    }

    /// A number that a 32-bit float can hold.
    pub fn finite(self) -> Result<f32> {
        let number: f32 = self.number()? as f32;
        match number.is_finite() {
            true => Ok(number),
            false => Err(self.expected("a finite number")),
        }
    }

    pub fn fraction(self) -> Result<f32> {
        match self.number() {
            Ok(number @ 0.0..=1.0) => Ok(number as f32),
            _ => Err(self.expected("a number from 0 to 1")),
        }
    }

    pub fn whole_within(self, least: u32, most: u32) -> Result<u32> {
        match self.number() {
            Ok(number) if is_whole_within(number, least.into(), most.into()) => Ok(number as u32),
            _ => Err(self.expected(format_args!("a whole number from {least} to {most}"))),
        }
    }

    pub fn whole(self) -> Result<u32> {
        self.whole_within(0, u32::MAX)
    }

    pub fn byte(self) -> Result<u8> {
        Ok(self.whole_within(0, 255)? as u8)
    }

    pub fn count(self) -> Result<u32> {
        self.whole_within(1, u32::MAX)
    }

    /// The items of a list. Anything else is a list of one.
    pub fn items(self) -> Vec<Self> {
        let Some(items) = self.value.as_array() else {
            return vec![self];
        };
        items
            .iter()
            .map(|item| self.child(self.key, item))
            .collect()
    }

    pub fn each<T>(self, read: impl FnMut(Self) -> Result<T>) -> Result<Vec<T>> {
        self.items().into_iter().map(read).collect()
    }

    /// A list of exactly `N` items. `form` shows it in a message.
    pub fn array<T, const N: usize>(
        self,
        form: &str,
        read: impl FnMut(Self) -> Result<T>,
    ) -> Result<[T; N]> {
        if self.items().len() != N {
            return Err(self.expected(form));
        }
        (self.each(read)?.try_into()).map_err(|_| self.expected(form))
    }

    /// The values of a table whose keys are the user's own names, each with its key's place.
    pub fn entries(self) -> Result<Vec<(Place, Self)>> {
        let table: &DeTable<'_> =
            (self.value.as_table()).ok_or_else(|| self.expected("a table"))?;
        let entries = table.iter();
        Ok(entries
            .map(|(key, value)| (Place(key.span().start), self.child(key.get_ref(), value)))
            .collect())
    }

    /// A table that may hold only these keys.
    pub fn table(self, keys: &'static [&'static str]) -> Result<Table<'a>> {
        let mut table = Table {
            node: self,
            values: Vec::new(),
        };
        for (place, value) in self.entries()? {
            let at_key = Self { place, ..value };
            let Some(&key) = keys.iter().find(|key| same_name(key, value.key)) else {
                return Err(at_key.locate(Error::unknown_name("key", value.key, keys)));
            };
            if table.get(key).is_some() {
                return Err(at_key.invalid(format!("{key} is given twice")));
            }
            table.values.push(Self { key, ..value });
        }
        Ok(table)
    }

    /// Like [`Self::table`], where text alone is short for `{ key = text }`.
    pub fn table_or_lone(
        self,
        key: &'static str,
        keys: &'static [&'static str],
    ) -> Result<Table<'a>> {
        if !self.is_string() {
            return self.table(keys);
        }
        let values: Vec<Self> = vec![Self { key, ..self }];
        Ok(Table { node: self, values })
    }

    fn child(self, key: &'a str, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self {
            text: self.text,
            key,
            place: Place(value.span().start),
            value: value.get_ref(),
        }
    }
}

/// A table whose keys are all known.
pub struct Table<'a> {
    pub node: Node<'a>,
    values: Vec<Node<'a>>,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.values.iter().copied().find(|value| value.key == key)
    }

    pub fn required(&self, key: &str) -> Result<Node<'a>> {
        let missing = || {
            self.node
                .invalid(format!("{} lacks the key {key}", self.node.key))
        };
        self.get(key).ok_or_else(missing)
    }

    pub fn read<T>(
        &self,
        key: &str,
        read: impl FnOnce(Node<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(read).transpose()
    }

    /// One of a few named values, in any case and with or without underscores.
    pub fn choice<T: Copy>(&self, key: &str, options: &[(&str, T)]) -> Result<Option<T>> {
        self.read(key, |node| {
            let given: &str = node.string()?;
            let found: Option<&(&str, T)> = options.iter().find(|(name, _)| same_name(name, given));
            let names = options.iter().map(|&(name, _)| name);
            let unknown = || node.locate(Error::unknown_name(key, given, names));
            found.map(|&(_, value)| value).ok_or_else(unknown)
        })
    }

    /// A switch that is off unless given.
    pub fn flag(&self, key: &str) -> Result<bool> {
        Ok(self.read(key, Node::flag)?.unwrap_or(false))
    }

    /// A list that is empty unless given.
    pub fn each<T>(&self, key: &str, read: impl FnMut(Node<'a>) -> Result<T>) -> Result<Vec<T>> {
        Ok(self.read(key, |list| list.each(read))?.unwrap_or_default())
    }

    /// Refuses any of `others` beside `key`, since one of the two would be ignored.
    pub fn excludes(&self, key: &str, others: &[&str]) -> Result<()> {
        let other: Option<Node<'_>> = others.iter().find_map(|other| self.get(other));
        match other.filter(|_| self.get(key).is_some()) {
            Some(other) => Err(other.invalid(format!(
                "{} does not go with {key}; drop one of them",
                other.key
            ))),
            None => Ok(()),
        }
    }

    /// Refuses every key beside `key` but those `allowed`.
    pub fn only_with(&self, key: &str, allowed: &[&str]) -> Result<()> {
        let given = self.values.iter().map(|value| value.key);
        let others: Vec<&str> = given
            .filter(|&other| other != key && !allowed.contains(&other))
            .collect();
        self.excludes(key, &others)
    }

    /// Refuses any of `dependants` without `key`.
    pub fn needed_by(&self, key: &str, dependants: &[&str]) -> Result<()> {
        let dependant: Option<Node<'_>> = dependants.iter().find_map(|other| self.get(other));
        match dependant.filter(|_| self.get(key).is_none()) {
            Some(given) => Err(given.invalid(format!("{} needs {key} beside it", given.key))),
            None => Ok(()),
        }
    }
}

pub fn is_whole_within(number: f64, least: f64, most: f64) -> bool {
    number.fract() == 0.0 && (least..=most).contains(&number)
}

fn same_name(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        let bytes = name.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
        bytes.map(|byte| byte.to_ascii_lowercase())
    }
    letters(one).eq(letters(other))
}
