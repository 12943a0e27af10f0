// Tessellation levels and culling, for control shaders. An edge's level depends on nothing but
// that edge, and not on its direction, so its two sides agree to the bit.
#include "layout.glsl"
#include "lod_camera.glsl"

uniform float detail;       // the level, or the pixels asked for
uniform float topLevel;     // The driver's highest level.
uniform bool findTooFine;   // make triangles only where topLevel is not enough
uniform bool cull;
uniform vec4 frustum[frustumPlanes]; // facing in, and moved out by the displacement

int primitive(); // each control shader knows where its number is

// Bit i is set if p is outside plane i. A patch is culled only if all its points share a bit.
int outside(vec3 p) {
    int planes = 0;
    for (int i = 0; i < frustumPlanes; i++) {
        planes |= dot(frustum[i], vec4(p, 1.0)) < 0.0 ? 1 << i : 0;
    }
    return planes;
}

#if defined(LOD_LENGTH)

vec3 onScreen(vec3 p) {
    vec3 eye = inEye(p);
    precise vec2 pixels = eye.xy * (lodFocal / safeDepth(eye));
    return vec3(pixels, 0.0);
}

// By the length of the control polygon, summed so that the edge's direction makes no difference.
float edgeLevel(vec3 a, vec3 b, vec3 c, vec3 d, int edge) {
    precise vec3 sa = onScreen(a), sb = onScreen(b), sc = onScreen(c), sd = onScreen(d);
    precise float ends = orderedLength(sa - sb) + orderedLength(sd - sc);
    precise float level = (ends + orderedLength(sb - sc)) / detail;
    return level;
}

#elif defined(LOD_ERROR)

uniform samplerBuffer densities; // see layout.glsl, and internal/mesh/density
uniform bool inStrips;
uniform float lowestFractional; // the level that the spacing glides up from, or 0 if it is equal

vec4 density(int texel) { return texelFetch(densities, densityRecordTexels * primitive() + texel); }

float levelPerDensity(float depth) {
    precise float factor = sqrt(lodFocal / (max(depth, lodNear) * detail));
    return factor;
}

// For anything in the picture within this box in eye space.
float levelPerDensity(vec3 low, vec3 high) {
    vec3 nearest = clamp(vec3(0.0), low, high);
    return levelPerDensity(max(-high.z, lodCone * orderedLength(nearest)));
}

// Between two whole levels, a tessellator may blend their points. This is the level at which the long
// segments are then as short as equal ones would be at the level asked for. It makes no more triangles.
float withShortEnoughSegments(float asked) {
    if (lowestFractional == 0.0 || asked <= lowestFractional) {
        return asked;
    }
    precise float below = lowestFractional + 2.0 * floor((asked - lowestFractional) / 2.0);
    precise float level = below + (asked - below) * (below + 2.0) / asked;
    return level;
}

// All patches of a strip read the same bounding samples, so they agree to the bit.
float stripLevel(vec2 texels) {
    float level = 1.0;
    for (int i = int(texels.x); i < int(texels.y); i += boundingSampleTexels) {
        vec4 ball = texelFetch(densities, i);
        precise float depth = safeDepth(inEye(ball.xyz)) - ball.w;
        precise float asked = texelFetch(densities, i + boundingSampleDensity).x * levelPerDensity(depth);
        level = max(level, asked);
    }
    return withShortEnoughSegments(level);
}

vec2 stripLevels() {
    vec4 strips = texelFetch(densities, primitive());
    return vec2(stripLevel(strips.xy), stripLevel(strips.zw));
}

// Tessellators join a border to an inside of another level with long, skewed triangles, which err
// several times more than the rest, unless one level is a power of two times the other.
float ceilPowerOfTwo(float level) {
    const uint mantissaMask = 0x007fffffu;
    const uint exponentMask = 0x7f800000u;
    uint bits = floatBitsToUint(max(level, 1.0));
    return uintBitsToFloat((bits + mantissaMask) & exponentMask);
}

float edgeLevel(vec3 a, vec3 b, vec3 c, vec3 d, int edge) {
    vec3 ea = inEye(a), eb = inEye(b), ec = inEye(c), ed = inEye(d);
    vec3 low = min(min(ea, eb), min(ec, ed));
    vec3 high = max(max(ea, eb), max(ec, ed));
    precise float level = density(densityOfEdges)[edge] * levelPerDensity(low, high);
    return ceilPowerOfTwo(level);
}

vec2 innerLevels(vec3 low, vec3 high) {
    vec2 levels = density(densityOfInside).xy * levelPerDensity(low, high);
    return vec2(ceilPowerOfTwo(levels.x), ceilPowerOfTwo(levels.y));
}

#else

float edgeLevel(vec3 a, vec3 b, vec3 c, vec3 d, int edge) { return detail; }

#endif

// Returns the highest level set.
float setLevels(vec4 outer, vec2 inner, int planesOutside) {
    float highest = max(max(max(outer.x, outer.y), max(outer.z, outer.w)), max(inner.x, inner.y));
    bool outOfView = planesOutside != 0;
    bool dropped = findTooFine ? (outOfView || highest <= topLevel) : (cull && outOfView);
    float top = findTooFine ? 1.0 : topLevel;
    outer = dropped ? vec4(0.0) : clamp(outer, 1.0, top);
    inner = clamp(inner, 1.0, top);

    gl_TessLevelOuter[0] = outer.x;
    gl_TessLevelOuter[1] = outer.y;
    gl_TessLevelOuter[2] = outer.z;
    gl_TessLevelOuter[3] = outer.w;
    gl_TessLevelInner[0] = inner.x;
    gl_TessLevelInner[1] = inner.y;
    return clamp(highest, 1.0, top);
}
