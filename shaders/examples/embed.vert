#version 450
// One soft square for each star of a spiral galaxy. The first ones are its glow.

layout(push_constant) uniform View { vec2 size; float seconds; };
layout(location = 0) out vec2 offset;
layout(location = 1) out vec3 light;

const int HALOS = 24;
const int CLOUDS = 900;
const float TAU = 6.2831853;

uint state;

float random() {
    state = state * 747796405u + 2891336453u;
    uint word = ((state >> ((state >> 28) + 4u)) ^ state) * 277803737u;
    return float((word >> 22) ^ word) / 4294967296.0;
}

vec2 scatter() {
    float angle = TAU * random();
    return sqrt(-2.0 * log(1.0 - 0.999 * random())) * vec2(cos(angle), sin(angle));
}

void main() {
    const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(-1, 1), vec2(-1, 1), vec2(1, -1), vec2(1, 1));
    state = uint(gl_InstanceIndex) * 2654435761u;
    float radius = pow(random(), 1.15);
    float angle = 0.5 * TAU * (gl_InstanceIndex % 2) + 7.5 * pow(radius, 0.7) - 0.2 * seconds;
    vec2 place = radius * vec2(cos(angle), sin(angle)) + (0.035 + 0.045 * radius) * scatter();
    place = mat2(0.96, -0.28, 0.28, 0.96) * (place * vec2(1.0, 0.5)) * 0.8 * size.y;

    light = mix(vec3(1.0, 0.55, 0.22), vec3(0.16, 0.36, 1.0), smoothstep(0.03, 0.5, radius));
    float brightness = pow(random(), 6.0);
    float pixels = 1.1 + 1.3 * brightness;
    if (gl_InstanceIndex < HALOS) {
        place *= 0.7;
        pixels = 0.5 * size.y;
        light *= 0.012;
    } else if (gl_InstanceIndex < CLOUDS) {
        pixels = 20.0 + 35.0 * random();
        light *= 0.04 * (1.0 - radius);
    } else if (gl_InstanceIndex % 16 == 0) {
        place = (vec2(random(), random()) - 0.5) * size;
        light = mix(light, vec3(1.0), 0.6) * (0.04 + brightness);
    } else if (gl_InstanceIndex % 61 == 0 && radius > 0.25) {
        pixels = 2.0 + 4.0 * random();
        light = vec3(0.7, 0.12, 0.3) * (1.1 - radius);
    } else {
        light = mix(light, vec3(1.0), 0.35) * (0.1 + 0.9 * brightness) * (1.1 - radius);
    }
    offset = CORNERS[gl_VertexIndex];
    gl_Position = vec4(2.0 * (place + offset * pixels) / size, 0.0, 1.0);
}
