//! Whole QML files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    oracle::check_file(bytes, scumble::dialect::qt::import_qml);
});
