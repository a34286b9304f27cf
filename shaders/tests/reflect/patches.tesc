#version 450

layout(vertices = 3) out;

layout(location = 0) in vec2 uv[];
layout(location = 0) out Corner { vec3 normal; float weights[2]; } corners[];
layout(location = 3) patch out float bend[2];

void main() {
    gl_out[gl_InvocationID].gl_Position = vec4(gl_in[1].gl_PointSize);
    corners[gl_InvocationID].normal = uv[gl_InvocationID].xyx;
    bend[0] = 1.0;
    gl_TessLevelInner[0] = 1.0;
}
