#version 450
// The weighted mean of all the glass at a pixel, as opaque as its layers are together.

layout(binding = 0) uniform sampler2D sum;
layout(binding = 1) uniform sampler2D clarity;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 total = texture(sum, uv);
    result = vec4(total.rgb / max(total.a, 1e-4), 1.0 - texture(clarity, uv).r);
}
