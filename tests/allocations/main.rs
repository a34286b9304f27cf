//! A steady frame takes nothing from Rust's heap, from `Gpu::frame` to the end of `Frame::submit`.

#[allow(dead_code, reason = "the benchmarks count bytes too")]
mod heap;
#[path = "../support/mod.rs"]
mod support;

use scumble::*;
use support::{assert_close, gpu_with, strategies};

const FRAMES_IN_FLIGHT: usize = 2;

struct Scene {
    program: Program,
    corners: Buffer,
    indices: Buffer,
    tint: Buffer,
    white: Image,
    between: Image,
    depth: Image,
    target: Image,
}

impl Scene {
    fn new(gpu: &Gpu) -> Result<Self> {
        let color = ImageDesc::new(Format::R8G8B8A8_UNORM, [4, 4]);
        Ok(Self {
            program: gpu.program(&[
                shader!("allocations/mesh.vert"),
                shader!("allocations/material.frag"),
            ])?,
            corners: gpu.buffer_with("corners", &[-1.0f32, -1.0, 3.0, -1.0, -1.0, 3.0])?,
            indices: gpu.buffer_with("indices", &[0u16, 1, 2])?,
            tint: gpu.buffer("tint", 16)?,
            white: gpu.image(&color.clone().fill([1.0; 4]))?,
            between: gpu.image(&color)?,
            depth: gpu.image(&ImageDesc::new(Format::D16_UNORM, [4, 4]).renderbuffer())?,
            target: gpu.image(&color)?,
        })
    }

    /// Adds up red in one image, and then adds half of that to a blue target.
    /// Alpha is 0 throughout, so the premultiplied blend adds.
    fn record(&self, frame: &mut Frame, samples: u32) -> Result<()> {
        frame.write(&self.tint, &[0.5f32; 4])?;
        let desc = PassDesc::new("first")
            .color(Attachment::new(&self.between).clear([0.0; 4]))
            .depth(Attachment::new(&self.depth).clear(1.0).discard());
        let mut pass = frame.pass(&desc.samples(samples))?;
        pass.program(&self.program);
        pass.vertex_buffer(0, &self.corners)?;
        pass.bind("albedo", &self.white)?;
        for blend in [Blend::OFF, Blend::PREMULTIPLIED] {
            pass.blend(blend);
            pass.uniform("tint", &[0.4f32, 0.0, 0.0, 0.0])?;
            pass.push(&1.0f32)?;
            pass.draw(0..3, 0..1)?;
        }
        pass.end();

        frame.write(&self.target, &[[0u8, 0, 255, 255]; 16])?;
        // Without a clear, the pooled samples start from the target's contents.
        let mut pass = frame.pass(&PassDesc::new("second").color(&self.target).samples(samples))?;
        pass.program(&self.program);
        pass.blend(Blend::PREMULTIPLIED);
        pass.vertex_buffer(0, &self.corners)?;
        pass.index_buffer(&self.indices, IndexType::U16)?;
        pass.bind("albedo", &self.between)?;
        pass.bind("tint", &self.tint)?;
        pass.push(&1.0f32)?;
        pass.draw_indexed(0..3, 0, 0..1)
    }
}

fn assert_steady_frames_allocate_nothing(samples: u32) -> Result<()> {
    for strategy in strategies() {
        let desc = GpuDesc::default().frames_in_flight(FRAMES_IN_FLIGHT);
        let gpu = gpu_with(desc.strategy(strategy));
        let scene = Scene::new(&gpu)?;
        let recorded = || -> Result<Frame> {
            let mut frame = gpu.frame()?;
            scene.record(&mut frame, samples).map(|()| frame)
        };

        // Each frame in flight has its own caches. Opening all at once warms each, however fast the
        // device is; the second time round hands their pipelines to the background.
        let cold = heap::calls();
        for _ in 0..2 {
            gpu.wait_idle()?;
            for frame in [(); FRAMES_IN_FLIGHT].map(|()| recorded()) {
                frame?.submit()?;
            }
        }
        let warm = heap::calls();
        assert!(warm > cold, "the allocator counts nothing");

        // Longer than a pooled image may lie idle, so that one which is wrongly freed shows.
        for _ in 0..130 {
            recorded()?.submit()?;
        }
        assert_eq!(heap::calls() - warm, 0, "under the {strategy} strategy");
        assert_close(&gpu.read(&scene.target)?, &[102, 0, 255, 255].repeat(16), 1);
    }
    Ok(())
}

#[test]
fn a_steady_frame_with_textures_uniforms_and_a_write_allocates_nothing() -> Result<()> {
    assert_steady_frames_allocate_nothing(1)
}

#[test]
fn a_steady_frame_with_pooled_samples_allocates_nothing() -> Result<()> {
    assert_steady_frames_allocate_nothing(4)
}
