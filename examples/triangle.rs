//! The least that a window needs: a spinning triangle, with smooth edges.

use scumble::window::{self, WindowDesc};
use scumble::{Attachment, Gpu, GpuDesc, Pass, PassDesc, Program, Result};

const VERTEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/triangle.vert.spv"));
const FRAGMENT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/examples/triangle.frag.spv"));

fn main() -> Result<()> {
    let gpu: Gpu = Gpu::new(&GpuDesc::default())?;
    let program: Program = gpu.program(&[VERTEX, FRAGMENT])?;

    window::run(&gpu, &WindowDesc::new("triangle"), |frame, tick| {
        let night: Attachment = Attachment::new(tick.image()).clear([0.01, 0.01, 0.02, 1.0]);
        let mut pass: Pass = frame.pass(&PassDesc::new("triangle").color(night).samples(4))?;
        let [width, height]: [u32; 2] = pass.size();
        let angle: f32 = 0.3 * tick.time().as_secs_f32();
        pass.program(&program);
        pass.push(&[angle, width as f32 / height as f32])?;
        pass.draw(0..3, 0..1)
    })
}
