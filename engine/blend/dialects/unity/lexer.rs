//! The tokens of ShaderLab. Line ends mean nothing, and programs are passed over whole.

use crate::dialect::cursor::{Cursor, check_depth, is_line_end, is_word, unclosed};
use crate::dialect::tokens::{Kind, Language, Token, Tokens};
use crate::dialect::values::is_numeric;
use crate::{Position, Result};

const PROGRAMS: [(&str, &str); 6] = [
    ("CGPROGRAM", "ENDCG"),
    ("CGINCLUDE", "ENDCG"),
    ("HLSLPROGRAM", "ENDHLSL"),
    ("HLSLINCLUDE", "ENDHLSL"),
    ("GLSLPROGRAM", "ENDGLSL"),
    ("GLSLINCLUDE", "ENDGLSL"),
];

pub(super) type Lexer<'a> = Tokens<'a, ShaderLab>;

#[derive(Clone, Default)]
pub(super) struct ShaderLab {
    comments_are_flat: bool,
}

impl<'a> Lexer<'a> {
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
}

impl Language for ShaderLab {
    fn skip_trivia(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        loop {
            // Unity's upgrader comments out whole SubShaders with comments inside, so comments
            // nest. A file in which they then never close was written as in C.
            let before: Cursor<'_> = cursor.clone();
            if cursor.skip_trivia(!self.comments_are_flat).is_err() {
                self.comments_are_flat = true;
                *cursor = before;
                cursor.skip_trivia(false)?;
            }
            // `#warning` and `#LINE`, which Unity's tools leave behind.
            if !cursor.eat("#") {
                return Ok(());
            }
            cursor.skip_line();
        }
    }

    fn scan<'a>(&mut self, cursor: &mut Cursor<'a>, _: Token<'a>) -> Result<(Kind, &'a str)> {
        let (start, position): (&str, Position) = (cursor.rest(), cursor.position());
        Ok(match cursor.bump() {
            None => (Kind::End, ""),
            Some('"') => {
                // A backslash escapes nothing, and compiled programs run over many lines.
                let text: &str = cursor.take_while(|c| c != '"');
                cursor
                    .bump()
                    .ok_or_else(|| unclosed("string", "\"", position))?;
                (Kind::String, text)
            }
            Some('[') => (Kind::Bracketed, bracketed(cursor, position)?),
            Some(first) if is_word(first) || matches!(first, '.' | '-' | '+') => {
                cursor.take_while(|c| is_word(c) || c == '.');
                let word: &str = cursor.since(start);
                match program(word) {
                    Some(markers) => (Kind::Opaque, skip_program(cursor, markers, position)?),
                    None if is_numeric(word) => (Kind::Number, word),
                    None => (Kind::Word, word),
                }
            }
            Some(mark) => (Kind::Mark(mark), cursor.since(start)),
        })
    }
}

fn bracketed<'a>(cursor: &mut Cursor<'a>, position: Position) -> Result<&'a str> {
    let start: &str = cursor.rest();
    let mut depth: usize = 1;
    while depth > 0 {
        match cursor.bump() {
            Some('[') => depth += 1,
            Some(']') => depth -= 1,
            Some(_) => {}
            None => return Err(unclosed("bracket", "]", position)),
        }
    }
    let text: &str = cursor.since(start);
    Ok(text[..text.len() - 1].trim())
}

/// Gives the marker that opened the program.
fn skip_program(
    cursor: &mut Cursor<'_>,
    (opener, closer): (&'static str, &str),
    position: Position,
) -> Result<&'static str> {
    loop {
        cursor.skip_trivia(false)?;
        let word: &str = cursor.take_while(is_word);
        if word.eq_ignore_ascii_case(closer) {
            return Ok(opener);
        }
        // Reading on into the next program would swallow the passes in between.
        if program(word).is_some() || cursor.peek().is_none() {
            let end: String = format!("{closer}, outside any comment");
            return Err(unclosed(opener, &end, position));
        }
        if word.is_empty() && cursor.bump() == Some('"') {
            cursor.take_while(|c| c != '"' && !is_line_end(c));
            cursor.bump();
        }
    }
}

/// The markers of the kind of program that this word begins.
fn program(word: &str) -> Option<(&'static str, &'static str)> {
    PROGRAMS
        .into_iter()
        .find(|(opener, _)| opener.eq_ignore_ascii_case(word))
}
