//! The engine under failing drivers, unusual devices, careless callers and long runs.

mod shim;
#[path = "../support/mod.rs"]
mod support;

mod devices;
mod jobs;
mod kit;
mod limits;
mod opening;
mod random;
mod soak;
mod sweep;
