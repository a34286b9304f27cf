#version 450
// Declares color 0 and never writes it, skips color 1, and writes two channels of color 2.

layout(location = 0) out vec4 unused;
layout(location = 2) out vec2 partial;

void main() {
    partial = vec2(0.2, 0.4);
}
