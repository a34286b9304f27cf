use scumble::ErrorKind;
use scumble::dialect::{decode_text, qt::import_qml};

use crate::{GLASS, LEGACY, PASSES, assert_refused, shader, state};

/// UTF-8, UTF-16 and UTF-32 in both byte orders.
fn unicode_forms(text: &str) -> [Vec<u8>; 5] {
    let scalars = || text.chars().map(u32::from);
    [
        text.as_bytes().to_vec(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        scalars().flat_map(u32::to_le_bytes).collect(),
        scalars().flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    for sample in [
        GLASS,
        LEGACY,
        PASSES,
        "// 半透明の合成、一 🎨\nBlend Off\n",
        "a",
        "",
    ] {
        let clean = sample.replace("\r\n", "\n");
        for line_end in ["\n", "\r\n", "\r"] {
            let text = clean.replace('\n', line_end);
            let latin_1: Option<Vec<u8>> = text.chars().map(|c| u8::try_from(c).ok()).collect();
            let forms = unicode_forms(&text)
                .into_iter()
                .chain(unicode_forms(&format!("\u{feff}{text}")));
            for (form, bytes) in forms.chain(latin_1).enumerate() {
                assert_eq!(
                    decode_text(&bytes).as_ref(),
                    Ok(&clean),
                    "form {form}, {line_end:?}"
                );
            }
        }
    }
}

#[test]
fn the_readers_count_lines_alike_on_text_that_was_not_decoded() {
    for line_end in ["\r\n", "\r"] {
        let raw = |text: &str| {
            format!(
                "\u{feff}{}",
                text.lines().collect::<Vec<_>>().join(line_end)
            )
        };
        assert_eq!(shader(&raw(GLASS)), shader(GLASS));
        assert_eq!(import_qml(&raw(PASSES)), import_qml(PASSES));
    }
}

#[test]
fn windows_1252_reads_exactly_even_beside_lines_of_utf_8() {
    let text = decode_text(b"\"Gr\xf6\xdfe \x80 caf\xe9\\n\"\n\xc3\xa9 [\xc3\xa9]\x1a");
    assert_eq!(text.unwrap(), "\"Größe € café\\n\"\né [é]");
}

#[test]
fn the_second_byte_of_a_wide_character_is_not_syntax() {
    // Each ends in the byte of a backslash: Shift-JIS, the same after half-width kana, GBK, Big5.
    for word in [
        &b"\x95\x5c"[..],
        b"\xb1\x83\x5c",
        b"\xd6\xd0\xd5\x5c",
        b"\xa6\xa8\xa5\x5c",
    ] {
        let qml = [
            b"PipelineStateOverride { note: \"",
            word,
            b"\"\nblendEnabled: true }",
        ]
        .concat();
        let file = import_qml(&decode_text(&qml).unwrap()).unwrap();
        assert_eq!(file.states[0].state, state("premultiplied"));
    }
    // In GLSL this backslash would join the next line to the comment.
    assert!(!decode_text(b"// \xa5\x5c\r\nvoid").unwrap().contains('\\'));
    // Shift-JIS for a long vowel mark ends in the byte of `[`.
    let text = b"Shader \"S\" { Properties { [Header(\x81\x5b)] _D (\"\", Int) = 1 } SubShader { Blend One [_D] } }";
    assert_eq!(
        shader(&decode_text(text).unwrap()).unwrap().states[0].state,
        state("additive")
    );
}

#[test]
fn binary_and_damaged_files_are_named() {
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR";
    let spirv = b"\x03\x02\x23\x07\0\0\x01\0\x0b\0\x08\0";
    assert_refused(
        decode_text(b"Blend One One\r\nColorMask RGB // a stray \0 in a long comment"),
        ErrorKind::Syntax,
        "2:26: this is binary data or damaged text: it has a NUL",
    );
    for bytes in [&png[..], spirv, &[0; 64], b"\xff\xd8\xff\xe0\x01\x02"] {
        assert_refused(decode_text(bytes), ErrorKind::Syntax, "binary");
    }
    assert_refused(
        decode_text(b"\xff\xfea\0b"),
        ErrorKind::Syntax,
        "UTF-16 but is cut short",
    );
    assert_refused(
        decode_text(b"\xff\xfe\0\xd8a\0"),
        ErrorKind::Syntax,
        "UTF-16",
    );
    assert_refused(
        decode_text(b"\xff\xfe\0\0\0\0\x11\0"),
        ErrorKind::Syntax,
        "UTF-32",
    );
}
