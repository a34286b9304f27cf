#version 450

layout(set = 0, binding = 0) buffer Marks { uint marks[]; };

void main() {
    marks[gl_VertexIndex] = 1u;
    gl_Position = vec4(0.0);
}
