//! `scumble view`, with edits and keys as a user makes them.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::child::{Child, on_wayland};
use crate::desk::{BLUE, Desk, GREEN, RED, Shot, Window, desk, is_near};

const SHADED: &str = "[image.canvas]\nsize = [8, 5]\n\n[[pass]]\ncolor = [{ image = 'canvas' }]\n\
                      draw = [{ fragment = 'tint.frag' }]\n";
const TINT: &str = "#version 450\n#include \"parts/color.glsl\"\n\
                    layout(location = 0) out vec4 result;\nvoid main() { result = COLOR; }\n";
const LAYERED: &str = "
[image.flat]
size = [8, 5]
format = 'R32_SFLOAT'
fill = [0.2, 0, 0, 1]

[image.samples]
size = [8, 5]
samples = 4

[image.stack]
size = [16, 10]
layers = 3
levels = 2
fill = [0, 0, 1, 1]

[[pass]]
color = [{ image = 'stack', layer = 2, level = 1, clear = [0, 1, 0, 1] }]

[[pass]]
color = [{ image = 'stack', layer = 1, clear = [1, 0, 0, 1] }]
";

fn filled(color: &str) -> String {
    format!("[image.canvas]\nsize = [8, 5]\nfill = {color}\n")
}

fn view(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scumble"));
    command.args(["view", "my scene.toml", "--validate", "--out", "shots"]);
    command.current_dir(folder);
    command
}

struct Viewing {
    child: Child,
    window: Window,
    folder: tempfile::TempDir,
    _desk: Desk,
}

impl Viewing {
    fn start(files: &[(&str, &str)]) -> Self {
        let (_desk, folder) = (desk(), tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let mut child = Child::start(&mut view(folder.path()));
        let window = child.window(&_desk, "my scene.toml");
        window.resize([80, 50]);
        Self {
            child,
            window,
            folder,
            _desk,
        }
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.folder.path().join(name), bytes).unwrap();
    }

    /// As editors do that save a new file and rename it over the old one.
    fn replace(&self, name: &str, bytes: impl AsRef<[u8]>) {
        self.write("draft~", bytes);
        let folder = self.folder.path();
        fs::rename(folder.join("draft~"), folder.join(name)).unwrap();
    }

    #[track_caller]
    fn is_at(&mut self, place: &str, color: [u8; 3]) {
        let (title, window) = (format!("my scene.toml{place}"), &self.window);
        (self.child).until(&title, |_| (window.title() == title).then_some(()));
        window.shows(color);
    }

    #[track_caller]
    fn complains(&mut self, words: &str) {
        (self.child).until(words, |child| child.stderr().contains(words).then_some(()));
    }

    #[track_caller]
    fn quits_with(mut self, code: i32) -> String {
        self.window.press(&["q"]);
        self.child.exits_with(code);
        self.child.stdout()
    }
}

fn png_of(color: [u8; 3]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 8, 5);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&color.repeat(40)).unwrap();
    drop(writer);
    bytes
}

#[test]
fn each_save_of_the_file_is_shown_and_a_broken_one_keeps_the_last_picture() {
    let mut viewing = Viewing::start(&[("my scene.toml", &filled("[1, 0, 0, 1]"))]);
    viewing.is_at(": canvas", RED);
    viewing.write("unrelated.txt", "changes nothing");
    viewing.write("my scene.toml", filled("[0, 1, 0, 1]"));
    viewing.is_at(": canvas", GREEN);

    viewing.replace("my scene.toml", filled("[0, 0, 1, 1]") + "colour = 1\n");
    viewing.complains("my scene.toml:4:1: ");
    viewing.is_at(": canvas (error)", GREEN);
    fs::remove_file(viewing.folder.path().join("my scene.toml")).unwrap();
    viewing.complains("cannot read");
    viewing.replace("my scene.toml", filled("[0, 0, 1, 1]"));
    viewing.is_at(": canvas", BLUE);
    assert_eq!(viewing.quits_with(0), "drew my scene.toml\n".repeat(3));
}

#[test]
fn shaders_and_their_includes_are_followed_from_before_they_exist() {
    let mut viewing = Viewing::start(&[("my scene.toml", SHADED), ("tint.frag", TINT)]);
    viewing.complains("color.glsl");
    fs::create_dir(viewing.folder.path().join("parts")).unwrap();
    viewing.write("parts/color.glsl", "#define COLOR vec4(1, 0, 0, 1)");
    viewing.is_at(": canvas", RED);
    viewing.replace("parts/color.glsl", "#define COLOR vec4(0, 1, 0, 1)");
    viewing.is_at(": canvas", GREEN);
    viewing.replace("tint.frag", TINT.replace("COLOR", "COLOR.rbga"));
    viewing.is_at(": canvas", BLUE);
    viewing.write("tint.frag", TINT.replace("COLOR", "COLOUR"));
    viewing.complains("tint.frag:4:");
    viewing.is_at(": canvas (error)", BLUE);
    viewing.quits_with(2);
}

#[test]
fn a_picture_is_followed_through_a_link() {
    let scene = "[image.photo]\nfile = 'link.png'\n";
    let mut viewing = Viewing::start(&[("my scene.toml", scene)]);
    let folder = viewing.folder.path().to_owned();
    fs::create_dir(folder.join("art")).unwrap();
    viewing.write("art/real.png", png_of(RED));
    std::os::unix::fs::symlink("art/real.png", folder.join("link.png")).unwrap();
    viewing.is_at(": photo", RED);
    viewing.replace("art/real.png", png_of([10, 120, 230]));
    viewing.is_at(": photo", [10, 120, 230]);
    viewing.quits_with(0);
}

#[test]
fn keys_step_through_layers_levels_and_images_and_save_what_is_shown() {
    let mut viewing = Viewing::start(&[("my scene.toml", LAYERED)]);
    viewing.is_at(": stack, layer 1, level 0", RED);
    for (keys, place, color) in [
        (&["Up"][..], ": stack, layer 2, level 0", BLUE),
        (&["Next", "s"], ": stack, layer 2, level 1", GREEN),
        (&["Up"], ": stack, layer 0, level 1", BLUE),
        (&["Right", "Up", "Prior"], ": flat", [51; 3]),
        (&["Left"], ": stack, layer 0, level 0", BLUE),
        (&["Down", "Down", "s"], ": stack, layer 1, level 0", RED),
        (&["Up", "Prior"], ": stack, layer 2, level 1", GREEN),
    ] {
        viewing.window.press(keys);
        viewing.is_at(place, color);
    }
    for (number, size, color) in [(1, [8, 5], GREEN), (2, [16, 10], RED)] {
        let path = (viewing.folder.path()).join(format!("shots/my scene-{number}.png"));
        let shot = Shot::of_png(&path);
        assert_eq!((shot.size, shot.at(0, 0)), (size, color));
    }
    // An edit keeps the place, as far as it still exists.
    let fewer = "[image.stack]\nsize = [8, 5]\nlayers = 2\nfill = [1, 0, 0, 1]\n";
    viewing.write("my scene.toml", fewer);
    viewing.is_at(": stack, layer 1", RED);
    viewing.quits_with(0);
}

#[test]
fn the_picture_keeps_its_shape_and_shows_chequers_through_its_alpha() {
    let mut viewing = Viewing::start(&[("my scene.toml", &filled("[1, 0, 0, 0.2]"))]);
    viewing.window.resize([100, 29]);
    // Five times 8 x 5 in the middle. A fifth of red lies over 0.4 and 0.6 grey.
    let (wall, dark, light) = ([20; 3], [133, 82, 82], [173, 122, 122]);
    let window = &viewing.window;
    viewing.child.until("the fitted picture", |_| {
        let shot = window.shot();
        let count = |rect, color| shot.count(rect, |it| is_near(it, color));
        let picture = count([30, 2, 40, 25], dark) + count([30, 2, 40, 25], light);
        let is_right = picture == 1000 && count([0, 0, 100, 29], wall) == 1900;
        (is_right && is_near(shot.at(38, 2), light)).then_some(())
    });
    viewing.window.ask_to_close();
    viewing.child.exits_with(0);
}

#[test]
fn a_missing_file_gives_status_2_a_missed_probe_1_and_no_display_3() {
    let folder = tempfile::tempdir().unwrap();
    let mut missing = Child::start(on_wayland(&mut view(folder.path())));
    missing.exits_with(2);
    assert!(missing.stderr().contains("my scene.toml: cannot read"));

    let probe = "[[probe]]\nimage = 'canvas'\nexpect = [0, 0, 0, 0]\n";
    let scene = filled("[1, 0, 0, 1]") + probe;
    fs::write(folder.path().join("my scene.toml"), scene).unwrap();
    let mut child = Child::start(on_wayland(&mut view(folder.path())).env("SCUMBLE_FRAMES", "3"));
    child.exits_with(1);
    let said = child.stderr();
    assert!(said.contains("holds [255, 0, 0, 255]") && !said.contains("VUID"));
    Child::start(view(folder.path()).env_remove("DISPLAY")).exits_with(3);
}
