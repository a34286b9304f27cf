//! Scumble, through its safe drawing API with every check on.

use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use scumble::{
    Attachment, Blend, Buffer, Filter, Frame, Gpu, Image, ImageDesc, Pass, PassDesc, Program,
    Recorded, Sampler, SamplerDesc, Strategy,
};

use super::commands::Commands;
use super::{Contender, Fork};
use crate::work::{BLENDS, Draw, FORMAT, Material, SIZE, STATES, Shading, Work};

/// What the draws use. Raw ash borrows the images and buffers of one, too.
pub struct Scene {
    pub gpu: Gpu,
    pub target: Image,
    pub sampler: Sampler,
    /// The texture, the uniform buffer and the vertex buffer of each material.
    pub materials: Vec<(Image, Buffer, Buffer)>,
    pub programs: Vec<Program>,
}

impl Scene {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let load = |material: Material| -> Result<(Image, Buffer, Buffer)> {
            let texture: Image = gpu.image(&ImageDesc::new(FORMAT, [1, 1]))?;
            gpu.write(&texture, &material.texel)?;
            let tint: Buffer = gpu.buffer_with("tint", &material.tint)?;
            Ok((
                texture,
                tint,
                gpu.buffer_with("corners", &material.corners)?,
            ))
        };
        let program = |shading: &Shading| Ok(gpu.program(&shading.spirv())?);
        let scene = Self {
            gpu: gpu.clone(),
            target: gpu.image(&ImageDesc::new(FORMAT, [SIZE, SIZE]))?,
            sampler: gpu.sampler(&SamplerDesc::default().filter(Filter::Nearest))?,
            materials: Material::all().map(load).collect::<Result<_>>()?,
            programs: Shading::ALL.iter().map(program).collect::<Result<_>>()?,
        };
        gpu.wait_idle()?;
        Ok(scene)
    }

    pub fn record(&self, frame: &mut Frame, work: Work) -> scumble::Result<()> {
        let mut target: Attachment<'_> = Attachment::new(&self.target).clear([0.0; 4]);
        for draws in work.passes() {
            let mut pass: Pass<'_> = frame.pass(&PassDesc::new("bench").color(target))?;
            self.draw(&mut pass, work, draws)?;
            target = Attachment::new(&self.target);
        }
        Ok(())
    }

    fn draw(&self, pass: &mut Pass<'_>, work: Work, draws: &[Draw]) -> scumble::Result<()> {
        pass.program(&self.programs[Shading::Plain as usize]);
        pass.blend(Blend::ALPHA);
        match work {
            Work::Blends => {
                let blends: &[Blend] = &BLENDS[..STATES];
                for draw in draws {
                    pass.blend(blends[draw.state]);
                    triangle(pass, draw)?;
                }
            }
            Work::Programs => {
                for (index, draw) in draws.iter().enumerate() {
                    pass.program(&self.programs[index % 2]);
                    triangle(pass, draw)?;
                }
            }
            Work::Materials => {
                pass.program(&self.programs[Shading::Material as usize]);
                pass.bind("nearest", &self.sampler)?;
                for draw in draws {
                    let (texture, tint, corners) = &self.materials[draw.state];
                    pass.bind("albedo", texture)?;
                    pass.bind("material", tint)?;
                    pass.vertex_buffer(0, corners)?;
                    triangle(pass, draw)?;
                }
            }
            Work::Passes => triangle(pass, &draws[0])?,
            Work::Unseen(blends) => {
                for (draw, &blend) in draws.iter().zip(blends) {
                    pass.blend(blend);
                    triangle(pass, draw)?;
                }
            }
        }
        Ok(())
    }

    /// Waits until no more linked pipelines are being rebuilt in the background.
    pub fn settle(&self) {
        while self.gpu.strategy() == Strategy::Library {
            let before: u64 = self.gpu.pipeline_stats().optimized;
            std::thread::sleep(Duration::from_millis(200));
            if self.gpu.pipeline_stats().optimized == before {
                break;
            }
        }
    }
}

#[inline(always)]
fn triangle(pass: &mut Pass<'_>, draw: &Draw) -> scumble::Result<()> {
    pass.push(&draw.push)?;
    pass.draw(0..3, 0..1)
}

/// `Frame::submit` ends and submits in one call, so this records into a buffer that it ends itself.
pub struct Ours {
    scene: Arc<Scene>,
    commands: Commands,
    recorded: Option<Recorded>,
}

impl Ours {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Self::sharing(Arc::new(Scene::new(gpu)?))
    }

    fn sharing(scene: Arc<Scene>) -> Result<Self> {
        let commands: Commands = Commands::new(&scene.gpu)?;
        Ok(Self {
            scene,
            commands,
            recorded: None,
        })
    }
}

impl Contender for Ours {
    fn record(&mut self, work: Work) -> Result<()> {
        self.recorded = Some(self.commands.record(|buffer| {
            // SAFETY: the buffer is recording, and `recorded` is kept until it is reset.
            let mut frame = unsafe { self.scene.gpu.record_into(buffer) }?;
            self.scene.record(&mut frame, work)?;
            Ok(frame.finish()?)
        })?);
        Ok(())
    }

    fn discard(&mut self) -> Result<()> {
        self.commands.reset()?;
        Ok(self.recorded.take().map_or(Ok(()), Recorded::done)?)
    }

    fn execute(&mut self) -> Result<Vec<u8>> {
        self.commands.run()?;
        self.discard()?;
        Ok(self.scene.gpu.read(&self.scene.target)?)
    }

    fn fork(&self) -> Result<Fork> {
        Ok(Box::new(Self::sharing(Arc::clone(&self.scene))?))
    }

    fn settle(&self) {
        self.scene.settle();
    }
}
