//! Jobs that between them reach all of the engine. Each checks its own pixels.

use std::path::Path;
use std::time::Duration;

use scumble::{
    Advanced, Attachment, Blend, Format, Frame, Gpu, Image, ImageDesc, Pass, PassDesc,
    PipelineDesc, Program, Result, SamplerDesc, Strategy, Workaround,
};

use crate::kit::{COVER, RGBA, assert_filled, color, flat, paint, small, tiles};
use crate::shader;
use crate::sweep::Trial;

pub type Job = fn(&Trial) -> Result<()>;

pub const ALL: [Job; 15] = [
    images,
    transfers,
    frames,
    programs,
    bindings,
    draws,
    pooled_samples,
    multiview,
    composite,
    prewarming,
    skipped_draws,
    optimizing,
    saving,
    loading,
    dropping,
];

const BASE: [u8; 4] = [10, 20, 30, 40];
const PAINT: [u8; 4] = [1, 2, 3, 4];
const SUM: [u8; 4] = [11, 22, 33, 44];

/// A target that holds `BASE`, and a program to add `PAINT` to it.
struct Easel {
    gpu: Gpu,
    target: Image,
    program: Program,
}

impl Easel {
    fn new(gpu: Gpu) -> Result<Self> {
        Ok(Self {
            target: gpu.image(&small().fill(color(BASE)))?,
            program: flat(&gpu)?,
            gpu,
        })
    }

    fn desc(&self) -> PassDesc<'_> {
        PassDesc::new("job").color(&self.target)
    }

    /// Begins a pass that adds. If that fails, the same frame must take it on the second try.
    fn add_in(
        &self,
        trial: &Trial,
        desc: &PassDesc,
        mut draw: impl FnMut(&mut Pass) -> Result<()>,
    ) -> Result<()> {
        let mut frame = self.gpu.frame()?;
        trial.retry(|| {
            let mut pass = frame.pass(desc)?;
            pass.program(&self.program);
            pass.blend(Blend::ADDITIVE);
            trial.retry(|| draw(&mut pass))
        })?;
        frame.submit().map(drop)
    }

    fn add_paint(&self, trial: &Trial, desc: &PassDesc) -> Result<()> {
        self.add_in(trial, desc, |pass| paint(pass, PAINT))
    }

    fn expect(&self, texel: [u8; 4]) -> Result<()> {
        assert_filled(&self.gpu, &self.target, 0, texel);
        Ok(())
    }
}

fn finish_prewarming(gpu: &Gpu) -> Result<()> {
    while !gpu.prewarm_progress(Duration::from_secs(1))?.is_done() {}
    Ok(())
}

fn with_cache(trial: &Trial, folder: &Path) -> Result<Gpu> {
    trial.gpu_with(|desc| desc.cache_folder(folder))
}

pub fn images(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu()?;
    let array = small().layers(6).levels(2).fill(color(BASE));
    let samples = small().samples(4).renderbuffer().fill(color(PAINT));
    let blocks = ImageDesc::new(Format::BC1_RGB_UNORM_BLOCK, [8, 8]);
    let make = |desc| trial.retry(|| gpu.image(desc));
    let (array, samples, blocks) = trial.faulty(|| {
        gpu.sample_counts(&array)?;
        Ok((make(&array)?, make(&samples)?, make(&blocks)?))
    })?;
    let mut frame = gpu.frame()?;
    let resolve = Attachment::new(&samples).resolve(array.layer(0));
    frame.pass(&PassDesc::new("resolve").color(resolve))?.end();
    frame.submit()?;
    assert_filled(&gpu, &array, 0, PAINT);
    assert_filled(&gpu, &array, 5, BASE);
    assert_eq!(gpu.read(&blocks)?, [0; 32]);
    Ok(())
}

pub fn transfers(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu()?;
    let (bytes, texel) = trial.faulty(|| {
        let image = trial.retry(|| gpu.image(&small()))?;
        let buffer = trial.retry(|| gpu.buffer_with("bytes", &[1u8, 2, 3, 4, 5]))?;
        let corner = image.level(0).rect([3, 3, 1, 1]);
        trial.retry(|| gpu.write(corner, &BASE))?;
        let mut frame = gpu.frame()?;
        trial.retry(|| frame.write(buffer.slice(1..3), &[8u8, 9]))?;
        let read = trial.retry(|| frame.read(&buffer))?;
        frame.submit()?;
        Ok((trial.retry(|| read.wait())?, gpu.read(corner)?))
    })?;
    assert_eq!((bytes, texel), (vec![1, 8, 9, 4, 5], BASE.to_vec()));
    Ok(())
}

/// Enough frames for their command buffers and fences to come round again.
pub fn frames(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu()?;
    let target = gpu.image(&small())?;
    trial.faulty(|| {
        for shade in 1..=3 {
            let mut frame = gpu.frame()?;
            let cleared = Attachment::new(&target).clear(color([shade; 4]));
            frame.pass(&PassDesc::new("clear").color(cleared))?.end();
            let submission = frame.submit()?;
            trial.retry(|| gpu.is_done(submission))?;
            trial.retry(|| gpu.wait(submission))?;
        }
        Ok(())
    })?;
    assert_filled(&gpu, &target, 0, [3; 4]);
    Ok(())
}

pub fn programs(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu()?;
    let made = trial.faulty(|| Ok((tiles(&gpu)?, gpu.sampler(&SamplerDesc::default())?)))?;
    assert!(made.0.raw_set_layout(1).is_some());
    Ok(())
}

pub fn bindings(trial: &Trial) -> Result<()> {
    let mut easel = Easel::new(trial.gpu()?)?;
    easel.program = tiles(&easel.gpu)?;
    let tile = easel.gpu.image(&small().fill(color([1, 2, 0, 0])))?;
    let mesh = easel.gpu.buffer_with("mesh", &COVER)?;
    trial.faulty(|| {
        easel.add_in(trial, &easel.desc(), |pass| {
            pass.vertex_buffer(0, &mesh)?;
            trial.retry(|| pass.bind("tile", &tile))?;
            trial.retry(|| pass.uniform("Glow", &color([0, 0, 3, 4])))?;
            trial.retry(|| pass.draw(0..3, 0..1))
        })
    })?;
    easel.expect(SUM)
}

pub fn draws(trial: &Trial) -> Result<()> {
    let easel = Easel::new(trial.gpu()?)?;
    trial.faulty(|| easel.add_paint(trial, &easel.desc()))?;
    easel.expect(SUM)
}

pub fn pooled_samples(trial: &Trial) -> Result<()> {
    let easel = Easel::new(trial.gpu()?)?;
    let depth = ImageDesc::new(Format::D32_SFLOAT, [4, 4]).renderbuffer();
    let depth = easel.gpu.image(&depth)?;
    let desc = easel.desc().depth(Attachment::new(&depth).clear(1.0));
    trial.faulty(|| easel.add_paint(trial, &desc.clone().samples(4)))?;
    easel.expect(SUM)
}

pub fn multiview(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu_with(|desc| {
        let late = desc.workaround(Workaround::LateResolve, true);
        late.workaround(Workaround::SplitViews, true)
    })?;
    let easel = Easel {
        target: gpu.image(&small().layers(3))?,
        program: gpu.program(&[shader!("gpu/cover.vert"), shader!("faults/views.frag")])?,
        gpu,
    };
    let eyes = Attachment::new(easel.target.layer(1)).clear(color(BASE));
    let desc = PassDesc::new("stereo").color(eyes).samples(4).views(2);
    trial.faulty(|| easel.add_paint(trial, &desc))?;
    assert_filled(&easel.gpu, &easel.target, 1, SUM);
    assert_filled(&easel.gpu, &easel.target, 2, [12, 22, 33, 44]);
    easel.expect([0; 4])
}

pub fn composite(trial: &Trial) -> Result<()> {
    let gpu = trial.gpu()?;
    let source = gpu.image(&small().fill(color([200, 10, 90, 255])))?;
    let target = gpu.image(&small().fill(color([50, 60, 90, 255])))?;
    trial.faulty(|| {
        let mut frame: Frame = gpu.frame()?;
        trial.retry(|| frame.composite(&source, &target, Advanced::Difference))?;
        frame.submit()
    })?;
    assert_filled(&gpu, &target, 0, [150, 50, 0, 255]);
    Ok(())
}

pub fn prewarming(trial: &Trial) -> Result<()> {
    let easel = Easel::new(trial.gpu()?)?;
    let desc = PipelineDesc::new(&easel.program).color(RGBA);
    trial.faulty(|| {
        easel.gpu.prewarm(&desc.clone().blend(Blend::ADDITIVE))?;
        finish_prewarming(&easel.gpu)
    })?;
    easel.add_paint(trial, &easel.desc())?;
    assert_eq!(easel.gpu.pipeline_stats().created_in_draw, 0);
    easel.expect(SUM)
}

pub fn skipped_draws(trial: &Trial) -> Result<()> {
    let easel = Easel::new(trial.gpu()?)?;
    let skipped = || easel.gpu.pipeline_stats().skipped_draws;
    let draw_once = |pass: &mut Pass| loop {
        let before = skipped();
        paint(pass, PAINT)?;
        if skipped() == before {
            return Ok(());
        }
        std::thread::sleep(Duration::from_millis(1));
    };
    trial.faulty(|| easel.add_in(trial, &easel.desc().skip_while_building(), draw_once))?;
    assert!(skipped() > 0);
    easel.expect(SUM)
}

pub fn optimizing(trial: &Trial) -> Result<()> {
    let easel = Easel::new(trial.gpu_with(|desc| desc.strategy(Strategy::Library))?)?;
    let desc = PipelineDesc::new(&easel.program).color(RGBA);
    easel.add_paint(trial, &easel.desc())?;
    trial.faulty(|| {
        easel.gpu.pipeline(&desc.clone().blend(Blend::ADDITIVE))?;
        while easel.gpu.pipeline_stats().optimized == 0 && !trial.has_failed() {
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(())
    })?;
    easel.add_paint(trial, &easel.desc())?;
    easel.expect([12, 24, 36, 48])
}

pub fn saving(trial: &Trial) -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let first = Easel::new(with_cache(trial, folder.path())?)?;
    first.add_paint(trial, &first.desc())?;
    trial.faulty(|| first.gpu.save_cache())?;

    let second = Easel::new(with_cache(trial, folder.path())?)?;
    finish_prewarming(&second.gpu)?;
    assert_eq!(second.gpu.pipeline_stats().created, 1);
    Ok(())
}

pub fn loading(trial: &Trial) -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let first = with_cache(trial, folder.path())?;
    first.pipeline(&PipelineDesc::new(&flat(&first)?).color(RGBA))?;
    drop(first);

    let gpu = trial.faulty(|| {
        let gpu = with_cache(trial, folder.path())?;
        flat(&gpu)?;
        finish_prewarming(&gpu).map(|()| gpu)
    })?;
    assert_eq!(gpu.pipeline_stats().created, 1);
    Ok(())
}

pub fn dropping(trial: &Trial) -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let easel = Easel::new(with_cache(trial, folder.path())?)?;
    easel.add_paint(trial, &easel.desc())?;
    let mut easel = Some(easel);
    trial.faulty(|| {
        easel = None;
        Ok(())
    })
}
