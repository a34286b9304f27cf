//! The pass files of `examples/passes` and of the manual.

use std::fs;

use crate::support::{Folder, in_repository, render};

/// Renders an example, and gives a way to look at its picture's pixels.
fn picture(name: &str) -> impl Fn(u32, u32) -> [u8; 4] + use<> {
    let shown = fs::read(in_repository(&format!("docs/pictures/{name}.png"))).unwrap();
    let folder = Folder::new().with("shown.png", shown);
    let file = in_repository(&format!("examples/passes/{name}.toml"));
    let run = folder.render_file(file.to_str().unwrap(), &[]).exits(0);
    assert_eq!(run.stderr, "");

    let (size, bytes) = folder.png(&format!("{name}.png"));
    let (shown_size, shown) = folder.png("shown.png");
    assert_eq!(size, shown_size);
    // Drivers differ at edges and in rounding.
    let differing = bytes.iter().zip(shown).filter(|&(a, b)| a.abs_diff(b) > 8);
    assert!(
        differing.count() < bytes.len() / 100,
        "{name}.png is out of date"
    );
    move |x, y| bytes.as_chunks().0[(y * size[0] + x) as usize]
}

#[test]
fn the_showcase_is_the_picture_in_the_manual_and_xor_keeps_only_what_does_not_overlap() {
    let pixel = picture("showcase");
    let tile = |x: u32, y: u32| pixel(1148 + x, 344 + y);
    let near = |a: [u8; 4], b: [u8; 4]| (0..4).all(|i| a[i].abs_diff(b[i]) <= 1);
    assert!(near(tile(15, 15), [255, 158, 92, 255]));
    assert!(near(tile(65, 60), [41, 168, 245, 255]));
    assert_eq!(tile(48, 48), tile(80, 3));
}

#[test]
fn the_stereo_example_gives_each_eye_its_own_picture() {
    let pixel = picture("stereo");
    let points = (50..400).flat_map(|y| (0..480).map(move |x| (x, y)));
    let differing = points.filter(|&(x, y)| pixel(x, y) != pixel(x + 484, y));
    assert!(differing.count() > 10_000);
}

#[test]
fn the_cube_map_example_has_its_sky_above_and_in_the_ball() {
    let pixel = picture("cube-map");
    let is_blue = |[red, _, blue, _]: [u8; 4]| blue > red;
    assert!(!is_blue(pixel(100, 198)), "the horizon is orange");
    assert!(is_blue(pixel(480, 100)), "the ball mirrors the zenith");
}

#[test]
fn tone_mapping_each_sample_leaves_softer_edges() {
    let pixel = picture("hdr-resolve");
    let soft_pixels = |left: u32| {
        let points = (40..400).flat_map(|y| (left..left + 480).map(move |x| (x, y)));
        let brightest = points.map(|(x, y)| pixel(x, y)[..3].iter().copied().max().unwrap());
        brightest.filter(|value| (100..200).contains(value)).count()
    };
    assert!(soft_pixels(480) > 1000 + 10 * soft_pixels(0));
}

#[test]
fn the_first_file_of_the_manual_holds() {
    let page = fs::read_to_string(in_repository("docs/pass-files.md")).unwrap();
    let file = page.split("```toml").nth(1).unwrap().split("```").next();
    render(file.unwrap()).holds();
}
