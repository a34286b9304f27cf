#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

layout(binding = 0) uniform usampler2D source;

void main() {
    uvec4 texel = textureLod(source, uv, 0.0);
    emit(paint.color * vec4(texel), paint.whole_color * ivec4(texel));
}
