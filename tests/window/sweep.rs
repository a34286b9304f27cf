//! Each call in the life of a surface fails in turn.

use scumble::vk::ObjectType;
use scumble::*;

use crate::desk::{GREEN, RED, Window, desk, paint};
use crate::faults::{LOST, NO_HOST_MEMORY, Shim};
use crate::support::gpu_with;

const SIZE: [u32; 2] = [16, 12];

fn live_a_life(gpu: &Gpu, window: &Window) -> Result<()> {
    let mut surface = gpu.surface(window.clone(), &Default::default())?;
    paint(gpu, &mut surface, SIZE, RED)?;
    surface.acquire(&mut gpu.frame()?, SIZE)?;
    surface.suspend();
    surface.resume()?;
    paint(gpu, &mut surface, SIZE, RED)?;
    paint(gpu, &mut surface, SIZE, GREEN).map(drop)
}

/// Gives how many calls could fail so. Where no `kind` is given, the surface must mend the fault.
fn sweep(fault: vk::Result, kind: Option<ErrorKind>) -> usize {
    let desk = desk();
    let (shim, window) = (Shim::default(), desk.open(0, SIZE));
    let open = || gpu_with(GpuDesc::default().entry(shim.entry()));
    let mut gpu = open();
    for nth in 0.. {
        shim.fail_nth(nth, fault);
        let lived = live_a_life(&gpu, &window);
        let Some(call) = shim.heal() else {
            lived.unwrap();
            window.shows(GREEN);
            return nth;
        };
        // A call that fails while something is dropped has nobody to tell.
        if let Err(error) = lived {
            assert_eq!(Some(error.kind()), kind, "{call}: {error}");
        }
        if fault == LOST {
            drop(gpu);
            gpu = open();
        }
        gpu.wait_idle().unwrap();
        let live = shim.live();
        for kind in [
            ObjectType::SURFACE_KHR,
            ObjectType::SWAPCHAIN_KHR,
            ObjectType::SEMAPHORE,
            ObjectType::IMAGE_VIEW,
        ] {
            assert_eq!(live.get(&kind), None, "{kind:?} after {call}, call {nth}");
        }
    }
    unreachable!()
}

#[test]
fn running_out_of_memory_in_any_call_leaks_nothing() {
    assert!(sweep(NO_HOST_MEMORY, Some(ErrorKind::OutOfMemory)) > 40);
}

#[test]
fn losing_the_device_in_any_call_leaks_nothing() {
    assert!(sweep(LOST, Some(ErrorKind::DeviceLost)) > 10);
}

#[test]
fn losing_the_surface_once_in_any_call_is_mended() {
    assert!(sweep(vk::Result::ERROR_SURFACE_LOST_KHR, None) > 15);
}
