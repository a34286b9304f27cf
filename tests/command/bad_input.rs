//! Mistakes in a pass file, and pass files as editors save them.

use std::fs;

use crate::support::{Folder, in_repository, render};

/// `^` marks where the error must point.
#[track_caller]
fn refused_at_mark(marked: &str, cause: &str) {
    let before = marked.split_once('^').unwrap().0;
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let run = render(&marked.replace('^', ""));
    run.refuses(cause)
        .says(&format!("error: a.toml:{line}:{column}: "));
}

#[test]
fn a_mistake_in_the_file_or_an_image_is_refused_at_its_place() {
    for (marked, cause) in [
        ("^", "nothing to draw into"),
        ("[image.a^\nsize = [1, 1]", "]"),
        ("image.a.size = ^\u{A0}[1, 1]", "no-break space"),
        ("image.a.format = ^“R8_UNORM”", "curly quote"),
        ("version = ^2\nfuture = 1", "update scumble"),
        ("[^images.a]", "did you mean \"image\"?"),
        ("[image]\nsize = ^[1, 1]", "needs a name"),
        ("image.a = ^{}", "lacks the key size"),
        ("image.'é' = { size = [^0, 1] }", "from 1"),
        ("image.a.size = ^[4]", "[width, height]"),
        ("image.a = { size = [1, 1], ^Size = [2, 2] }", "twice"),
        (
            "image.a = { size = [1, 1], format = ^'R8G8B8A8_UNROM' }",
            "R8G8B8A8_UNORM",
        ),
        ("image.a = { size = [1, 1], samples = ^3 }", "1, 2, 4"),
        (
            "image.a = { size = [1, 1], format = 'R8_UINT', fill = ^[256] }",
            "255",
        ),
        (
            "image.a = { file = 'a.png', fill = ^[0] }",
            "does not go with file",
        ),
        ("image.^a = { size = [4, 4], levels = 9 }", "9 levels"),
        ("image.^a = { size = [4, 2], cube = true }", "square"),
    ] {
        refused_at_mark(marked, cause);
    }
}

const IMAGES: &str = "image.canvas.size = [4, 4]
image.many = { size = [4, 4], samples = 4 }
image.scratch = { size = [4, 4], renderbuffer = true }
";

#[test]
fn a_mistake_in_a_pass_a_probe_or_a_save_is_refused_at_its_place() {
    for (marked, cause) in [
        ("pass = ^{}", "needs an attachment"),
        ("pass.color = ^'canvs'", "did you mean \"canvas\"?"),
        ("pass.color = ['canvas', ^'many']", "samples"),
        (
            "pass.color = ['canvas', ^{ image = 'scratch', layer = 1 }]",
            "layer 1",
        ),
        (
            "pass = { color = 'canvas', depth = ^'scratch' }",
            "R8G8B8A8_UNORM",
        ),
        ("pass = { color = ^'canvas', composite = {} }", "composite"),
        (
            "pass.composite = { source = 'many', target = 'canvas', mode = ^'ovelay' }",
            "Overlay",
        ),
        ("probe = { image = ^'many' }", "resolve it"),
        ("probe = ^{ image = 'canvas', at = [4, 0] }", "4 x 4"),
        (
            "probe = { image = 'canvas', expect = ^[1, 2] }",
            "a list of 4",
        ),
        (
            "probe = { image = 'canvas', expect = [^0.5, 0, 0, 1] }",
            "stores",
        ),
        (
            "save = { image = ^'scratch', file = 'a.png' }",
            "renderbuffer",
        ),
        (
            "save = ^{ image = 'canvas', level = 1, file = 'a.png' }",
            "level 1",
        ),
        (
            "save = { image = 'canvas', file = ^'a.jpg' }",
            ".png or .exr",
        ),
        (
            "save = [{ image = 'canvas', file = 'a.png' }, { image = 'canvas', file = ^'./A.png' }]",
            "already",
        ),
    ] {
        refused_at_mark(&format!("{IMAGES}{marked}"), cause);
    }
}

#[test]
fn a_mistake_in_a_draw_is_refused_at_its_place() {
    for (marked, cause) in [
        ("{ ^colour = [1, 0, 0] }", "did you mean \"color\"?"),
        ("{ color = ^'red' }", "[red, green, blue, alpha]"),
        ("{ color = ^[[1], [0]] }", "one for each view"),
        ("{ rect = [0, 0, ^nan, 1] }", "finite"),
        (
            "{ rect = [0, 0, 1, 1], triangle = ^[] }",
            "does not go with rect",
        ),
        ("{ text = ^'naïve' }", "ASCII"),
        ("{ set = ^{ a = 1 } }", "needs fragment"),
        ("{ cull = ^'rear' }", "none, front, back"),
        ("{ blend = ^'Src1Color Zero' }", "color1"),
        (
            "{ blend = 'alpha', logic_op = ^'xor' }",
            "excludes blending",
        ),
        (
            "{ blend = { d3d12 = { SrcBlend = ^'SRC_ALHPA' } } }",
            "SRC_ALPHA",
        ),
        (
            "{ blend = { sdl = 'ADD', write = ^'R' } }",
            "does not go with sdl",
        ),
        ("{ blend = [^'logic xor'] }", "whole state"),
        ("{}, ^{ blend = ['off', 'off'] }", "list fewer blends"),
        ("{}, ^{ texture = 'scratch' }", "scratch"),
        ("{}, { texture = ^'many' }", "resolve it"),
        ("{}, ^{ depth_test = 'less' }", "depth"),
        ("{ fragment = ^'absent.frag' }", "absent.frag"),
    ] {
        let file = format!("{IMAGES}[[pass]]\ncolor = 'canvas'\ndraw = [{marked}]");
        refused_at_mark(&file, cause);
    }
}

#[test]
fn a_pass_file_reads_the_same_however_it_was_saved() {
    let case = in_repository("tests/command/cases/one-blend-in-four-dialects.toml");
    let clean = format!("# café\nversion = 1\n{}", fs::read_to_string(case).unwrap());
    let marked = format!("\u{FEFF}{clean}");
    let units = || marked.encode_utf16();
    for bytes in [
        marked.clone().into_bytes(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().flat_map(u16::to_be_bytes).collect(),
        clean.chars().map(|latin1| latin1 as u8).collect(),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(" = ", "\t=\t").into_bytes(),
        clean.to_uppercase().replace("TRUE", "true").into_bytes(),
    ] {
        let folder = Folder::new().with("my passes/a b.toml", bytes);
        folder.render_file("my passes/a b.toml", &[]).holds();
    }
}

#[test]
fn a_mangled_case_gets_a_refusal_or_a_picture_and_never_a_crash() {
    const WORDS: [&str; 9] = [
        "0",
        "-1",
        "7",
        "4294967295",
        "1e39",
        "[]",
        "{}",
        "'a'",
        "true",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let folder = Folder::new();
    for name in [
        "multiview-msaa-with-offsets",
        "resolve-into-cube-face-and-level",
    ] {
        let text = fs::read_to_string(in_repository(&format!("tests/command/cases/{name}.toml")));
        let text = text.unwrap();
        let digits: Vec<usize> = text.match_indices(char::is_numeric).map(|m| m.0).collect();
        for _ in 0..25 {
            let (mut mangled, at) = (text.clone(), digits[random.usize(..digits.len())]);
            mangled.replace_range(at..=at, WORDS[random.usize(..WORDS.len())]);
            let run = folder.render(&mangled);
            assert!(matches!(run.status, Some(0..=3)), "{mangled}\n{run:#?}");
            assert!(!run.stderr.contains("VUID"), "{mangled}\n{run:#?}");
        }
    }
}
