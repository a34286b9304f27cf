//! Walking through a text while counting lines and columns.

use super::text::check_size;
use crate::{Error, ErrorKind, Position, Result};

/// How deep brackets may nest in a file.
const MAX_DEPTH: usize = 256;

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    rest: &'a str,
    position: Position,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        // Characters, since a file within the limit can grow when it is decoded.
        check_size(text.chars().count())?;
        let rest: &str = text.trim_start_matches('\u{feff}');
        Ok(Self {
            rest,
            position: Position { line: 1, column: 1 },
        })
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn position(&self) -> Position {
        self.position
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        let character: char = self.peek()?;
        self.rest = &self.rest[character.len_utf8()..];
        if character == '\n' || (character == '\r' && !self.rest.starts_with('\n')) {
            self.position = Position {
                line: self.position.line + 1,
                column: 1,
            };
        } else {
            self.position.column += 1;
        }
        Some(character)
    }

    /// Steps over `mark`, which has no line end in it, if it comes next.
    pub fn eat(&mut self, mark: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(mark) else {
            return false;
        };
        self.rest = rest;
        self.position.column += mark.chars().count() as u32;
        true
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let start: &str = self.rest;
        while self.peek().is_some_and(&wanted) {
            self.bump();
        }
        self.since(start)
    }

    /// The text between an earlier [`Self::rest`] and here.
    pub fn since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }

    /// Skips white space and comments. `nesting` lets one block comment hold another.
    pub fn skip_trivia(&mut self, nesting: bool) -> Result<()> {
        loop {
            self.take_while(is_blank);
            let start: Position = self.position;
            if self.eat("//") {
                self.skip_line();
            } else if self.eat("/*") {
                self.skip_comment(nesting)
                    .ok_or_else(|| unclosed("comment", "*/", start))?;
            } else if self.rest.starts_with('\x1b') {
                return Err(syntax(
                    start,
                    "this is a terminal's escape code, as in coloured output; remove it",
                ));
            } else {
                return Ok(());
            }
        }
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| !is_line_end(c));
    }

    fn skip_comment(&mut self, nesting: bool) -> Option<()> {
        let mut depth: usize = 1;
        while depth > 0 {
            if self.eat("*/") {
                depth -= 1;
            } else if nesting && self.eat("/*") {
                depth += 1;
            } else {
                self.bump()?;
            }
        }
        Some(())
    }
}

pub(super) fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// White space, with the invisible characters that come along in pasted text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn syntax(position: Position, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message).at(position)
}

pub(super) fn unclosed(what: &str, end: &str, start: Position) -> Error {
    syntax(
        start,
        format!("this {what} is never closed; it needs {end}"),
    )
}

pub(super) fn check_depth(depth: usize, position: Position) -> Result<()> {
    if depth <= MAX_DEPTH {
        return Ok(());
    }
    let message: String = format!("blocks are nested too deep: the limit is {MAX_DEPTH} levels");
    Err(Error::new(ErrorKind::TooLarge, message).at(position))
}

/// Whether a word is one slip of the finger away from a keyword, or is it.
pub(super) fn resembles(word: &str, keyword: &str) -> bool {
    word.len().abs_diff(keyword.len()) <= 1
        && strsim::osa_distance(&word.to_ascii_lowercase(), &keyword.to_ascii_lowercase()) <= 1
}
