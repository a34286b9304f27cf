#version 450

// One face of a dusk sky over a tiled floor.

layout(push_constant) uniform Face {
    int face;
};

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

// Vulkan's order of faces: +X, -X, +Y, -Y, +Z, -Z.
vec3 direction(vec2 p) {
    vec3 faces[6] = vec3[](
        vec3(1, -p.y, -p.x), vec3(-1, -p.y, p.x), vec3(p.x, 1, p.y),
        vec3(p.x, -1, -p.y), vec3(p.x, -p.y, 1), vec3(-p.x, -p.y, -1));
    return normalize(faces[face]);
}

void main() {
    vec3 ray = direction(uv * 2.0 - 1.0);
    vec3 horizon = vec3(0.95, 0.36, 0.16);
    vec3 sky = mix(horizon, vec3(0.02, 0.03, 0.16), pow(abs(ray.y), 0.4));
    sky += smoothstep(0.9955, 0.996, dot(ray, normalize(vec3(0.75, 0.14, 1)))) * vec3(1, 0.8, 0.5);

    vec2 waves = sin(ray.xz / max(abs(ray.y), 0.001) * 4.0);
    float tile = waves.x * waves.y;
    tile = clamp(0.5 + tile / (fwidth(tile) + 0.0001), 0.0, 1.0);
    vec3 ground = mix(vec3(0.015, 0.015, 0.05), vec3(0.16, 0.1, 0.24), tile);
    ground = mix(horizon, ground, smoothstep(0.0, 0.22, -ray.y));
    result = vec4(ray.y > 0.0 ? sky : ground, 1);
}
