//! Noticing that files have changed.
//!
//! It watches their folders, since many editors save by renaming a new file over the old one.

use std::collections::BTreeSet;
use std::path::{self, Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Waker;
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};
use scumble::ErrorKind;

use crate::failure::{Failure, Result};
use crate::output;

/// One save is several events, and the file may be empty or gone between them.
const QUIET: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Signal {
    has_changed: bool,
    waker: Option<Waker>,
}

pub struct Watch {
    signal: Arc<Mutex<Signal>>,
    changes: Sender<()>,
    files: BTreeSet<PathBuf>,
    /// None only if the system has refused one.
    watcher: Option<RecommendedWatcher>,
}

impl Watch {
    pub fn new() -> Result<Self> {
        let (changes, received): (Sender<()>, Receiver<()>) = mpsc::channel();
        let signal: Arc<Mutex<Signal>> = Arc::default();
        let shared: Arc<Mutex<Signal>> = Arc::clone(&signal);
        let settle = move || {
            while received.recv().is_ok() {
                while received.recv_timeout(QUIET).is_ok() {}
                let mut signal: MutexGuard<'_, Signal> = lock(&shared);
                signal.has_changed = true;
                signal.waker.iter().for_each(Waker::wake_by_ref);
            }
        };
        thread::Builder::new()
            .spawn(settle)
            .map_err(|error| Failure::new(ErrorKind::Io, format!("cannot watch files: {error}")))?;
        Ok(Self {
            signal,
            changes,
            files: BTreeSet::new(),
            watcher: None,
        })
    }

    /// Whether a file has changed since the last call. The next change wakes `waker`.
    pub fn take_change(&self, waker: Waker) -> bool {
        let mut signal: MutexGuard<'_, Signal> = lock(&self.signal);
        signal.waker = Some(waker);
        std::mem::take(&mut signal.has_changed)
    }

    /// Watches these files, which need not exist, instead of the last. They were read after
    /// `read_at`.
    pub fn follow(&mut self, sources: &[PathBuf], read_at: SystemTime) {
        let files: BTreeSet<PathBuf> = sources.iter().flat_map(|it| real_names(it)).collect();
        match self.start(&files) {
            // The old one goes only now, so that nothing falls between the two.
            Ok(watcher) => self.watcher = Some(watcher),
            Err(error) => output::warning(format_args!("edits may go unnoticed: {error}")),
        }
        let is_newer = |file: &PathBuf| {
            let modified = fs::metadata(file).and_then(|found| found.modified());
            modified.is_ok_and(|time| time >= read_at)
        };
        if files.difference(&self.files).any(is_newer) {
            let _ = self.changes.send(());
        }
        self.files = files;
    }

    fn start(&self, files: &BTreeSet<PathBuf>) -> notify::Result<RecommendedWatcher> {
        let (wanted, changes) = (files.clone(), self.changes.clone());
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // A folder on the way to a file counts, and so does word that events were lost.
            let matters = |path: &PathBuf| wanted.iter().any(|file| file.starts_with(path));
            let is_change = |event: Event| {
                event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(matters)
            };
            if event.is_ok_and(is_change) {
                let _ = changes.send(());
            }
        })?;
        let folders = files.iter().filter_map(|file| nearest_folder(file));
        for folder in folders.collect::<BTreeSet<&Path>>() {
            if let Err(error) = watcher.watch(folder, RecursiveMode::NonRecursive) {
                output::warning(format_args!("edits in {folder:?} go unnoticed: {error}"));
            }
        }
        Ok(watcher)
    }
}

/// The names under which events about a file come: its own in its real folder, and that of what it
/// links to.
fn real_names(source: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let own = || -> Option<PathBuf> {
        let whole: PathBuf = path::absolute(source).ok()?;
        let folder: &Path = nearest_folder(&whole)?;
        let real: PathBuf = fs::canonicalize(folder).ok()?;
        Some(real.join(whole.strip_prefix(folder).ok()?))
    };
    own().into_iter().chain(fs::canonicalize(source))
}

/// The file's own folder may not have been made yet.
fn nearest_folder(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|folder| folder.is_dir())
}

fn lock(signal: &Mutex<Signal>) -> MutexGuard<'_, Signal> {
    signal.lock().unwrap_or_else(PoisonError::into_inner)
}
