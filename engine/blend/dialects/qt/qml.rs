//! Finding the overrides of a QML file, and reading their constant bindings.

use super::lexer::Lexer;
use super::target::SCOPE;
use super::{PipelineStateOverride, RenderTargetBlend};
use crate::base::names::quoted;
use crate::dialect::cursor::{resembles, syntax};
use crate::dialect::import::check_count;
use crate::dialect::tokens::{Kind, Token};
use crate::dialect::{ImportedFile, WarningKind};
use crate::{Error, ErrorKind, Position, Result};

const TYPE: &str = "PipelineStateOverride";
const SLOT: &str = "targetBlend";
const SWITCH: &str = "blendEnabled";
const MATERIAL_FACTORS: [&str; 4] = [
    "sourceBlend",
    "destinationBlend",
    "sourceAlphaBlend",
    "destinationAlphaBlend",
];

/// The blend state of each `PipelineStateOverride` in a QML file, each on its own.
///
/// A blend property must be bound to a constant: anything that depends on the running program is
/// an error with its position.
///
/// ```
/// use scumble::{Blend, dialect::qt};
///
/// let file = qt::import_qml(
///     "PipelineStateOverride {
///         id: glass
///         blendEnabled: true
///         targetBlend0.srcColor: RenderTargetBlend.SrcAlpha
///     }",
/// )?;
/// assert_eq!(file.states[0].name, "glass");
/// assert_eq!(file.states[0].state.targets()[0], Blend::ALPHA);
/// # Ok::<(), scumble::Error>(())
/// ```
pub fn import_qml(text: &str) -> Result<ImportedFile> {
    let mut reader = Reader {
        lexer: Lexer::new(text)?,
        open: Vec::new(),
        found: 0,
        blending_sibling: None,
        file: ImportedFile::default(),
    };
    reader.read()?;
    Ok(reader.file.finish(TYPE))
}

/// An override whose closing brace is still to come.
struct Object<'a> {
    start: Token<'a>,
    index: usize,
    id: Option<&'a str>,
    object_name: Option<&'a str>,
    value: PipelineStateOverride,
    sets_blending: bool,
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    open: Vec<Object<'a>>,
    found: usize,
    /// The last override that set blending, while the list that holds it is open.
    blending_sibling: Option<Token<'a>>,
    file: ImportedFile,
}

impl<'a> Reader<'a> {
    fn read(&mut self) -> Result<()> {
        let start: Position = self.lexer.ahead.position;
        let mut has_object: bool = false;
        let mut previous: Kind = Kind::End;
        let mut starts_statement: bool = true;
        loop {
            let token: Token<'a> = self.lexer.next()?;
            let own_depth: Option<usize> = self.open.last().map(|object| object.start.depth);
            // A colon after a name means a binding only here; elsewhere it is part of `a ? b : c`.
            starts_statement = match previous {
                Kind::Mark('.') => starts_statement,
                Kind::Mark('{' | '}' | ';' | ',') => true,
                Kind::Mark(mark) => token.starts_line && matches!(mark, ')' | ']' | '+' | '-'),
                _ => token.starts_line,
            };
            let is_member: bool = own_depth.is_some_and(|depth| token.depth == depth + 1)
                && previous != Kind::Mark('.')
                && (starts_statement || !matches!(previous, Kind::Mark(_)));
            match token.kind {
                Kind::End if has_object => return Ok(()),
                Kind::End => {
                    return Err(syntax(
                        start,
                        "this is not QML: it has no object, such as Item { }",
                    ));
                }
                Kind::Mark('{') => has_object = true,
                Kind::Mark('}') if own_depth == Some(token.depth) => self.close()?,
                Kind::Mark(']') => {
                    self.blending_sibling
                        .take_if(|sibling| sibling.depth > token.depth);
                }
                Kind::Word if self.lexer.ahead.is('{') && resembles(token.text, TYPE) => {
                    self.begin(token)?;
                }
                Kind::Word if is_member => self.member(token)?,
                Kind::Word => self.stray(token, starts_statement)?,
                _ => {}
            }
            previous = token.kind;
        }
    }

    fn begin(&mut self, start: Token<'a>) -> Result<()> {
        // It may be a component of the user's own.
        if !start.is_word(TYPE) {
            return self.unread(start, format!("is not read; did you mean {TYPE:?}?"));
        }
        self.open.push(Object {
            start,
            index: self.found,
            id: None,
            object_name: None,
            value: PipelineStateOverride::default(),
            sets_blending: false,
        });
        self.found += 1;
        check_count(self.found, "overrides", start.position)
    }

    fn close(&mut self) -> Result<()> {
        let Some(object) = self.open.pop() else {
            return Ok(());
        };
        let position: Position = object.start.position;
        if object.sets_blending {
            let earlier: Option<Token<'a>> = self.blending_sibling.take();
            if let Some(earlier) = earlier.filter(|earlier| earlier.depth == object.start.depth) {
                let message: String = format!(
                    "Qt applies this override on top of the one at {}; it is shown here on its own",
                    earlier.position
                );
                self.file.warn(WarningKind::Surprising, position, message)?;
            }
            let list_goes_on: bool = self.lexer.ahead.is(',');
            self.blending_sibling = list_goes_on.then_some(object.start);
        }
        let name: Option<&str> = object.id.or(object.object_name);
        let name: String = name.map_or_else(|| format!("{TYPE} {}", object.index), str::to_owned);
        self.file.push(name, position, object.value.import()?)
    }

    /// A word directly inside an override.
    fn member(&mut self, word: Token<'a>) -> Result<()> {
        if word.text == "property" {
            // The type and the name of a declaration are the user's own.
            while self.lexer.ahead.kind == Kind::Word && !self.lexer.ahead.starts_line {
                self.lexer.next()?;
            }
            return Ok(());
        }
        let binds: bool = matches!(self.lexer.ahead.kind, Kind::Mark('.' | ':' | '{' | '='));
        let Some(mut object) = self.open.pop_if(|_| binds) else {
            return Ok(());
        };
        if word.is_word("id") && self.lexer.eat(':')? {
            object.id = (self.lexer.ahead.kind == Kind::Word).then_some(self.lexer.ahead.text);
        } else if word.is_word("objectName") && self.lexer.eat(':')? {
            let name: Token<'a> = self.lexer.ahead;
            object.object_name = (name.kind == Kind::String).then_some(name.text);
        } else if resembles(stem(word.text), SLOT) || resembles(word.text, SWITCH) {
            object.sets_blending |= self.binding(word, &mut object.value)?;
        }
        self.open.push(object);
        Ok(())
    }

    /// Reads what follows `blendEnabled` or `targetBlendN`. False if that only used its value.
    fn binding(&mut self, head: Token<'a>, value: &mut PipelineStateOverride) -> Result<bool> {
        let property: Option<Token<'a>> = self.property()?;
        if self.lexer.at_assignment() {
            return self.unread_setting(head).map(|()| false);
        }
        if !self.lexer.ahead.is(':') && !self.lexer.ahead.is('{') {
            return Ok(false);
        }
        let slot: Option<usize> =
            PipelineStateOverride::slot(head.text).map_err(|error| error.at(head.position))?;
        self.lexer.eat(':')?;
        match (slot, property) {
            (Some(slot), Some(property)) => self.assign(property, &mut value.target_blend[slot])?,
            (Some(slot), None) if self.lexer.ahead.is('{') || self.lexer.ahead.is('(') => {
                self.group(head, &mut value.target_blend[slot])?;
            }
            _ => {
                let key: String = format!("{}.{}", head.text, property.map_or("", |p| p.text));
                self.constant(head, |text| value.set(&key, text))?;
            }
        }
        Ok(true)
    }

    /// The `.name` after a word.
    fn property(&mut self) -> Result<Option<Token<'a>>> {
        if self.lexer.eat('.')? && self.lexer.ahead.kind == Kind::Word {
            return self.lexer.next().map(Some);
        }
        Ok(None)
    }

    /// `{ enable: true; srcColor: ... }`, or the same as an object literal in round brackets.
    fn group(&mut self, head: Token<'a>, target: &mut RenderTargetBlend) -> Result<()> {
        let start: Position = self.lexer.ahead.position;
        let wrapped: bool = self.lexer.eat('(')?;
        if !self.lexer.eat('{')? {
            return Err(not_constant(head, start));
        }
        while !self.lexer.eat('}')? {
            let name: Token<'a> = self.lexer.next()?;
            if name.is(';') || name.is(',') {
                continue;
            }
            if !matches!(name.kind, Kind::Word | Kind::String) || !self.lexer.eat(':')? {
                return Err(not_constant(head, name.position));
            }
            self.assign(name, target)?;
        }
        if wrapped && !(self.lexer.eat(')')? && self.at_end_of_value()) {
            return Err(not_constant(head, start));
        }
        Ok(())
    }

    fn assign(&mut self, property: Token<'a>, target: &mut RenderTargetBlend) -> Result<()> {
        let key: &str =
            RenderTargetBlend::key(property.text).map_err(|error| error.at(property.position))?;
        self.constant(property, |text| target.set(key, text))
    }

    /// Reads a binding made of constants, `|` and brackets, and hands it on as plain text.
    fn constant(&mut self, name: Token<'a>, set: impl FnOnce(&str) -> Result<()>) -> Result<()> {
        let Token {
            position, depth, ..
        } = self.lexer.ahead;
        let mut text = String::new();
        loop {
            while self.lexer.eat('(')? {}
            text += &self.term()?.ok_or_else(|| not_constant(name, position))?;
            while self.lexer.ahead.depth >= depth && self.lexer.eat(')')? {}
            if !self.lexer.eat('|')? {
                break;
            }
            text.push('|');
        }
        if self.lexer.ahead.depth > depth || !self.at_end_of_value() {
            return Err(not_constant(name, position));
        }
        set(&text).map_err(|error| error.at(position))
    }

    fn term(&mut self) -> Result<Option<String>> {
        let first: Token<'a> = self.lexer.next()?;
        let is_keyword: bool = ["true", "false", "undefined"]
            .iter()
            .any(|word| first.is_word(word));
        match first.kind {
            Kind::Number | Kind::String => return Ok(Some(first.text.to_owned())),
            Kind::Word if is_keyword => return Ok(Some(first.text.to_ascii_lowercase())),
            Kind::Word => {}
            _ => return Ok(None),
        }
        let scope: &str = SCOPE.trim_end_matches('.');
        // `import QtQuick3D as Q3D` puts a capitalised name in front.
        let is_scoped: bool = first.is_word(scope)
            || (first.text.starts_with(char::is_uppercase)
                && self.property()?.is_some_and(|word| word.is_word(scope)));
        let name: Option<Token<'a>> = if is_scoped { self.property()? } else { None };
        Ok(name.map(|name| name.text.to_owned()))
    }

    /// A line end stops a value only if the next line cannot continue it.
    fn at_end_of_value(&self) -> bool {
        let next: Token<'a> = self.lexer.ahead;
        match next.kind {
            Kind::Mark(';' | ',' | '}') => true,
            Kind::Mark('@') => next.starts_line,
            Kind::Word => next.starts_line && !matches!(next.text, "in" | "instanceof" | "as"),
            _ => false,
        }
    }

    /// A word elsewhere. A script, a state or another component may set blending there.
    fn stray(&mut self, word: Token<'a>, starts_statement: bool) -> Result<()> {
        if is_slot(word.text) || word.text == SWITCH {
            self.property()?;
            let binds: bool = matches!(self.lexer.ahead.kind, Kind::Mark(':' | '{'));
            if self.lexer.at_assignment() || (binds && starts_statement) {
                self.unread_setting(word)?;
            }
        } else if MATERIAL_FACTORS.contains(&word.text)
            && (self.lexer.at_assignment() || (self.lexer.ahead.is(':') && starts_statement))
        {
            let reason: String = format!(
                "sets a CustomMaterial's blend, which is not read; only that of a {TYPE} is"
            );
            self.unread(word, reason)?;
        }
        Ok(())
    }

    fn unread_setting(&mut self, word: Token<'a>) -> Result<()> {
        self.unread(
            word,
            format!("is set outside the bindings of a {TYPE}, so this is not read"),
        )
    }

    fn unread(&mut self, word: Token<'a>, reason: String) -> Result<()> {
        let message: String = format!("{} {reason}", quoted(word.text));
        self.file.warn(WarningKind::Unread, word.position, message)
    }
}

/// `targetBlend` and a number, in range or not.
fn is_slot(word: &str) -> bool {
    stem(word) != word && stem(word).eq_ignore_ascii_case(SLOT)
}

fn stem(word: &str) -> &str {
    word.trim_end_matches(|c: char| c.is_ascii_digit())
}

fn not_constant(name: Token<'_>, position: Position) -> Error {
    let message: String = format!(
        "the binding of {} is not a constant; write the value that you mean, such as true or {SCOPE}One",
        quoted(name.text)
    );
    Error::new(ErrorKind::InvalidValue, message).at(position)
}
