#version 450
#extension GL_GOOGLE_include_directive : require
#include "camera.glsl"

layout(location = 0) out vec3 ray;
layout(location = 1) out vec3 eye;

void main() {
    gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0, 0.5, 1.0);
    vec4 point = cameras[gl_ViewIndex].world_from_clip * gl_Position;
    eye = cameras[gl_ViewIndex].eye.xyz;
    ray = point.xyz / point.w - eye;
}
