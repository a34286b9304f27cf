// A textured draw. The including file defines SAMPLER, and INTEGER or VOLUME where they apply.

#include "paint.glsl"

layout(binding = 0) uniform SAMPLER source;

#ifdef VOLUME
#define TEXEL textureLod(source, vec3(uv, paint.slice), 0.0)
#else
#define TEXEL textureLod(source, uv, 0.0)
#endif

void main() {
    vec4 color = paint.color * vec4(TEXEL);
#ifdef INTEGER
    emit(color, paint.whole_color * ivec4(TEXEL));
#else
    emit(color, ivec4(round(color)));
#endif
}
