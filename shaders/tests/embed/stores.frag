#version 450

layout(set = 0, binding = 0) buffer Marks { uint marks[]; };

void main() {
    marks[uint(gl_FragCoord.x)] = 1u;
}
