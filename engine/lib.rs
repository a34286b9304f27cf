//! Scumble is a Vulkan render-pass engine. Say what to draw into and how each attachment blends;
//! it builds the pipelines, views, barriers and resolves.
//!
//! ```
//! use scumble::{Attachment, Blend, Format, Gpu, GpuDesc, ImageDesc, PassDesc};
//! # let vertex = include_bytes!(concat!(env!("OUT_DIR"), "/engine/cover.vert.spv"));
//! # let fragment = include_bytes!(concat!(env!("OUT_DIR"), "/tests/gpu/color.frag.spv"));
//!
//! let gpu = Gpu::new(&GpuDesc::default())?;
//! let canvas = gpu.image(&ImageDesc::new(Format::R8G8B8A8_UNORM, [64, 64]))?;
//! // SPIR-V that covers the target with the pushed colour.
//! let program = gpu.program(&[vertex, fragment])?;
//!
//! let mut frame = gpu.frame()?;
//! let blue = Attachment::new(&canvas).clear([0.0, 0.0, 1.0, 1.0]);
//! let mut pass = frame.pass(&PassDesc::new("glaze").color(blue).samples(4))?;
//! pass.program(&program);
//! pass.blend(Blend::ADDITIVE);
//! pass.push(&[1.0f32, 0.0, 0.0, 0.0])?;
//! pass.draw(0..3, 0..1)?;
//! pass.end();
//! frame.submit()?;
//!
//! assert_eq!(gpu.read(&canvas)?[..4], [255, 0, 255, 255]);
//! # Ok::<(), scumble::Error>(())
//! ```
//!
//! | to | start at |
//! | --- | --- |
//! | make resources and frames | [`Gpu`] |
//! | say what to draw into | [`PassDesc`], [`Attachment`] |
//! | draw | [`Pass`] |
//! | blend | [`Blend`], [`BlendState`], [`dialect`] |
//! | avoid stalls | [`Gpu::prewarm`], [`GpuDesc::cache_folder`] |
//! | work inside another engine | [`Gpu::adopt`] |

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

// Each module uses only those declared before it.
mod base;

mod format;

mod blend;

mod gpu;

mod resource;

mod shader;

mod pipeline;

mod pass;

mod context;

mod present;

pub use ash::{self, vk};
pub use base::*;
pub use blend::*;
pub use context::*;
pub use format::*;
pub use gpu::*;
pub use pass::*;
pub use pipeline::*;
pub use present::*;
pub use resource::*;
pub use shader::*;
pub use {bytemuck, gpu_allocator, raw_window_handle};

// The manual's examples are compiled with the documentation's.
#[cfg(doctest)]
#[doc = concat!(
    include_str!("../README.md"),
    include_str!("../docs/drawing.md"),
    include_str!("../docs/pipelines.md"),
)]
struct Manual;
