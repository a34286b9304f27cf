#version 450
// Dusk over a tiled floor.

layout(location = 0) in vec3 ray;
layout(location = 1) in vec3 eye;
layout(location = 0) out vec4 result;

const float FLOOR = -1.8;

void main() {
    vec3 toward = normalize(ray);
    vec3 haze = mix(vec3(0.3, 0.16, 0.3), vec3(0.95, 0.45, 0.22), 0.5 - 0.5 * toward.z);
    vec3 sky = mix(vec3(0.02, 0.06, 0.22), haze, exp(-5.0 * abs(toward.y)));

    float reach = (FLOOR - eye.y) / min(toward.y, -1e-3);
    vec2 place = (eye + toward * reach).xz / 1.5;
    vec2 to_joint = abs(fract(place) - 0.5) / (fwidth(place) + 0.01);
    float joint = max(1.0 - min(to_joint.x, to_joint.y), 0.0) * exp(-0.09 * reach);
    vec3 tiles = mix(vec3(0.012, 0.016, 0.035), vec3(0.15, 0.3, 0.5), joint);
    vec3 ground = mix(haze, tiles, exp(-0.0002 * reach * reach));
    result = vec4(toward.y < 0.0 ? ground : sky, 1.0);
}
