#version 450

layout(triangles) in;
layout(points, max_vertices = 1) out;

layout(location = 0) in vec3 normal[];
layout(location = 0) out float shades[2];

void main() {
    shades[0] = normal[2].x;
    gl_Layer = 1;
    EmitVertex();
}
