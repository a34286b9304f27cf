use std::path::{Path, PathBuf};

use crate::cache::*;
use crate::support::*;
use crate::*;

/// One run of a program that draws with four blends and composites.
fn run_with_cache(desc: &GpuDesc, folder: &Path) -> PipelineStats {
    let gpu = gpu_with(desc.clone().cache_folder(folder));
    let program = paint(&gpu);
    assert!(gpu.prewarm_progress(PATIENCE).unwrap().is_done());
    assert_masks_drawn(&gpu, &program, 4);
    let mut frame = gpu.frame().unwrap();
    frame
        .composite(&canvas(&gpu, [1, 1]), &canvas(&gpu, [1, 1]), Advanced::Hue)
        .unwrap();
    frame.submit().unwrap();
    gpu.pipeline_stats()
}

fn only_file(folder: &Path) -> PathBuf {
    let files: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert_eq!(files.len(), 1, "{files:?}");
    files[0].clone()
}

#[test]
fn a_second_run_waits_for_no_pipeline() {
    for desc in each_strategy() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().join("made on demand");
        let first = run_with_cache(&desc, &folder);
        assert_eq!(first.created_in_draw, first.created);
        let second = run_with_cache(&desc, &folder);
        assert_eq!((second.created_in_draw, second.created), (0, first.created));
    }
}

#[test]
fn a_hosts_pipelines_are_prewarmed_from_a_list_and_from_the_file() {
    for desc in each_strategy() {
        let folder = tempfile::tempdir().unwrap();
        for is_listed in [true, false] {
            let gpu = gpu_with(desc.clone().cache_folder(folder.path()));
            let program = paint(&gpu);
            let wanted = PipelineDesc::new(&program)
                .color(RGBA)
                .views(2)
                .blend(Blend::ALPHA);
            if is_listed {
                gpu.prewarm(&wanted.clone().for_host()).unwrap();
            }
            assert_eq!(gpu.prewarm_progress(PATIENCE).unwrap().done, 1);
            gpu.pipeline(&wanted).unwrap();
            assert_eq!(gpu.pipeline_stats().created, 1);
        }
    }
}

#[test]
fn a_damaged_file_changes_no_pixel_and_is_replaced() {
    let (desc, folder) = (GpuDesc::default(), tempfile::tempdir().unwrap());
    let cold = run_with_cache(&desc, folder.path()).created_in_draw;
    let file = only_file(folder.path());
    let good = std::fs::read(&file).unwrap();
    let mut flipped = good.clone();
    *flipped.last_mut().unwrap() ^= 1;
    for damaged in [
        &[][..],
        &good[..good.len() / 2],
        &flipped,
        b"\x89PNG\r\n\x1a\n and so on",
    ] {
        std::fs::write(&file, damaged).unwrap();
        assert_eq!(run_with_cache(&desc, folder.path()).created_in_draw, cold);
        assert_eq!(run_with_cache(&desc, folder.path()).created_in_draw, 0);
    }
}

#[test]
fn two_devices_open_at_once_keep_each_others_pipelines() {
    let folder = tempfile::tempdir().unwrap();
    let desc = GpuDesc::default().cache_folder(folder.path());
    let formats = [Format::R8_UNORM, Format::R16_SFLOAT];
    let draw = |gpu: &Gpu, format| {
        let (program, target) = (
            paint(gpu),
            gpu.image(&ImageDesc::new(format, [1, 1])).unwrap(),
        );
        gpu.prewarm_progress(PATIENCE).unwrap();
        run(gpu, &PassDesc::new("p").color(&target), |pass| {
            draw_masks(pass, &program, 1)
        });
    };
    for (gpu, format) in formats.map(|format| (gpu_with(desc.clone()), format)) {
        draw(&gpu, format);
        gpu.save_cache().unwrap();
    }
    only_file(folder.path());
    let gpu = gpu_with(desc);
    formats.into_iter().for_each(|format| draw(&gpu, format));
    assert_eq!(gpu.pipeline_stats().created_in_draw, 0);
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error_that_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in the way");
    let desc = GpuDesc::default().cache_folder(&path);
    let gpu = gpu_with(desc.clone());
    assert_masks_drawn(&gpu, &paint(&gpu), 1);
    std::fs::remove_dir(&path).unwrap();
    std::fs::write(&path, "a file").unwrap();
    assert_refused(gpu.save_cache(), ErrorKind::Io, &["in the way"]);
    assert_refused(Gpu::new(&desc), ErrorKind::Io, &["in the way"]);
}
