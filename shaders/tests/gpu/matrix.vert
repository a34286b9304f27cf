#version 450

layout(location = 0) in mat2 columns;
layout(location = 2) in uint level;
layout(location = 0) out vec4 shade;

void main() {
    shade = vec4(columns[0], columns[1].x, float(level) / 255.0);
    gl_Position = vec4(gl_VertexIndex == 1 ? 3.0 : -1.0, gl_VertexIndex == 2 ? 3.0 : -1.0, 0.5, 1.0);
}
