//! `examples/embed`, as a user runs it. `cargo test` builds it; `cargo test --test embed` does not.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::process::Command;

fn pixels(path: &Path) -> Vec<u8> {
    let decoder = png::Decoder::new(BufReader::new(File::open(path).unwrap()));
    let mut reader = decoder.read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    bytes
}

fn run(frames: &str) -> Vec<u8> {
    let test = std::env::current_exe().unwrap();
    let example = test.ancestors().nth(2).unwrap().join("examples/embed");
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(example)
        .current_dir(&folder)
        .env("SCUMBLE_FRAMES", frames)
        .env("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation")
        .env("VK_KHRONOS_VALIDATION_VALIDATE_SYNC", "true")
        .output()
        .expect("build it with `cargo build --example embed`");
    assert!(output.status.success(), "{output:?}");
    // The layer writes its messages here.
    assert_eq!(String::from_utf8_lossy(&output.stdout), "wrote embed.png\n");
    pixels(&folder.path().join("embed.png"))
}

fn mean_difference(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter()
        .zip(b)
        .map(|(a, b)| f64::from(a.abs_diff(*b)))
        .sum::<f64>()
        / a.len() as f64
}

#[test]
fn the_example_draws_its_picture_from_any_folder_and_moves_with_each_frame() {
    let shown = pixels(&Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures/embed.png"));
    let (first, third) = (run("1"), run("3"));
    // Each pixel is blended dozens of times, and drivers round each time in their own way.
    let difference = mean_difference(&first, &shown);
    assert!(difference < 2.0, "{difference}");
    let empty_sky = shown[..4].repeat(shown.len() / 4);
    assert!(mean_difference(&empty_sky, &shown) > 10.0);
    assert!(first != third);
}
