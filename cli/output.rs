//! Everything that the command prints. Unlike `println!`, these survive a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock};

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::failure::Status;

/// The first failure to write a result, such as a full disk.
static LOST: OnceLock<io::Error> = OnceLock::new();

static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());
const WARNINGS_KEPT: usize = 1000;

/// Prints to standard output, with a line break.
pub fn line(text: impl Display) {
    write_result(&printable(text));
}

/// Prints the one object of `--json`.
pub fn json(value: &serde_json::Value) {
    write_result(&format!("{value:#}"));
}

pub fn warning(text: impl Display) {
    diagnostic("warning", &text);
    if let Ok(mut kept) = WARNINGS.lock()
        && kept.len() < WARNINGS_KEPT
    {
        kept.push(text.to_string());
    }
}

/// The warnings so far, for `--json`.
pub fn warnings() -> Vec<String> {
    WARNINGS.lock().map(|kept| kept.clone()).unwrap_or_default()
}

pub fn error(text: impl Display) {
    diagnostic("error", text);
}

/// The status to exit with: `status`, unless results were lost on the way out.
pub fn finish(status: Status) -> Status {
    let Some(cause) = LOST.get() else {
        return status;
    };
    error(format_args!("cannot write to standard output: {cause}"));
    Status::InvalidInput
}

/// Sends the library's `log` lines to standard error.
pub fn start_log(verbose: bool) {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(match verbose {
            true => LevelFilter::Debug,
            false => LevelFilter::Warn,
        });
    }
}

fn write_result(text: &str) {
    // A reader that has seen enough, such as `head`, is no failure.
    if let Err(cause) = writeln!(io::stdout().lock(), "{text}")
        && cause.kind() != io::ErrorKind::BrokenPipe
    {
        LOST.get_or_init(|| cause);
    }
}

fn diagnostic(label: &str, text: impl Display) {
    let text: String = format!("{label}: {}\n", printable(text));
    // There is nowhere left to report a failure of standard error.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Keeps a name that came from a file from steering the terminal.
fn printable(text: impl Display) -> String {
    let steers = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    text.to_string().replace(steers, "\u{FFFD}")
}

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("scumble")
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            match record.level() {
                Level::Error => error(record.args()),
                Level::Warn => warning(record.args()),
                _ => diagnostic("note", record.args()),
            }
        }
    }

    fn flush(&self) {}
}
