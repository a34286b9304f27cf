#version 450
// Repeats a texture texel for texel, and adds a colour.

layout(set = 0, binding = 0) uniform sampler2D tile;
layout(set = 1, binding = 0) uniform Glow { vec4 glow; };
layout(location = 0) out vec4 color;

void main() {
    color = texelFetch(tile, ivec2(gl_FragCoord.xy) % textureSize(tile, 0), 0) + glow;
}
