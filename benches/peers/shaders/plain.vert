#version 450

// A pixel position, and two numbers that make a colour.
layout(push_constant) uniform Draw { vec4 values; } draw;
layout(location = 0) flat out vec4 color;

void main() {
    // No edge meets a pixel's centre, so a contender whose y points up covers the same pixels.
    vec2 corner = 6.25 * vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4((draw.values.xy + corner) / 64.0 - 1.0, 0.0, 1.0);
    color = vec4(draw.values.zw, 1.0 - draw.values.zw);
}
