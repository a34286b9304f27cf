#version 450

layout(location = 0) in vec3 position;
layout(location = 1) in vec2 offset;
layout(location = 2) in vec4 tint;
layout(location = 0) out vec4 shade;

void main() {
    shade = tint;
    gl_PointSize = 1.0;
    gl_Position = vec4(position + vec3(offset, 0.0), 1.0);
}
