#version 450

layout(binding = 0) buffer Tally { uint fragments; };
layout(location = 0) out vec4 color;

void main() {
    color = vec4(float(atomicAdd(fragments, 1)) / 255.0);
}
