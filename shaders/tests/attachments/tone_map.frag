#version 450

layout(binding = 0) uniform sampler2DMS source;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        vec4 light = texelFetch(source, ivec2(gl_FragCoord.xy), index);
        color += light / (1.0 + light) / 4.0;
    }
}
