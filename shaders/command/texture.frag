#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(binding = 0) uniform sampler2D source;

void main() {
    vec4 color = paint.color * textureLod(source, uv, 0.0);
    emit(color, ivec4(round(color)));
}
