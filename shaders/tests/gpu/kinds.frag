#version 450

layout(binding = 0) uniform samplerCube sky;
layout(binding = 1) uniform sampler3D fog;
layout(binding = 2) uniform sampler2DArray deck;
layout(binding = 3) uniform sampler2DShadow shadow;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(texture(sky, vec3(0, -1, 0)).r, texelFetch(fog, ivec3(0, 0, 2), 0).r,
                 texelFetch(deck, ivec3(0, 0, 1), 0).r, texture(shadow, vec3(0.5, 0.5, 0.25)));
}
