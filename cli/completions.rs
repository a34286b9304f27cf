//! `scumble completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::{Result, Status};
use crate::{Cli, output};

/// Print a script that completes scumble's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  scumble completions bash > ~/.local/share/bash-completion/completions/scumble
  scumble completions fish > ~/.config/fish/completions/scumble.fish")]
pub struct Args {
    /// The shell to write for
    shell: Shell,
}

pub fn run(args: &Args) -> Result<Status> {
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "scumble", &mut script);
    output::line(String::from_utf8_lossy(&script).trim_end());
    Ok(Status::Done)
}
