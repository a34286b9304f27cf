#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_shader_explicit_arithmetic_types : require

struct Light {
    vec3 color;
    float weights[2];
};

layout(buffer_reference) buffer Node;
layout(buffer_reference, std430) buffer Node {
    Node next;
    vec4 value;
};

layout(set = 0, binding = 0, std140) uniform Scene {
    float time;
    vec3 eye;
    mat3 normal;
    layout(row_major) mat2x3 skew;
    mat4 bones[2];
    Light sun;
    Light lamps[3];
    int grid[2][3];
    bool lit;
} scene;

layout(set = 0, binding = 1, std430) readonly buffer Particles {
    uint count;
    Light each[];
} particles[2];

layout(push_constant) uniform Push {
    layout(offset = 16) Node list;
    double scale;
    float16_t fade;
    uint8_t flags;
} push;

void main() {
    gl_Position = push.list.next.value * scene.time + particles[1].each[gl_VertexIndex].weights[1];
}
