#version 450

layout(push_constant) uniform Disc { vec4 color; vec2 center; float radius; };
layout(location = 0) in vec2 offset;
layout(location = 0) out vec4 result;

void main() {
    float edge = fwidth(length(offset));
    result = color * smoothstep(0.0, 1.5 * edge, 1.0 - length(offset));
}
