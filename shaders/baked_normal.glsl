// The true surface's normal, under displace=bake.
#include "vector.glsl"

uniform sampler2D bakedNormals;

vec3 bakedNormal(vec2 uv) { return unitOrZero(textureLod(bakedNormals, uv, 0.0).xyz); }
