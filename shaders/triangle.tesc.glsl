// Flat dicing, Phong, PN and PN-AEN, after McDonald's "Tessellation on Any Budget". Each makes
// a cubic triangle. layout.glsl says which points come in.
#include "control.glsl"
#include "corner.glsl"
#include "lod.glsl"

layout(vertices = 3) out;

in CONTROL control[];
out CORNER corner[];
patch out vec3 middle;
patch out int patchNumber;
patch out float patchLevel;

// Where geom.Adjacency puts things. Each flag has three bits, of which these are edge 0's.
const int firstNeighbourVertex = 3;
const int firstDominantVertex = 9;
const uint dominatedFlag = 1u;
const uint crowdedFlag = 8u;

uniform usamplerBuffer edgeFlags;

int primitive() { return control[numberingPoint].number; }

vec3 offPlane(vec3 offset, vec3 normal) {
    precise vec3 part = orderedDot(offset, normal) * normal;
    return part;
}

// The control point next to vertex near, on the edge to vertex far.
vec3 edgePoint(int near, int far) {
    vec3 a = control[near].position;
    vec3 b = control[far].position;
#if defined(FLAT)
    precise vec3 lift = vec3(0.0);
#elif defined(PHONG)
    const float shapeFactor = 0.75;
    precise vec3 lift = shapeFactor * (offPlane(a - b, control[near].normal) + offPlane(b - a, control[far].normal));
#else
    precise vec3 lift = offPlane(a - b, control[near].normal);
#endif
    precise vec3 point = a + ((b - a) + lift) * (1.0 / 3.0);
    return point;
}

// The same for the edge's two sides together. Where more than two triangles meet, no average of
// two would be shared by all, so each takes the dominant side's point.
vec3 sharedPoint(int near, int far, int theirNear, int theirFar, bool crowded) {
#if defined(PN_AEN)
    precise vec3 theirs = edgePoint(theirNear, theirFar);
    precise vec3 mean = 0.5 * (edgePoint(near, far) + theirs);
    return crowded ? theirs : mean;
#else
    return edgePoint(near, far);
#endif
}

// Vlachos's normal for the middle of an edge, which lets the lighting show an inflection.
vec3 edgeNormal(int a, int b) {
    vec3 sum = control[a].normal + control[b].normal;
    return unitOrZero(reflect(sum, unitOrZero(control[b].position - control[a].position)));
}

#define EDGE(e) corner[e].position, corner[e].near, corner[e].far, corner[(e + 1) % 3].position, e

void main() {
    int here = gl_InvocationID;
    int next = (here + 1) % 3;
    int theirHere = firstNeighbourVertex + 2 * here;
    int theirNext = theirHere + 1;
    uint flags = texelFetch(edgeFlags, primitive()).r >> here;
    bool dominated = (flags & dominatedFlag) != 0u;
    bool crowded = (flags & crowdedFlag) != 0u;

    corner[gl_InvocationID].position = control[here].position;
    corner[gl_InvocationID].normal = control[here].normal;
    corner[gl_InvocationID].uv = control[here].uv;
    corner[gl_InvocationID].near = sharedPoint(here, next, theirHere, theirNext, crowded);
    corner[gl_InvocationID].far = sharedPoint(next, here, theirNext, theirHere, crowded);
#if defined(DOMINANT)
    corner[gl_InvocationID].direction = control[here].direction;
    corner[gl_InvocationID].dominantUV = control[firstDominantVertex + here].uv;
    corner[gl_InvocationID].edgeUVs = dominated
        ? vec4(control[theirHere].uv, control[theirNext].uv)
        : vec4(control[here].uv, control[next].uv);
#endif
#if defined(QUADRATIC_NORMALS)
    corner[gl_InvocationID].edgeNormal = edgeNormal(here, next);
#endif

    barrier();
    if (gl_InvocationID != 0) {
        return;
    }

    vec3 centre = vec3(0.0);
    vec3 low = inEye(corner[0].position);
    vec3 high = low;
    int planesOutside = ~0;
    for (int e = 0; e < 3; e++) {
        vec3 a = corner[e].position, b = corner[e].near, c = corner[e].far;
        centre += (b + c) / 4.0 - a / 6.0; // Vlachos's middle point: E + (E - V) / 2
        planesOutside &= outside(a) & outside(b) & outside(c);
        low = min(min(low, inEye(a)), min(inEye(b), inEye(c)));
        high = max(max(high, inEye(a)), max(inEye(b), inEye(c)));
    }
    middle = centre;

    // GL numbers an edge by the corner that faces it.
    vec3 outer = vec3(edgeLevel(EDGE(1)), edgeLevel(EDGE(2)), edgeLevel(EDGE(0)));
#if defined(LOD_ERROR)
    float inner = innerLevels(min(low, inEye(centre)), max(high, inEye(centre))).x;
#else
    float inner = max(max(outer.x, outer.y), outer.z);
#endif
    patchNumber = primitive();
    patchLevel = setLevels(outer.xyzz, vec2(inner), planesOutside & outside(centre));
}
