//! Arguments, exit statuses and output.

use std::process::Stdio;

use crate::support::{Folder, Run, SCUMBLE};

fn with_file() -> Folder {
    let file = "image.a.size = [1, 1]\nprobe = { image = 'a', expect = [0, 0, 0, 0] }";
    Folder::new().with("a.toml", file)
}

#[test]
fn every_help_page_has_examples() {
    for command in [&[][..], &["render"], &["doctor"], &["completions"]] {
        let run = Folder::new().run(&[command, &["--help"]].concat()).exits(0);
        assert!(run.stdout.contains("Examples:\n  scumble "), "{run:#?}");
    }
}

#[test]
fn the_version_is_the_packages() {
    let run = Folder::new().run(&["--version"]).exits(0);
    assert_eq!(
        run.stdout,
        format!("scumble {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn completions_know_the_options_in_every_shell() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = Folder::new().run(&["completions", shell]).exits(0);
        assert!(run.stdout.contains("memory-budget"), "{shell}");
    }
}

#[test]
fn wrong_arguments_exit_2_and_still_give_one_json_object() {
    for (option, cause) in [
        ("--strategy=fast", "monolithic"),
        ("--workaround=late-reslove=on", "late-resolve"),
        ("--workaround=all", "=on"),
        ("--memory-budget=0", "memory-budget"),
    ] {
        let error = with_file().render_file("a.toml", &[option]).exits(2).json();
        assert!(error["error"]["message"].as_str().unwrap().contains(cause));
    }
    let run = Folder::new().render_file("absent.toml", &[]);
    assert_eq!(run.refuses("absent.toml").json()["error"]["kind"], "Io");
}

#[test]
fn a_missing_device_driver_or_layer_exits_3() {
    let folder = with_file();
    let run = folder.render_file("a.toml", &["--device", "no such card"]);
    run.exits(3).says("no such card");
    for (variables, cause) in [
        (&["SCUMBLE_DEVICE"][..], "absent"),
        (&["VK_ICD_FILENAMES", "VK_DRIVER_FILES"], "driver"),
        (&["VK_LAYER_PATH"], "validation"),
    ] {
        for args in [
            &["render", "a.toml", "--validate"][..],
            &["doctor", "--validate"],
        ] {
            let mut command = folder.command(SCUMBLE, args);
            command.envs(variables.iter().map(|name| (name, folder.path("absent"))));
            Run::of(&mut command).exits(3).says(cause);
        }
    }
}

#[test]
fn a_mistake_in_the_file_is_reported_without_a_device() {
    let folder = Folder::new().with("a.toml", "image.a.sise = [1, 1]");
    let run = folder.render_file("a.toml", &["--device", "no such card"]);
    run.refuses("did you mean \"size\"?");
}

#[test]
fn a_reader_that_has_left_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = with_file();
    let mut command = folder.command(SCUMBLE, &["render", "a.toml", "--json"]);
    assert_eq!(
        Run::of(command.stdout(Stdio::from(writer))).exits(0).stderr,
        ""
    );
}
