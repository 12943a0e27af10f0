// Bicubic patches: sixteen points in, sixteen out.
#include "control.glsl"
#include "lod.glsl"

layout(vertices = 16) out;

in CONTROL control[];
out vec3 netPoint[];
out vec3 netNormal[];
out vec2 netUV[];
patch out int patchNumber;
patch out float patchLevel;

int primitive() { return control[0].number; }

#define P(i) control[i].position
#define CURVE(first, step) P(first), P(first + step), P(first + 2 * step), P(first + 3 * step)
#define ROW(j) CURVE(4 * j, 1)
#define COLUMN(i) CURVE(i, 4)

void main() {
    netPoint[gl_InvocationID] = P(gl_InvocationID);
    netNormal[gl_InvocationID] = control[gl_InvocationID].normal;
    netUV[gl_InvocationID] = control[gl_InvocationID].uv;
    if (gl_InvocationID != 0) {
        return;
    }

    int planesOutside = ~0;
    vec3 low = inEye(P(0));
    vec3 high = low;
    for (int i = 0; i < 16; i++) {
        planesOutside &= outside(P(i));
        low = min(low, inEye(P(i)));
        high = max(high, inEye(P(i)));
    }

    vec4 outer = vec4(
        edgeLevel(COLUMN(0), 0),
        edgeLevel(ROW(0), 1),
        edgeLevel(COLUMN(3), 2),
        edgeLevel(ROW(3), 3));
#if defined(LOD_ERROR)
    vec2 inner = inStrips ? stripLevels() : innerLevels(low, high);
    if (inStrips) {
        outer = inner.yxyx;
    }
#else
    // The inside is as fine as the finest of the four curves that run its way.
    float innerRows = max(edgeLevel(ROW(1), 0), edgeLevel(ROW(2), 0));
    float innerColumns = max(edgeLevel(COLUMN(1), 0), edgeLevel(COLUMN(2), 0));
    vec2 inner = max(max(outer.yx, outer.wz), vec2(innerRows, innerColumns));
#endif
    patchNumber = primitive();
    patchLevel = setLevels(outer, inner, planesOutside);
}
