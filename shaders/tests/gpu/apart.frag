#version 450

layout(binding = 0) uniform texture2D pictures[2];
layout(binding = 1) uniform sampler lens;
layout(location = 0) out vec4 color;

void main() {
    color = texture(sampler2D(pictures[0], lens), vec2(0.5)) + texture(sampler2D(pictures[1], lens), vec2(0.5));
}
