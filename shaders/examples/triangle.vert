#version 450

layout(push_constant) uniform Spin { float angle; float aspect; };
layout(location = 0) out vec3 color;

void main() {
    float turn = angle + radians(120.0) * gl_VertexIndex;
    color = vec3(equal(ivec3(gl_VertexIndex), ivec3(0, 1, 2)));
    gl_Position = vec4(0.85 * vec2(sin(turn) / aspect, -cos(turn)), 0.0, 1.0);
}
