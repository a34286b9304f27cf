//! Runs the built command as a user would, in a folder of its own.

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const SCUMBLE: &str = env!("CARGO_BIN_EXE_scumble");

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// What the two drivers have is known beforehand, not asked of the code under test.
pub fn is_lavapipe() -> bool {
    match std::env::var("SCUMBLE_TEST_DRIVER").as_deref() {
        Ok("lavapipe") => true,
        Ok("swiftshader") => false,
        _ => panic!("run this through scripts/test, or `scripts/with lavapipe cargo test`"),
    }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<String> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: &str, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(self.0.path());
        // Where this is unset, the Wayland library that Mesa loads complains on standard error.
        command.env("XDG_RUNTIME_DIR", self.0.path());
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        Run::of(&mut self.command(SCUMBLE, args))
    }

    /// Renders a file under validation, with `--json`.
    pub fn render_file(&self, file: &str, options: &[&str]) -> Run {
        self.run(&[&["render", file, "--validate", "--json"], options].concat())
    }

    pub fn render(&self, toml: &str) -> Run {
        fs::write(self.path("a.toml"), toml).unwrap();
        self.render_file("a.toml", &[])
    }

    /// The size and the bytes of a PNG.
    pub fn png(&self, name: &str) -> ([u32; 2], Vec<u8>) {
        let decoder = png::Decoder::new(Cursor::new(self.read(name)));
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        ([frame.width, frame.height], bytes)
    }
}

pub fn render(toml: &str) -> Run {
    Folder::new().render(toml)
}

#[derive(Debug)]
pub struct Run {
    pub command: String,
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self::finished(command, output)
    }

    pub fn finished(command: &Command, output: Output) -> Self {
        Self {
            command: format!("{command:?}"),
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let Self {
            command,
            stdout,
            stderr,
            ..
        } = &self;
        assert_eq!(self.status, Some(status), "{command}\n{stderr}\n{stdout}");
        self
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no {text:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }

    /// It drew, it had probes, they all held, and validation was silent.
    #[track_caller]
    pub fn holds(self) -> Value {
        let report = self.exits(0).json();
        let probes = report["probes"].as_array().unwrap();
        assert!(!probes.is_empty() && probes.iter().all(|probe| probe["ok"] == true));
        assert_eq!(report["validation"], serde_json::json!([]));
        report
    }

    /// It exits 2 with this text, and the validation layer saw nothing wrong on the way.
    #[track_caller]
    pub fn refuses(self, text: &str) -> Self {
        assert_eq!(self.stderr.matches("error: ").count(), 1, "{self:#?}");
        self.exits(2).says(text)
    }

    /// It holds if the driver has the feature, and otherwise exits 3 and names it.
    #[track_caller]
    pub fn holds_if(self, present: bool, feature: &str) {
        if present {
            self.holds();
        } else {
            self.exits(3).says(feature);
        }
    }
}
