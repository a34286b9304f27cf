// One camera for each view. Outside multiview, gl_ViewIndex is 0.
#extension GL_EXT_multiview : require

struct Camera { mat4 clip_from_world; mat4 world_from_clip; vec4 eye; };
layout(binding = 0) uniform Cameras { Camera cameras[2]; };
