//! How each figure is frame.

use std::collections::HashSet;
use std::sync::Barrier;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use cpu_time::{ProcessTime, ThreadTime};
use scumble::Frame;

use crate::contenders::{Contender, Entrant, Fork, Library, Scene};
use crate::heap;
use crate::work::{BLENDS, STATES, Work};

/// Contenders take turns, so that a busy moment of the machine falls on all alike.
const ROUNDS: usize = 41;
/// blade must run each frame that it records, which is slow. So it sits most rounds out.
const ROUNDS_FOR_EACH_OF_BLADE: usize = 20;
const FRAMES_IN_TURN: usize = 3;
const UNSEEN_IN_FRAME: usize = 16;

/// What one entrant took in each round, if it took part.
#[derive(Clone, Default)]
pub struct Series(Vec<Option<f64>>);

impl Series {
    pub fn median(&self) -> Option<f64> {
        median(self.0.iter().flatten().copied().collect())
    }

    /// The median of the rounds' ratios, which a machine that changes its pace leaves alone.
    pub fn over(&self, other: &Self) -> Option<f64> {
        let rounds = self.0.iter().zip(&other.0);
        median(
            rounds
                .filter_map(|(&ours, &theirs)| Some(ours? / theirs?))
                .collect(),
        )
    }
}

/// A series for each entrant.
pub type Column = Vec<Series>;

pub fn median(mut samples: Vec<f64>) -> Option<f64> {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied()
}

/// A turn counts as the median of its frames. `frame` is told the entrant's index and the frame's.
fn by_turns(
    entrants: &mut [Entrant],
    mut frame: impl FnMut(&mut Entrant, usize, usize) -> Result<Option<f64>>,
) -> Result<Column> {
    let mut column: Column = vec![Series::default(); entrants.len()];
    let mut order: Vec<usize> = (0..entrants.len()).collect();
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..ROUNDS {
        // Each inherits the heap and the caches of the one before, so that one must vary.
        random.shuffle(&mut order);
        for &index in &order {
            let entrant: &mut Entrant = &mut entrants[index];
            let mut times: Vec<f64> = Vec::new();
            if entrant.library != Library::Blade || round % ROUNDS_FOR_EACH_OF_BLADE == 0 {
                for number in round * FRAMES_IN_TURN..(round + 1) * FRAMES_IN_TURN {
                    times.extend(frame(entrant, index, number)?);
                }
            }
            column[index].0.push(median(times));
        }
    }
    Ok(column)
}

fn for_each_draw(time: Duration, work: Work) -> f64 {
    time.as_nanos() as f64 / work.draws().len() as f64
}

/// Fails unless all draw the same picture, and one with detail in it.
pub fn compare_pixels(entrants: &mut [Entrant], work: Work) -> Result<()> {
    let mut first: Option<Vec<u8>> = None;
    for Entrant {
        name, contender, ..
    } in entrants
    {
        contender.record(work)?;
        let pixels: Vec<u8> = contender.execute()?;
        let colors: usize = pixels.chunks(4).collect::<HashSet<&[u8]>>().len();
        ensure!(colors > 500, "{name} draws only {colors} colours");
        let expected: &[u8] = first.get_or_insert_with(|| pixels.clone());
        let steps = pixels.iter().zip(expected).map(|(a, b)| a.abs_diff(*b));
        let worst: u8 = steps.max().unwrap_or(0);
        // Scumble may respell a blend, and lavapipe rounds two spellings differently.
        ensure!(worst <= 1, "{name} differs from Scumble by {worst} of 255");
    }
    Ok(())
}

/// Nanoseconds of the recording thread's CPU time for each draw, once all is warm.
pub fn draw_time(entrants: &mut [Entrant], work: Work) -> Result<Column> {
    for Entrant { contender, .. } in entrants.iter_mut() {
        for _ in 0..2 {
            contender.record(work)?;
            contender.discard()?;
        }
        contender.settle();
    }
    by_turns(entrants, |Entrant { contender, .. }, _, _| {
        let start: ThreadTime = ThreadTime::now();
        contender.record(work)?;
        let time: Duration = start.elapsed();
        contender.discard()?;
        Ok(Some(for_each_draw(time, work)))
    })
}

/// Nanoseconds of the whole process's CPU time for each draw with an unseen blend.
pub fn new_state_time(entrants: &mut [Entrant]) -> Result<Column> {
    by_turns(entrants, |entrant, _, frame| {
        if entrant.library == Library::Ash {
            return Ok(None);
        }
        let work = Work::Unseen(&BLENDS[STATES + frame * UNSEEN_IN_FRAME..][..UNSEEN_IN_FRAME]);
        let start: ProcessTime = ProcessTime::now();
        entrant.contender.record(work)?;
        let time: Duration = start.elapsed();
        entrant.contender.discard()?;
        Ok(Some(for_each_draw(time, work)))
    })
}

/// Nanoseconds on the wall for each draw of the slowest of `threads` that each record the work at
/// once. Without contention it does not depend on their number.
pub fn wall_time(entrants: &mut [Entrant], work: Work, threads: usize) -> Result<Column> {
    let fork = |entrant: &Entrant| match entrant.library {
        Library::Blade => Ok(Vec::new()),
        _ => (0..threads).map(|_| entrant.contender.fork()).collect(),
    };
    let mut forks: Vec<Vec<Fork>> = entrants.iter().map(fork).collect::<Result<_>>()?;
    by_turns(entrants, |_, index, _| {
        let together: Barrier = Barrier::new(threads);
        let times: Result<Vec<Duration>> = std::thread::scope(|scope| {
            let spawned: Vec<_> = (forks[index].iter_mut())
                .map(|fork| scope.spawn(|| in_step(fork.as_mut(), work, &together)))
                .collect();
            let joined = spawned.into_iter().map(|thread| thread.join());
            joined
                .map(|time| time.map_err(|_| anyhow!("a thread panicked"))?)
                .collect()
        });
        Ok(times?
            .into_iter()
            .max()
            .map(|time| for_each_draw(time, work)))
    })
}

/// The time of the second frame. The first warms this new thread's heap.
fn in_step(contender: &mut dyn Contender, work: Work, together: &Barrier) -> Result<Duration> {
    let frames: [Result<Duration>; 2] = [(); 2].map(|()| {
        together.wait();
        let start: Instant = Instant::now();
        contender.record(work)?;
        let time: Duration = start.elapsed();
        contender.discard().map(|()| time)
    });
    frames.into_iter().try_fold(Duration::ZERO, |_, time| time)
}

/// The most Rust heap allocations in any of ten steady frames, from `Gpu::frame` to the end of
/// `Frame::submit`.
pub fn allocations(scene: &Scene, work: Work) -> Result<u64> {
    let run = || -> Result<u64> {
        let before: u64 = heap::calls();
        let mut frame: Frame = scene.gpu.frame()?;
        scene.record(&mut frame, work)?;
        frame.submit()?;
        Ok(heap::calls() - before)
    };
    // Each frame in flight has its own caches to warm.
    (0..6).try_for_each(|_| run().map(drop))?;
    scene.settle();
    let most: u64 = (0..10).try_fold(0, |most, _| run().map(|calls| calls.max(most)))?;
    scene.gpu.wait_idle()?;
    Ok(most)
}
