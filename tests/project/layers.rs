use crate::*;

/// Each folder may use only those before it.
const LAYERS: [&str; 10] = [
    "base", "format", "blend", "gpu", "resource", "shader", "pipeline", "pass", "context",
    "present",
];

/// The code of a file without its comments and its unit tests.
fn shipped(path: &Path, text: &str) -> String {
    if path.ends_with("tests.rs") {
        return String::new();
    }
    let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
}

/// The later folders that `code` names, and what it takes from them through the crate's root.
fn upward_uses(code: &str, layer: usize) -> Vec<String> {
    let mut later: Vec<String> = Vec::new();
    for folder in &LAYERS[layer + 1..] {
        let index =
            std::fs::read_to_string(root().join("engine").join(folder).join("mod.rs")).unwrap();
        let exports = index
            .split("pub use ")
            .skip(1)
            .flat_map(|rest| words(rest.split(';').next().unwrap()));
        later.extend(
            exports
                .filter(|name| name.starts_with(char::is_uppercase))
                .map(Into::into),
        );
        later.push(folder.to_string());
    }
    let named = code
        .split("crate::")
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(group) => words(group.split(';').next().unwrap()).collect(),
            None => Vec::from_iter(words(rest).next()),
        });
    named
        .map(Into::into)
        .filter(|name| later.contains(name))
        .collect()
}

#[test]
fn folders_depend_one_way() {
    for entry in root().join("engine").read_dir().unwrap() {
        let folder = entry.unwrap().path();
        if folder.ends_with("lib.rs") {
            continue;
        }
        let layer = LAYERS.iter().position(|layer| folder.ends_with(layer));
        let layer = layer.unwrap_or_else(|| panic!("{folder:?} has no place in the order"));
        for (path, text) in files(&folder, "rs") {
            assert_eq!(
                upward_uses(&shipped(&path, &text), layer),
                [""; 0],
                "{path:?}"
            );
        }
    }
}

#[test]
fn a_use_of_a_later_folder_or_of_the_root_is_noticed() {
    let code = "use crate::base::Error; use crate::pass::Frame; use crate::{Blend, Gpu};";
    assert_eq!(upward_uses(code, 2), ["pass", "Gpu"]);
}

#[test]
fn the_library_names_no_operating_system() {
    for (path, text) in files(&root().join("engine"), "rs") {
        for word in [
            "std::os::",
            "libc::",
            "\"/tmp",
            "\"/dev",
            "\"/proc",
            "\"/usr",
        ] {
            assert!(!shipped(&path, &text).contains(word), "{path:?} has {word}");
        }
    }
}
