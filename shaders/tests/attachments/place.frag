#version 450
// Shows where in the target the shader was run.

layout(location = 0) out vec4 color;

void main() {
    color = gl_FragCoord;
}
