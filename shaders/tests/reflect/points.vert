#version 450
#extension GL_ARB_shader_viewport_layer_array : require

void place() {
    gl_PointSize = 2.0;
}

void main() {
    gl_Position = vec4(0.0);
    gl_Layer = gl_InstanceIndex;
    place();
}
