//! Draws with the user's GLSL and SPIR-V.

use crate::support::{Folder, Run, SCUMBLE, is_lavapipe};

const GREEN: &str = "#version 450
layout(location = 0) out vec4 result;
void main() { result = vec4(0, 1, 0, 1); }
";

/// A file with one draw into `a`, whose first pixel must turn green.
fn drawing(keys: &str) -> String {
    format!(
        "image.a.size = [4, 4]
pass = {{ color = 'a', draw = {{ {keys} }} }}
probe = {{ image = 'a', expect = [0, 255, 0, 255] }}
image.blue = {{ size = [1, 1], fill = [0, 0, 0.2] }}
image.red = {{ size = [1, 1], layers = 2, fill = [0.4, 0, 0] }}"
    )
}

const EVERYTHING: &str = "#version 450
layout(constant_id = 3) const int STEPS = 1;
layout(constant_id = 4) const float UNSET = 0.5;
layout(push_constant) uniform Push { bool on; vec3 tint; };
struct Light { float power; ivec2 at; };
layout(binding = 0) uniform Scene { mat3 turn; layout(row_major) mat2 rows; float weights[2]; Light sun; } scene;
layout(binding = 1) readonly buffer Tail { uint counts[]; };
layout(set = 1, binding = 0) uniform sampler2D pictures[2];
layout(set = 1, binding = 1) uniform texture2D lone;
layout(set = 1, binding = 2) uniform sampler how;
layout(location = 0) out vec4 result;
void main() {
    bool right = STEPS == -5 && UNSET == 0.5 && on && tint == vec3(1, 2, 3)
        && scene.turn[1] == vec3(4, 5, 6) && scene.rows[0] == vec2(1, 2) && scene.weights[1] == 8.0
        && scene.sun.power == 0.25 && scene.sun.at == ivec2(-1, 9)
        && counts.length() == 3 && counts[2] == 4000000000u
        && texture(pictures[0], vec2(0)).b > 0.1 && texture(pictures[1], vec2(0)).r > 0.3
        && texture(sampler2D(lone, how), vec2(0)).b > 0.1;
    result = vec4(!right, right, 0, 1);
}
";
const SETTINGS: &str = "STEPS = -5, on = true, tint = [1, 2, 3], \
    turn = [[1, 2, 3], [4, 5, 6], [7, 8, 9]], scene.rows = [1, 2, 3, 4], weights = [7, 8], \
    sun = { power = 0.25, at = [-1, 9] }, counts = [1, 2, 4000000000], \
    pictures = ['blue', { image = 'red', layer = 1 }], lone = 'blue'";

fn render_everything(settings: &str) -> Run {
    let file = drawing(&format!("fragment = 'a.frag', set = {{ {settings} }}"));
    Folder::new().with("a.frag", EVERYTHING).render(&file)
}

#[test]
fn set_reaches_every_kind_of_input_by_name() {
    render_everything(SETTINGS).holds();
}

#[test]
fn a_setting_that_does_not_fit_the_shader_is_refused() {
    for (good, bad, message) in [
        ("tint =", "tnit =", "did you mean \"tint\"?"),
        ("[1, 2, 3], turn", "[1, 2], turn", "must be 3, not 2"),
        ("[-1, 9]", "[0.5, 9]", "whole number"),
        ("on = true, ", "", "\"on\""),
        (", lone = 'blue'", "", "\"lone\""),
        ("lone = 'blue'", "lone = 1", "takes an image"),
        ("on = true", "on = 'blue'", "takes numbers"),
        ("['blue', {", "[{", "2 images"),
    ] {
        let run = render_everything(&SETTINGS.replace(good, bad));
        run.refuses(message).says("a.toml:2:");
    }
}

#[test]
fn a_vertex_shader_gets_its_inputs_instances_and_topology() {
    let vertex = "#version 450
        layout(location = 0) in vec2 corner;
        layout(location = 2) in int sign;
        void main() { gl_Position = vec4(corner * sign * gl_InstanceIndex, 0, 1); }";
    let folder = Folder::new().with("a.vert", vertex).with("a.frag", GREEN);
    let keys = "vertex = 'a.vert', fragment = 'a.frag', vertices = 4, instances = 2, \
        topology = 'triangle_strip', rect = [0, 0, 2, 2], \
        set = { corner = [[-1, -1], [1, -1], [-1, 1], [1, 1]], sign = [-1, -1, -1, -1] }";
    let outside = "{ image = 'a', at = [2, 2], expect = [0, 0, 0, 0] }";
    let file = drawing(keys).replace("probe = {", &format!("probe = [{outside}, {{"));
    folder.render(&file.replace("255] }", "255] }]")).holds();
}

const COVER: &str = "#version 450
layout(push_constant) uniform Push { float reach; };
void main() { gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * reach - 1, 0, 1); }
";

#[test]
fn a_vertex_shader_alone_is_painted_in_the_draws_colour() {
    let file = drawing("vertex = 'a.vert', color = [0, 1, 0], set.reach = 4");
    Folder::new().with("a.vert", COVER).render(&file).holds();
}

#[test]
fn a_geometry_shader_draws_where_the_device_has_them_but_never_in_multiview() {
    let geometry = "#version 450
        layout(triangles) in;
        layout(triangle_strip, max_vertices = 3) out;
        void main() {
            for (int i = 0; i < 3; i++) { gl_Position = gl_in[i].gl_Position; EmitVertex(); }
        }";
    let folder = Folder::new().with("a.vert", COVER).with("a.geom", geometry);
    let folder = folder.with("a.frag", GREEN);
    let file =
        drawing("vertex = 'a.vert', geometry = 'a.geom', fragment = 'a.frag', set.reach = 4");
    folder
        .render(&file)
        .holds_if(is_lavapipe(), "geometry shaders");
    let stereo = format!(
        "image.a.layers = 2\n{}",
        file.replace("pass = {", "pass = { views = 2,")
    );
    let status = if is_lavapipe() { 2 } else { 3 };
    folder.render(&stereo).exits(status).says("geometry");
}

#[test]
fn a_texture_can_wrap_and_compare() {
    let fragment = "#version 450
        layout(binding = 0) uniform sampler2D stripes;
        layout(binding = 1) uniform sampler2DShadow shadow;
        layout(location = 0) out vec4 result;
        void main() {
            float lit = texture(shadow, vec3(0, 0, 0.4)) - texture(shadow, vec3(0, 0, 0.6));
            result = vec4(texture(stripes, vec2(1.25, 0)).r, lit, 0, 1);
        }";
    let file = "image.a.size = [1, 1]
        image.stripes.size = [2, 1]
        image.depth = { size = [1, 1], format = 'D32_SFLOAT', fill = 0.5 }
        probe = { image = 'a', expect = [255, 255, 0, 255] }
        [[pass]]
        color = 'stripes'
        draw.rect = [0, 0, 1, 1]
        [[pass]]
        color = 'a'
        draw.fragment = 'a.frag'
        draw.set.stripes = { image = 'stripes', wrap = 'repeat' }
        draw.set.shadow = { image = 'depth', compare = 'less' }";
    Folder::new().with("a.frag", fragment).render(file).holds();
}

#[test]
fn spirv_without_names_is_set_by_numbers() {
    let fragment = "#version 450
        layout(constant_id = 3) const float A = 0;
        layout(push_constant) uniform Push { float b; };
        layout(binding = 1) uniform Block { float c; float d; };
        layout(binding = 2) uniform sampler2D e;
        layout(location = 0) out vec4 result;
        void main() { result = vec4(c, A + b + d + texture(e, vec2(0)).b, 0, 1); }";
    let folder = Folder::new().with("a.frag", fragment);
    let strip = ["-V", "-g0", "a.frag", "-o", "a.spv"];
    Run::of(&mut folder.command("glslangValidator", &strip)).exits(0);
    let set = "'constant.3' = 0.1, 'push.0' = 0.3, '0.1.0' = 0, '0.1.1' = 0.4, '0.2' = 'blue'";
    let file = drawing(&format!("fragment = 'a.spv', set = {{ {set} }}"));
    folder.render(&file).holds();
}

#[test]
fn spirv_is_taken_as_it_is_and_refused_when_broken() {
    let folder = Folder::new().with("a.frag", GREEN);
    Run::of(&mut folder.command("glslc", &["a.frag", "-o", "a.spv"])).exits(0);
    folder.render(&drawing("fragment = 'a.spv'")).holds();
    let run = folder.render(&drawing("vertex = 'a.spv'"));
    run.refuses("is a fragment shader");

    let spirv = folder.read("a.spv");
    let folder = folder.with("a.spv", &spirv[..spirv.len() - 8]);
    let run = folder.render(&drawing("fragment = 'a.spv'"));
    run.refuses("a.toml:2:43: a.spv: ");
}

#[test]
fn a_shader_that_does_not_fit_its_attachment_is_refused() {
    let folder = Folder::new().with("a.frag", GREEN.replace("vec4", "uvec4"));
    let run = folder.render(&drawing("fragment = 'a.frag'"));
    run.refuses("a.toml:2:30: ").says("R8G8B8A8_UNORM");
}

/// Renders with only one of the two compilers in reach.
fn render_with(compiler: &str, folder: &Folder) -> Run {
    let search = std::env::var_os("PATH").unwrap();
    let mut found = std::env::split_paths(&search).map(|folder| folder.join(compiler));
    let tools = Folder::new();
    if let Some(program) = found.find(|path| path.is_file()) {
        std::fs::copy(program, tools.path(compiler)).unwrap();
    }
    let args = ["render", "a.toml", "--validate", "--json"];
    Run::of(folder.command(SCUMBLE, &args).env("PATH", tools.path("")))
}

#[test]
fn includes_are_found_beside_their_file_in_any_encoding_and_may_form_a_cycle() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let main = GREEN
        .replace("layout", "#include \"lib one/a.glsl\"\nlayout")
        .replace("vec4(0, 1, 0, 1)", "green()")
        .replace('\n', "\r\n");
    let first = "\u{FEFF}#include \"b.glsl\"\n#if 0\n#include \"absent\"\n#endif\n\
        vec4 green() { return vec4(0, ONE, 0, 1); }";
    let folder = Folder::new()
        .with("my shaders/-o x.frag", format!("\u{FEFF}{main}"))
        .with("my shaders/lib one/a.glsl", utf16(first))
        .with(
            "my shaders/lib one/b.glsl",
            b"// caf\xE9\n#include \"a.glsl\"\n#define ONE 1",
        )
        .with("a.toml", drawing("fragment = 'my shaders\\-o x.frag'"));
    for compiler in ["glslc", "glslangValidator"] {
        render_with(compiler, &folder).holds();
    }
    let run = render_with("no-compiler", &folder);
    run.refuses("glslc or glslangValidator");
}

#[test]
fn a_compilers_error_has_the_users_file_and_line() {
    let including = GREEN.replace("layout", "#include \"b.glsl\"\nlayout");
    for (main, included, message) in [
        (
            including.replace("0, 1, 0", "oops"),
            "",
            "a.frag:4:1: 'oops'",
        ),
        (including.clone(), "\nint x = oops;", "b.glsl:2:1: 'oops'"),
        (including.replace("b.glsl", "c.glsl"), "", "c.glsl: cannot"),
    ] {
        let folder = Folder::new().with("a.frag", main).with("b.glsl", included);
        let folder = folder.with("a.toml", drawing("fragment = 'a.frag'"));
        for compiler in ["glslc", "glslangValidator"] {
            render_with(compiler, &folder).refuses(message);
        }
    }
}

#[test]
fn a_files_name_never_becomes_an_option() {
    for name in ["--version", "-oowned.frag", "@list.frag"] {
        let folder = Folder::new().with(name, GREEN);
        let file = drawing(&format!("fragment = '{name}'"));
        folder.render(&file).holds();
        assert_eq!(folder.names(""), [name, "a.toml"]);
    }
}
