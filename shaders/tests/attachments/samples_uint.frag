#version 450
#extension GL_GOOGLE_include_directive : require
#define SAMPLER usampler2DMSArray
#include "samples.glsl"
