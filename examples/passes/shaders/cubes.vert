#version 450
#extension GL_EXT_multiview : require

// A spiral of cubes that runs away from the viewer, one cube an instance.

layout(push_constant) uniform Eyes {
    float eye_offset[2];
};

layout(location = 0) out vec3 color;

const vec2 CORNERS[6] = vec2[](
    vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
const float NEAR = 0.5;

vec3 tumble(vec3 v, float angle) {
    mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
    v.xz *= turn;
    v.xy *= turn;
    return v;
}

void main() {
    int face = gl_VertexIndex / 6;
    vec3 normal = vec3(0);
    normal[face % 3] = face < 3 ? 1.0 : -1.0;
    vec2 corner = CORNERS[gl_VertexIndex % 6];
    vec3 local = normal + corner.x * normal.yzx + corner.y * normal.zxy;

    float step = float(gl_InstanceIndex);
    float angle = 0.9 + step * 0.62;
    vec3 centre = vec3(1.5 * cos(angle), 1.2 * sin(angle), 3.6 + step * 0.3);
    vec3 position = centre + 0.27 * tumble(local, angle);
    position.x -= eye_offset[gl_ViewIndex];
    gl_Position = vec4(position.xy * vec2(1.8, 2.16), position.z - NEAR, position.z);

    vec3 paint = 0.5 + 0.48 * cos(step * 0.21 + vec3(0, 1.9, 3.9));
    float light = 0.62 + 0.55 * dot(tumble(normal, angle), normalize(vec3(-2, -4, -1.5)));
    color = paint * paint * light * exp(-step * 0.045);
}
