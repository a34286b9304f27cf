#version 450
// The advanced blend modes, for premultiplied colour with uncorrelated coverage.

layout(binding = 0) uniform sampler2D source;
layout(binding = 1) uniform sampler2D backdrop;
layout(push_constant) uniform Settings {
    uint mode; // In the order of `Advanced`.
    uint source_is_opaque;
    uint backdrop_is_opaque;
    float least;
    float most;
};
layout(location = 0) out vec4 color;

float lowest(vec3 c) { return min(c.r, min(c.g, c.b)); }
float highest(vec3 c) { return max(c.r, max(c.g, c.b)); }
float luminosity(vec3 c) { return dot(c, vec3(0.30, 0.59, 0.11)); }
float saturation(vec3 c) { return highest(c) - lowest(c); }

vec3 with_luminosity(vec3 c, float level) {
    c += level - luminosity(c);
    float low = lowest(c);
    float high = highest(c);
    if (low < 0.0 && level > low) {
        c = level + (c - level) * level / (level - low);
    }
    if (high > 1.0 && high > level) {
        c = level + (c - level) * (1.0 - level) / (high - level);
    }
    return c;
}

vec3 with_saturation(vec3 c, float amount) {
    return saturation(c) > 0.0 ? (c - lowest(c)) * amount / saturation(c) : vec3(0.0);
}

float hard_light(float s, float d) {
    return s <= 0.5 ? 2.0 * s * d : 1.0 - 2.0 * (1.0 - s) * (1.0 - d);
}

float soft_light(float s, float d) {
    if (s <= 0.5) {
        return d - (1.0 - 2.0 * s) * d * (1.0 - d);
    }
    return d + (2.0 * s - 1.0) * (d <= 0.25 ? d * ((16.0 * d - 12.0) * d + 3.0) : sqrt(d) - d);
}

float channel(float s, float d) {
    switch (mode) {
    case 0: return s * d;
    case 1: return s + d - s * d;
    case 2: return hard_light(d, s);
    case 3: return min(s, d);
    case 4: return max(s, d);
    case 5: return d <= 0.0 ? 0.0 : s >= 1.0 ? 1.0 : min(1.0, d / (1.0 - s));
    case 6: return d >= 1.0 ? 1.0 : s <= 0.0 ? 0.0 : 1.0 - min(1.0, (1.0 - d) / s);
    case 7: return hard_light(s, d);
    case 8: return soft_light(s, d);
    case 9: return abs(d - s);
    default: return s + d - 2.0 * s * d;
    }
}

vec3 overlap(vec3 s, vec3 d) {
    switch (mode) {
    case 11: return with_luminosity(with_saturation(s, saturation(d)), luminosity(d));
    case 12: return with_luminosity(with_saturation(d, saturation(s)), luminosity(d));
    case 13: return with_luminosity(s, luminosity(d));
    case 14: return with_luminosity(d, luminosity(s));
    default: return vec3(channel(s.r, d.r), channel(s.g, d.g), channel(s.b, d.b));
    }
}

// Division need not be exact, and dodge and burn jump where a channel reaches 1.
vec3 straight(vec4 c) {
    return c.a == 0.0 ? vec3(0.0) : mix(c.rgb / c.a, vec3(1.0), equal(c.rgb, c.aaa));
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 s = clamp(texelFetch(source, texel, 0), least, most);
    vec4 d = texelFetch(backdrop, texel, 0);
    s.a = source_is_opaque != 0 ? 1.0 : s.a;
    d.a = backdrop_is_opaque != 0 ? 1.0 : d.a;

    float both = s.a * d.a;
    vec3 alone = straight(s) * (s.a - both) + straight(d) * (d.a - both);
    color = vec4(overlap(straight(s), straight(d)) * both + alone, s.a + d.a - both);
}
