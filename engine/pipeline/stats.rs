//! Counts of what the pipeline cache has done.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// What the pipeline cache has done since its [`Gpu`](crate::Gpu) was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PipelineStats {
    /// Pipelines built that can draw. Libraries and background rebuilds do not count.
    pub created: u64,
    /// Those of them that a draw had to wait for.
    pub created_in_draw: u64,
    /// The time that draws have waited.
    pub stalled: Duration,
    /// Draws that were skipped while their pipeline was being built.
    pub skipped_draws: u64,
    /// Linked pipelines that were rebuilt whole in the background.
    pub optimized: u64,
    /// Pipelines in the cache now.
    pub cached: u64,
    /// Pipelines dropped to stay within the cache's capacity.
    pub evicted: u64,
}

/// How far prewarming has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Builds that have ended.
    pub done: u64,
    /// Builds that were asked for.
    pub total: u64,
}

impl Progress {
    /// Whether nothing is left to build.
    pub fn is_done(&self) -> bool {
        self.done == self.total
    }
}

#[derive(Default)]
pub(super) struct Counter(AtomicU64);

impl Counter {
    pub fn add(&self, amount: u64) {
        self.0.fetch_add(amount, Relaxed);
    }

    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

#[derive(Default)]
pub(super) struct Counters {
    pub created: Counter,
    pub created_in_draw: Counter,
    pub stalled_nanoseconds: Counter,
    pub skipped_draws: Counter,
    pub optimized: Counter,
}
