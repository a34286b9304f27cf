#version 450

layout(push_constant) uniform Flower { float time; uint hard_cut; };
layout(location = 0) in vec2 along_petal;
layout(location = 1) in vec3 color;
layout(location = 0) out vec4 result;

void main() {
    // Positive within the petal. Alpha goes from 0 to 1 over the one pixel at its edge.
    float depth = 0.9 * sin(radians(180.0) * along_petal.x) - abs(along_petal.y);
    float alpha = clamp(0.5 + depth / max(fwidth(depth), 1e-4), 0.0, 1.0);
    if (hard_cut != 0 && alpha < 0.5) {
        discard;
    }
    result = vec4(color, alpha);
}
