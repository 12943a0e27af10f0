// Draws captured triangles again, unindexed. It does the work of outline.geom.glsl where that cannot follow
// tessellation.
#include "emit.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec2 domain;
layout(location = 4) in uint primitive;
layout(location = 5) in vec2 levelAndWinding;

out vec3 inTriangle;

void main() {
    inTriangle = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
#if defined(SMOOTH)
    point.winding = levelAndWinding.y;
#endif
    emit(position, normal, uv, domain, primitive, levelAndWinding.x);
}
