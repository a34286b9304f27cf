//! `--cache`.

use std::fs;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{Folder, Run, SCUMBLE, is_lavapipe};

const FILE: &str = r#"
image.a = { size = [8, 8], fill = [0.2, 0.4, 0.6, 1] }
image.top = { size = [8, 8], fill = [0.8, 0.8, 0.2, 1] }
image.b = { size = [8, 8], fill = [0.2, 0.8, 0.6, 1] }
pass = [
  { color = "a", samples = 4, draw = [{ color = [0.2, 0.2, 0.2, 0], blend = "additive" }] },
  { color = "a", draw = [{ rect = [4, 0, 4, 8], texture = "top", blend = "min" }] },
  { composite = { source = "top", target = "b", mode = "overlay" } },
]
probe = [
  { image = "a", expect = [102, 153, 204, 255] },
  { image = "a", at = [7, 7], expect = [102, 153, 51, 255] },
  { image = "b", expect = [82, 235, 92, 255] },
]
"#;

fn render(folder: &Folder, strategy: &str) -> Value {
    let options = ["--cache", "my cache", "--strategy", strategy];
    folder.render_file("a.toml", &options).holds()
}

fn waits(report: &Value) -> u64 {
    report["pipelines"]["created_in_draw"].as_u64().unwrap()
}

#[test]
fn no_draw_of_a_second_run_waits_for_a_pipeline() {
    let dynamic = is_lavapipe().then_some("dynamic");
    for strategy in ["monolithic", "library"].into_iter().chain(dynamic) {
        let folder = Folder::new().with("a.toml", FILE);
        assert!(waits(&render(&folder, strategy)) > 0);
        assert_eq!(waits(&render(&folder, strategy)), 0, "{strategy}");
    }
}

#[test]
fn a_damaged_cache_changes_no_pixel_and_is_replaced() {
    let folder = Folder::new().with("a.toml", FILE);
    let first = render(&folder, "auto");
    let damages: [fn(&mut Vec<u8>); 4] = [
        |bytes| bytes.clear(),
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| *bytes.last_mut().unwrap() ^= 0x10,
        |bytes| *bytes = FILE.into(),
    ];
    for damage in damages {
        for name in folder.names("my cache") {
            let path = folder.path("my cache").join(name);
            let mut bytes = fs::read(&path).unwrap();
            if !bytes.is_empty() {
                damage(&mut bytes);
                fs::write(path, bytes).unwrap();
            }
        }
        let again = render(&folder, "auto");
        assert_eq!(again["probes"], first["probes"]);
        assert_eq!(waits(&again), waits(&first));
    }
    assert_eq!(waits(&render(&folder, "auto")), 0);
}

#[test]
fn processes_can_share_a_cache() {
    let folder = Folder::new().with("a.toml", FILE);
    let args = ["render", "a.toml", "--json", "--cache", "my cache"];
    let mut command = folder.command(SCUMBLE, &args);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let children = [(); 3].map(|()| command.spawn().unwrap());
    for child in children {
        Run::finished(&command, child.wait_with_output().unwrap()).holds();
    }
    assert_eq!(waits(&render(&folder, "auto")), 0);
}
