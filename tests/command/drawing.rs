//! What a pass file can draw without a shader of its own.

use crate::support::{is_lavapipe, render};

#[test]
fn one_draw_writes_eight_attachments_of_mixed_types() {
    render(
        r#"
        probe = [
          { image = "a", expect = [7] }, { image = "b", expect = [7] },
          { image = "c", expect = [7, 0] }, { image = "d", expect = [255, 0, 255, 255] },
          { image = "e", expect = [7, 0, 3, 1] }, { image = "f", expect = [7, 0, 3, 1] },
          { image = "g", expect = [7, 0, 3, 1] }, { image = "h", expect = [7] },
          { image = "h", at = [1, 1], expect = [-128] }, { image = "b", at = [1, 1], expect = [-128] },
        ]
        [image]
        a = { size = [2, 2], format = "R32_SINT" }
        b = { size = [2, 2], format = "R32_SFLOAT" }
        c = { size = [2, 2], format = "R8G8_UINT" }
        d = { size = [2, 2] }
        e = { size = [2, 2], format = "R16G16B16A16_SINT" }
        f = { size = [2, 2], format = "R16G16B16A16_SFLOAT" }
        g = { size = [2, 2], format = "R32G32B32A32_UINT" }
        h = { size = [2, 2], format = "R8_SINT" }
        [[pass]]
        color = ["a", "b", "c", "d", "e", "f", "g", "h"]
        draw = { color = [7, 0, 3, 1] }
        [[pass]]
        color = ["h", "b"]
        draw = { rect = [1, 0, 1, 2], color = [-128] }
        "#,
    )
    .holds();
}

#[test]
fn a_texture_is_tinted_filtered_and_picked_by_layer_and_level() {
    render(
        r#"
        image.mips = { size = [4, 2], layers = 2, levels = 2, fill = [0, 0, 1] }
        image.out = { size = [8, 3] }
        pass = [
          { color = { image = "mips", layer = 1, level = 1, clear = [0, 0, 0] }, draw = { rect = [1, 0, 1, 1] } },
          { color = "out", draw = [
            { rect = [0, 0, 8, 1], texture = { image = "mips", layer = 1, level = 1 } },
            { rect = [0, 1, 8, 1], texture = { image = "mips", layer = 1, level = 1, filter = "nearest" }, color = [1, 0.2, 0] },
            { rect = [0, 2, 8, 1], texture = "mips" },
          ] },
        ]
        probe = [
          # Pixel 3 lies 3/8 of the way from the first texel's centre to the second's.
          { image = "out", at = [3, 0], expect = [96, 96, 96, 255] },
          { image = "out", at = [3, 1], expect = [0, 0, 0, 255] },
          { image = "out", at = [4, 1], expect = [255, 51, 0, 255] },
          { image = "out", at = [4, 2], expect = [0, 0, 255, 255] },
        ]
        "#,
    )
    .holds();
}

#[test]
fn faces_slices_depth_and_integers_can_be_textures() {
    render(
        r#"
        image.cube = { size = [2, 2], cube = true }
        image.fog = { size = [2, 2, 4] }
        image.depth = { size = [2, 2], format = "D32_SFLOAT", fill = 0.2 }
        image.ids = { size = [2, 2], format = "R32_UINT", fill = [4000000001] }
        image.debts = { size = [2, 2], format = "R32_SINT", fill = [-2000000001] }
        image.out = { size = [3, 1] }
        image.ids2 = { size = [2, 2], format = "R32_UINT" }
        image.debts2 = { size = [2, 2], format = "R32_SINT" }
        pass = [
          { color = { image = "cube", layer = 3, clear = [1, 0, 0] } },
          { color = { image = "fog", layer = 2, clear = [0, 1, 0] } },
          { color = "out", draw = [
            { rect = [0, 0, 1, 1], texture = { image = "cube", layer = 3 } },
            { rect = [1, 0, 1, 1], texture = { image = "fog", layer = 2 } },
            { rect = [2, 0, 1, 1], texture = "depth", blend = { write = "R" } },
          ] },
          { color = "ids2", draw = { texture = "ids" } },
          { color = "debts2", draw = { texture = "debts" } },
        ]
        probe = [
          { image = "out", at = [0, 0], expect = [255, 0, 0, 255] },
          { image = "out", at = [1, 0], expect = [0, 255, 0, 255] },
          { image = "out", at = [2, 0], expect = [51, 0, 0, 0] },
          { image = "ids2", expect = [4000000001] },
          { image = "debts2", expect = [-2000000001] },
        ]
        "#,
    )
    .holds();
}

#[test]
fn no_draw_inherits_state_from_the_one_before() {
    let file = r#"
        image.a = { size = [2, 1], fill = [0.2, 0.2, 0.2, 0.2] }
        image.z = { size = [2, 1], format = "D32_SFLOAT" }
        probe = { image = "a", at = [1, 0], expect = [0, 102, 0, 255] }
        [[pass]]
        color = "a"
        depth = "z"
        draw = [
          { blend = "additive", constant = [1, 1, 1, 1], scissor = [0, 0, 1, 1], cull = "front", depth_test = "never", sample_mask = 0 },
          { color = [0, 0.4, 0] },
        ]
    "#;
    render(file).holds();
    let unset = r#"{ blend = "ConstantColor Zero" }"#;
    let file = file.replace("{ color = [0, 0.4, 0] }", unset);
    render(&file).refuses("constant").says("a.toml:10:11:");
}

#[test]
fn the_depth_test_keeps_the_nearer_draw_and_depth_resolves() {
    render(
        r#"
        image.a = { size = [4, 4] }
        image.many = { size = [4, 4], samples = 4, renderbuffer = true }
        image.depths = { size = [4, 4], samples = 4, format = "D32_SFLOAT" }
        image.z = { size = [4, 4], format = "D32_SFLOAT" }
        probe = [
          { image = "a", expect = [255, 0, 0, 255] }, { image = "z", expect = [0.25] },
          { image = "a", at = [3, 0], expect = [0, 255, 0, 255] }, { image = "z", at = [3, 0], expect = [0.75] },
        ]
        [[pass]]
        color = { image = "many", resolve = "a" }
        depth = { image = "depths", clear = 0.75, resolve = "z" }
        draw = [
          { rect = [0, 0, 2, 4], z = 0.25, depth_test = "less", color = [1, 0, 0] },
          { z = 0.5, depth_test = "LESS", depth_write = false, color = [0, 1, 0] },
        ]
        "#,
    )
    .holds();
}

#[test]
fn the_stencil_masks_later_draws() {
    render(
        r#"
        image.a = { size = [2, 1] }
        image.s = { size = [2, 1], format = "D32_SFLOAT_S8_UINT" }
        probe = [{ image = "a", expect = [0, 0, 0, 0] }, { image = "a", at = [1, 0], expect = [0, 0, 255, 255] }]
        [[pass]]
        color = "a"
        depth = { image = "s", clear = [1, 4] }
        draw = [
          { rect = [1, 0, 1, 1], stencil = { pass = "increment" }, blend = { write = "" } },
          { stencil = { test = "equal", reference = 5 }, color = [0, 0, 1] },
        ]
        "#,
    )
    .holds();
}

#[test]
fn anticlockwise_triangles_and_rects_face_the_front() {
    render(
        r#"
        image.a = { size = [4, 4] }
        probe = { image = "a", expect = [255, 0, 255, 255] }
        [[pass]]
        color = "a"
        draw = [
          { triangle = [[0, 0], [0, 4], [4, 0]], cull = "back", color = [1, 0, 0] },
          { triangle = [[0, 0], [4, 0], [0, 4]], cull = "back", color = [0, 1, 0] },
          { cull = "back", color = [0, 0, 1], blend = "additive" },
        ]
        "#,
    )
    .holds();
}

#[test]
fn sample_masks_and_alpha_to_coverage_cover_part_of_a_pixel() {
    render(
        r#"
        image.a = { size = [3, 1], fill = [0, 0, 0] }
        probe = [
          { image = "a", expect = [64, 64, 64, 255] },
          { image = "a", at = [1, 0], expect = [0, 0, 0, 255] },
          { image = "a", at = [2, 0], expect = [255, 255, 255, 255] },
        ]
        [[pass]]
        samples = 4
        color = "a"
        draw = [
          { rect = [0, 0, 1, 1], sample_mask = 0b0100 },
          { rect = [1, 0, 1, 1], color = [1, 1, 1, 0], alpha_to_coverage = true },
          { rect = [2, 0, 1, 1], alpha_to_coverage = true, sample_shading = true },
        ]
        "#,
    )
    .holds();
}

#[test]
fn a_clear_in_mid_pass_covers_its_rect_in_every_view() {
    render(
        r#"
        image.a = { size = [2, 1], layers = 2 }
        image.z = { size = [2, 1], layers = 2, format = "D16_UNORM" }
        probe = [
          { image = "a", layer = 1, expect = [255, 255, 255, 255] },
          { image = "a", layer = 1, at = [1, 0], expect = [0, 51, 0, 255] },
          { image = "z", layer = 1, at = [1, 0], expect = [13107] },
        ]
        [[pass]]
        views = 2
        color = "a"
        depth = "z"
        draw = [{}, { rect = [1, 0, 1, 1], clear = [0, 0.2, 0], clear_depth = 0.2 }]
        "#,
    )
    .holds();
}

#[test]
fn a_layered_pass_draws_each_layer_in_its_colour() {
    render(
        r#"
        image.a = { size = [2, 2], layers = 3 }
        pass = { layers = 2, color = { image = "a", layer = 1 }, draw = [
          { color = [[1, 0, 0], [0, 1, 0]] }, { color = [0, 0, 1], blend = "additive" },
        ] }
        probe = [
          { image = "a", expect = [0, 0, 0, 0] },
          { image = "a", layer = 1, expect = [255, 0, 255, 255] },
          { image = "a", layer = 2, expect = [0, 255, 255, 255] },
        ]
        "#,
    )
    .holds_if(is_lavapipe(), "gl_Layer");
}

#[test]
fn text_and_circles_mark_their_pixels_alone() {
    render(
        r#"
        image.a = { size = [40, 40], fill = [0, 0, 1] }
        image.ids = { size = [8, 8], format = "R8_UINT" }
        pass = [
          { color = "a", draw = [{ text = "L\nT", at = [2, 1] }, { circle = [30, 30, 8], color = [1, 0, 0] }] },
          { color = "ids", draw = { text = "L", color = [9] } },
        ]
        probe = [
          { image = "a", at = [2, 1], expect = [255, 255, 255, 255] },
          { image = "a", at = [5, 1], expect = [0, 0, 255, 255] },
          { image = "a", at = [5, 7], expect = [255, 255, 255, 255] },
          { image = "a", at = [6, 12], expect = [255, 255, 255, 255] },
          { image = "a", at = [36, 30], expect = [255, 0, 0, 255] },
          { image = "a", at = [36, 36], expect = [0, 0, 255, 255] },
          { image = "ids", at = [0, 3], expect = [9] },
          { image = "ids", at = [1, 3], expect = [0] },
        ]
        "#,
    )
    .holds();
}

#[test]
fn an_advanced_blend_draws_or_is_named_as_missing() {
    render(
        r#"
        image.a = { size = [2, 2], fill = [0.2, 0.8, 0.6, 1] }
        pass = { color = "a", draw = { color = [0.8, 0.8, 0.2, 1], blend = { advanced = "overlay" } } }
        probe = { image = "a", expect = [82, 235, 92, 255] }
        "#,
    )
    .holds_if(!is_lavapipe(), "advanced blending");
}

#[test]
fn each_spelling_of_an_additive_blend_adds() {
    let spellings = [
        r#""One One""#,
        r#""ADDITIVE""#,
        r#"["additive"]"#,
        r#"{ SRC_COLOR = "VK_BLEND_FACTOR_ONE", dst_color = "one" }"#,
        r#"{ sdl = 0x02210221 }"#,
        r#"{ unity = "blend 0 one one" }"#,
        r#"{ qt = { blendEnabled = true, targetBlend0 = { dstColor = 1, dstAlpha = "One" } } }"#,
        r#"{ qt = "enable: true; dstColor: One; dstAlpha: One" }"#,
        // D3D12's blend factor starts as ones.
        r#"{ d3d12 = { RenderTarget = [{ BlendEnable = true, DestBlend = "BLEND_FACTOR", DestBlendAlpha = 2 }] } }"#,
    ];
    let draws = spellings.map(|blend| format!("{{ color = [0.25, 0, 0, 1], blend = {blend} }}"));
    let file = format!(
        "image.a = {{ size = [1, 1], format = 'r16g16b16a16_sfloat' }}
         pass = {{ color = 'A', draw = [{}] }}
         probe = {{ image = 'a', expect = [2.25, 0, 0, 9] }}",
        draws.join(",")
    );
    assert_eq!(render(&file).holds()["warnings"], serde_json::json!([]));
}

#[test]
fn a_probe_that_misses_exits_1_and_gives_both_values() {
    let run = render(
        "image.a = { size = [1, 1], fill = [0.2, 0, 0, 1] }
probe = [
  { image = 'a', expect = [53, 0, 0, 255] },
  { image = 'a', expect = [53, 0, 0, 255], tolerance = 2 },
  { image = 'a', expect = [52, 0, 0, 255] },
]",
    );
    let run = run.exits(1).says("a.toml:3:3: ");
    let report = run.says("[51, 0, 0, 255]").says("[53, 0, 0, 255]").json();
    let verdicts = [0, 1, 2].map(|index| report["probes"][index]["ok"].clone());
    assert_eq!(verdicts, [false, true, true]);
    assert_eq!(
        report["probes"][0]["value"],
        serde_json::json!([51, 0, 0, 255])
    );
}

#[test]
fn a_dialects_trap_is_warned_of_once_at_its_place() {
    let draw = "{ blend = { unity = 'BlendOp Max Blend Zero Zero' } }";
    let file = format!(
        "image.a.size = [1, 1]\npass = {{ color = 'a', draw = [{draw}, {draw}] }}\nprobe.image = 'a'"
    );
    let report = render(&file)
        .exits(0)
        .says("warning: a.toml:2:51: Max")
        .json();
    assert_eq!(report["warnings"].as_array().unwrap().len(), 1);
}
