#version 450
// A square around a disc, from six vertices and no buffer.

layout(push_constant) uniform Disc { vec4 color; vec2 center; float radius; };
layout(location = 0) out vec2 offset;

void main() {
    const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(-1, 1), vec2(-1, 1), vec2(1, -1), vec2(1, 1));
    offset = CORNERS[gl_VertexIndex];
    gl_Position = vec4(center + offset * radius, 0.0, 1.0);
}
