#version 450

layout(constant_id = 0) const float RED = 0.0;
layout(constant_id = 1) const int GREEN = 0;
layout(constant_id = 2) const bool BLUE = false;
layout(constant_id = 7) const uint TERMS = 1;
layout(binding = 0) uniform Terms { vec4 terms[TERMS]; };
layout(location = 0) out vec4 color;

void main() {
    color = vec4(RED, float(GREEN) / 255.0, BLUE ? 1.0 : 0.0, terms[TERMS - 1].a);
}
