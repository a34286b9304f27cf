#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(location = 0) out vec4 colors[8];

void main() {
    for (int slot = 0; slot < 8; slot++) {
        colors[slot] = shade(slot);
    }
}
