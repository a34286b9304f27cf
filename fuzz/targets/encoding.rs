//! From a file's bytes to its text.

#![no_main]

use scumble::dialect::decode_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text: String = match decode_text(bytes) {
        Ok(text) => text,
        Err(error) => return oracle::check_message(error.message()),
    };
    assert!(!text.contains(['\r', '\0']));

    // However an editor saves that text again, it reads the same.
    let saved: String = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let encodings: [Vec<u8>; 4] = [
        text.clone().into_bytes(),
        saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        (saved.chars().map(u32::from).flat_map(u32::to_le_bytes)).collect(),
    ];
    for bytes in encodings {
        assert_eq!(decode_text(&bytes).as_ref(), Ok(&text));
    }
});
