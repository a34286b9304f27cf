#version 450
#extension GL_EXT_multiview : require

struct Pair {
    vec2 first;
    ivec3 second;
};

layout(location = 0) in vec3 position;
layout(location = 1) in mat2x3 frame;
layout(location = 3) in uvec2 joints[2];
layout(location = 5) in dvec3 far;

layout(location = 0, component = 2) out vec2 high;
layout(location = 0, component = 0) out float low;
layout(location = 1) out Pair pair;
out Varyings {
    layout(location = 8) vec4 late;
    layout(location = 4) float early[2];
} varyings;

void main() {
    gl_Position = vec4(position, gl_ViewIndex);
}
