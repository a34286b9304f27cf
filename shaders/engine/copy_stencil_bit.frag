#version 450
// Survives, and so sets a stencil bit, only where the source has that bit.

layout(binding = 0) uniform usampler2D source;
layout(push_constant) uniform Settings { uint bit; };

void main() {
    if ((texelFetch(source, ivec2(gl_FragCoord.xy), 0).r & bit) == 0) {
        discard;
    }
}
