#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(location = 0) out vec4 color0;
layout(location = 1) out vec4 color1;

void main() {
    color0 = shade(0);
    color1 = shade(1);
}
