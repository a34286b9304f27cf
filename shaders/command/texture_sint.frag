#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(binding = 0) uniform isampler2D source;

void main() {
    ivec4 texel = textureLod(source, uv, 0.0);
    emit(paint.color * vec4(texel), paint.whole_color * texel);
}
