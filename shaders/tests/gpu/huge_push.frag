#version 450

layout(push_constant) uniform Many { vec4 colors[512]; };
layout(location = 0) out vec4 color;

void main() {
    color = colors[511];
}
