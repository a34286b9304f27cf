//! Pass files. Reading one opens no other file.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the command uses the rest")]

#[path = "../../cli/failure.rs"]
mod failure;
#[path = "../../cli/passfile/mod.rs"]
mod passfile;
#[path = "../../cli/picture/mod.rs"]
mod picture;
#[path = "../../cli/text.rs"]
mod text;

use std::path::{Component, Path};

use passfile::PassFile;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = scumble::dialect::decode_text(bytes) else {
        return;
    };
    // `scumble explain` reads one value on its own.
    if let Err(error) = passfile::read_blend(&text) {
        oracle::check_message(error.message());
    }
    match PassFile::parse(Path::new("fuzz.toml"), text.clone()) {
        Err(failure) => {
            oracle::check_message(&failure.to_string());
            oracle::check_position(failure.position().expect("an error has no place"), &text);
        }
        Ok(file) => {
            for (place, warning) in file.warnings.in_order() {
                oracle::check_message(&file.remark(place, warning));
            }
            let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
            for save in &file.saves {
                assert!(save.file.components().all(stays_inside));
            }
        }
    }
});
