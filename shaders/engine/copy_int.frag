#version 450

layout(binding = 0) uniform isampler2D source;
layout(location = 0) out ivec4 color;

void main() {
    color = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
}
