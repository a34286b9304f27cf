#version 450
#extension GL_GOOGLE_include_directive : require
#include "paint.glsl"

void main() {
    emit(paint.color, paint.whole_color);
}
