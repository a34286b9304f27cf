#version 460
#extension GL_EXT_nonuniform_qualifier : require

// One of each kind of descriptor, each used in a different way.

layout(constant_id = 7) const int LAYERS = 3;
layout(constant_id = 2) const bool DITHER = false;
layout(constant_id = 4) const float GAIN = 1.0;

layout(set = 0, binding = 0) uniform Camera { mat4 view; } camera;
layout(set = 0, binding = 1) uniform Anonymous { vec4 tint; };
layout(set = 0, binding = 2) uniform Unused { vec4 nothing; } unused;
layout(set = 0, binding = 3) readonly buffer Table { float values[]; } table;
layout(set = 0, binding = 4) buffer Counter { readonly uint step; uint total; } counter;

layout(set = 1, binding = 0) uniform sampler2DArray sheets[LAYERS * 2];
layout(set = 1, binding = 1) uniform textureCube sky;
layout(set = 1, binding = 2) uniform sampler nearest;
layout(set = 1, binding = 3) uniform sampler2DShadow shadow;
layout(set = 1, binding = 4) uniform usampler2DMS ids;
layout(set = 1, binding = 5) uniform isampler3D volume;
layout(set = 1, binding = 6) uniform sampler1D ramp;
layout(set = 1, binding = 7) uniform texture2D depth;
layout(set = 1, binding = 8) uniform samplerShadow comparison;

layout(set = 2, binding = 0, r32ui) uniform uimage2D hits;
layout(set = 2, binding = 1, rgba8) readonly uniform image2D photo;
layout(set = 2, binding = 2) uniform samplerBuffer texels;
layout(set = 2, binding = 3, input_attachment_index = 0) uniform subpassInput below;
layout(set = 3, binding = 0) uniform sampler2D bindless[];

layout(location = 0) flat in int which;
layout(location = 0) out vec4 color;
layout(location = 1) out uvec2 never_written;

vec4 look_up(sampler1D passed) {
    return texture(passed, GAIN);
}

vec4 never_called() {
    return unused.nothing;
}

void main() {
    color = camera.view * tint + float(table.values.length());
    atomicAdd(counter.total, 1u);
    imageAtomicAdd(hits, ivec2(0), 1u);
    for (int layer = 0; layer < LAYERS; layer++) {
        color += texture(sheets[layer], vec3(0.0));
    }
    switch (which) {
    case 0: color += texture(samplerCube(sky, nearest), vec3(1.0)); break;
    case 1: color += texture(shadow, vec3(0.5)); break;
    case 2: color += vec4(texelFetch(ids, ivec2(0), 1)) + vec4(texture(volume, vec3(0.0))); break;
    default: color += texture(sampler2DShadow(depth, comparison), vec3(0.5));
    }
    if (DITHER) {
        discard;
    }
    color += look_up(ramp) + imageLoad(photo, ivec2(0)) + texelFetch(texels, 0) + subpassLoad(below);
    color += texture(bindless[nonuniformEXT(which)], vec2(0.0));
}
