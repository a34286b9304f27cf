//! `scumble explain`, run as a user would, with no driver in reach.

use std::process::{Command, Output};

use serde_json::{Value, json};

fn run(arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scumble"));
    command.arg("explain").args(arguments);
    command
        .env("VK_ICD_FILENAMES", "no-driver.json")
        .output()
        .unwrap()
}

fn text(arguments: &[&str]) -> String {
    let output = run(arguments);
    assert_eq!(output.status.code(), Some(0), "{arguments:?}: {output:?}");
    String::from_utf8(output.stdout)
        .unwrap()
        .replace("\r\n", "\n")
}

fn object(arguments: &[&str]) -> Value {
    serde_json::from_str(&text(&[arguments, &["--json"]].concat())).unwrap()
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let manual = include_str!("../../docs/command-line.md").replace("\r\n", "\n");
    let example = manual
        .split("$ scumble explain ")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let (arguments, printed) = example.split_once('\n').unwrap();
    assert_eq!(text(&arguments.split(' ').collect::<Vec<_>>()), printed);
}

#[test]
fn every_notation_of_one_blend_gives_the_same_state() {
    for spelling in [
        "alpha",
        "SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha",
        "\"alpha\"",
        "SDL_BLENDMODE_BLEND",
        "0x06210651",
        "1",
        "{ sdl = \"BLEND\" }",
        "Blend SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha",
        "// Glass\nZWrite Off\nBlend SrcAlpha OneMinusSrcAlpha, One OneMinusSrcAlpha",
        "BlendEnable=TRUE; SrcBlend=SRC_ALPHA; DestBlend=INV_SRC_ALPHA; DestBlendAlpha=INV_SRC_ALPHA",
        "blendEnabled: true; srcColor: RenderTargetBlend.SrcAlpha",
        "srcColor: SrcAlpha, enable: true",
        "{ qt = { blendEnabled = true, srcColor = \"SrcAlpha\" } }",
    ] {
        assert_eq!(object(&[spelling])["blend"], "alpha", "{spelling}");
    }
    assert_eq!(object(&["Blend", "One", "One"])["blend"], "additive");
    assert_eq!(object(&["write=RG"])["blend"], "off write=RG");
    assert_eq!(object(&["overlay"])["blend"], "advanced Overlay");
    assert_eq!(object(&["multiply"])["blend"], "multiply");
}

#[test]
fn each_printed_spelling_reads_back_to_the_same_key() {
    for (blend, dialects) in [
        ("DstColor SrcAlpha Subtract, One One Max", 4),
        ("0: alpha write=RB; 1: additive", 3),
        ("One OneMinusSrc1Color", 2),
        ("logic nand; alpha-to-coverage", 2),
        ("advanced soft-light", 1),
    ] {
        let first = object(&[blend]);
        let count = first["targets"].as_array().unwrap().len().to_string();
        let entries = first["dialects"].as_object().unwrap().values();
        let spellings: Vec<_> = entries.filter_map(|entry| entry["text"].as_str()).collect();
        assert_eq!(spellings.len(), dialects, "{blend}");
        for spelling in spellings {
            assert_eq!(
                object(&[spelling, "--attachments", &count])["key"],
                first["key"],
                "{spelling}"
            );
        }
    }
}

#[test]
fn the_object_has_the_state_the_needs_and_what_a_dialect_cannot_say() {
    let report = object(&["ConstantColor Src1Alpha ReverseSubtract, Zero One write=RGA"]);
    let target = json!({
        "enabled": true, "write": "RGA",
        "src_color": "CONSTANT_COLOR", "dst_color": "SRC1_ALPHA", "color_op": "REVERSE_SUBTRACT",
        "src_alpha": "ZERO", "dst_alpha": "ONE", "alpha_op": "ADD",
    });
    assert_eq!(report["targets"], json!([target]));
    let lines = [
        "rg = dst.rg * src1.a - src.rg * constant.rg",
        "a = dst.a",
        "b = dst.b (not written)",
    ];
    assert_eq!(report["equations"], json!([lines]));
    assert_eq!(report["features"], json!(["dualSrcBlend"]));
    assert_eq!(report["uses_constant"], true);
    assert!(
        report["dialects"]["unity"]["error"]
            .as_str()
            .unwrap()
            .contains("ConstantColor")
    );
    assert_eq!(report["dialects"]["sdl"]["text"], Value::Null);
    assert_eq!(object(&["additive"])["sdl_mode"], 0x0221_0221);
}

#[test]
fn the_attachments_are_those_that_the_blend_tells_apart() {
    for (blend, count) in [
        ("max", 1),
        ("Blend 1 One One", 2),
        ("Blend 7 One One", 8),
        ("[\"min\", \"off\"]", 2),
    ] {
        assert_eq!(
            object(&[blend])["targets"].as_array().unwrap().len(),
            count,
            "{blend}"
        );
    }
}

#[test]
fn a_pixel_is_worked_out_in_the_given_format() {
    let stored = |blend, rest: &str| {
        let arguments: Vec<_> = [blend].into_iter().chain(rest.split(' ')).collect();
        object(&arguments)["pixels"][0]["stored"].clone()
    };
    assert_eq!(
        stored(
            "alpha",
            "--src 1,1,1,0.5 --dst 0,0,0 --format r8g8b8a8_srgb"
        ),
        json!([188, 188, 188, 255])
    );
    assert_eq!(
        stored(
            "additive",
            "--src -2.25,0,0 --dst [1.5,0,0] --format R32_SFLOAT"
        ),
        json!([-0.75])
    );
    assert_eq!(
        stored("logic xor", "--src 170,0,0 --dst 204,0,0 --format R8_UINT"),
        json!([102])
    );
    assert_eq!(
        stored(
            "src-in write=RGB",
            "--src 0.8,0.8,0.8 --dst 0,0,0,0 --opaque"
        ),
        json!([204, 204, 204, 0])
    );
    let weighed = "--src 1,1,1 --dst 1,1,1 --constant 0.2,0,0,0 --src1 0,0.4,0,0";
    assert_eq!(
        stored("ConstantColor Src1Color", weighed),
        json!([51, 102, 0, 0])
    );
    // D3D12's constant starts as all ones.
    let d3d12 = "BlendEnable = TRUE; SrcBlend = BLEND_FACTOR";
    assert_eq!(
        stored(d3d12, "--src 0.2,0.4,0.6 --dst 0,0,0"),
        json!([51, 102, 153, 255])
    );
}

#[test]
fn a_swatch_shows_source_destination_and_result() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a swatch.png");
    let panels = |arguments: &[&str], x: usize, y: usize| {
        text(&[arguments, &["--png", path.to_str().unwrap()]].concat());
        let file = std::io::Cursor::new(std::fs::read(&path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let start = |panel: usize| {
            (8 + y) * frame.line_size + (panel * 200 + 8 + x) * frame.color_type.samples()
        };
        [0, 1, 2].map(|panel| bytes[start(panel)..][..3].to_vec())
    };
    let flat = panels(
        &["multiply", "--src", "1,0.5,0", "--dst", "0.4,0.4,0.4"],
        90,
        90,
    );
    assert_eq!(flat[1..], [[102, 102, 102], [102, 51, 0]]);
    // The pattern's source is black on the left and clear on the right; its third row is white.
    assert_eq!(panels(&["alpha"], 0, 70), [[0; 3], [255; 3], [0; 3]]);
    assert_eq!(panels(&["alpha"], 191, 70)[2], [255; 3]);
}

#[test]
fn a_trap_is_a_warning_on_standard_error_and_in_the_object() {
    let output = run(&["Blend SrcAlpha One BlendOp Max", "--json"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("warning: Max ignores its factors"));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (report["warnings"].as_array().unwrap().len(), &report["key"]),
        (1, &json!("0: max"))
    );
}

#[test]
fn bad_input_exits_2_with_the_way_out_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let png = folder.path().join("swatch.png");
    for (arguments, expected) in [
        (
            &["One OneMinusSrcAplha"][..],
            "1:5: unknown factor \"OneMinusSrcAplha\"; did you mean \"OneMinusSrcAlpha\"?",
        ),
        (&["Blend One OneMinusSrcAplha"], "OneMinusSrcAlpha"),
        (&["SDL_BLENDMODE_BLNED"], "BLEND"),
        (&["ADD"], "SDL_BLENDMODE_ADD"),
        (&["MOD"], "SDL_BLENDMODE_MOD"),
        (&["NONE"], "SDL_BLENDMODE_NONE"),
        (&["BLEND"], "SDL_BLENDMODE_BLEND"),
        (&["Blend [_S] One"], "write the value in its place"),
        (&["\"Blend One One\""], "{ unity = "),
        (&["off", "--format", "rgba8"], "mean \"R8G8B8A8_UNORM\""),
        (
            &["off", "--format", "RGBA16F"],
            "mean \"R16G16B16A16_SFLOAT\"",
        ),
        (
            &["off", "--format", "DXGI_FORMAT_B8G8R8A8_UNORM_SRGB"],
            "mean \"B8G8R8A8_SRGB\"",
        ),
        (&["SrcBlnd = ONE"], "SrcBlnd"),
        (
            &["additive", "--format", "R32_UINT"],
            "R32_UINT holds integers, which cannot blend",
        ),
        (&["off", "--format", "R32_UINT"], "--png draws colours"),
        (&["off", "--format", "R8G8B8A8_UNROM"], "R8G8B8A8_UNORM"),
        (&["ConstantColor Zero"], "give one with --constant R,G,B,A"),
        (&["Src1Color Zero"], "give one with --src1 R,G,B,A"),
        (
            &["off", "--src", "1,0", "--dst", "0,0,0"],
            "three or four numbers",
        ),
        (&["off", "--src", "1,0,0"], "--dst"),
        (&["1: off", "--attachments", "1"], "lists color 1"),
    ] {
        let output = run(&[arguments, &["--png", png.to_str().unwrap()]].concat());
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(message.contains(expected), "{arguments:?} gave {message}");
        assert_eq!(
            (output.status.code(), output.stdout.len()),
            (Some(2), 0),
            "{arguments:?}"
        );
        assert_eq!(
            folder.path().read_dir().unwrap().count(),
            0,
            "{arguments:?}"
        );
    }
}

#[test]
fn the_qt_spelling_sets_the_switch_that_qt_reads() {
    assert_eq!(
        object(&["premultiplied", "--attachments", "2"])["dialects"]["qt"]["text"],
        "blendEnabled: true\ntargetBlend0.enable: true\ntargetBlend1.enable: true"
    );
}

#[test]
fn pasted_d3d12_code_is_read_as_d3d12() {
    for path in [
        "desc.RenderTarget[0].",
        "desc->RenderTarget[0].",
        "pso.BlendState.RenderTarget[0].",
        "target->",
        ".",
    ] {
        let code = format!(
            "{path}BlendEnable = TRUE; {path}DestBlend = D3D12_BLEND_ONE,\n{path}DestBlendAlpha = ONE;"
        );
        assert_eq!(object(&[&code])["blend"], "additive", "{code}");
    }
}

#[test]
fn a_colour_up_to_255_gives_a_warning_only_where_it_is_clamped() {
    let warnings = |src, format| {
        object(&["off", "--src", src, "--dst", "0,0,0", "--format", format])["warnings"].to_string()
    };
    assert!(warnings("255,0,0,128", "R8G8B8A8_SRGB").contains("--src: 255 is clamped to 1"));
    assert_eq!(warnings("1.5,0,0", "R8G8B8A8_UNORM"), "[]");
    assert_eq!(warnings("255,0,0", "R32_SFLOAT"), "[]");
}
