#version 450

layout(location = 1) out vec4 normal;

void main() {
    normal = vec4(1.0);
}
