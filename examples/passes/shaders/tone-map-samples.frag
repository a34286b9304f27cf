#version 450
#include "tone-map.glsl"

layout(constant_id = 0) const int SAMPLES = 4;
layout(binding = 0) uniform sampler2DMS scene;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    ivec2 pixel = ivec2(uv * vec2(textureSize(scene)));
    vec3 sum = vec3(0);
    for (int index = 0; index < SAMPLES; index++) {
        sum += tone_map(texelFetch(scene, pixel, index).rgb);
    }
    result = vec4(sum / float(SAMPLES), 1);
}
