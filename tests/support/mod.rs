//! What every test that needs a device shares.
#![allow(dead_code)]

use std::fmt::Debug;
use std::ops::Deref;

use scumble::{ErrorKind, Feature, Gpu, GpuDesc, Result, Strategy, ValidationLog};

/// The SPIR-V of a file under `shaders/tests/`.
#[macro_export]
macro_rules! shader {
    ($path:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/tests/", $path, ".spv")).as_slice()
    };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    Lavapipe,
    SwiftShader,
}

/// The driver that `scripts/with` has put in reach.
pub fn driver() -> Driver {
    match std::env::var("SCUMBLE_TEST_DRIVER").as_deref() {
        Ok("lavapipe") => Driver::Lavapipe,
        Ok("swiftshader") => Driver::SwiftShader,
        other => panic!("run this through `scripts/with lavapipe|swiftshader`, not {other:?}"),
    }
}

/// What each driver is known to have, so that a test does not take the engine's word for it.
pub fn driver_has(feature: Feature) -> bool {
    use Feature::*;
    match driver() {
        Driver::Lavapipe => !matches!(feature, AdvancedBlend | CoherentAdvancedBlend),
        Driver::SwiftShader => !matches!(
            feature,
            DualSourceBlend
                | LogicOp
                | AlphaToOne
                | CoherentAdvancedBlend
                | DynamicBlend
                | ShaderLayer
                | GeometryShader
                | Tessellation
        ),
    }
}

pub fn strategies() -> Vec<Strategy> {
    let mut all = vec![Strategy::Monolithic, Strategy::Library];
    all.extend(driver_has(Feature::DynamicBlend).then_some(Strategy::Dynamic));
    all
}

/// A validated device. Any message fails the test when this is dropped; declared before the
/// resources, it also catches what is said at shutdown.
pub struct TestGpu {
    gpu: Gpu,
    _silence: Silence,
}

pub struct Silence(pub ValidationLog);

impl Drop for Silence {
    fn drop(&mut self) {
        let messages = self.0.take();
        if std::thread::panicking() {
            messages.iter().for_each(|message| eprintln!("{message}"));
        } else {
            assert!(messages.is_empty(), "{}", messages.join("\n\n"));
        }
    }
}

impl Deref for TestGpu {
    type Target = Gpu;

    fn deref(&self) -> &Gpu {
        &self.gpu
    }
}

pub fn gpu() -> TestGpu {
    gpu_with(GpuDesc::default())
}

pub fn gpu_with(desc: GpuDesc) -> TestGpu {
    let gpu = Gpu::new(&desc.device(format!("{:?}", driver())).validate(true)).unwrap();
    let _silence = Silence(gpu.validation());
    TestGpu { gpu, _silence }
}

/// Asserts an error of this kind whose message holds every one of `words`.
#[track_caller]
pub fn assert_refused<T: Debug>(result: Result<T>, kind: ErrorKind, words: &[&str]) {
    let error = result.expect_err("it was accepted");
    assert_eq!(error.kind(), kind, "{error}");
    for word in words {
        assert!(error.message().contains(word), "no {word:?} in: {error}");
    }
}

#[track_caller]
pub fn assert_close(actual: &[u8], expected: &[u8], steps: u8) {
    let is_close = actual.len() == expected.len()
        && (actual.iter().zip(expected)).all(|(a, e)| a.abs_diff(*e) <= steps);
    assert!(is_close, "got {actual:?}, expected {expected:?}");
}
