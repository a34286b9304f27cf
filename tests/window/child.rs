//! Programs that open windows of their own.

use std::fs::{self, File};
use std::path::Path;
use std::process::{self, Command};

use tempfile::TempDir;

use crate::desk::{Desk, Window, until, wayland_socket};

/// Runs in an empty folder, and is killed if the test ends first.
pub struct Child {
    process: process::Child,
    logs: TempDir,
}

impl Child {
    pub fn start(command: &mut Command) -> Self {
        let logs = tempfile::tempdir().unwrap();
        let log = |name| File::create(logs.path().join(name)).unwrap();
        if command.get_current_dir().is_none() {
            command.current_dir(logs.path());
        }
        command.env("WINIT_X11_SCALE_FACTOR", "1");
        let process = command.stdout(log("out")).stderr(log("err")).spawn();
        let process = process.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Self { process, logs }
    }

    pub fn stdout(&self) -> String {
        read(&self.logs.path().join("out"))
    }

    pub fn stderr(&self) -> String {
        read(&self.logs.path().join("err"))
    }

    /// As `until`, but fails at once if the program has ended.
    #[track_caller]
    pub fn until<T>(&mut self, what: &str, mut ask: impl FnMut(&Self) -> Option<T>) -> T {
        until(what, || {
            let ended = self.process.try_wait().unwrap();
            assert_eq!(ended, None, "{}{}", self.stdout(), self.stderr());
            ask(self)
        })
    }

    pub fn window(&mut self, desk: &Desk, title: &str) -> Window {
        self.until(title, |_| desk.find(title))
    }

    #[track_caller]
    pub fn exits_with(&mut self, code: i32) {
        let status = until("the end", || self.process.try_wait().unwrap());
        let said = self.stdout() + &self.stderr();
        assert_eq!(status.code(), Some(code), "{status}: {said}");
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}{}", self.stdout(), self.stderr());
        }
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()
}

pub fn on_wayland(command: &mut Command) -> &mut Command {
    (command.env_remove("DISPLAY")).env("WAYLAND_DISPLAY", wayland_socket())
}
