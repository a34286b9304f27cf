#version 450

layout(binding = 0) uniform sampler2D albedo;
layout(binding = 1) uniform Tint { vec4 color; } tint;
layout(push_constant) uniform Draw { float gain; } draw;
layout(location = 0) out vec4 result;

void main() {
    result = texture(albedo, vec2(0.5)) * tint.color * draw.gain;
}
