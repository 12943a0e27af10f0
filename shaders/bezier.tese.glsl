// Evaluates a bicubic patch.
#include "curve.glsl"
#include "displace.glsl"
#include "emit.glsl"
#include "layout.glsl"

layout(quads, SPACING, ccw) in;

in vec3 netPoint[];
in vec3 netNormal[];
in vec2 netUV[];
patch in int patchNumber;
patch in float patchLevel;

#define ROW(j) netPoint[4 * j], netPoint[4 * j + 1], netPoint[4 * j + 2], netPoint[4 * j + 3]
#define COLUMN(i) netPoint[i], netPoint[4 + i], netPoint[8 + i], netPoint[12 + i]
#define BETWEEN_CORNERS(net, at) mix(mix(net[0], net[3], at.x), mix(net[12], net[15], at.x), at.y)

vec2 weights(float t) {
    precise float rest = 1.0 - t;
    return vec2(rest, t);
}

vec3 slope(vec3 a, vec3 b, vec3 c, vec3 d, float t) {
    float s = 1.0 - t;
    return 3.0 * (s * s * (b - a) + 2.0 * s * t * (c - b) + t * t * (d - c));
}

// Differences come before sums, so that the tiny tangents near a pole keep their digits.
void tangents(vec2 at, out vec3 du, out vec3 dv) {
    vec4 u = bernstein(weights(at.x));
    vec4 v = bernstein(weights(at.y));
    du = vec3(0.0);
    dv = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        du += v[i] * slope(ROW(i), at.x);
        dv += u[i] * slope(COLUMN(i), at.y);
    }
}

// Where the tangents vanish or line up, this takes their limit on the way in from the middle.
vec3 limitNormal(vec2 at, out vec3 du, out vec3 dv) {
    const float firstInset = 5e-4;
    const float leastSquaredSine = 1e-10;
    for (float inset = 0.0; inset < 1.0; inset = max(10.0 * inset, firstInset)) {
        tangents(mix(at, vec2(0.5), inset), du, dv);
        vec3 normal = cross(unitOrZero(du), unitOrZero(dv));
        if (dot(normal, normal) > leastSquaredSine) {
            return normalize(normal);
        }
    }
    return vec3(0.0, 0.0, 1.0);
}

vec3 shadingNormal(vec2 at, out vec3 du, out vec3 dv) {
    vec3 normal = limitNormal(at, du, dv);
#if defined(CORNER_NORMALS)
    normal = unitOr(BETWEEN_CORNERS(netNormal, at), normal);
#endif
    return normal;
}

#if defined(DOMINANT)
#include "patch_border.glsl"
#endif

void main() {
    vec2 at = gl_TessCoord.xy;
    vec2 u = weights(at.x);
    vec2 v = weights(at.y);

    Frame f;
    // On an edge one pass has weights 0 and 1, so either kind of edge is exactly one cubic().
    f.position = cubic(cubic(ROW(0), u), cubic(ROW(1), u), cubic(ROW(2), u), cubic(ROW(3), u), v);
    f.normal = shadingNormal(at, f.du, f.dv);
    f.uv = BETWEEN_CORNERS(netUV, at);

#if defined(DISPLACE)
    f.uvDu = mix(netUV[3] - netUV[0], netUV[15] - netUV[12], at.y);
    f.uvDv = mix(netUV[12] - netUV[0], netUV[15] - netUV[3], at.x);
    vec3 direction = f.normal;
    vec2 sampleUV = f.uv;
#if defined(DOMINANT)
    followDominantSide(at, direction, sampleUV);
#endif
    vec3 correction = vec3(0.0);
#if defined(SMOOTH)
    direction = smoothedDirection(at, direction);
    point.winding = dot(f.normal, cross(unitOrZero(f.du), unitOrZero(f.dv)));
#endif
#if defined(SMOOTH) && !defined(TRIPLANAR)
    correction = seamCorrection(at, patchLevel, sampledMip(f.position));
#endif
    displace(f, direction, sampleUV, correction);
#endif
    emit(f.position, f.normal, f.uv, at, uint(patchNumber), patchLevel);
}
