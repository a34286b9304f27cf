//! Real windows, under the X server and the compositor of `scripts/with-displays`.
#![cfg(target_os = "linux")]

#[path = "../faults/shim/mod.rs"]
mod faults;
#[path = "../support/mod.rs"]
mod support;

mod child;
mod desk;
mod examples;
mod runner;
mod setbacks;
mod shim;
mod surface;
mod sweep;
mod view;
