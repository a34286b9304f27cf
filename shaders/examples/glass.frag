#version 450
#extension GL_GOOGLE_include_directive : require
#include "light.glsl"

layout(location = 0) out vec4 sum;
layout(location = 1) out float cover;

void main() {
    cover = mix(color.a, 0.9, rim());
    // Nearer glass counts for more, which stands in for sorting.
    float weight = clamp(pow(6.0 / length(to_eye), 6.0), 0.01, 300.0);
    sum = vec4(lit(), 1.0) * cover * weight;
}
