//! Seeded mutation of good modules. `SCUMBLE_MUTANTS` sets how many, for a longer or shorter run.

use std::{env, panic};

use fastrand::Rng;
use scumble::ErrorKind::{InvalidShader, TooLarge, UnsupportedShader};
use scumble::reflect::Reflection;

use crate::support::*;

/// The header, then each instruction.
fn split(words: &[u32]) -> Vec<Vec<u32>> {
    let (header, mut rest) = words.split_at(5);
    let mut parts = vec![header.to_vec()];
    while let Some(first) = rest.first() {
        parts.push(rest.split_off(..(first >> 16) as usize).unwrap().to_vec());
    }
    parts
}

/// Most changes keep the instructions whole, so that they reach past the first checks.
fn mutate(parts: &mut Vec<Vec<u32>>, random: &mut Rng) {
    const EDGES: [u32; 10] = [0, 1, 2, 3, 4, 33, 0xffff, 1 << 30, 1 << 31, u32::MAX];
    let bound = parts[0][3].max(1);
    let (at, other) = (random.usize(1..parts.len()), random.usize(1..parts.len()));
    let donor = parts[other].clone();
    let part = &mut parts[at];
    let operand = random.usize(1..part.len().max(2)).min(part.len() - 1);
    match random.u32(0..16) {
        0..=3 => part[operand] = random.u32(..bound),
        4..=6 => part[operand] = EDGES[random.usize(..EDGES.len())],
        7 => part[operand] ^= 1 << random.u32(..32),
        8 => part[operand] = part[operand].wrapping_add_signed(random.i32(-2..=2)),
        9 => part[0] = part[0] & !0xffff | donor[0] & 0xffff,
        10 => {
            part.resize(random.usize(1..part.len() + 3), random.u32(..bound));
            part[0] = (part.len() as u32) << 16 | part[0] & 0xffff;
        }
        11 => drop(parts.remove(at)),
        12 => parts.insert(at, donor),
        13 => parts.swap(at, other),
        14 => parts[at][0] ^= 1 << random.u32(..32),
        _ => parts[0][random.usize(..5)] ^= 1 << random.u32(..32),
    }
}

/// What users of a reflection rely on without checking.
fn assert_sound(shader: &Reflection) {
    for variable in shader.inputs.iter().chain(&shader.outputs) {
        assert!(variable.components > 0 && variable.component + variable.components <= 4);
    }
    let blocks = shader.bindings.iter().filter_map(|it| it.block.as_ref());
    for block in blocks.chain(&shader.push_constants) {
        for it in block.members.iter().filter(|it| it.count > 0) {
            assert!((1..=4).contains(&it.rows) && (1..=4).contains(&it.columns));
            assert!(it.offset + (it.count - 1) * it.stride + it.scalar.bytes() <= block.size);
        }
    }
}

#[test]
fn no_mutant_aborts_panics_or_hangs() {
    let count: u64 = env::var("SCUMBLE_MUTANTS").map_or(20_000, |it| it.parse().unwrap());
    let samples = [sample("slang.spv"), sample("slang-debug.spv"), dxc_style()];
    let seeds: Vec<_> = (BUILT.map(built).iter().chain(&samples))
        .map(|it| split(&to_words(it)))
        .collect();
    let mut read = 0;
    for seed in 0..count {
        let mut random = Rng::with_seed(seed);
        let mut parts = seeds[random.usize(..seeds.len())].clone();
        for _ in 0..random.u32(1..=3) {
            mutate(&mut parts, &mut random);
        }
        let spirv = to_bytes(&parts.concat());
        let outcome = panic::catch_unwind(|| Reflection::new(&spirv).map(|it| assert_sound(&it)));
        match outcome.unwrap_or_else(|_| panic!("mutant {seed} panicked")) {
            Ok(()) => read += 1,
            Err(error) => assert!(
                matches!(error.kind(), InvalidShader | UnsupportedShader | TooLarge),
                "mutant {seed}: {error:?}"
            ),
        }
    }
    println!("{read} of {count} mutants were read");
    // Otherwise the mutants would try only the first checks, or none of them.
    assert!((count / 20..count / 2).contains(&read), "{read} of {count}");
}
