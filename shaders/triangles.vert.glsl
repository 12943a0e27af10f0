// Triangles that were made elsewhere: by the RSP or the CPU.
#include "emit.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 domainAndLevel;
layout(location = 4) in int primitive;

void main() { emit(position, normal, uv, domainAndLevel.xy, uint(primitive), domainAndLevel.z); }
