#version 450
#extension GL_GOOGLE_include_directive : require
#include "light.glsl"

layout(binding = 1) uniform samplerCube surroundings;
layout(location = 0) out vec4 result;

void main() {
    vec3 seen = texture(surroundings, reflect(-to_eye, normalize(normal))).rgb;
    result = vec4(seen * color.rgb + 0.2 * rim(), 1.0);
}
