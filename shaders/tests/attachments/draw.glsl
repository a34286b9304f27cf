// What `Draw` in tests/attachments/scene/script.rs pushes.
#extension GL_EXT_multiview : require

layout(push_constant) uniform Draw {
    vec4 color;
    vec4 second;
    ivec4 whole;
    vec4 corners;
    float depth;
} draw;
