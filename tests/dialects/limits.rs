//! Input that is huge, deep or damaged gives a result or an error, never a panic.

use fastrand::Rng;
use scumble::ErrorKind::TooLarge;
use scumble::dialect::{ImportedFile, MAX_TEXT_BYTES, d3d12, decode_text, qt, sdl, unity};
use scumble::{Position, Result};

use crate::{GLASS, LEGACY, PASSES, assert_refused, random, shader};

#[test]
fn sixteen_megabytes_is_the_most_that_is_read() {
    let mut text = " ".repeat(16 << 20);
    assert_eq!(decode_text(text.as_bytes()).unwrap().len(), MAX_TEXT_BYTES);
    text.push(' ');
    assert_refused(decode_text(text.as_bytes()), TooLarge, "16 MB");
    assert_refused(shader(&text), TooLarge, "16 MB");
    assert_refused(qt::import_qml(&text), TooLarge, "16 MB");
    assert_refused(text.parse::<unity::Commands>(), TooLarge, "16 MB");
}

#[test]
fn deep_nesting_is_refused_without_touching_the_stack() {
    for opening in ["Category {", "{", "Properties { ("] {
        let text = format!("Shader \"S\" {{ {}", opening.repeat(20_000));
        assert_refused(shader(&text), TooLarge, "256 levels");
    }
    for opening in ["Item {", "PipelineStateOverride {", "(", "[", "`${"] {
        let text = format!("PipelineStateOverride {{ a: {}", opening.repeat(20_000));
        assert_refused(qt::import_qml(&text), TooLarge, "256 levels");
    }
}

#[test]
fn the_number_of_states_is_bounded() {
    let passes = |count| {
        format!(
            "Shader \"S\" {{ SubShader {{ {} }} }}",
            "Pass{}".repeat(count)
        )
    };
    assert_eq!(shader(&passes(20_000)).unwrap().states.len(), 20_000);
    assert_refused(shader(&passes(100_001)), TooLarge, "100000");
}

#[test]
fn inherited_warnings_are_bounded_too() {
    let commands = "BlendOp Min, Max Blend Zero One Blend 1 One Zero Blend 2 Zero Zero";
    let passes = "Pass{}".repeat(17_000);
    let text = format!("Shader \"S\" {{ SubShader {{ {commands} {passes} }} }}");
    assert_refused(shader(&text), TooLarge, "100000 warnings");
}

const FRAGMENTS: [&str; 32] = [
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    "\"",
    "'",
    "`",
    "${",
    "/*",
    "*/",
    "//",
    "/",
    "\\",
    "\n",
    "\r",
    ",",
    ".",
    ":",
    "|",
    "=",
    "#",
    "é",
    "🎨",
    "-1",
    "99999999999",
    " Pass ",
    " Blend ",
    " CGPROGRAM ",
    " targetBlend0",
    " BlendOp LogicalOr ",
];

fn mutate(rng: &mut Rng, sample: &str) -> Vec<u8> {
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let span = start..bytes.len().min(start + rng.usize(..24));
        let (range, patch) = match rng.u8(..8) {
            0 => (start..bytes.len(), vec![]),
            1 => (start..start, vec![rng.u8(..)]),
            2 | 3 => (span, vec![]),
            4 => (start..start, bytes[span].to_vec()),
            _ => (start..start, random::pick(rng, &FRAGMENTS).into()),
        };
        bytes.splice(range, patch);
    }
    bytes
}

fn check_mutants(sample: &str, read: fn(&str) -> Result<ImportedFile>) {
    let mut rng = Rng::with_seed(7);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..3000 {
        let Ok(text) = decode_text(&mutate(&mut rng, sample)) else {
            continue;
        };
        let is_inside = |Position { line, column }| {
            let line = text.split('\n').nth(line as usize - 1);
            line.is_some_and(|line| column as usize <= line.chars().count() + 1)
        };
        match read(&text) {
            Ok(file) => {
                assert!(
                    file.states.iter().all(|state| is_inside(state.position)),
                    "{text}"
                );
                accepted += 1;
            }
            Err(error) => {
                assert!(
                    error.position().is_some_and(is_inside),
                    "{error:?} for {text}"
                );
                refused += 1;
            }
        }
    }
    assert!(
        accepted > 300 && refused > 300,
        "{accepted} accepted, {refused} refused"
    );
}

#[test]
fn a_damaged_shader_gives_states_or_an_error_with_its_place() {
    check_mutants(GLASS, shader);
    check_mutants(LEGACY, shader);
}

#[test]
fn a_damaged_qml_file_gives_states_or_an_error_with_its_place() {
    check_mutants(PASSES, qt::import_qml);
}

#[test]
fn a_damaged_value_gives_a_state_or_an_error_of_one_line() {
    type Reader = fn(&str) -> Result<scumble::dialect::Imported>;
    let readers: [(&str, Reader); 4] = [
        (
            "SDL_ComposeCustomBlendMode(ONE, 0x2, ADD, ZERO, ONE, 5)",
            |text| text.parse::<sdl::BlendMode>()?.import(),
        ),
        (
            "RenderTarget[1].SrcBlend = D3D12_BLEND_ONE; RenderTargetWriteMask = RED | 2",
            |text| text.parse::<d3d12::BlendDesc>()?.import(),
        ),
        (
            "Blend 1 One One, Zero One BlendOp Max ColorMask RG 1",
            |text| text.parse::<unity::Commands>()?.import(),
        ),
        (
            "blendEnabled: true; targetBlend0.srcColor: RenderTargetBlend.One",
            |text| text.parse::<qt::PipelineStateOverride>()?.import(),
        ),
    ];
    let mut rng = Rng::with_seed(8);
    for (sample, read) in readers {
        read(sample).unwrap();
        for _ in 0..3000 {
            if let Err(error) = read(&String::from_utf8_lossy(&mutate(&mut rng, sample))) {
                assert_eq!(error.message().lines().count(), 1, "{error}");
            }
        }
    }
}
