//! The checks on SPIR-V, and the reflection that they guard.

#![no_main]

use std::ops::Range;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use scumble::reflect::Reflection;

const HEADER_BYTES: usize = 20;

fuzz_target!(|bytes: &[u8]| {
    match Reflection::new(bytes) {
        Err(error) => oracle::check_message(error.message()),
        Ok(shader) => {
            let words = bytes.chunks(4);
            let swapped: Vec<u8> = words.flat_map(|word| word.iter().rev()).copied().collect();
            assert_eq!(Reflection::of_entry(&swapped, &shader.entry), Ok(shader));
        }
    }
});

// Most edits of bytes only break the framing, so most of these keep it.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = fastrand::Rng::with_seed(seed.into());
    let all: Vec<Range<usize>> = instructions(&data[..size]);
    if all.is_empty() || random.u8(..8) == 0 {
        return fuzzer_mutate(data, size, max_size);
    }
    let mut module: Vec<u8> = data[..size].to_vec();
    let [edited, other]: [Range<usize>; 2] =
        [(); 2].map(|()| all[random.usize(..all.len())].clone());
    let mut bytes: Vec<u8> = module[edited.clone()].to_vec();
    let operand: usize = 4 * random.usize(..bytes.len() / 4);
    match random.u8(..8) {
        0 => bytes.clear(),
        1 => bytes.extend(&module[other]),
        // Ids and enumerants are small numbers.
        2..=4 => bytes[operand] = random.u8(..) >> random.u8(..6),
        _ => {
            let length: usize = bytes.len();
            bytes.resize(length + 8, 0);
            let words: usize = fuzzer_mutate(&mut bytes, length, length + 8).div_ceil(4);
            bytes.resize(4 * words.max(1), 0);
            bytes[2..4].copy_from_slice(&(words as u16).to_le_bytes());
        }
    }
    module.splice(edited, bytes);
    module.truncate(max_size);
    data[..module.len()].copy_from_slice(&module);
    module.len()
});

/// Where the instructions of a little-endian module lie, as far as they are whole.
fn instructions(module: &[u8]) -> Vec<Range<usize>> {
    let at = |start: usize| {
        let &[_, _, low, high]: &[u8; 4] = module.get(start..)?.first_chunk()?;
        let end: usize = start + 4 * usize::from(u16::from_le_bytes([low, high]));
        (start < end && end <= module.len()).then_some(start..end)
    };
    std::iter::successors(at(HEADER_BYTES), |last| at(last.end)).collect()
}
