#version 450
#extension GL_GOOGLE_include_directive : require
#define SAMPLER usampler2D
#define INTEGER
#include "texture.glsl"
