//! The tokens of QML. JavaScript is understood only far enough to know what is not code.

use crate::dialect::cursor::{Cursor, check_depth, is_line_end, is_word, syntax, unclosed};
use crate::{Position, Result};

/// After these words a slash starts a regular expression, not a division.
const BEFORE_A_VALUE: [&str; 10] = [
    "return", "typeof", "case", "in", "of", "else", "do", "void", "throw", "yield",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// The text is what lies between the quotes.
    String,
    Mark(char),
    /// A regular expression, or a piece of a template.
    Literal,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub position: Position,
    pub starts_line: bool,
    /// How many brackets are open around it. A bracket is not inside itself.
    pub depth: usize,
}

impl Token<'_> {
    pub fn is(&self, mark: char) -> bool {
        self.kind == Kind::Mark(mark)
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.kind == Kind::Word && self.text.eq_ignore_ascii_case(word)
    }
}

/// An open bracket, or the `${` of a template.
struct Open {
    mark: char,
    position: Position,
    /// It is the `(` of an `if` or a loop, so a statement follows it.
    is_condition: bool,
}

pub(super) struct Lexer<'a> {
    cursor: Cursor<'a>,
    open: Vec<Open>,
    slash_divides: bool,
    /// The token that [`Self::next`] gives.
    pub ahead: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let cursor: Cursor<'a> = Cursor::new(text)?;
        let position: Position = cursor.position();
        let ahead = Token {
            kind: Kind::End,
            text: "",
            position,
            starts_line: true,
            depth: 0,
        };
        let mut lexer = Self {
            cursor,
            open: Vec::new(),
            slash_divides: false,
            ahead,
        };
        lexer.next()?;
        Ok(lexer)
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let token: Token<'a> = self.scan()?;
        Ok(std::mem::replace(&mut self.ahead, token))
    }

    pub fn eat(&mut self, mark: char) -> Result<bool> {
        let found: bool = self.ahead.is(mark);
        if found {
            self.next()?;
        }
        Ok(found)
    }

    /// Whether the token ahead is a lone `=`.
    pub fn at_assignment(&self) -> bool {
        self.ahead.is('=') && self.cursor.peek() != Some('=')
    }

    fn scan(&mut self) -> Result<Token<'a>> {
        let line: u32 = self.cursor.position().line;
        self.cursor.skip_trivia(false)?;
        let (start, position): (&str, Position) = (self.cursor.rest(), self.cursor.position());
        let depth: usize = self.open.len();
        let kind: Kind = self.scan_kind(position)?;
        let text: &str = self.cursor.since(start);
        let text: &str = if kind == Kind::String {
            &text[1..text.len() - 1]
        } else {
            text
        };
        self.slash_divides = match kind {
            Kind::Word => self.ahead.is('.') || !BEFORE_A_VALUE.contains(&text),
            Kind::Mark(')') => self.slash_divides,
            Kind::Mark(mark @ ('+' | '-')) => self.ahead.is(mark),
            Kind::Mark(mark) => mark == ']',
            Kind::Literal => !text.ends_with("${"),
            _ => true,
        };
        let depth: usize = depth.min(self.open.len());
        Ok(Token {
            kind,
            text,
            position,
            starts_line: position.line > line,
            depth,
        })
    }

    fn scan_kind(&mut self, position: Position) -> Result<Kind> {
        let is_name = |c: char| is_word(c) || c == '$';
        let Some(first) = self.cursor.bump() else {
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
                self.cursor.take_while(|c| is_name(c) || c == '.');
                Ok(Kind::Number)
            }
            _ if is_name(first) => {
                self.cursor.take_while(is_name);
                Ok(Kind::Word)
            }
            '"' | '\'' => self.string(first, position),
            '`' => self.template(position),
            '/' if !self.slash_divides => self.regular_expression(position),
            '#' if self.cursor.eat("!") => {
                self.cursor.skip_line();
                Ok(Kind::Literal)
            }
            '(' | '[' | '{' => self.enter(first, position).map(|()| Kind::Mark(first)),
            ')' | ']' | '}' => self.leave(first, position),
            _ => Ok(Kind::Mark(first)),
        }
    }

    fn enter(&mut self, mark: char, position: Position) -> Result<()> {
        let is_condition: bool = matches!(self.ahead.text, "if" | "while" | "for");
        self.open.push(Open {
            mark,
            position,
            is_condition,
        });
        check_depth(self.open.len(), position)
    }

    fn leave(&mut self, mark: char, position: Position) -> Result<Kind> {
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
            '$' => self.template(open.position),
            _ => Ok(Kind::Mark(mark)),
        }
    }

    /// QML, unlike JavaScript, lets a string run over several lines.
    fn string(&mut self, quote: char, start: Position) -> Result<Kind> {
        while let Some(character) = self.cursor.bump() {
            if character == quote {
                return Ok(Kind::String);
            } else if character == '\\' {
                self.cursor.bump();
            }
        }
        Err(unclosed("string", &quote.to_string(), start))
    }

    /// A template up to its end or its next `${`.
    fn template(&mut self, start: Position) -> Result<Kind> {
        loop {
            match self.cursor.bump() {
                None => return Err(unclosed("template string", "`", start)),
                Some('`') => return Ok(Kind::Literal),
                Some('$') if self.cursor.eat("{") => {
                    return self.enter('$', start).map(|()| Kind::Literal);
                }
                Some('\\') => _ = self.cursor.bump(),
                Some(_) => {}
            }
        }
    }

    fn regular_expression(&mut self, start: Position) -> Result<Kind> {
        let mut in_class: bool = false;
        while let Some(character) = self.cursor.bump().filter(|&c| !is_line_end(c)) {
            match character {
                '/' if !in_class => return Ok(Kind::Literal),
                '[' | ']' => in_class = character == '[',
                '\\' => _ = self.cursor.bump(),
                _ => {}
            }
        }
        Err(unclosed("regular expression", "/", start))
    }
}

fn closer(mark: char) -> char {
    match mark {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
