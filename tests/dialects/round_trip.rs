//! A state that goes out to a dialect, through its text, and back in, gives the same pixels.

use std::fmt::Display;
use std::str::FromStr;

use fastrand::Rng;
use scumble::dialect::{Imported, WarningKind, d3d12, qt, sdl, unity};
use scumble::{BlendState, Error, ErrorKind, Format, Fragment, Result};

use crate::{kinds, random, shader};

fn assert_same_pixels(before: &BlendState, after: &BlendState, slots: usize, rng: &mut Rng) {
    assert_eq!(before.alpha_to_coverage(), after.alpha_to_coverage());
    let formats = [
        Format::R8G8B8A8_UNORM,
        Format::R8G8B8A8_SNORM,
        Format::R16G16B16A16_SFLOAT,
    ];
    for slot in 0..slots {
        let format = random::pick(
            rng,
            &formats[..if before.logic_op().is_some() { 2 } else { 3 }],
        );
        let [src, src1, constant, dst] = std::array::from_fn(|_| random::color(rng));
        let fragment = Fragment::new(src).src1(src1).constant(constant);
        let [expected, got] =
            [before, after].map(|state| state.evaluate(slot, format, &fragment, dst).unwrap());
        assert_eq!(
            got, expected,
            "{before} came back as {after}; {format:?}, slot {slot}"
        );
    }
}

/// `at_least` of the 2,000 states must go out, so that refusing everything cannot pass.
fn check<T: Display + FromStr<Err = Error>>(
    export: fn(&BlendState) -> Result<T>,
    import: impl Fn(&T) -> Result<Imported>,
    slots: usize,
    at_least: usize,
) {
    let mut rng = Rng::with_seed(4);
    let mut expressed = 0;
    for _ in 0..2000 {
        let state = random::state(&mut rng, 8);
        match export(&state) {
            Err(error) => assert_eq!(error.kind(), ErrorKind::Inexpressible),
            Ok(value) => {
                let imported = import(&value).unwrap();
                assert_eq!(kinds(&imported.warnings), [] as [WarningKind; 0], "{value}");
                assert_same_pixels(&state, &imported.state, slots, &mut rng);
                for text in [format!("{value}"), format!("{value:#}")] {
                    assert_eq!(import(&text.parse().unwrap()).unwrap(), imported, "{text}");
                }
                expressed += 1;
            }
        }
    }
    assert!(expressed >= at_least, "only {expressed} states went out");
}

#[test]
fn out_to_sdl_and_back_keeps_the_pixels() {
    check(sdl::BlendMode::export, |mode| mode.import(), 1, 200);
}

#[test]
fn out_to_d3d12_and_back_keeps_the_pixels() {
    check(d3d12::BlendDesc::export, d3d12::BlendDesc::import, 8, 1000);
}

#[test]
fn out_to_unity_and_back_keeps_the_pixels() {
    check(unity::Commands::export, unity::Commands::import, 8, 1000);
}

#[test]
fn out_to_qt_and_back_keeps_the_pixels() {
    check(
        qt::RenderTargetBlend::export,
        qt::RenderTargetBlend::import,
        8,
        400,
    );
    check(
        qt::PipelineStateOverride::export,
        qt::PipelineStateOverride::import,
        8,
        800,
    );
}

#[test]
fn what_goes_out_can_be_pasted_into_a_file() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let state = random::state(&mut rng, 8);
        if let Ok(commands) = unity::Commands::export(&state) {
            let file = shader(&format!(
                "Shader \"S\" {{ SubShader {{ Pass {{ {commands} }} }} }}"
            ));
            assert_same_pixels(&state, &file.unwrap().states[0].state, 8, &mut rng);
        }
        if let Ok(bindings) = qt::PipelineStateOverride::export(&state) {
            let file = qt::import_qml(&format!("PipelineStateOverride {{ {bindings:#} }}"));
            assert_same_pixels(&state, &file.unwrap().states[0].state, 8, &mut rng);
        }
    }
}
