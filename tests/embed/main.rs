//! Scumble inside a host that is written in plain ash.

#[path = "../../examples/embed/host.rs"]
mod host;
#[path = "../faults/kit.rs"]
mod kit;
#[path = "../faults/shim/mod.rs"]
mod shim;
#[path = "../support/mod.rs"]
mod support;

mod adopting;
mod example;
mod features;
mod lending;
mod own_passes;
mod queue;
mod stage;
