// Reinhard's curve on the brightest channel, which keeps the hue.
vec3 tone_map(vec3 light) {
    return light / (1.0 + max(light.r, max(light.g, light.b)));
}
