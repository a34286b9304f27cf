#version 450
// The gallery's pictures, with premultiplied alpha unless STRAIGHT_WHEEL is asked for.

const uint SUNSET = 0, WHEEL = 1, STRAIGHT_WHEEL = 2, CHEQUERS = 3;

layout(push_constant) uniform Paint { uint subject; };
layout(binding = 0) uniform Clock { float time; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

float inside(float gap) {
    return clamp(0.5 - gap / fwidth(uv.x), 0.0, 1.0);
}

vec4 sunset() {
    vec3 color = mix(vec3(0.16, 0.2, 0.55), vec3(1.0, 0.58, 0.32), smoothstep(0.0, 0.55, uv.y));
    vec2 sun = vec2(0.47, 0.36 + 0.06 * sin(0.7 * time));
    color = mix(color, vec3(1.0, 0.95, 0.78), inside(distance(uv, sun) - 0.12));
    for (int i = 0; i < 3; i++) {
        float ridge = 0.47 + 0.1 * i + 0.035 * sin(uv.x * (13.0 - 2.5 * i) + time * (0.5 + 0.4 * i) + 2.0 * i);
        color = mix(color, mix(vec3(0.62, 0.33, 0.5), vec3(0.07, 0.16, 0.3), i / 2.0), inside(ridge - uv.y));
    }
    return vec4(color, 1.0) * inside(length(max(abs(uv - 0.42) - 0.31, 0.0)) - 0.06);
}

vec4 wheel() {
    vec2 offset = (uv - 0.61) / 0.34;
    float hue = atan(offset.y, offset.x) + 0.6 * time;
    vec3 color = 0.55 + 0.45 * min(1.4 * length(offset), 1.0) * cos(hue + radians(vec3(0, 120, 240)));
    return vec4(color, 0.85 * inside((length(offset) - 1.0) * 0.34));
}

void main() {
    if (subject == SUNSET) {
        result = sunset();
    } else if (subject == CHEQUERS) {
        ivec2 square = ivec2(uv * 8.0);
        result = vec4(vec3(0.15, 0.16, 0.19) + 0.04 * ((square.x ^ square.y) & 1), 1.0);
    } else {
        result = wheel();
        result.rgb *= subject == WHEEL ? result.a : 1.0;
    }
}
