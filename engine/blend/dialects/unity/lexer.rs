//! The tokens of ShaderLab. Line ends mean nothing, and programs are passed over whole.

use crate::dialect::cursor::{Cursor, check_depth, is_line_end, is_word, syntax, unclosed};
use crate::dialect::values::quoted;
use crate::{Error, Position, Result};

const PROGRAMS: [(&str, &str); 6] = [
    ("CGPROGRAM", "ENDCG"),
    ("CGINCLUDE", "ENDCG"),
    ("HLSLPROGRAM", "ENDHLSL"),
    ("HLSLINCLUDE", "ENDHLSL"),
    ("GLSLPROGRAM", "ENDGLSL"),
    ("GLSLINCLUDE", "ENDGLSL"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a number.
    Word,
    /// The text is what lies between the quotes.
    String,
    /// A property's name or an attribute. The text is what lies between the square brackets.
    Bracketed,
    Mark(char),
    Program,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub position: Position,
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

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    cursor: Cursor<'a>,
    comments_nest: bool,
    /// The token that [`Self::next`] gives.
    pub ahead: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let cursor: Cursor<'a> = Cursor::new(text)?;
        let ahead = Token {
            kind: Kind::End,
            text: "",
            position: cursor.position(),
        };
        let mut lexer = Self {
            cursor,
            comments_nest: true,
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
        Ok(self.next_if(|token| token.is(mark))?.is_some())
    }

    pub fn next_if(&mut self, wanted: impl Fn(&Token<'a>) -> bool) -> Result<Option<Token<'a>>> {
        wanted(&self.ahead).then(|| self.next()).transpose()
    }

    /// Skips to the end of the braces or round brackets that `opening` began.
    pub fn skip_group(&mut self, opening: Token<'a>) -> Result<()> {
        let closer: char = if opening.is('(') { ')' } else { '}' };
        let mut depth: usize = 1;
        while depth > 0 {
            let token: Token<'a> = self.next()?;
            if token.kind == Kind::End {
                return Err(unclosed("bracket", &closer.to_string(), opening.position));
            }
            depth = depth + usize::from(token.kind == opening.kind) - usize::from(token.is(closer));
            check_depth(depth, token.position)?;
        }
        Ok(())
    }

    fn skip_trivia(&mut self) -> Result<()> {
        loop {
            // Unity's upgrader comments out whole SubShaders with comments inside, so comments
            // nest. A file in which they then never close was written as in C.
            let before: Cursor<'a> = self.cursor.clone();
            if self.cursor.skip_trivia(self.comments_nest).is_err() {
                self.comments_nest = false;
                self.cursor = before;
                self.cursor.skip_trivia(false)?;
            }
            // `#warning` and `#LINE`, which Unity's tools leave behind.
            if !self.cursor.eat("#") {
                return Ok(());
            }
            self.cursor.skip_line();
        }
    }

    fn scan(&mut self) -> Result<Token<'a>> {
        self.skip_trivia()?;
        let (start, position): (&str, Position) = (self.cursor.rest(), self.cursor.position());
        let (kind, text): (Kind, &str) = match self.cursor.bump() {
            None => (Kind::End, ""),
            Some('"') => {
                // A backslash escapes nothing, and compiled programs run over many lines.
                let text: &str = self.cursor.take_while(|c| c != '"');
                self.cursor
                    .bump()
                    .ok_or_else(|| unclosed("string", "\"", position))?;
                (Kind::String, text)
            }
            Some('[') => (Kind::Bracketed, self.bracketed(position)?),
            Some(first) if is_word(first) || matches!(first, '.' | '-' | '+') => {
                self.cursor.take_while(|c| is_word(c) || c == '.');
                self.word(self.cursor.since(start), position)?
            }
            Some(mark) => (Kind::Mark(mark), self.cursor.since(start)),
        };
        Ok(Token {
            kind,
            text,
            position,
        })
    }

    fn bracketed(&mut self, position: Position) -> Result<&'a str> {
        let start: &str = self.cursor.rest();
        let mut depth: usize = 1;
        while depth > 0 {
            match self.cursor.bump() {
                Some('[') => depth += 1,
                Some(']') => depth -= 1,
                Some(_) => {}
                None => return Err(unclosed("bracket", "]", position)),
            }
        }
        let text: &str = self.cursor.since(start);
        Ok(text[..text.len() - 1].trim())
    }

    fn word(&mut self, word: &'a str, position: Position) -> Result<(Kind, &'a str)> {
        let Some((opener, closer)) = program(word) else {
            return Ok((Kind::Word, word));
        };
        loop {
            self.cursor.skip_trivia(false)?;
            let word: &str = self.cursor.take_while(is_word);
            if word.eq_ignore_ascii_case(closer) {
                return Ok((Kind::Program, opener));
            }
            // Reading on into the next program would swallow the passes in between.
            if program(word).is_some() || self.cursor.peek().is_none() {
                return Err(unclosed(
                    opener,
                    &format!("{closer}, outside any comment"),
                    position,
                ));
            }
            if word.is_empty() && self.cursor.bump() == Some('"') {
                self.cursor.take_while(|c| c != '"' && !is_line_end(c));
                self.cursor.bump();
            }
        }
    }
}

/// The markers of the kind of program that this word begins.
fn program(word: &str) -> Option<(&'static str, &'static str)> {
    PROGRAMS
        .into_iter()
        .find(|(opener, _)| opener.eq_ignore_ascii_case(word))
}
