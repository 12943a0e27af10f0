// Evaluates a cubic triangle.
#include "corner.glsl"
#include "curve.glsl"
#include "displace.glsl"
#include "emit.glsl"
#if defined(SMOOTH)
#include "smooth_seam.glsl"
#endif

layout(triangles, SPACING, ccw) in;

in CORNER corner[];
patch in vec3 middle;
patch in int patchNumber;
patch in float patchLevel;

uniform sampler2D bakedOffsets; // the way from this surface to the patches that it was cut from

// The sums below are grouped per corner, and on an edge one group is exactly zero. So both sides
// add the same two numbers, whichever corners the edge joins; `precise` alone would not do that.

#define BLEND(field) ((w.x * corner[0].field + w.y * corner[1].field) + w.z * corner[2].field)

vec3 cornerTerms(int c, vec3 w) {
    precise vec3 sum = w.x * w.x * w.x * corner[c].position
        + (3.0 * w.x * w.x * w.y * corner[c].near + 3.0 * w.x * w.x * w.z * corner[(c + 2) % 3].far);
    return sum;
}

// The corner that lies at w, or -1. An edge whose ends coincide counts as its first corner.
int cornerAt(vec3 w) {
    int found = -1;
    for (int c = 0; c < 3; c++) {
        bool collapsed = w[(c + 2) % 3] == 0.0 && corner[c].position == corner[(c + 1) % 3].position;
        found = (w[c] == 1.0 || collapsed) ? c : found;
    }
    return found;
}

#define OF_CORNER(c, field) (c == 0 ? corner[0].field : c == 1 ? corner[1].field : corner[2].field)

vec3 positionAt(vec3 w) {
#if defined(FLAT)
    precise vec3 sum = BLEND(position);
#else
    precise vec3 corners = (cornerTerms(0, w.xyz) + cornerTerms(1, w.yzx)) + cornerTerms(2, w.zxy);
    precise vec3 sum = corners + 6.0 * w.x * w.y * w.z * middle;
#endif
    int c = cornerAt(w);
    return c < 0 ? sum : OF_CORNER(c, position);
}

vec3 normalAt(vec3 w) {
#if defined(QUADRATIC_NORMALS)
    vec3 sum = vec3(0.0);
    for (int c = 0; c < 3; c++) {
        sum += w[c] * (w[c] * corner[c].normal + w[(c + 1) % 3] * corner[c].edgeNormal);
    }
#else
    vec3 sum = BLEND(normal);
#endif
    return unitOr(sum, corner[0].normal);
}

// Sets a direction that all sides of a seam share and, on the border, replaces uv by the dominant side's.
void followDominantSide(vec3 w, out vec3 direction, inout vec2 uv) {
    precise vec3 blended = BLEND(direction);
    for (int e = 0; e < 3; e++) {
        if (w[(e + 2) % 3] == 0.0) {
            uv = linear(corner[e].edgeUVs.xy, corner[e].edgeUVs.zw, vec2(w[e], w[(e + 1) % 3]));
        }
    }

    int c = cornerAt(w);
    uv = c < 0 ? uv : OF_CORNER(c, dominantUV);
    blended = c < 0 ? blended : OF_CORNER(c, direction);

    const float shortest = 0.25; // directions that nearly cancel fade out, and do not flip
    precise vec3 unit = blended / max(orderedLength(blended), shortest);
    direction = unit;
}

#if defined(SMOOTH)
float lengthOfEdge(int e) { return orderedLength(corner[e].position - corner[(e + 1) % 3].position); }

float spreadAt(vec2 at, float mip) {
    vec3 w = vec3(1.0 - at.x - at.y, at);
    vec3 flatPoint = BLEND(position);
    vec3 origin = corner[0].position;
    float doubleArea = length(cross(corner[1].position - origin, corner[2].position - origin));
    float spread = 0.0;
    for (int e = 0; e < 3; e++) {
        int next = (e + 1) % 3;
        float nearness = max(w[e] + w[next], 1e-6);
        float away = abs(1.0 - nearness) * doubleArea / max(lengthOfEdge(e), 1e-20);
        float t = clamp(w[next] / nearness, 0.0, 1.0);
        vec4 own = vec4(corner[e].uv, corner[next].uv);
        spread += falloff(away, nearness) * edgeResidual(own, corner[e].edgeUVs, lengthOfEdge(e), t, away, mip);
        spread += falloff(distance(flatPoint, corner[e].position), w[e]) * mismatch(own.xy, corner[e].dominantUV, mip);
    }
    return spread;
}

bool liftOnBorder(float mip, out float lift) {
    vec3 w = gl_TessCoord;
    lift = 0.0;
    for (int e = 0; e < 3; e++) {
        int next = (e + 1) % 3;
        if (w[(e + 2) % 3] == 0.0 && cornerAt(w) < 0) {
            vec4 corners = vec4(corner[e].dominantUV, corner[next].dominantUV);
            lift = borderLift(corner[e].edgeUVs, corners, lengthOfEdge(e), vec2(w[e], w[next]), mip);
        }
    }
    return any(equal(w, vec3(0.0)));
}
#endif

void main() {
    vec3 w = gl_TessCoord;
    Frame f;
    f.position = positionAt(w);
    f.normal = normalAt(w);
    f.uv = BLEND(uv);

    vec3 direction = f.normal;
    vec2 sampleUV = f.uv;
#if defined(DOMINANT)
    followDominantSide(w, direction, sampleUV);
#endif

#if defined(DISPLACE)
    f.du = corner[1].position - corner[0].position;
    f.dv = corner[2].position - corner[0].position;
    f.uvDu = corner[1].uv - corner[0].uv;
    f.uvDv = corner[2].uv - corner[0].uv;
    vec3 correction = vec3(0.0);
#if defined(SMOOTH) && !defined(TRIPLANAR)
    correction = seamCorrection(w.yz, patchLevel, sampledMip(f.position));
#endif
#if defined(SMOOTH)
    point.winding = dot(f.normal, cross(f.du, f.dv));
#endif
    displace(f, direction, sampleUV, correction);
#elif defined(BAKE)
    precise vec3 moved = f.position + textureLod(bakedOffsets, sampleUV, 0.0).xyz;
    f.position = moved;
    f.normal = bakedNormal(f.uv);
#endif
    emit(f.position, f.normal, f.uv, w.yz, uint(patchNumber), patchLevel);
}
