#version 450
#extension GL_GOOGLE_include_directive : require
#include "camera.glsl"

layout(push_constant) uniform Solid { mat4 world_from_model; vec4 paint; };
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 outward;
layout(location = 0) out vec3 normal;
layout(location = 1) out vec3 to_eye;
layout(location = 2) out vec4 color;

void main() {
    vec4 place = world_from_model * vec4(position, 1.0);
    normal = mat3(world_from_model) * outward;
    to_eye = cameras[gl_ViewIndex].eye.xyz - place.xyz;
    color = paint;
    gl_Position = cameras[gl_ViewIndex].clip_from_world * place;
}
