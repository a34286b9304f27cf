//! What the lexers of ShaderLab and QML share: their tokens, and one token of look-ahead.

use super::cursor::{Cursor, syntax};
use crate::base::names::quoted;
use crate::{Error, Position, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// The text is what lies between the quotes.
    String,
    /// ShaderLab's `[_Property]` or `[Attribute]`. The text is what lies between the brackets.
    Bracketed,
    Mark(char),
    /// What is passed over whole: a shader's program, a regular expression, a piece of a template.
    Opaque,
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

    /// The error for finding this token in place of `wanted`.
    pub fn is_not(&self, wanted: &str) -> Error {
        let message: String = match self.kind {
            Kind::End => format!("expected {wanted}, but the text ends"),
            _ => format!("expected {wanted}, found {}", quoted(self.text)),
        };
        syntax(self.position, message)
    }
}

/// A language's rules for its tokens, with what they must remember.
pub(super) trait Language: Default {
    fn skip_trivia(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        cursor.skip_trivia(false)
    }

    /// Reads the token at the cursor.
    fn scan<'a>(&mut self, cursor: &mut Cursor<'a>, previous: Token<'a>)
    -> Result<(Kind, &'a str)>;

    /// How many brackets are open, in a language that pairs them while it scans.
    fn depth(&self) -> usize {
        0
    }
}

#[derive(Clone)]
pub(super) struct Tokens<'a, L> {
    cursor: Cursor<'a>,
    language: L,
    /// The token that [`Self::next`] gives.
    pub ahead: Token<'a>,
}

impl<'a, L: Language> Tokens<'a, L> {
    pub fn new(text: &'a str) -> Result<Self> {
        let cursor: Cursor<'a> = Cursor::new(text)?;
        let ahead = Token {
            kind: Kind::End,
            text: "",
            position: cursor.position(),
            starts_line: true,
            depth: 0,
        };
        let mut tokens = Self {
            cursor,
            language: L::default(),
            ahead,
        };
        tokens.next()?;
        Ok(tokens)
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let (line, depth): (u32, usize) = (self.cursor.position().line, self.language.depth());
        self.language.skip_trivia(&mut self.cursor)?;
        let position: Position = self.cursor.position();
        let (kind, text): (Kind, &str) = self.language.scan(&mut self.cursor, self.ahead)?;
        let token = Token {
            kind,
            text,
            position,
            starts_line: position.line > line,
            depth: depth.min(self.language.depth()),
        };
        Ok(std::mem::replace(&mut self.ahead, token))
    }

    pub fn next_if(&mut self, wanted: impl Fn(&Token<'a>) -> bool) -> Result<Option<Token<'a>>> {
        wanted(&self.ahead).then(|| self.next()).transpose()
    }

    pub fn eat(&mut self, mark: char) -> Result<bool> {
        Ok(self.next_if(|token| token.is(mark))?.is_some())
    }

    /// Whether the token ahead is a lone `=`.
    pub fn at_assignment(&self) -> bool {
        self.ahead.is('=') && self.cursor.peek() != Some('=')
    }
}
