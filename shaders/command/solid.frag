#version 450
#extension GL_GOOGLE_include_directive : require
// Follows the user's vertex shader, which may have push constants and no `uv`.
#define AFTER_OWN_VERTEX
#include "paint.glsl"

void main() {
    emit(paint.color, paint.whole_color);
}
