//! Files that draw, but hardly as their authors meant.

use crate::support::{Folder, render};

#[test]
fn colours_up_to_255_give_a_warning_only_where_they_are_clamped() {
    let warnings = |format: &str| {
        let file = format!(
            r#"image.a = {{ size = [1, 1], format = "{format}", fill = [64, 0, 0] }}
            probe = {{ image = "a" }}
            [[pass]]
            color = {{ image = "a", clear = [0, 0, 128, 255] }}
            draw = [{{ clear = [32, 0, 0] }}, {{ color = [0, 200, 0] }}, {{ color = [1.5, 0, 0] }}]"#
        );
        render(&file).holds()["warnings"]
            .as_array()
            .unwrap()
            .clone()
    };
    let clamped = warnings("R8G8B8A8_UNORM");
    assert_eq!(clamped.len(), 4);
    for (warning, value) in clamped.iter().zip([64, 128, 32, 200]) {
        assert!(
            warning
                .to_string()
                .contains(&format!(" {value} is clamped")),
            "{warning}"
        );
    }
    assert!(warnings("R16G16B16A16_SFLOAT").is_empty());
}

#[test]
fn a_file_without_probes_or_saves_is_told_that_nothing_was_kept() {
    render("image.a.size = [1, 1]")
        .exits(0)
        .says("nothing that was drawn was kept");
}

#[test]
fn the_endings_that_reflect_offers_leave_out_compute() {
    let run = Folder::new().with("a.txt", "").run(&["reflect", "a.txt"]);
    assert!(!run.refuses(".frag").stderr.contains(".comp"));
}
