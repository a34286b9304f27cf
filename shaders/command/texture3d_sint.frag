#version 450
#extension GL_GOOGLE_include_directive : require
#define SAMPLER isampler3D
#define INTEGER
#define VOLUME
#include "texture.glsl"
