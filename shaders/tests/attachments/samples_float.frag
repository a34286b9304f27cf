#version 450
#extension GL_GOOGLE_include_directive : require
#define SAMPLER sampler2DMSArray
#include "samples.glsl"
