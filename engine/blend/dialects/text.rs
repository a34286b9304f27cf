//! Turning the bytes of a text file, as any editor saves it, into a string.

use super::cursor::{Cursor, syntax};
use crate::Result;
use crate::base::{bail, ensure};

/// The size of the largest text that Scumble reads: 16 MB.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// Windows-1252 from 0x80 to 0x9F. Every other byte is its own code point.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Decodes a text file, and turns CRLF and lone CR into LF.
///
/// UTF-8, UTF-16 and UTF-32 are read exactly, with or without a byte-order mark. A line in a legacy
/// code page does not say which, so it is read as Windows-1252: its syntax is kept, in Shift-JIS,
/// GBK and Big5 too, but letters outside Western Europe come out garbled.
///
/// Binary data gives [`Syntax`](crate::ErrorKind::Syntax), and more than [`MAX_TEXT_BYTES`] gives
/// [`TooLarge`](crate::ErrorKind::TooLarge).
///
/// ```
/// let text = scumble::dialect::decode_text(b"\xff\xfeO\0n\0\r\0\n\0")?;
/// assert_eq!(text, "On\n");
/// # Ok::<(), scumble::Error>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    check_size(bytes.len())?;
    let text: String = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => marked("UTF-32", utf32(bytes, u32::from_le_bytes))?,
        [0, 0, 0xFE, 0xFF, ..] => marked("UTF-32", utf32(bytes, u32::from_be_bytes))?,
        [0xFF, 0xFE, ..] => marked("UTF-16", utf16(bytes, u16::from_le_bytes))?,
        [0xFE, 0xFF, ..] => marked("UTF-16", utf16(bytes, u16::from_be_bytes))?,
        [0xEF, 0xBB, 0xBF, rest @ ..] => narrow(rest)?,
        _ => unmarked_wide(bytes).map_or_else(|| narrow(bytes), Ok)?,
    };
    // DOS editors end a file with Ctrl-Z.
    let text: &str = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text: String = text.replace("\r\n", "\n").replace('\r', "\n");
    if let Some((before, _)) = text.split_once('\0') {
        let mut cursor: Cursor<'_> = Cursor::new(before)?;
        cursor.take_while(|_| true);
        let message: &str = "this is binary data or damaged text: it has a NUL byte";
        return Err(syntax(cursor.position(), message));
    }
    Ok(text)
}

/// Refuses a text of more than [`MAX_TEXT_BYTES`] bytes or characters.
pub(super) fn check_size(size: usize) -> Result<()> {
    ensure!(
        size <= MAX_TEXT_BYTES,
        TooLarge,
        "the text is too large: the limit is {} MB",
        MAX_TEXT_BYTES >> 20
    );
    Ok(())
}

fn marked(encoding: &str, text: Option<String>) -> Result<String> {
    let Some(text) = text else {
        bail!(
            Syntax,
            "the text starts as {encoding} but is cut short or damaged; save it as UTF-8"
        );
    };
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    characters.map(|character| character.ok()).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    units
        .iter()
        .map(|&each| char::from_u32(unit(each)))
        .collect()
}

/// UTF-16 or UTF-32 without a mark. Syntax is ASCII, so zeros fill the high bytes of many units.
fn unmarked_wide(bytes: &[u8]) -> Option<String> {
    let zeros = |first: usize| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    let (even, odd): (usize, usize) = (zeros(0), zeros(1));
    if even.max(odd) <= bytes.len() / 32 {
        return None;
    }
    let unit: fn([u8; 2]) -> u16 = if odd > even {
        u16::from_le_bytes
    } else {
        u16::from_be_bytes
    };
    utf32(bytes, u32::from_le_bytes)
        .or_else(|| utf32(bytes, u32::from_be_bytes))
        .or_else(|| utf16(bytes, unit))
        .filter(|text| !text.bytes().any(is_binary))
}

/// Control codes other than white space, Ctrl-Z and escape.
fn is_binary(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0E..=0x19 | 0x1C..=0x1F)
}

/// UTF-8, a legacy code page, or lines of both, as a file has after two editors saved it.
fn narrow(bytes: &[u8]) -> Result<String> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.to_owned());
    }
    ensure!(
        !bytes.iter().copied().any(is_binary),
        Syntax,
        "this is binary data, not text in UTF-8, UTF-16 or UTF-32"
    );
    let lines = || bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let legacy_lines = || lines().filter(|line| str::from_utf8(line).is_err());
    let page: Option<DoubleByte> = [DoubleByte::ShiftJis, DoubleByte::Chinese]
        .into_iter()
        .find(|page| page.explains(legacy_lines()));

    let mut text = String::with_capacity(bytes.len());
    for line in lines() {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => push_legacy(&mut text, line, page),
        }
    }
    Ok(text)
}

fn push_legacy(text: &mut String, line: &[u8], page: Option<DoubleByte>) {
    let mut is_trail: bool = false;
    for &byte in line {
        text.push(match byte {
            0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
            // Half of a character must not act as `\`, `]` or `}`; its full-width form cannot.
            _ if is_trail && byte.is_ascii_punctuation() => {
                char::from_u32(0xFEE0 + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
            }
            _ => char::from(byte),
        });
        is_trail = !is_trail && page.is_some_and(|page| page.leads(byte));
    }
}

/// Code pages in which the second byte of a character can look like ASCII.
#[derive(Clone, Copy)]
enum DoubleByte {
    ShiftJis,
    /// GBK, GB 18030 and Big5. Korean has the same shape.
    Chinese,
}

impl DoubleByte {
    fn leads(self, byte: u8) -> bool {
        match self {
            Self::ShiftJis => matches!(byte, 0x81..=0x9F | 0xE0..=0xFC),
            Self::Chinese => matches!(byte, 0x81..=0xFE),
        }
    }

    /// Whether every lead byte has its trail, and some pair is more than the accented letters
    /// of a Latin word.
    fn explains<'a>(self, lines: impl Iterator<Item = &'a [u8]>) -> bool {
        let mut telling: bool = false;
        for mut line in lines {
            let mut in_latin_word: bool = false;
            while let [lead, rest @ ..] = line {
                line = match (self, rest) {
                    _ if !self.leads(*lead) => rest,
                    (Self::Chinese, [b'0'..=b'9', 0x81..=0xFE, b'0'..=b'9', rest @ ..]) => rest,
                    (_, [trail @ (0x40..=0x7E | 0x80..=0xFE), rest @ ..]) => {
                        let ends_line: bool = *trail == b'\\' && rest.trim_ascii().is_empty();
                        telling |= *lead < 0xA0 || (*trail >= 0x80 && !in_latin_word) || ends_line;
                        rest
                    }
                    _ => return false,
                };
                in_latin_word = lead.is_ascii_alphabetic();
            }
        }
        telling
    }
}
