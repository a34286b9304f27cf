#version 450

layout(push_constant) uniform Draw { vec4 values; } draw;
layout(location = 0) in vec2 corner;
layout(location = 0) flat out vec4 color;

void main() {
    gl_Position = vec4((draw.values.xy + corner) / 64.0 - 1.0, 0.0, 1.0);
    color = vec4(draw.values.zw, 1.0 - draw.values.zw);
}
