#version 450

layout(binding = 0) uniform utexture2D ids;
layout(binding = 1) uniform sampler lens;
layout(location = 0) out vec4 color;

void main() {
    color = vec4(float(texture(usampler2D(ids, lens), vec2(0.5)).r) / 255.0);
}
