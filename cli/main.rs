//! The `scumble` command. Each subcommand is a module with an `Args` struct and a `run` function.

#![forbid(unsafe_code)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

mod completions;
mod device;
mod doctor;
mod explain;
mod failure;
mod glsl;
mod import;
mod output;
mod passfile;
mod picture;
mod reflect;
mod render;
mod scene;
mod text;
#[cfg(feature = "window")]
mod view;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::{Failure, Result, Status};

const EXAMPLES: &str = "\
Examples:
  scumble render showcase.toml --out pictures
  scumble explain \"Blend SrcAlpha OneMinusSrcAlpha\"
  scumble doctor

Exit status:
  0  done
  1  a probe or self-test missed, or validation reported something
  2  invalid input
  3  no device, or it lacks a feature";

/// Draws blended Vulkan passes from a file, and explains blends, shaders and devices.
#[derive(Parser)]
#[command(name = "scumble", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Also print what the engine does, such as each pipeline that a draw waits for
    #[arg(short, long, global = true, display_order = 100)]
    verbose: bool,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Args),
    #[cfg(feature = "window")]
    View(view::Args),
    Explain(explain::Args),
    Import(import::Args),
    Reflect(reflect::Args),
    Doctor(doctor::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(&self) -> Result<Status> {
        match self {
            Self::Render(args) => render::run(args),
            #[cfg(feature = "window")]
            Self::View(args) => view::run(args),
            Self::Explain(args) => explain::run(args),
            Self::Import(args) => import::run(args),
            Self::Reflect(args) => reflect::run(args),
            Self::Doctor(args) => doctor::run(args),
            Self::Completions(args) => completions::run(args),
        }
    }
}

fn main() -> ExitCode {
    // Read by hand, so that a script gets its one object even when the arguments do not parse.
    let mut options = std::env::args_os().take_while(|argument| argument != "--");
    let json: bool = options.any(|argument| argument == "--json");
    let outcome: Result<Status> = match Cli::try_parse() {
        Ok(cli) => {
            output::start_log(cli.verbose);
            cli.command.run()
        }
        Err(error) if json && error.use_stderr() => {
            let text: String = error.to_string();
            Err(Failure::invalid(text.trim_start_matches("error: ").trim()))
        }
        Err(error) => error.exit(),
    };
    let status: Status = outcome.unwrap_or_else(|failure| {
        output::error(&failure);
        if json {
            output::json(&failure.to_json());
        }
        failure.status()
    });
    ExitCode::from(output::finish(status) as u8)
}
