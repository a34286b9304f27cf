//! The libraries that are timed. Their Vulkan objects last until the process ends.

mod blade;
mod commands;
mod ours;
mod raw;
mod raw_setup;
mod webgpu;

use anyhow::Result;
use scumble::{Feature, Gpu, GpuDesc, Strategy};

pub use self::ours::{Ours, Scene};
use crate::work::{SIZE, Work};

pub type Fork = Box<dyn Contender + Send>;

pub trait Contender {
    /// Goes from an empty command buffer to a finished one. This alone is timed.
    fn record(&mut self, work: Work) -> Result<()>;

    /// Empties the command buffer again.
    fn discard(&mut self) -> Result<()>;

    /// Runs the command buffer, empties it, and returns the target's pixels.
    fn execute(&mut self) -> Result<Vec<u8>>;

    /// A recorder for another thread, with the same device, pipelines and resources.
    fn fork(&self) -> Result<Fork>;

    /// Waits for what it does in the background.
    fn settle(&self) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Library {
    Scumble,
    Ash,
    Wgpu,
    WgpuWithCache,
    Blade,
}

pub struct Entrant {
    pub library: Library,
    pub name: String,
    pub contender: Box<dyn Contender>,
}

/// Every contender that runs on this device. Each library's default way comes first.
pub fn entrants(gpu: &Gpu, with_peers: bool) -> Result<Vec<Entrant>> {
    let mut all: Vec<Entrant> = Vec::new();
    let mut enter = |library: Library, name: &str, contender: Box<dyn Contender>| {
        let name: String = name.to_owned();
        all.push(Entrant {
            library,
            name,
            contender,
        });
    };
    let name: String = format!("Scumble, {} (default)", gpu.strategy());
    enter(Library::Scumble, &name, Box::new(Ours::new(gpu)?));
    let has_dynamic_blend: bool = gpu.info().features.contains(Feature::DynamicBlend);
    for (strategy, is_there) in [
        (
            Strategy::Library,
            gpu.info().features.contains(Feature::PipelineLibrary),
        ),
        (Strategy::Monolithic, true),
    ] {
        if is_there && strategy != gpu.strategy() {
            let forced: Gpu = beside(gpu, &GpuDesc::default().strategy(strategy))?;
            let name: String = format!("Scumble, {strategy}");
            enter(Library::Scumble, &name, Box::new(Ours::new(&forced)?));
        }
    }
    enter(Library::Ash, "raw ash, pipelines", raw::open(gpu, false)?);
    if has_dynamic_blend {
        enter(Library::Ash, "raw ash, dynamic", raw::open(gpu, true)?);
    }
    if with_peers {
        enter(Library::Wgpu, "wgpu", webgpu::open(false)?);
        enter(
            Library::WgpuWithCache,
            "wgpu, PipelineCache",
            webgpu::open(true)?,
        );
        enter(Library::Blade, "blade", blade::open()?);
    }
    Ok(all)
}

/// Another `Gpu`, with caches of its own, on the same Vulkan device.
pub fn beside(gpu: &Gpu, desc: &GpuDesc) -> Result<Gpu> {
    std::mem::forget(gpu.clone());
    // SAFETY: the device is Scumble's own or made for it, and now lasts until the process ends.
    Ok(unsafe { Gpu::adopt(&gpu.raw(), desc) }?)
}

/// In wgpu and blade, y points up.
fn upside_down(pixels: &[u8]) -> Vec<u8> {
    let rows = pixels.rchunks(4 * SIZE as usize);
    rows.flatten().copied().collect()
}

/// Spells a blend in the types of wgpu or blade, which name them alike.
macro_rules! blend_state {
    ($peer:ident, $blend:expr) => {{
        use scumble::{Equation, Factor, Op};
        use $peer::{BlendFactor as To, BlendOperation};
        let factor = |factor: Factor| match factor {
            Factor::Zero => To::Zero,
            Factor::One => To::One,
            Factor::SrcColor => To::Src,
            Factor::OneMinusSrcColor => To::OneMinusSrc,
            Factor::SrcAlpha => To::SrcAlpha,
            Factor::OneMinusSrcAlpha => To::OneMinusSrcAlpha,
            Factor::DstColor => To::Dst,
            Factor::OneMinusDstColor => To::OneMinusDst,
            Factor::DstAlpha => To::DstAlpha,
            Factor::OneMinusDstAlpha => To::OneMinusDstAlpha,
            other => unreachable!("the work has no blend with {other}"),
        };
        let component = |equation: Equation| $peer::BlendComponent {
            src_factor: factor(equation.src),
            dst_factor: factor(equation.dst),
            operation: match equation.op {
                Op::Add => BlendOperation::Add,
                Op::Subtract => BlendOperation::Subtract,
                Op::ReverseSubtract => BlendOperation::ReverseSubtract,
                other => unreachable!("the work has no blend with {other}"),
            },
        };
        $peer::BlendState {
            color: component($blend.color()),
            alpha: component($blend.alpha()),
        }
    }};
}
use blend_state;
