//! The `scumble` command, run as users run it.

#![cfg(feature = "cli")]

mod bad_input;
mod cache;
mod cases;
mod doctor;
mod drawing;
mod examples;
#[cfg(target_os = "linux")]
mod limits;
mod own_shaders;
mod pictures;
mod support;
mod usage;
mod warnings;
