use std::sync::{Barrier, Mutex};
use std::time::Duration;

use crate::support::*;
use crate::*;

pub const PATIENCE: Duration = Duration::from_secs(120);

/// Blend `n` of 15 writes the channels whose bits are set in `n + 1`.
pub fn masked(n: usize) -> Blend {
    Blend::ADDITIVE.with_write(Channels::from_bits_truncate(n as u8 + 1))
}

pub fn expected(count: usize) -> Vec<u8> {
    let texel = |n: usize| [1, 2, 4, 8].map(|bit| if (n + 1) & bit != 0 { 51 } else { 0 });
    (0..count).flat_map(texel).collect()
}

/// Draws texel `n` with blend `n`.
pub fn draw_masks(pass: &mut Pass, program: &Program, count: usize) -> Result<()> {
    pass.program(program);
    pass.push(&[0.2f32; 4])?;
    (0..count).try_for_each(|n| {
        pass.scissor([n as u32, 0, 1, 1]);
        pass.blend(masked(n));
        cover(pass)
    })
}

pub fn assert_masks_drawn(gpu: &Gpu, program: &Program, count: usize) {
    let texels = drawn(gpu, [count as u32, 1], |pass| {
        draw_masks(pass, program, count)
    });
    assert_eq!(texels, expected(count));
}

/// How many pipelines so many blends of one program take.
pub fn pipelines(gpu: &Gpu, blends: u64) -> u64 {
    if gpu.strategy() == Strategy::Dynamic {
        1
    } else {
        blends
    }
}

pub fn each_strategy() -> impl Iterator<Item = GpuDesc> {
    strategies()
        .into_iter()
        .map(|strategy| GpuDesc::default().strategy(strategy))
}

#[test]
fn spellings_of_one_behaviour_and_copies_of_one_program_share_a_pipeline() {
    for desc in each_strategy() {
        let gpu = gpu_with(desc);
        let texel = drawn(&gpu, [1, 1], |pass| {
            for spelling in ["max", "Zero Zero Max", "SrcAlpha DstColor Max"] {
                pass.program(&paint(&gpu));
                pass.blend(spelling.parse::<BlendState>()?);
                pass.push(&RED)?;
                cover(pass)?;
            }
            Ok(())
        });
        assert_eq!(texel, [255, 0, 0, 255]);
        let stats = gpu.pipeline_stats();
        assert_eq!(
            (stats.created, stats.created_in_draw, stats.cached),
            (1, 1, 1)
        );
    }
}

#[test]
fn a_new_blend_builds_nothing_under_the_dynamic_strategy_and_one_pipeline_otherwise() {
    for desc in each_strategy() {
        let gpu = gpu_with(desc);
        let program = paint(&gpu);
        for _ in 0..4 {
            assert_masks_drawn(&gpu, &program, 6);
        }
        assert_eq!(gpu.pipeline_stats().created, pipelines(&gpu, 6));
    }
}

#[test]
fn eight_threads_that_ask_for_one_new_key_cause_one_build() {
    for desc in each_strategy() {
        let gpu = gpu_with(desc);
        let (program, start) = (paint(&gpu), Barrier::new(8));
        let draw = |pass: &mut Pass| {
            start.wait();
            draw_masks(pass, &program, 1)
        };
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| assert_eq!(drawn(&gpu, [1, 1], draw), expected(1)));
            }
        });
        let stats = gpu.pipeline_stats();
        assert_eq!((stats.created, stats.created_in_draw), (1, 1));
    }
}

#[test]
fn no_draw_waits_for_a_prewarmed_pipeline() {
    for desc in each_strategy() {
        let gpu = gpu_with(desc);
        let program = paint(&gpu);
        let desc = || PipelineDesc::new(&program).color(RGBA);
        for n in 0..5 {
            gpu.prewarm(&desc().blend(masked(n))).unwrap();
        }
        gpu.prewarm(&desc().blend(masked(0)).samples(4).views(2))
            .unwrap();
        let progress = gpu.prewarm_progress(PATIENCE).unwrap();
        assert!(progress.is_done() && progress.total >= 2, "{progress:?}");

        assert_masks_drawn(&gpu, &program, 5);
        let eyes = gpu.image(&ImageDesc::new(RGBA, [1, 1]).layers(2)).unwrap();
        let stereo = PassDesc::new("stereo").color(Attachment::new(&eyes).clear([0.0; 4]));
        run(&gpu, &stereo.samples(4).views(2), |pass| {
            draw_masks(pass, &program, 1)
        });
        assert_eq!(gpu.read(&eyes).unwrap(), expected(1).repeat(2));
        let stats = gpu.pipeline_stats();
        assert_eq!((stats.created_in_draw, stats.stalled), (0, Duration::ZERO));
    }
}

#[test]
fn a_list_to_prewarm_is_checked_at_once() {
    use ErrorKind::*;
    let gpu = gpu();
    let program = paint(&gpu);
    let new = || PipelineDesc::new(&program);
    for (desc, kind) in [
        (new(), ShaderMismatch),
        (new().color(Format::R8_UINT), ShaderMismatch),
        (new().color(Format::BC1_RGB_UNORM_BLOCK), FormatMismatch),
        (new().color(RGBA).depth(RGBA), UnsupportedFormat),
        (new().color(RGBA).samples(3), UnsupportedSamples),
        (new().color(RGBA).views(7), DeviceLimit),
        (new().color(RGBA).views(u32::MAX), DeviceLimit),
        (
            (0..9).fold(new(), |desc, _| desc.color(RGBA)),
            AttachmentCount,
        ),
    ] {
        assert_refused(gpu.prewarm(&desc), kind, &[]);
    }
    assert_eq!(gpu.prewarm_progress(Duration::ZERO).unwrap().total, 0);
}

#[test]
fn a_skipped_draw_leaves_its_target_alone_until_the_pipeline_is_built() {
    for desc in each_strategy() {
        let gpu = gpu_with(desc);
        let (program, target) = (paint(&gpu), canvas(&gpu, [1, 1]));
        let desc = PassDesc::new("eager").color(&target).skip_while_building();
        let frames_skipped = (0..100_000).take_while(|_| {
            run(&gpu, &desc, |pass| draw_masks(pass, &program, 1));
            gpu.read(&target).unwrap() == [0; 4]
        });
        let frames_skipped = frames_skipped.count() as u64;
        assert_eq!(gpu.read(&target).unwrap(), expected(1));
        let stats = gpu.pipeline_stats();
        assert!(frames_skipped >= 1);
        assert_eq!(
            (stats.skipped_draws, stats.created, stats.created_in_draw),
            (frames_skipped, 1, 0)
        );
    }
}

#[test]
fn linked_pipelines_that_stay_in_use_are_optimized_and_draw_the_same() {
    let gpu = gpu_with(GpuDesc::default().strategy(Strategy::Library));
    let program = paint(&gpu);
    for _ in 0..100_000 {
        assert_masks_drawn(&gpu, &program, 3);
        if gpu.pipeline_stats().optimized == 3 {
            break;
        }
    }
    assert_masks_drawn(&gpu, &program, 3);
    let stats = gpu.pipeline_stats();
    assert_eq!((stats.optimized, stats.created), (3, 3));
}

#[test]
fn pipelines_evicted_under_a_recording_frame_still_draw() {
    for strategy in [Strategy::Monolithic, Strategy::Library] {
        let gpu = gpu_with(GpuDesc::default().strategy(strategy).pipeline_capacity(2));
        let program = paint(&gpu);
        let targets = [(); 3].map(|()| canvas(&gpu, [7, 1]));
        for target in &targets {
            run(&gpu, &PassDesc::new("many").color(target), |pass| {
                draw_masks(pass, &program, 7)
            });
        }
        for target in &targets {
            assert_eq!(gpu.read(target).unwrap(), expected(7));
        }
        let stats = gpu.pipeline_stats();
        assert_eq!((stats.cached, stats.evicted), (2, stats.created - 2));
        assert!(stats.created > 7, "{stats:?}");
    }
}

#[test]
fn each_stall_is_logged_with_its_program_and_blend() {
    static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());
    struct Logger;
    impl log::Log for Logger {
        fn enabled(&self, about: &log::Metadata) -> bool {
            about.target() == "scumble::stall"
        }
        fn log(&self, record: &log::Record) {
            if self.enabled(record.metadata()) {
                LINES.lock().unwrap().push(record.args().to_string());
            }
        }
        fn flush(&self) {}
    }
    log::set_logger(&Logger).unwrap();
    log::set_max_level(log::LevelFilter::Info);

    let gpu = gpu_with(GpuDesc::default().strategy(Strategy::Monolithic));
    let desc = ProgramDesc::new(&[shader!("gpu/cover.vert"), shader!("gpu/color.frag")]);
    let program = gpu.program_with(&desc.name("logged")).unwrap();
    assert_masks_drawn(&gpu, &program, 2);
    assert_masks_drawn(&gpu, &program, 2);
    let lines = LINES.lock().unwrap().clone();
    let ours: Vec<_> = lines
        .iter()
        .filter(|line| line.contains("\"logged\""))
        .collect();
    assert!(ours.len() == 2 && ours[1].contains("write=G"), "{ours:?}");
}
