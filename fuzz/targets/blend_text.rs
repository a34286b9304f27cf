//! The text form of blends and states.

#![no_main]

use scumble::{Blend, BlendKey, BlendState, BlendTarget, Format, MAX_ATTACHMENTS};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let blend: Option<Blend> = oracle::parse(text);
    let state: Option<BlendState> = oracle::parse(text);
    assert!(blend.is_none() || blend.map(BlendState::all) == state);
    let Some(state) = state else { return };
    oracle::check_state(&state);

    let targets = [BlendTarget::new(Format::R8G8B8A8_UNORM); MAX_ATTACHMENTS];
    if let Ok(key) = BlendKey::new(&state, &targets) {
        assert_eq!(BlendKey::new(&key.state(), &targets), Ok(key));
    }
});
