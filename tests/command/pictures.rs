//! Pictures in and out.

use std::fs;

use exr::prelude::{SpecificChannels, WritableImage};
use png::{BitDepth, ColorType};

use crate::support::Folder;

/// A PNG of 2 x 1 pixels.
fn png(color: ColorType, depth: BitDepth, data: &[u8], transparency: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette(&[85, 85, 85, 255, 255, 255][..]);
    }
    if !transparency.is_empty() {
        encoder.set_trns(transparency);
    }
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(data).unwrap();
    writer.finish().unwrap();
    bytes
}

const COPY: &str = "image.a.file = 'in put.png'\nsave = { image = 'a', file = 'out.png' }";

#[test]
fn every_kind_of_png_gives_the_same_pixels() {
    use BitDepth::*;
    use ColorType::*;
    let rgba = [85, 85, 85, 255, 255, 255, 255, 255];
    let doubled = |bytes: &[u8]| -> Vec<u8> { bytes.iter().flat_map(|&byte| [byte; 2]).collect() };
    let rgb = [85, 85, 85, 255, 255, 255];
    for (color, depth, data, transparency, alpha) in [
        (Rgba, Eight, rgba.to_vec(), &[][..], 255),
        (Rgba, Sixteen, doubled(&rgba), &[], 255),
        (Rgb, Eight, rgb.to_vec(), &[], 255),
        (Rgb, Sixteen, doubled(&rgb), &[0x55; 6], 0),
        (Grayscale, Two, vec![0b0111_0000], &[], 255),
        (Grayscale, Four, vec![0x5F], &[], 255),
        (Grayscale, Eight, vec![85, 255], &[0, 85], 0),
        (Grayscale, Sixteen, doubled(&[85, 255]), &[], 255),
        (GrayscaleAlpha, Eight, vec![85, 7, 255, 255], &[], 7),
        (GrayscaleAlpha, Sixteen, doubled(&[85, 7, 255, 255]), &[], 7),
        (Indexed, One, vec![0b0100_0000], &[], 255),
        (Indexed, Eight, vec![0, 1], &[9], 9),
    ] {
        let folder = Folder::new().with("in put.png", png(color, depth, &data, transparency));
        folder.render(COPY).exits(0);
        let pixels = vec![85, 85, 85, alpha, 255, 255, 255, 255];
        assert_eq!(
            folder.png("out.png"),
            ([2, 1], pixels),
            "{color:?} {depth:?}"
        );
    }
}

#[test]
fn a_png_holds_what_is_stored_in_any_order_curve_or_depth() {
    let eight = [1, 2, 3, 4, 200, 150, 100, 50];
    let sixteen: Vec<u8> = (1..=16).collect();
    for (format, depth, data, first) in [
        ("B8G8R8A8_SRGB", BitDepth::Eight, &eight[..], "1, 2, 3, 4"),
        ("R8G8B8A8_UINT", BitDepth::Eight, &eight, "1, 2, 3, 4"),
        (
            "R16G16B16A16_UNORM",
            BitDepth::Sixteen,
            &sixteen,
            "258, 772, 1286, 1800",
        ),
        (
            "R32G32B32A32_UINT",
            BitDepth::Sixteen,
            &sixteen,
            "258, 772, 1286, 1800",
        ),
    ] {
        let folder = Folder::new().with("in put.png", png(ColorType::Rgba, depth, data, &[]));
        let probe = format!("probe = {{ image = 'a', expect = [{first}], tolerance = 0 }}");
        let file = format!("image.a.format = '{format}'\n{COPY}\n{probe}");
        folder.render(&file).holds();
        assert_eq!(folder.png("out.png").1, data, "{format}");
    }
}

#[test]
fn an_opaque_or_single_channel_image_is_saved_opaque() {
    let folder = Folder::new();
    let file = "image.x = { size = [1, 1], opaque = true, fill = [1, 0, 0, 0] }
        image.r = { size = [1, 1], format = 'R8_UNORM', fill = [0.2] }
        save = [{ image = 'x', file = 'x.png' }, { image = 'r', file = 'deep/er/r.PNG' }]";
    folder.render(file).exits(0);
    assert_eq!(folder.png("x.png").1, [255, 0, 0, 255]);
    assert_eq!(folder.png("deep/er/r.PNG").1, [51, 51, 51, 255]);
}

#[test]
fn an_exr_keeps_light_past_one_and_a_png_warns_that_it_cannot() {
    let folder = Folder::new();
    let light = |x: usize, y: usize| (x as f32 * 40.0, -0.5, y as f32);
    exr::prelude::write_rgb_file(folder.path("in.exr"), 3, 2, light).unwrap();
    let file = "image.a = { file = 'in.exr', format = 'R16G16B16A16_SFLOAT' }
        probe = { image = 'a', at = [2, 1], expect = [80, -0.5, 1, 1] }
        save = [{ image = 'a', file = 'out.exr' }, { image = 'a', file = 'out.png' }]";
    let report = folder.render(file).says("out.png").holds();
    assert_eq!(report["warnings"].as_array().unwrap().len(), 1);

    let saved = exr::prelude::read_first_rgba_layer_from_file(
        folder.path("out.exr"),
        |_, _| [[(0.0, 0.0, 0.0, 0.0); 3]; 2],
        |rows, at, pixel: (f32, f32, f32, f32)| rows[at.y()][at.x()] = pixel,
    );
    let rows = saved.unwrap().layer_data.channel_data.pixels;
    assert_eq!(rows[1][2], (80.0, -0.5, 1.0, 1.0));
    assert_eq!(rows[0][1], (40.0, -0.5, 0.0, 1.0));

    let run = folder.render("image.a.file = 'in.exr'");
    run.exits(0).says("warning: a.toml:1:16: ");
}

#[test]
fn each_layer_can_have_its_own_picture_and_a_grey_exr_is_linear_light() {
    let white = png(ColorType::Grayscale, BitDepth::One, &[0xC0], &[]);
    let folder = Folder::new().with("white.png", white);
    let grey = SpecificChannels::build().with_channel("Y");
    let image = exr::prelude::Image::from_channels((2, 1), grey.with_pixel_fn(|_| (0.5f32,)));
    image.write().to_file(folder.path("grey.exr")).unwrap();
    let file =
        "image.a = { file = ['white.png', 'grey.exr'], layers = 2, format = 'R8G8B8A8_SRGB' }
        probe = [
          { image = 'a', expect = [255, 255, 255, 255] },
          { image = 'a', layer = 1, expect = [188, 188, 188, 255] },
        ]";
    folder.render(file).holds();
    let three = file.replace("layers = 2", "layers = 3");
    folder.render(&three).refuses("2 files");
    let larger = file.replace("layers", "size = [4, 4], layers");
    folder.render(&larger).refuses("2 x 1");
}

#[test]
fn a_picture_that_cannot_be_read_is_named_with_the_cause() {
    let good = png(ColorType::Grayscale, BitDepth::Eight, &[1, 2], &[]);
    for (bytes, cause) in [
        (&good[..good.len() - 20], "damaged"),
        (b"", "empty"),
        (b"\xFF\xD8\xFF\xE0", "neither a PNG nor an EXR"),
        (b"\x76\x2F\x31\x01\x02\0\0\0", "cannot read this EXR"),
    ] {
        let run = Folder::new().with("in put.png", bytes).render(COPY);
        run.refuses("a.toml:1:16: in put.png: ").says(cause);
    }
    Folder::new()
        .render(COPY)
        .refuses("in put.png: cannot read");
}

fn saving(file: &str) -> String {
    format!("image.a.size = [1, 1]\nsave = {{ image = 'a', file = '{file}' }}")
}

#[test]
fn a_save_never_leaves_the_out_folder() {
    let folder = Folder::new();
    let absolute = folder.path("x.png");
    let names = ["../x.png", "a/../../x.png", "..\\x.png", "C:\\x.png"];
    for name in names.into_iter().chain(absolute.to_str()) {
        fs::write(folder.path("a.toml"), saving(name)).unwrap();
        let run = folder.render_file("a.toml", &["--out", "out"]);
        run.refuses("stays under --out");
        assert_eq!(folder.names(""), ["a.toml"]);
    }
}

#[cfg(unix)]
#[test]
fn a_save_follows_no_link_out_of_the_out_folder() {
    let folder = Folder::new()
        .with("kept/x.png", "mine")
        .with("out/.keep", "");
    std::os::unix::fs::symlink("../kept", folder.path("out/link")).unwrap();
    std::os::unix::fs::symlink("../kept/x.png", folder.path("out/x.png")).unwrap();

    let folder = folder.with("a.toml", saving("link/new/x.png"));
    let run = folder.render_file("a.toml", &["--out", "out"]);
    run.refuses("leads out");
    let folder = folder.with("a.toml", saving("x.png"));
    folder.render_file("a.toml", &["--out", "out"]).exits(0);

    assert_eq!(folder.names("kept"), ["x.png"]);
    assert_eq!(folder.read("kept/x.png"), b"mine");
    assert_eq!(folder.png("out/x.png").0, [1, 1]);
}

#[test]
fn a_save_that_fails_leaves_no_file_behind() {
    let folder = Folder::new().with("x.png/in the way", "");
    folder.render(&saving("x.png")).refuses("cannot write");
    assert_eq!(folder.names(""), ["a.toml", "x.png"]);
}
