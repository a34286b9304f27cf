//! The tokens of QML. JavaScript is understood only far enough to know what is not code.

use crate::dialect::cursor::{Cursor, check_depth, is_line_end, is_word, syntax, unclosed};
use crate::dialect::tokens::{Kind, Language, Token, Tokens};
use crate::{Position, Result};

/// After these words a slash starts a regular expression, not a division.
const BEFORE_A_VALUE: [&str; 10] = [
    "return", "typeof", "case", "in", "of", "else", "do", "void", "throw", "yield",
];

/// An open bracket, or the `${` of a template.
struct Open {
    mark: char,
    position: Position,
    /// It is the `(` of an `if` or a loop, so a statement follows it.
    is_condition: bool,
}

pub(super) type Lexer<'a> = Tokens<'a, Qml>;

#[derive(Default)]
pub(super) struct Qml {
    open: Vec<Open>,
    slash_divides: bool,
}

impl Language for Qml {
    fn scan<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        previous: Token<'a>,
    ) -> Result<(Kind, &'a str)> {
        let start: &str = cursor.rest();
        let kind: Kind = self.scan_kind(cursor, previous.text)?;
        let text: &str = cursor.since(start);
        self.slash_divides = match kind {
            Kind::Word => previous.is('.') || !BEFORE_A_VALUE.contains(&text),
            Kind::Mark(')') => self.slash_divides,
            Kind::Mark(mark @ ('+' | '-')) => previous.is(mark),
            Kind::Mark(mark) => mark == ']',
            Kind::Opaque => !text.ends_with("${"),
            _ => true,
        };
        Ok(match kind {
            Kind::String => (kind, &text[1..text.len() - 1]),
            _ => (kind, text),
        })
    }

    fn depth(&self) -> usize {
        self.open.len()
    }
}

impl Qml {
    fn scan_kind(&mut self, cursor: &mut Cursor<'_>, previous: &str) -> Result<Kind> {
        let position: Position = cursor.position();
        let is_name = |c: char| is_word(c) || c == '$';
        let Some(first) = cursor.bump() else {
            return match self.open.pop() {
                Some(open) => Err(unclosed(
                    "bracket",
                    &closer(open.mark).to_string(),
                    open.position,
                )),
                None => Ok(Kind::End),
            };
        };
        match first {
            '0'..='9' => {
                cursor.take_while(|c| is_name(c) || c == '.');
                Ok(Kind::Number)
            }
            _ if is_name(first) => {
                cursor.take_while(is_name);
                Ok(Kind::Word)
            }
            '"' | '\'' => string(cursor, first, position),
            '`' => self.template(cursor, position),
            '/' if !self.slash_divides => regular_expression(cursor, position),
            '#' if cursor.eat("!") => {
                cursor.skip_line();
                Ok(Kind::Opaque)
            }
            '(' | '[' | '{' => {
                let is_condition: bool = matches!(previous, "if" | "while" | "for");
                self.enter(first, position, is_condition)?;
                Ok(Kind::Mark(first))
            }
            ')' | ']' | '}' => self.leave(cursor, first, position),
            _ => Ok(Kind::Mark(first)),
        }
    }

    fn enter(&mut self, mark: char, position: Position, is_condition: bool) -> Result<()> {
        self.open.push(Open {
            mark,
            position,
            is_condition,
        });
        check_depth(self.open.len(), position)
    }

    fn leave(&mut self, cursor: &mut Cursor<'_>, mark: char, position: Position) -> Result<Kind> {
        let Some(open) = self.open.pop() else {
            return Err(syntax(position, format!("this {mark} closes nothing")));
        };
        if closer(open.mark) != mark {
            let (wanted, opened): (char, Position) = (closer(open.mark), open.position);
            let message: String =
                format!("expected {wanted} for the bracket at {opened}, found {mark}");
            return Err(syntax(position, message));
        }
        self.slash_divides = !open.is_condition;
        match open.mark {
            '$' => self.template(cursor, open.position),
            _ => Ok(Kind::Mark(mark)),
        }
    }

    /// A template up to its end or its next `${`.
    fn template(&mut self, cursor: &mut Cursor<'_>, start: Position) -> Result<Kind> {
        loop {
            match cursor.bump() {
                None => return Err(unclosed("template string", "`", start)),
                Some('`') => return Ok(Kind::Opaque),
                Some('$') if cursor.eat("{") => {
                    return self.enter('$', start, false).map(|()| Kind::Opaque);
                }
                Some('\\') => _ = cursor.bump(),
                Some(_) => {}
            }
        }
    }
}

/// QML, unlike JavaScript, lets a string run over several lines.
fn string(cursor: &mut Cursor<'_>, quote: char, start: Position) -> Result<Kind> {
    while let Some(character) = cursor.bump() {
        if character == quote {
            return Ok(Kind::String);
        } else if character == '\\' {
            cursor.bump();
        }
    }
    Err(unclosed("string", &quote.to_string(), start))
}

fn regular_expression(cursor: &mut Cursor<'_>, start: Position) -> Result<Kind> {
    let mut in_class: bool = false;
    while let Some(character) = cursor.bump().filter(|&c| !is_line_end(c)) {
        match character {
            '/' if !in_class => return Ok(Kind::Opaque),
            '[' | ']' => in_class = character == '[',
            '\\' if !cursor.peek().is_some_and(is_line_end) => _ = cursor.bump(),
            _ => {}
        }
    }
    Err(unclosed("regular expression", "/", start))
}

fn closer(mark: char) -> char {
    match mark {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
