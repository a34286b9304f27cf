#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(location = 0, index = 0) out vec4 color;
layout(location = 0, index = 1) out vec4 second;

void main() {
    color = shade(0);
    second = draw.second;
}
