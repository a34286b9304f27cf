#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

// Draws a 5 x 9 bitmap as round strokes that join its dots, so it stays smooth at any size.
// `uv` counts dots from the centre of the top left one.

const float STROKE_RADIUS = 0.5;
const float FAR = 9.0;

bool lit(ivec2 cell) {
    bool inside = all(lessThan(uvec2(cell), uvec2(5u, 9u)));
    int bit = inside ? cell.y * 5 + cell.x : 0;
    uint word = bit < 32 ? paint.glyph.x : paint.glyph.y;
    return inside && (word >> (bit & 31) & 1u) != 0u;
}

// The distance to the stroke across a square of four dots, if only two opposite ones are lit.
float to_diagonal(ivec2 cell) {
    bool falls = lit(cell);
    bool crossed = lit(cell + ivec2(1, 1)) == falls
        && lit(cell + ivec2(1, 0)) != falls && lit(cell + ivec2(0, 1)) != falls;
    vec2 point = uv - vec2(cell);
    point.y = falls ? point.y : 1.0 - point.y;
    return crossed ? distance(point, vec2(clamp(0.5 * (point.x + point.y), 0.0, 1.0))) : FAR;
}

void main() {
    ivec2 cell = ivec2(floor(uv));
    vec2 near = uv - vec2(cell);
    vec2 far = 1.0 - near;
    bool nw = lit(cell);
    bool ne = lit(cell + ivec2(1, 0));
    bool sw = lit(cell + ivec2(0, 1));
    bool se = lit(cell + ivec2(1, 1));

    vec4 to_dots = vec4(
        length(near), length(vec2(far.x, near.y)), length(vec2(near.x, far.y)), length(far));
    vec4 gaps = mix(vec4(FAR), to_dots, bvec4(nw, ne, sw, se));
    bvec4 sides = bvec4(nw && ne, sw && se, nw && sw, ne && se);
    gaps = min(gaps, mix(vec4(FAR), vec4(near.y, far.y, near.x, far.x), sides));
    float gap = min(min(gaps.x, gaps.y), min(gaps.z, gaps.w));
    // A diagonal is wide enough to reach into the squares beside its own.
    ivec2 side = ivec2(sign(near - 0.5));
    gap = min(gap, to_diagonal(cell));
    gap = min(gap, min(to_diagonal(cell + ivec2(side.x, 0)), to_diagonal(cell + ivec2(0, side.y))));

    float coverage = clamp(0.5 + (STROKE_RADIUS - gap) / fwidth(uv.x), 0.0, 1.0);
    // Integers cannot blend, so their edge is hard.
    if (coverage <= (paint.integer_slots != 0u ? 0.5 : 0.0)) {
        discard;
    }
    emit(vec4(paint.color.rgb, paint.color.a * coverage), paint.whole_color);
}
