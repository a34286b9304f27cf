#version 450

layout(binding = 0) uniform usampler2D source;
layout(location = 0) out uvec4 color;

void main() {
    color = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
}
