#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(location = 0) out vec4 color0;
layout(location = 1) out uvec4 color1;
layout(location = 2) out ivec4 color2;

void main() {
    color0 = shade(0);
    color1 = uvec4(number(1));
    color2 = -number(2);
}
