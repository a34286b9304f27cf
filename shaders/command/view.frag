#version 450
// A picture with straight alpha, over chequers, on a dark wall.

layout(push_constant) uniform Place { vec2 corner; vec2 size; };
layout(binding = 0) uniform sampler2D picture;
layout(location = 0) out vec4 result;

void main() {
    vec2 uv = (gl_FragCoord.xy - corner) / size;
    ivec2 square = ivec2(gl_FragCoord.xy - corner) / 8;
    vec3 chequers = vec3(((square.x ^ square.y) & 1) == 0 ? 0.4 : 0.6);
    vec4 color = textureLod(picture, uv, 0.0);
    bool is_inside = uv == clamp(uv, 0.0, 1.0);
    result = vec4(is_inside ? mix(chequers, color.rgb, color.a) : vec3(0.08), 1.0);
}
