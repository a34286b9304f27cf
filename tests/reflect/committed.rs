//! The SPIR-V that is committed beside its GLSL.

#[path = "../../shaders/catalog.rs"]
mod catalog;

use std::fs;
use std::path::{Path, PathBuf};

use scumble::reflect::Reflection;

use crate::support::repository;

const SOURCE: &str = "#version 450
#extension GL_GOOGLE_include_directive : require
#include \"parts/outer.glsl\"
void main() { color = vec4(1.0); }
";

/// A folder, with a space in its name, whose shader includes a file that includes another.
fn folder(line_end: &str, innermost: &str) -> tempfile::TempDir {
    let root = tempfile::TempDir::with_prefix("my shaders ").unwrap();
    fs::create_dir(root.path().join("parts")).unwrap();
    for (name, text) in [
        ("a.frag", SOURCE),
        ("parts/outer.glsl", "  #  include \"../inner.glsl\"\n"),
        ("inner.glsl", innermost),
    ] {
        fs::write(root.path().join(name), text.replace('\n', line_end)).unwrap();
    }
    root
}

fn committed_name(root: impl AsRef<Path>) -> PathBuf {
    let shader = catalog::shaders(root.as_ref()).unwrap().remove(0);
    shader.committed.strip_prefix(root).unwrap().to_owned()
}

#[test]
fn committed_spirv_is_neither_stale_nor_orphaned() {
    let root = repository("shaders");
    let shaders = catalog::shaders(&root).unwrap();
    assert!(!shaders.is_empty());
    for shader in &shaders {
        let source = shader.source.display();
        let spirv = fs::read(&shader.committed)
            .unwrap_or_else(|_| panic!("run scripts/shaders for {source}"));
        Reflection::new(&spirv).unwrap_or_else(|error| panic!("{source}: {error}"));
    }
    let orphans = catalog::orphans(&root, &shaders).unwrap();
    assert!(
        orphans.is_empty(),
        "run scripts/shaders to remove {orphans:?}"
    );
}

#[test]
fn the_digest_ignores_line_ends_and_the_folder() {
    assert_eq!(
        committed_name(folder("\n", "// a\n")),
        committed_name(folder("\r\n", "// a\n"))
    );
}

#[test]
fn editing_a_nested_include_orphans_the_spirv() {
    let root = folder("\n", "// a\n");
    let old = root.path().join(committed_name(&root));
    fs::create_dir(old.parent().unwrap()).unwrap();
    fs::write(&old, "").unwrap();
    let orphans =
        || catalog::orphans(root.path(), &catalog::shaders(root.path()).unwrap()).unwrap();
    assert!(orphans().is_empty());
    // The cycle must not keep the digest from ending.
    fs::write(
        root.path().join("inner.glsl"),
        "#include \"parts/outer.glsl\"\n",
    )
    .unwrap();
    assert_eq!(orphans(), [old]);
}

#[test]
fn compiling_follows_includes_keeps_names_and_reports_mistakes() {
    let compile = |root: &Path| {
        catalog::compile(&root.join("a.frag"), &root.join("a.spv"))
            .and_then(|()| fs::read(root.join("a.spv")))
    };
    let spirv = compile(folder("\r\n", "layout(location = 0) out vec4 color;\n").path()).unwrap();
    let shader = Reflection::new(&spirv).unwrap();
    assert_eq!(
        (&*shader.outputs[0].name, shader.version),
        ("color", [1, 5])
    );

    let error = compile(folder("\n", "\n").path()).unwrap_err().to_string();
    assert!(
        error.contains("a.frag:4") && error.contains("color"),
        "{error}"
    );
}
