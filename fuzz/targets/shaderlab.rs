//! Whole Unity shaders.

#![no_main]

use scumble::dialect::unity::{Material, import_shader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    oracle::check_file(bytes, |text| import_shader(text, &Material::new()));
});
