//! The pipeline cache's file, behind a checksum that is right.

#![no_main]

use scumble::rewrite_cache_file;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let checksum: [u8; 4] = crc32fast::hash(body).to_le_bytes();
    let file: Vec<u8> = [b"SCUMBLE\0\x01\0\0\0", &checksum[..], body].concat();
    if let Some(rewritten) = rewrite_cache_file(&file) {
        assert!(rewritten.len() <= file.len());
        assert_eq!(rewrite_cache_file(&rewritten), Some(rewritten));
    }
});
