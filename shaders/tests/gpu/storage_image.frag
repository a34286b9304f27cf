#version 450

layout(binding = 0, rgba8) uniform writeonly image2D canvas;

void main() {
    imageStore(canvas, ivec2(0), vec4(1.0));
}
