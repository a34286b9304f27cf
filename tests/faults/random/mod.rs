//! Seeded sequences of safe calls, valid or not. Each call is refused, or does what a model on the
//! CPU says. `SCUMBLE_RANDOM_ROUNDS` sets how many rounds run, and `SCUMBLE_RANDOM_FIRST` the seed
//! of the first.

mod dice;
mod model;
mod passes;
mod world;

use std::collections::BTreeMap;

use scumble::{Gpu, GpuDesc, Workaround};

use crate::kit::count_from;
use crate::shim::Shim;
use crate::support::{Silence, driver, gpu, strategies};
use dice::Dice;
use world::{Props, World};

const THREADS: u64 = 3;
const STEPS: usize = 400;

/// For each kind of call, how many were accepted and how many refused.
#[derive(Debug, Default)]
pub struct Tally {
    calls: BTreeMap<&'static str, [u64; 2]>,
    bytes_compared: u64,
}

impl Tally {
    fn note<T>(&mut self, call: &'static str, result: scumble::Result<T>) -> Option<T> {
        self.calls.entry(call).or_default()[usize::from(result.is_err())] += 1;
        result.ok()
    }

    fn add(&mut self, other: Self) {
        self.bytes_compared += other.bytes_compared;
        for (call, [accepted, refused]) in other.calls {
            let counts = self.calls.entry(call).or_default();
            *counts = [counts[0] + accepted, counts[1] + refused];
        }
    }
}

/// Threads share one `Gpu`, and each lets go of it before it is done with its frames and reads.
fn round(seed: u64, stranger: &Gpu, tally: &mut Tally) {
    let (shim, mut dice) = (Shim::default(), Dice::new(seed));
    let mut desc = GpuDesc::default()
        .device(format!("{:?}", driver()))
        .entry(shim.entry())
        .validate(true)
        .strategy(dice.pick(&strategies()))
        .pipeline_capacity(dice.pick(&[4, 8192, 8192]))
        .frames_in_flight(dice.pick(&[1, 2, 5]));
    for &workaround in Workaround::ALL {
        if dice.one_in(3) {
            desc = desc.workaround(workaround, true);
        }
    }
    let gpu = Gpu::new(&desc).unwrap();
    let _silence = Silence(gpu.validation());
    let props = [&gpu, stranger].map(Props::new);
    // A forgotten pass keeps its images, and they the device.
    let may_forget = seed % 4 == 3;
    let threads: Vec<_> = (0..THREADS)
        .map(|thread| {
            let (props, dice) = (props.clone(), Dice::new(!(seed * THREADS + thread)));
            let play = move || World::new(props, dice, may_forget).play(STEPS);
            let named = std::thread::Builder::new().name(format!("round {seed}, thread {thread}"));
            named.spawn(play).unwrap()
        })
        .collect();
    drop((gpu, props));
    for thread in threads {
        tally.add(thread.join().unwrap());
    }
    assert!(may_forget || shim.live().is_empty(), "{:?}", shim.live());
}

#[test]
fn any_sequence_of_safe_calls_gives_errors_or_the_right_pixels() {
    let first = count_from("SCUMBLE_RANDOM_FIRST", 0);
    let (stranger, mut tally) = (gpu(), Tally::default());
    for seed in first..first + count_from("SCUMBLE_RANDOM_ROUNDS", 4) {
        round(seed, &stranger, &mut tally);
    }
    println!("{tally:?}");
    // An engine that refused everything would otherwise pass.
    for call in ["image", "write", "read", "pass", "draw", "bind", "collect"] {
        let [accepted, refused] = tally.calls[call];
        assert!(accepted * 2 > refused && refused > 0, "{call}");
    }
    assert!(tally.bytes_compared > 5000);
}
