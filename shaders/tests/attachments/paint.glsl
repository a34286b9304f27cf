// A value of its own for each view or layer and each attachment, as in `Draw::output`.
#include "draw.glsl"

layout(location = 0) flat in int layer;

vec4 shade(int slot) {
    return draw.color * (1.0 - float(2 * (gl_ViewIndex + layer) + slot) / 32.0);
}

ivec4 number(int slot) {
    return draw.whole + 3 * (gl_ViewIndex + layer) + slot;
}
