#version 450

layout(binding = 0) uniform texture2D albedo;
layout(binding = 1) uniform sampler nearest;
layout(binding = 2) uniform Material { vec4 tint; } material;
layout(location = 0) flat in vec4 color;
layout(location = 0) out vec4 result;

void main() {
    result = color * texture(sampler2D(albedo, nearest), vec2(0.5)) * material.tint;
}
