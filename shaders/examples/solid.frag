#version 450
#extension GL_GOOGLE_include_directive : require
#include "light.glsl"

layout(location = 0) out vec4 result;

void main() {
    result = vec4(lit(), 1.0);
}
