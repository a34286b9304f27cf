//! The values of `[_Property]`: from a material, or else from the shader's defaults.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Display;

use super::lexer::Lexer;
use crate::base::names::quoted;
use crate::dialect::cursor::unclosed;
use crate::dialect::import::check_count;
use crate::dialect::tokens::{Kind, Token};
use crate::dialect::values;
use crate::dialect::{Warning, WarningKind};
use crate::{Error, ErrorKind, Position, Result};

/// A default is parsed at each use, so one that no number needs could make reading quadratic.
const LONGEST_NUMBER: usize = 64;

/// Values for the `[_Property]` references of a shader, as a Unity material holds them.
///
/// ```
/// use scumble::Blend;
/// use scumble::dialect::unity::{BlendMode, Commands, Material};
///
/// let material = Material::new().with("_Src", BlendMode::ONE).with("_Dst", 10.0);
/// let commands: Commands = "Blend [_Src] [_Dst]".parse()?;
/// assert_eq!(commands.import_with(&material)?.state, Blend::PREMULTIPLIED.into());
/// # Ok::<(), scumble::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Material(BTreeMap<String, String>);

impl Material {
    /// A material that sets nothing.
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    /// Sets a property to a number of Unity's, or to a name such as `SrcAlpha` or `RGB`. The
    /// property's own name is case-sensitive.
    #[must_use]
    pub fn with(mut self, property: impl Into<String>, value: impl Display) -> Self {
        self.0.insert(property.into(), value.to_string());
        self
    }
}

/// What a `Properties` block says of a name.
#[derive(Clone, Copy, PartialEq)]
enum Declared<'a> {
    Number(&'a str),
    /// There is no default to use, for this reason.
    Unusable(&'static str),
}

/// Looks properties up while a text is read, and keeps what there is to say about them.
pub(super) struct Properties<'a> {
    material: &'a Material,
    declared: HashMap<&'a str, Declared<'a>>,
    used: HashSet<&'a str>,
    unknown: Vec<Token<'a>>,
    warnings: Vec<Warning>,
}

impl<'a> Properties<'a> {
    pub fn new(material: &'a Material) -> Self {
        Self {
            material,
            declared: HashMap::new(),
            used: HashSet::new(),
            unknown: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Reads the entries of a `Properties` block, up to its closing brace.
    pub fn declare(&mut self, opening: Token<'a>, lexer: &mut Lexer<'a>) -> Result<()> {
        loop {
            let token: Token<'a> = lexer.next()?;
            match token.kind {
                Kind::Mark('}') => return Ok(()),
                Kind::End => return Err(unclosed("Properties block", "}", opening.position)),
                Kind::Mark('{' | '(') => lexer.skip_group(token)?,
                // A name may start with a digit.
                Kind::Word | Kind::Number if lexer.ahead.is('(') => self.entry(token, lexer)?,
                _ => {}
            }
        }
    }

    /// `_Name ("Label", Type) = default`, from the bracket on.
    fn entry(&mut self, name: Token<'a>, lexer: &mut Lexer<'a>) -> Result<()> {
        let bracket: Token<'a> = lexer.next()?;
        lexer.skip_group(bracket)?;
        let is_number =
            |token: &Token<'_>| token.kind == Kind::Number && token.text.len() <= LONGEST_NUMBER;
        let number: Option<Token<'a>> = if lexer.eat('=')? {
            lexer.next_if(is_number)?
        } else {
            None
        };
        let default: Declared<'a> = match number {
            Some(number) => Declared::Number(number.text),
            None => Declared::Unusable("its default is not a number"),
        };
        let declared: &mut Declared<'a> = self.declared.entry(name.text).or_insert(default);
        let agrees: bool = match (*declared, default) {
            (Declared::Number(a), Declared::Number(b)) => values::number(a) == values::number(b),
            (a, b) => a == b,
        };
        if !agrees {
            *declared = Declared::Unusable("it is declared twice, with different defaults");
        }
        check_count(self.declared.len(), "properties", name.position)
    }

    /// The value of a reference, as text. If it has none, [`Self::finish`] fails.
    pub fn value(&mut self, reference: Token<'a>) -> Result<Option<&'a str>> {
        let is_first_use: bool = self.used.insert(reference.text);
        check_count(self.used.len(), "properties", reference.position)?;
        if let Some(value) = self.material.0.get(reference.text) {
            return Ok(Some(value));
        }
        let Some(&Declared::Number(default)) = self.declared.get(reference.text) else {
            self.unknown.extend(is_first_use.then_some(reference));
            return Ok(None);
        };
        if is_first_use {
            let name: String = quoted(reference.text);
            let message: String = format!(
                "property {name} takes its default, {default}; a material may set another value"
            );
            self.warn(WarningKind::PropertyDefault, reference.position, message)?;
        }
        Ok(Some(default))
    }

    pub fn warn(&mut self, kind: WarningKind, position: Position, message: String) -> Result<()> {
        self.warnings.push(Warning::new(kind, message).at(position));
        check_count(self.warnings.len(), "warnings", position)
    }

    /// The warnings, once the material and the text are known to fit one another.
    /// `way_out` is what to do about a property without a value.
    pub fn finish(self, way_out: &str) -> Result<Vec<Warning>> {
        let is_known = |name: &str| self.used.contains(name) || self.declared.contains_key(name);
        if let Some(name) = self.material.0.keys().find(|name| !is_known(name)) {
            return Err(Error::unknown_name(
                "property",
                name,
                short_names(self.used.iter()),
            ));
        }
        let [first, others @ ..] = &self.unknown[..] else {
            return Ok(self.warnings);
        };
        let names = self.declared.keys();
        let reason: String = match self.declared.get(first.text) {
            Some(Declared::Unusable(reason)) => (*reason).to_owned(),
            _ => match names
                .filter(|name| name.eq_ignore_ascii_case(first.text))
                .min()
            {
                Some(name) => format!(
                    "letter case counts, and Properties declares {}",
                    quoted(name)
                ),
                None => "no Properties block declares it".to_owned(),
            },
        };
        let mut message: String = format!(
            "property {} has no value: {reason}; {way_out}",
            quoted(first.text)
        );
        if !others.is_empty() {
            let others: Vec<String> = others
                .iter()
                .take(16)
                .map(|other| quoted(other.text))
                .collect();
            message += &format!(", and for {} too", others.join(", "));
        }
        Err(Error::new(ErrorKind::Unset, message).at(first.position))
    }
}

/// The names that are worth suggesting, in a fixed order.
fn short_names<'a>(names: impl Iterator<Item = &'a &'a str>) -> Vec<&'a str> {
    let mut names: Vec<&str> = names.copied().filter(|name| name.len() <= 80).collect();
    names.sort_unstable();
    names
}
