// What the built-in fragment shaders share. Outputs are written as raw bits: the command gives
// each the type of its attachment, and removes those that have none (cli/scene/outputs.rs).

#extension GL_EXT_multiview : require

#ifdef AFTER_OWN_VERTEX
#define PAINT_PLACE set = 3, binding = 0
#else
#define PAINT_PLACE push_constant
layout(location = 0) in vec2 uv;
#endif

layout(PAINT_PLACE) uniform Paint {
    vec4 color;
    ivec4 whole_color;
    vec4 color1;
    uvec2 glyph;
    // One bit for each attachment that holds integers.
    uint integer_slots;
    // One bit for each view to draw in.
    uint views;
    // Where a 3D texture is cut, from 0 to 1.
    float slice;
} paint;

layout(location = 0, index = 0) out uvec4 slot0;
layout(location = 0, index = 1) out uvec4 second_source;
layout(location = 1) out uvec4 slot1;
layout(location = 2) out uvec4 slot2;
layout(location = 3) out uvec4 slot3;
layout(location = 4) out uvec4 slot4;
layout(location = 5) out uvec4 slot5;
layout(location = 6) out uvec4 slot6;
layout(location = 7) out uvec4 slot7;

uvec4 bits(uint slot, vec4 color, ivec4 whole) {
    return (paint.integer_slots >> slot & 1u) != 0u ? uvec4(whole) : floatBitsToUint(color);
}

void emit(vec4 color, ivec4 whole) {
    if ((paint.views >> gl_ViewIndex & 1u) == 0u) {
        discard;
    }
    second_source = floatBitsToUint(paint.color1);
    slot0 = bits(0u, color, whole);
    slot1 = bits(1u, color, whole);
    slot2 = bits(2u, color, whole);
    slot3 = bits(3u, color, whole);
    slot4 = bits(4u, color, whole);
    slot5 = bits(5u, color, whole);
    slot6 = bits(6u, color, whole);
    slot7 = bits(7u, color, whole);
}
