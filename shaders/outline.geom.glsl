// Tells each fragment where in its triangle it lies: for wireframes and for finding small triangles.
#include "point.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

in POINT source[];
out POINT point;
out vec3 inTriangle;

void main() {
    for (int i = 0; i < 3; i++) {
        point.position = source[i].position;
        point.normal = source[i].normal;
        point.uv = source[i].uv;
        point.domain = source[i].domain;
        point.primitive = source[i].primitive;
        point.level = source[i].level;
#if defined(CONSOLE)
        point.front = source[i].front;
        point.back = source[i].back;
#endif
#if defined(MATERIAL)
        point.tint = source[i].tint;
        point.textureUV = source[i].textureUV;
        point.sampling = source[i].sampling;
#endif
#if defined(SMOOTH)
        point.winding = source[i].winding;
#endif
        inTriangle = vec3(equal(ivec3(i), ivec3(0, 1, 2)));
        gl_Position = gl_in[i].gl_Position;
        EmitVertex();
    }
}
