#include "draw.glsl"

layout(location = 0) flat out int layer;

// Vertices 0..3 make a triangle that must be clipped, and 3..9 a rectangle within the viewport.
const vec2 POINTS[9] = vec2[](
    vec2(-1, -1), vec2(3, -1), vec2(-1, 3),
    vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(0, 1), vec2(1, 0), vec2(1, 1)
);

void place() {
    vec2 point = POINTS[gl_VertexIndex];
    if (gl_VertexIndex >= 3) {
        point = mix(draw.corners.xy, draw.corners.zw, point);
    }
    layer = gl_InstanceIndex;
    gl_Position = vec4(point, draw.depth + float(gl_ViewIndex + layer) / 2048.0, 1.0);
}
