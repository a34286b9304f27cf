#version 450
#extension GL_GOOGLE_include_directive : require
#define SAMPLER sampler3D
#define VOLUME
#include "texture.glsl"
