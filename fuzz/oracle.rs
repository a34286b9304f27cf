//! What must hold of any reader's answer, beyond not crashing.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use scumble::dialect::{Imported, ImportedFile, d3d12, qt, sdl, unity};
use scumble::{BlendState, Error, ErrorKind, Format, Fragment, Position, Result};

/// Longer than any message that cuts the user's words short.
const LONGEST_MESSAGE: usize = 2000;

/// A message is one line, which does not grow with the input.
pub fn check_message(message: &str) {
    assert!(!message.contains(['\n', '\r']), "{message:?}");
    assert!(message.chars().count() <= LONGEST_MESSAGE, "{message:?}");
}

/// A position lies in the text, or just past the end of one of its lines.
pub fn check_position(position: Position, text: &str) {
    let line: Option<&str> = text.split('\n').nth(position.line as usize - 1);
    let columns: usize = line.expect("no such line").chars().count();
    assert!((1..=columns + 1).contains(&(position.column as usize)));
}

/// Reads a value, and checks that what it prints reads back the same.
pub fn parse<T>(text: &str) -> Option<T>
where
    T: FromStr<Err = Error> + Display + Debug + PartialEq,
{
    let value: T = (text.parse().map_err(|e: Error| check_message(e.message()))).ok()?;
    for printed in [format!("{value}"), format!("{value:#}")] {
        assert_eq!(printed.parse::<T>().as_ref(), Ok(&value), "{printed}");
    }
    Some(value)
}

/// A state survives the text form, and keeps its pixels through each dialect that can say it.
pub fn check_state(state: &BlendState) {
    assert_eq!(parse(&state.to_string()), Some(*state));
    out_and_in(state, 1, sdl::BlendMode::export, |mode| mode.import());
    out_and_in(state, 8, d3d12::BlendDesc::export, d3d12::BlendDesc::import);
    out_and_in(state, 8, unity::Commands::export, unity::Commands::import);
    out_and_in(
        state,
        8,
        qt::PipelineStateOverride::export,
        qt::PipelineStateOverride::import,
    );
}

fn out_and_in<T: Display + FromStr<Err = Error>>(
    state: &BlendState,
    slots: usize,
    export: fn(&BlendState) -> Result<T>,
    import: fn(&T) -> Result<Imported>,
) {
    let text: String = match export(state) {
        Ok(value) => value.to_string(),
        Err(error) => return assert_eq!(error.kind(), ErrorKind::Inexpressible),
    };
    let back: BlendState = import(&text.parse().unwrap()).unwrap().state;
    let fragment: Fragment = Fragment::new([0.31, 0.47, 0.13, 0.59])
        .src1([0.17, 0.71, 0.37, 0.23])
        .constant([0.41, 0.19, 0.67, 0.29]);
    for slot in 0..slots {
        let [before, after]: [Result<[f64; 4]>; 2] = [state, &back].map(|state| {
            let dst: [f64; 4] = [0.53, 0.11, 0.43, 0.79];
            state.evaluate(slot, Format::R16G16B16A16_UNORM, &fragment, dst)
        });
        assert_eq!(before.ok(), after.ok(), "{state} went out as {text}");
    }
}

/// A file gives states or an error, each with its place, and the same with any line ending.
pub fn check_file(bytes: &[u8], read: impl Fn(&str) -> Result<ImportedFile>) {
    let text: String = String::from_utf8_lossy(bytes).replace('\r', "\n");
    let places = |text: &str| -> Result<Vec<(Position, BlendState)>, Option<Position>> {
        let file: ImportedFile = read(text).map_err(|error| {
            check_message(error.message());
            error.position()
        })?;
        (file.warnings.iter()).for_each(|warning| check_message(warning.message()));
        let states = file.states.iter();
        Ok(states.map(|it| (it.position, it.state)).collect())
    };
    let outcome = places(&text);
    assert_eq!(places(&text.replace('\n', "\r\n")), outcome);
    match outcome {
        Err(position) => check_position(position.expect("an error has no place"), &text),
        Ok(states) => {
            for (position, state) in states {
                check_position(position, &text);
                assert_eq!(state.to_string().parse(), Ok(state));
            }
        }
    }
}
