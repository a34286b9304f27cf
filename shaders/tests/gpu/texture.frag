#version 450

layout(binding = 0) uniform sampler2D picture;
layout(push_constant) uniform Where { vec2 uv; };
layout(location = 0) out vec4 color;

void main() {
    color = textureLod(picture, uv, 0.0);
}
