// The GLSL shaders again for blade, which reads only WGSL and has no push constants.

struct Values { values: vec4<f32> }
struct Mesh { corner: vec2<f32> }
struct Varyings {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) color: vec4<f32>,
}

var<uniform> draw: Values;
var albedo: texture_2d<f32>;
var nearest: sampler;
var<storage, read> material: Values;

fn place(corner: vec2<f32>) -> Varyings {
    let position = vec4((draw.values.xy + corner) / 64.0 - 1.0, 0.0, 1.0);
    return Varyings(position, vec4(draw.values.zw, 1.0 - draw.values.zw));
}

@vertex
fn plain_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    return place(6.25 * vec2(f32(index & 1u), f32(index >> 1u)));
}

@vertex
fn mesh_vertex(mesh: Mesh) -> Varyings {
    return place(mesh.corner);
}

@fragment
fn plain_fragment(in: Varyings) -> @location(0) vec4<f32> {
    return in.color;
}

@fragment
fn swapped_fragment(in: Varyings) -> @location(0) vec4<f32> {
    return in.color.bgra;
}

@fragment
fn material_fragment(in: Varyings) -> @location(0) vec4<f32> {
    return in.color * textureSample(albedo, nearest, vec2(0.5)) * material.values;
}
