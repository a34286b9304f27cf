use std::process::Command;

use crate::support::*;
use crate::*;

#[test]
fn a_device_is_chosen_by_name_and_an_unknown_name_lists_the_real_ones() {
    let name = gpu().info().name.clone();
    let listed = Gpu::devices(&GpuDesc::default()).unwrap();
    assert!(
        listed
            .iter()
            .any(|device| device.name == name && device.usable)
    );
    let missing = Gpu::new(&GpuDesc::default().device("Voodoo 2"));
    assert_refused(missing, ErrorKind::NoDevice, &["Voodoo 2", &name]);
}

#[test]
fn features_are_those_that_the_driver_is_known_to_have() {
    use Feature::*;
    let gpu = gpu();
    for feature in [
        DualSourceBlend,
        LogicOp,
        AdvancedBlend,
        DynamicBlend,
        PipelineLibrary,
        Multiview,
    ] {
        assert_eq!(
            gpu.info().features.contains(feature),
            driver_has(feature),
            "{feature}"
        );
    }
    let best = match driver() {
        Driver::Lavapipe => Strategy::Dynamic,
        Driver::SwiftShader => Strategy::Library,
    };
    assert_eq!(gpu.strategy(), best);
}

#[test]
fn a_forced_strategy_that_is_absent_gets_no_substitute() {
    let desc = GpuDesc::default().features(Features::NONE);
    assert_eq!(gpu_with(desc.clone()).strategy(), Strategy::Monolithic);
    for (strategy, feature) in [
        (Strategy::Dynamic, Feature::DynamicBlend),
        (Strategy::Library, Feature::PipelineLibrary),
    ] {
        let refused = Gpu::new(&desc.clone().strategy(strategy));
        assert_refused(refused, ErrorKind::MissingFeature(feature), &["strategy"]);
    }
}

/// Every other test relies on this: silence means something only if a fault is heard.
#[test]
fn validation_hears_a_missing_barrier_and_knows_objects_by_name() {
    let gpu = gpu();
    let buffer = gpu.buffer("racing buffer", 16).unwrap();
    let (frame, device) = (gpu.frame().unwrap(), gpu.raw().device);
    for value in [1, 2] {
        // SAFETY: the frame is recording and is never submitted.
        unsafe { device.cmd_fill_buffer(frame.raw(), buffer.raw(), 0, 16, value) };
    }
    let heard = gpu.validation().take().join("\n");
    assert!(
        heard.contains("WRITE-AFTER-WRITE") && heard.contains("racing buffer"),
        "{heard}"
    );
}

fn headless_example(folder: &std::path::Path) -> Command {
    let tests = std::env::current_exe().unwrap();
    let mut command = Command::new(tests.parent().unwrap().join("../examples/headless"));
    command.current_dir(folder);
    command
}

#[test]
fn the_headless_example_adds_three_lights_up_to_white() {
    let folder = tempfile::tempdir().unwrap();
    let output = headless_example(folder.path()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let file = std::fs::read(folder.path().join("headless.png")).unwrap();
    let mut png = png::Decoder::new(std::io::Cursor::new(file))
        .read_info()
        .unwrap();
    let mut texels = vec![0; 512 * 512 * 4];
    png.next_frame(&mut texels).unwrap();
    let at = |x: usize, y: usize| &texels[(y * 512 + x) * 4..][..4];
    assert_eq!(at(256, 270), [255; 4]);
    // sRGB encodes the background's 0.01 as 25 and its 0.02 as 39.
    assert_close(at(256, 80), &[255, 25, 39, 255], 1);
}

#[test]
fn the_environment_names_the_device_and_no_driver_is_explained() {
    let folder = tempfile::tempdir().unwrap();
    let complaint = |variables: &[&str], value: &str| {
        let variables = variables.iter().map(|name| (name, value));
        let output = headless_example(folder.path())
            .envs(variables)
            .output()
            .unwrap();
        String::from_utf8(output.stderr).unwrap()
    };
    assert!(complaint(&["SCUMBLE_DEVICE"], "Voodoo").contains("no device matches \"Voodoo\""));
    let without = complaint(&["VK_ICD_FILENAMES", "VK_DRIVER_FILES"], "absent.json");
    assert!(
        without.contains("NoDevice") && without.contains("lavapipe"),
        "{without}"
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
