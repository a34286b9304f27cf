// Lays the samples of each texel of one layer side by side.

layout(binding = 0) uniform SAMPLER source;
layout(location = 0) out vec4 value;

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    int samples = textureSamples(source);
    value = vec4(texelFetch(source, ivec3(at.x / samples, at.y, 0), at.x % samples));
}
