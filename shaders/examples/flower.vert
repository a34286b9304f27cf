#version 450
// Instances 0 to 35 are rays, which end where their geometry does. 36 to 53 are petals: plain
// rectangles that the fragment shader cuts to shape.

layout(push_constant) uniform Flower { float time; uint hard_cut; };
layout(location = 0) out vec2 along_petal;
layout(location = 1) out vec3 color;

const int RAYS = 36;
const vec2 CORNERS[6] = vec2[](vec2(0, -1), vec2(1, -1), vec2(0, 1), vec2(0, 1), vec2(1, -1), vec2(1, 1));

void main() {
    vec2 corner = CORNERS[gl_VertexIndex];
    vec2 point;
    float angle;
    if (gl_InstanceIndex < RAYS) {
        point = vec2(mix(0.3, 0.97, corner.x), corner.y * 0.035 * (1.0 - corner.x));
        angle = radians(360.0) / RAYS * gl_InstanceIndex + 0.05 * time;
        along_petal = vec2(0.5, 0.0);
        color = vec3(0.25, 0.75, 0.9);
    } else {
        int petal = gl_InstanceIndex - RAYS;
        bool is_inner = petal >= 9;
        point = corner * vec2(0.72, 0.17) * (is_inner ? 0.62 : 1.0);
        angle = radians(40.0) * (petal + (is_inner ? 0.5 : 0.0)) - 0.08 * time;
        along_petal = corner;
        color = is_inner ? mix(vec3(0.8, 0.1, 0.0), vec3(1.0, 0.85, 0.25), corner.x)
                         : mix(vec3(0.1, 0.0, 0.05), vec3(1.0, 0.2, 0.35), corner.x);
    }
    gl_Position = vec4(mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * point, 0.0, 1.0);
}
