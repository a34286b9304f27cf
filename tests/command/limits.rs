//! Input that is too large is refused with its cause, in 4 GB of address space.

use crate::support::{Folder, Run, SCUMBLE};

fn render_capped(folder: Folder, options: &[&str]) -> Run {
    let capped = ["-c", "ulimit -v 4000000 && exec \"$@\"", "sh", SCUMBLE];
    let args = [&capped[..], &["render", "a.toml"], options].concat();
    Run::of(&mut folder.command("sh", &args))
}

fn render(toml: impl AsRef<[u8]>, options: &[&str]) -> Run {
    render_capped(Folder::new().with("a.toml", toml), options)
}

#[test]
fn a_text_past_16_mib_is_refused() {
    let huge = vec![b' '; (16 << 20) + 1];
    render(&huge, &[]).refuses("16 M");
    let file = "image.a.size = [1, 1]\npass = { color = 'a', draw.fragment = 'a.frag' }";
    let folder = Folder::new().with("a.toml", file).with("a.frag", huge);
    render_capped(folder, &[]).refuses("a.frag").says("16 M");
}

#[test]
fn deep_nesting_is_refused() {
    for opening in ["[", "{a="] {
        let file = format!("a = {}", opening.repeat(100_000));
        render(file, &[]).refuses("a.toml:1:");
    }
    render(format!("{}b = 1", "a.".repeat(100_000)), &[]).refuses("nested too deeply");
}

#[test]
fn a_small_file_cannot_grow_into_a_huge_tree() {
    let file = format!("a = [{}]", "{a.a.a.a.a.a.a=1},".repeat(900_000));
    render(file, &[]).refuses("split it");
}

#[test]
fn an_image_past_the_devices_limits_exits_3() {
    let run = render("image.a.size = [4294967295, 1]", &[]);
    run.exits(3).says("a.toml:1:7: ").says("4294967295");
}

#[test]
fn images_past_the_budget_are_refused_until_it_is_raised() {
    let huge = "image.a = { size = [4096, 4096], layers = 200 }";
    render(huge, &[]).refuses("--memory-budget");
    let modest = "image.a.size = [2048, 2048]";
    render(modest, &["--memory-budget", "8"]).refuses("8 MiB");
    render(modest, &["--memory-budget", "64"]).exits(0);
}

#[test]
fn a_png_is_refused_by_the_size_in_its_header() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 60_000, 60_000);
    encoder.set_color(png::ColorType::Rgba);
    drop(encoder.write_header().unwrap());
    let folder = Folder::new().with("a.toml", "image.a.file = 'a.png'");
    let run = render_capped(folder.with("a.png", bytes), &[]);
    run.refuses("60000 x 60000").says("--memory-budget");
}
