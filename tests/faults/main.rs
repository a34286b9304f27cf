//! The engine under failing drivers, unusual devices, careless callers and long runs.

mod shim;
#[path = "../support/mod.rs"]
mod support;

mod opening;
