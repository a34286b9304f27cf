//! The examples, as `cargo test` has built them, run in an empty folder.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

use crate::child::{Child, on_wayland};
use crate::desk::{Shot, desk, is_near};

const VALIDATION: &str = "VK_LAYER_KHRONOS_validation";

fn example(name: &str) -> Command {
    let path = Path::new(env!("CARGO_BIN_EXE_scumble")).with_file_name("examples");
    assert!(
        path.join(name).exists(),
        "run `cargo build --examples` first"
    );
    let mut command = Command::new(path.join(name));
    command.env("VK_INSTANCE_LAYERS", VALIDATION);
    command.env("VK_KHRONOS_VALIDATION_VALIDATE_SYNC", "true");
    command.env("VK_KHRONOS_VALIDATION_REPORT_FLAGS", "error,warn,perf");
    command.env("VK_LOADER_DEBUG", "layer");
    command
}

/// The layer prints its messages, and the loader says that it is there.
#[track_caller]
fn assert_ends_silently(mut child: Child) {
    child.exits_with(0);
    let inserted = |line: &str| line.contains("Insert instance layer") && line.contains(VALIDATION);
    assert!(child.stderr().lines().any(inserted));
    assert_eq!(child.stdout(), "");
}

/// Gives the example's first picture. It must then fill a window of an awkward size, and close.
fn picture_of(name: &str) -> Shot {
    let desk = desk();
    let mut child = Child::start(&mut example(name));
    let window = child.window(&desk, name);
    let mut drawn = || {
        child.until("a picture", |_| {
            // A large picture may arrive in bands, from the top.
            Some(window.shot()).filter(|shot| shot.pixels.last() != Some(&[0; 3]))
        })
    };
    let first = drawn();
    // Narrower and higher, so that the last pixel is new.
    window.resize([7, first.size[1] + 1]);
    drawn();
    window.ask_to_close();
    assert_ends_silently(child);
    first
}

fn is_gold([r, g, b]: [u8; 3]) -> bool {
    r > 140 && (0.72..0.85).contains(&(g as f32 / r as f32)) && (b as f32) < 0.55 * r as f32
}

fn is_green([r, g, b]: [u8; 3]) -> bool {
    g > r.saturating_add(30) && g > b.saturating_add(30)
}

#[test]
fn headless_needs_no_display_and_adds_three_discs_up_to_white() {
    let (folder, mut command) = (tempfile::tempdir().unwrap(), example("headless"));
    let mut child = Child::start(command.env_remove("DISPLAY").current_dir(&folder));
    child.exits_with(0);
    // The layer would print there too.
    assert_eq!(child.stdout().lines().count(), 1);
    let shot = Shot::of_png(&folder.path().join("headless.png"));
    assert_eq!(shot.at(256, 270), [255; 3]);
    assert!(is_near(shot.at(256, 60), [255, 25, 39]));
}

#[test]
fn the_triangle_mixes_its_corners_equally_at_its_centre() {
    let shot = picture_of("triangle");
    // In sRGB, a third is 156, 0.01 is 25 and 0.02 is 39.
    assert!(shot.at(480, 270).iter().all(|it| it.abs_diff(156) <= 2));
    assert!(is_near(shot.at(0, 0), [25, 25, 39]));
    // An equilateral triangle's area is 1.299 times the square of its radius.
    let area = shot.count([0, 0, 960, 540], |it| !is_near(it, [25, 25, 39])) as f32;
    assert!(
        (area / (1.299 * 229.5 * 229.5) - 1.0).abs() < 0.02,
        "{area}"
    );
}

#[test]
fn the_gallery_labels_28_presets_and_15_modes_and_blends_as_each_says() {
    let shot = picture_of("gallery");
    let corner = |index: u32| (index % 9 * 144, index / 9 * 144);
    for index in 0..45 {
        let (x, y) = corner(index);
        let letters = shot.count([x, y + 126, 144, 16], |it| it == [230, 230, 240]);
        assert_eq!(letters > 10, index < 43, "cell {index}");
    }
    // Where the wheel lies over the sunset.
    let tile = |index: u32| shot.at(corner(index).0 + 14 + 55, corner(index).1 + 8 + 55);
    let (premultiplied, src, dst) = (tile(2), tile(16), tile(17));
    let chequer = tile(15).map(f32::from);
    for channel in 0..3 {
        // The wheel's alpha is 0.85, and `src` shows it over the chequers.
        let wheel = (f32::from(src[channel]) - 0.15 * chequer[channel]) / 0.85;
        let sunset = f32::from(dst[channel]);
        let multiply = wheel * sunset / 255.0;
        for (name, found, mixed) in [
            ("premultiplied", premultiplied, wheel),
            ("alpha", tile(1), wheel),
            ("advanced multiply", tile(28), multiply),
            ("advanced screen", tile(29), wheel + sunset - multiply),
            ("advanced difference", tile(37), (wheel - sunset).abs()),
        ] {
            let (found, wanted) = (f32::from(found[channel]), 0.85 * mixed + 0.15 * sunset);
            assert!(
                (found - wanted).abs() <= 3.0,
                "{name}: {found} for {wanted}"
            );
        }
    }
}

#[test]
fn glass_tints_what_is_behind_it_and_leaves_the_sky() {
    let shot = picture_of("transparency");
    assert!(shot.count([380, 150, 200, 200], is_gold) > 1000);
    assert!(shot.count([0, 0, 960, 540], is_green) > 1000);
    assert_ne!(shot.at(0, 0), [0; 3]);
}

#[test]
fn four_samples_smooth_the_rays_and_only_coverage_smooths_the_petals() {
    let shot = picture_of("msaa");
    let panel = |index: u32| [index * 360, 15, 360, 360];
    // A ray is (137, 225, 243) on (18, 22, 39). Nothing else has more green than red.
    let is_part_ray = |[r, g, _]: [u8; 3]| g > r && (60..210).contains(&g);
    let part_rays = [0, 1, 2].map(|index| shot.count(panel(index), is_part_ray));
    assert!(part_rays[0] == 0 && part_rays[1] > 2000, "{part_rays:?}");
    // Within the rays' reach there are only petals.
    let heart = (135..225).flat_map(|y| (150..210).map(move |x| (x, 15 + y)));
    let unlike = |a: u32, b: u32| {
        let differs = |&(x, y): &(u32, u32)| !is_near(shot.at(a + x, y), shot.at(b + x, y));
        heart.clone().filter(differs).count()
    };
    assert!(unlike(360, 720) > 500, "{}", unlike(360, 720));
}

#[test]
fn both_eyes_see_the_knot_and_the_sky_from_different_places() {
    let shot = picture_of("stereo");
    for left in [0, 480] {
        assert!(shot.count([left + 140, 170, 200, 200], is_gold) > 1000);
        // The sky is one clipped triangle, which lavapipe would leave out of the second view.
        assert_eq!(shot.count([left, 0, 480, 540], |it| it == [0; 3]), 0);
    }
    let places = (0..540).flat_map(|y| (0..480).map(move |x| (x, y)));
    let unlike = places.filter(|&(x, y)| !is_near(shot.at(x, y), shot.at(x + 480, y)));
    assert!(unlike.count() > 10_000);
}

#[test]
fn the_mirror_ball_shows_sky_above_floor_below_and_the_ring_between() {
    let shot = picture_of("cubemap");
    let faces: HashSet<Vec<[u8; 3]>> = (0..6)
        .map(|face| (20..90).map(|y| shot.at(45, face * 90 + y)).collect())
        .collect();
    assert_eq!(faces.len(), 6);
    let (sky, floor) = (shot.at(45, 2 * 90 + 45), shot.at(45, 3 * 90 + 45));
    assert!(sky[2] > 120 && floor[2] < 70, "{sky:?} {floor:?}");
    assert!(shot.count([440, 160, 80, 30], |it| it[2] > 110 && it[0] < 80) > 2000);
    assert!(shot.count([420, 340, 120, 40], |it| it[2] < 70) > 1500);
    assert!(shot.count([335, 180, 290, 160], is_green) > 30);
}

#[test]
fn every_example_ends_by_itself_on_wayland() {
    for name in [
        "triangle",
        "gallery",
        "transparency",
        "msaa",
        "stereo",
        "cubemap",
    ] {
        let mut command = example(name);
        assert_ends_silently(Child::start(
            on_wayland(&mut command).env("SCUMBLE_FRAMES", "2"),
        ));
    }
}

#[test]
fn a_bad_frame_count_and_a_missing_display_are_explained() {
    for count in ["0", "ten"] {
        let mut child = Child::start(example("triangle").env("SCUMBLE_FRAMES", count));
        child.exits_with(1);
        assert!(
            child
                .stderr()
                .contains(&format!("SCUMBLE_FRAMES is {count:?}"))
        );
    }
    let mut command = example("triangle");
    let mut child = Child::start(command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"));
    child.exits_with(1);
    let said = child.stderr();
    assert!(said.contains("no display") && !said.contains(".rs:"));
}
