//! Many frames that make and drop resources. `SCUMBLE_SOAK_FRAMES` sets how many.

use std::alloc::{GlobalAlloc, Layout, System};
use std::collections::BTreeMap;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use scumble::{
    Attachment, Blend, Gpu, GpuDesc, ImageDesc, IndexType, PassDesc, Program, Result, SamplerDesc,
    vk,
};

use crate::kit::{COVER, RGBA, color, count_from, small, tiles};
use crate::shim::Shim;
use crate::support::{Silence, driver};

static HEAP_BYTES: AtomicUsize = AtomicUsize::new(0);

struct Counting;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP_BYTES.fetch_add(layout.size(), Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HEAP_BYTES.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The work repeats with this period, so that all measurements see the same phase of it.
const PERIOD: u64 = 100;
const SHORT: u64 = 600;

#[derive(Debug)]
struct Usage {
    heap: usize,
    resident: usize,
    device: u64,
    objects: BTreeMap<vk::ObjectType, usize>,
}

fn resident_bytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kilobytes = line.unwrap().trim().trim_end_matches(" kB");
    kilobytes.parse::<usize>().unwrap() << 10
}

/// Everything but the program is new, the pooled samples change size, and some frames are dropped.
fn one_frame(gpu: &Gpu, program: &Program, number: u64) -> Result<()> {
    let (phase, shade) = ((number % PERIOD) as u32, number as u8 / 2);
    let target = gpu.image(&ImageDesc::new(RGBA, [4 + phase / 5, 8]))?;
    let tile = gpu.image(&small().name(format!("tile {phase:03}")))?;
    let mesh = gpu.buffer_with("mesh", &COVER)?;
    let indices = gpu.buffer_with("indices", &[0u16, 1, 2])?;
    let sampler = gpu.sampler(&SamplerDesc::default())?;

    let mut frame = gpu.frame()?;
    frame.write(&tile, &[shade; 64])?;
    let cleared = Attachment::new(&target).clear(color([1; 4]));
    let mut pass = frame.pass(&PassDesc::new("soak").color(cleared).samples(4))?;
    pass.program(program);
    pass.blend(Blend::ADDITIVE);
    pass.vertex_buffer(0, &mesh)?;
    pass.index_buffer(&indices, IndexType::U16)?;
    pass.bind("tile", (&tile, &sampler))?;
    pass.uniform("Glow", &color([2; 4]))?;
    pass.draw_indexed(0..3, 0, 0..1)?;
    pass.end();
    let read = frame.read(target.level(0).rect([0, 0, 1, 1]))?;
    if phase % 10 != 3 {
        frame.submit()?;
    }
    if phase % 10 == 9 {
        assert_eq!(read.wait()?, [shade + 3; 4]);
    }
    Ok(())
}

fn soak() {
    let shim = Shim::default();
    shim.slow_down();
    let frames = count_from("SCUMBLE_SOAK_FRAMES", SHORT);
    // A long run goes without the validation layer, whose memory would count as resident.
    let desc = GpuDesc::default()
        .entry(shim.entry())
        .validate(frames <= SHORT);
    let gpu = Gpu::new(&desc.device(format!("{:?}", driver()))).unwrap();
    let _silence = Silence(gpu.validation());
    let period = || {
        let program = tiles(&gpu).unwrap();
        (0..PERIOD).for_each(|number| one_frame(&gpu, &program, number).unwrap());
        gpu.wait_idle().unwrap();
        Usage {
            heap: HEAP_BYTES.load(Relaxed),
            resident: resident_bytes(),
            device: gpu.memory_used(),
            objects: shim.live(),
        }
    };
    period();
    let first = period();
    for _ in 3..frames / PERIOD {
        period();
    }
    let last = period();
    println!(
        "after {} frames: {first:?}\nafter {frames} frames: {last:?}",
        2 * PERIOD
    );

    assert_eq!((last.device, &last.objects), (first.device, &first.objects));
    // Hash tables may still settle, and the driver's allocator keeps some of what it is given back.
    assert!(last.heap <= first.heap + (8 << 10));
    assert!(last.resident <= first.resident + (16 << 20));
}

#[test]
fn memory_and_objects_stay_flat() {
    // Memory is measured for the whole process, so this test gets one to itself.
    const ALONE: &str = "SCUMBLE_SOAK_ALONE";
    if std::env::var_os(ALONE).is_some() {
        return soak();
    }
    let output = Command::new(std::env::current_exe().unwrap())
        .args([
            "--exact",
            "soak::memory_and_objects_stay_flat",
            "--nocapture",
        ])
        .env(ALONE, "1")
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    println!("{report}{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && report.contains("1 passed"));
}
