#version 450

layout(triangles) in;

layout(location = 0) in Corner { vec3 normal; float weights[2]; } corners[];
layout(location = 3) patch in float bend[2];
layout(location = 0) out vec3 normal;

void main() {
    normal = corners[0].normal * bend[1];
}
