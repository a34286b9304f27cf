#version 450
#extension GL_EXT_multiview : require
// Red grows with the view.

layout(push_constant) uniform Paint { vec4 paint; };
layout(location = 0) out vec4 color;

void main() {
    color = paint * vec4(gl_ViewIndex + 1, 1.0, 1.0, 1.0);
}
