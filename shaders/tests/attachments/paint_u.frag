#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(location = 0) out uvec4 color0;

void main() {
    color0 = uvec4(number(0));
}
