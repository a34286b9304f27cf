#version 450

layout(set = 0, binding = 0) uniform Light { vec4 color; } light;
layout(set = 2, binding = 3) readonly buffer Gains { float gains[]; };
layout(location = 0) out vec4 color;

void main() {
    color = light.color * gains[int(gl_FragCoord.x)];
}
