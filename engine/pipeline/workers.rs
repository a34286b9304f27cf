//! The threads that build pipelines in the background. They start when there is first work.

use std::collections::VecDeque;
use std::num::NonZero;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use super::Progress;
use super::build::{Builder, Shared};
use crate::base::{Error, ErrorKind, Result};
use crate::gpu::lock;

/// The rest of the machine is the game's.
const MOST_THREADS: usize = 4;

/// Why a pipeline is built, the most urgent first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    /// Draws are being skipped for want of it.
    Missed,
    Prewarm,
    Optimize,
}

#[derive(Default)]
struct State {
    /// One queue for each kind of job.
    queues: [VecDeque<(Job, Shared)>; 3],
    progress: Progress,
    prewarm_failure: Option<Error>,
    is_stopping: bool,
}

#[derive(Default)]
struct Board {
    state: Mutex<State>,
    work_added: Condvar,
    work_done: Condvar,
}

pub(super) struct Workers {
    builder: Arc<Builder>,
    board: Arc<Board>,
    threads: Mutex<Vec<JoinHandle<()>>>,
}

impl Workers {
    pub fn new(builder: &Arc<Builder>) -> Self {
        Self {
            builder: Arc::clone(builder),
            board: Arc::default(),
            threads: Mutex::default(),
        }
    }

    pub fn add(&self, job: Job, build: &Shared) -> Result<()> {
        self.start()?;
        let mut state = lock(&self.board.state);
        state.progress.total += u64::from(job == Job::Prewarm);
        state.queues[job as usize].push_back((job, Arc::clone(build)));
        self.board.work_added.notify_one();
        Ok(())
    }

    /// Waits at most `patience` for prewarming to end. A failed build is reported once.
    pub fn progress(&self, patience: Duration) -> Result<Progress> {
        let is_busy = |state: &mut State| !state.progress.is_done();
        let (mut state, _) = (self.board.work_done)
            .wait_timeout_while(lock(&self.board.state), patience, is_busy)
            .unwrap_or_else(PoisonError::into_inner);
        state.prewarm_failure.take().map_or(Ok(state.progress), Err)
    }

    fn start(&self) -> Result<()> {
        let mut threads = lock(&self.threads);
        if !threads.is_empty() {
            return Ok(());
        }
        let cores: usize = std::thread::available_parallelism().map_or(1, NonZero::get);
        for _ in 0..(cores / 2).clamp(1, MOST_THREADS) {
            let (builder, board) = (Arc::clone(&self.builder), Arc::clone(&self.board));
            let thread = std::thread::Builder::new()
                .name("scumble pipelines".to_owned())
                // Shader compilers recurse deeply.
                .stack_size(8 << 20)
                .spawn(move || work(&builder, &board));
            threads.push(thread.map_err(|cause| {
                let message: String = format!("no thread could be started for pipelines: {cause}");
                Error::new(ErrorKind::OutOfMemory, message)
            })?);
        }
        Ok(())
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        lock(&self.board.state).is_stopping = true;
        self.board.work_added.notify_all();
        for thread in lock(&self.threads).drain(..) {
            let _ = thread.join();
        }
    }
}

fn work(builder: &Builder, board: &Board) {
    while let Some((job, entry)) = next_job(board) {
        let build = &entry.value;
        if job == Job::Optimize {
            // The linked pipeline goes on serving if this fails. One that only this job holds has
            // been evicted.
            if Arc::strong_count(&entry) > 1
                && let Err(error) = builder.optimize(build)
            {
                log::warn!(
                    "a pipeline of {} stays unoptimized: {error}",
                    build.key.code
                );
            }
            continue;
        }
        let failure: Option<Error> = builder.finish(build).err();
        if job == Job::Missed {
            *lock(&build.failure) = failure;
            build.is_queued.store(false, Relaxed);
            continue;
        }
        let mut state = lock(&board.state);
        state.progress.done += 1;
        if let Some(error) = failure {
            let place: String = format!("prewarming {}", build.key.code);
            state.prewarm_failure.get_or_insert(error.within(place));
        }
        board.work_done.notify_all();
    }
}

fn next_job(board: &Board) -> Option<(Job, Shared)> {
    let is_idle = |s: &mut State| !s.is_stopping && s.queues.iter().all(VecDeque::is_empty);
    let mut state = (board.work_added)
        .wait_while(lock(&board.state), is_idle)
        .unwrap_or_else(PoisonError::into_inner);
    if state.is_stopping {
        return None;
    }
    state.queues.iter_mut().find_map(VecDeque::pop_front)
}
