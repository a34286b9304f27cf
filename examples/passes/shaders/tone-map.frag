#version 450
#include "tone-map.glsl"

layout(binding = 0) uniform sampler2D scene;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    result = vec4(tone_map(texture(scene, uv).rgb), 1);
}
