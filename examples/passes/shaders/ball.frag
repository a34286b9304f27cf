#version 450

// A mirror ball in front of the cube map that it reflects.

layout(binding = 0) uniform samplerCube sky;
layout(push_constant) uniform Camera {
    float aspect;
};

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

const vec3 CENTRE = vec3(0, 0, 2.6);

void main() {
    vec3 ray = normalize(vec3((uv - 0.5) * vec2(aspect, -1), 1));
    float along = dot(ray, CENTRE);
    float inside = 1.0 - dot(CENTRE, CENTRE) + along * along;
    vec3 normal = ray * (along - sqrt(max(inside, 0.0))) - CENTRE;
    vec3 mirrored = 0.85 * texture(sky, reflect(ray, normalize(normal))).rgb;
    float coverage = clamp(inside / fwidth(inside), 0.0, 1.0);
    result = vec4(mix(texture(sky, ray).rgb, mirrored, coverage), 1);
}
