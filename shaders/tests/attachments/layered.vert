#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_ARB_shader_viewport_layer_array : require
#include "shape.glsl"

void main() {
    place();
    gl_Layer = gl_InstanceIndex;
}
