//! Numbers, switches, masks and lists of fields, as text.

use std::fmt;

use crate::base::names::{fold, folds_to, quoted};
use crate::base::{bail, ensure};
use crate::{Channels, Error, Result};

/// A whole number in decimal or hexadecimal, or `None` if the text is a name. Unity stores its
/// enums as floats, so `5.0` counts, and so do C's `5u` and `5.0f`.
pub(super) fn number(text: &str) -> Result<Option<u32>> {
    let text: &str = text.trim();
    if !is_numeric(text) {
        return Ok(None);
    }
    let hexadecimal: Option<&str> = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    let number: Option<u32> = match hexadecimal {
        Some(digits) => {
            let digits: &str = digits.strip_suffix(['u', 'U']).unwrap_or(digits);
            let number: Option<u32> = u32::from_str_radix(digits, 16).ok();
            number.filter(|_| !digits.starts_with('+'))
        }
        None => {
            let float: Option<f64> = text
                .strip_suffix(['f', 'F', 'u', 'U'])
                .unwrap_or(text)
                .parse()
                .ok();
            float.and_then(|float| Some(float as u32).filter(|&whole| f64::from(whole) == float))
        }
    };
    ensure!(
        number.is_some(),
        InvalidValue,
        "{} is not a whole number from 0 to {}",
        quoted(text),
        u32::MAX
    );
    Ok(number)
}

pub(super) fn is_numeric(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.'))
}

pub(super) fn switch(text: &str) -> Result<bool> {
    match (number(text)?, fold(text.trim()).as_str()) {
        (Some(1), _) | (None, "true" | "on") => Ok(true),
        (Some(0), _) | (None, "false" | "off") => Ok(false),
        _ => bail!(
            InvalidValue,
            "expected true or false, found {}",
            quoted(text)
        ),
    }
}

/// Numbers (R is 1), colour names and runs of letters, joined by `|`. Names may carry a prefix.
pub(super) fn mask(text: &str, prefixes: &[&str]) -> Result<Channels> {
    let term = |term: &str| -> Result<Channels> {
        if let Some(number) = number(term)? {
            return mask_bits(number);
        }
        match without_prefix(term, prefixes).as_str() {
            "red" => Ok(Channels::R),
            "green" => Ok(Channels::G),
            "blue" => Ok(Channels::B),
            "alpha" => Ok(Channels::A),
            "all" => Ok(Channels::RGBA),
            name => name.parse().map_err(|_| {
                let known: [&str; 9] = ["R", "G", "B", "A", "RED", "GREEN", "BLUE", "ALPHA", "ALL"];
                Error::unknown_name("channel", name, known)
            }),
        }
    };
    let mut terms = text.split('|');
    terms.try_fold(Channels::NONE, |mask, text| Ok(mask | term(text)?))
}

pub(super) fn mask_bits(number: u32) -> Result<Channels> {
    let Some(channels) = u8::try_from(number).ok().and_then(Channels::from_bits) else {
        bail!(
            InvalidValue,
            "{number} is no write mask; masks run from 0 to 15"
        );
    };
    Ok(channels)
}

/// Spells a mask as the `names` of its red, green, blue and alpha bits, joined by `|`.
pub(super) fn spell_mask(channels: Channels, prefix: &str, names: [&str; 4]) -> String {
    let written = (0..4).filter(|bit| channels.has(*bit));
    let terms: Vec<String> = written
        .map(|bit| format!("{prefix}{}", names[bit]))
        .collect();
    if terms.is_empty() {
        "0".to_owned()
    } else {
        terms.join(" | ")
    }
}

/// A name, folded, less the first of the prefixes that it has.
pub(super) fn without_prefix(name: &str, prefixes: &[&str]) -> String {
    let folded: String = fold(name.trim());
    let bare: Option<&str> = prefixes
        .iter()
        .find_map(|prefix| folded.strip_prefix(&fold(prefix)));
    bare.unwrap_or(&folded).to_owned()
}

/// The key among `known` that the user's spelling means.
pub(super) fn key(what: &str, given: &str, known: &[&'static str]) -> Result<&'static str> {
    let folded: String = fold(given.trim());
    let found: Option<&&str> = known.iter().find(|key| folds_to(key, &folded));
    found
        .copied()
        .ok_or_else(|| Error::unknown_name(what, given.trim(), known))
}

/// Reads `key = value` or `key: value` fields, apart by semicolons, commas or lines.
pub(super) fn read_fields<T: Default>(
    text: &str,
    set: fn(&mut T, &str, &str) -> Result<()>,
) -> Result<T> {
    let mut value: T = T::default();
    for field in text
        .split([';', ',', '\n'])
        .filter(|field| !field.trim().is_empty())
    {
        let Some((key, given)) = field.split_once(['=', ':']) else {
            bail!(
                Syntax,
                "expected name = value, found {}",
                quoted(field.trim())
            );
        };
        set(&mut value, key.trim(), given.trim())?;
    }
    Ok(value)
}

/// Writes the parts on one line, or for `{:#}` on a line each.
pub(super) fn write_parts(f: &mut fmt::Formatter<'_>, parts: &[String], gap: &str) -> fmt::Result {
    f.write_str(&parts.join(if f.alternate() { "\n" } else { gap }))
}
