#version 450

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 0) flat in int layers[];
layout(location = 0) flat out int layer;

void main() {
    for (int corner = 0; corner < 3; corner++) {
        gl_Position = gl_in[corner].gl_Position;
        gl_Layer = layer = layers[0];
        EmitVertex();
    }
}
