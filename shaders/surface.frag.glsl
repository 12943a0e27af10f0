// Colours the surface, or under GEOMETRY records what lies at each pixel.
#include "baked_normal.glsl"
#include "debug.glsl"
#include "light.glsl"
#include "point.glsl"
#include "material.glsl"

in POINT point;
#if defined(OUTLINE)
in vec3 inTriangle;
#endif

uniform float wireWidth; // in pixels; 0 for none
uniform bool mirrored;   // rows run upwards, and not downwards as in an image

layout(location = 0) out vec4 colour;
#if defined(GEOMETRY)
layout(location = 1) out vec4 place;
#endif

// Five bits a channel, with an ordered dither.
vec3 sixteenBit(vec3 c) {
    const float brightest = 31.0;
    const int bayer[16] = int[](
        0, 8, 2, 10,
        12, 4, 14, 6,
        3, 11, 1, 9,
        15, 7, 13, 5);
    ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
    float threshold = (float(bayer[4 * cell.y + cell.x]) + 0.5) / 16.0;
    return min(floor(brightest * c + threshold), brightest) / brightest;
}

// Darkens c near a triangle's sides, given its barycentric weights and their change per pixel.
vec3 withWireframe(vec3 c, vec3 weights, vec3 perX, vec3 perY) {
    const float opacity = 0.85;
    vec3 ink = 0.22 * c + vec3(0.0, 0.02, 0.06);
    vec3 pixelsToSides = abs(weights) * inversesqrt(perX * perX + perY * perY + 1e-20);
    float nearest = min(min(pixelsToSides.x, pixelsToSides.y), pixelsToSides.z);
    float coverage = clamp(0.5 + 0.5 * wireWidth - nearest, 0.0, min(wireWidth, 1.0));
    return mix(c, ink, opacity * coverage);
}

void main() {
    // Light the side that is seen, whichever way the file's faces and normals point.
#if defined(SMOOTH)
    // A steep wall may lean past its own normal, and must not turn black for that.
    bool front = (gl_FrontFacing == mirrored) == (point.winding >= 0.0);
#else
    vec3 towardsEye = cross(dFdy(point.position), dFdx(point.position));
    bool front = dot(point.normal, mirrored ? -towardsEye : towardsEye) >= 0.0;
#endif
#if defined(NORMAL_MAP)
    vec3 ownNormal = bakedNormal(point.uv);
#else
    vec3 ownNormal = unitOrZero(point.normal);
#endif
    vec3 normal = front ? ownNormal : -ownNormal;

#if defined(GEOMETRY)
    float depth = 1.0 / gl_FragCoord.w;
    colour = vec4(normal, depth);
    place = vec4(point.domain, float(point.primitive), 0.0);
#else

#if defined(MATERIAL)
    vec3 texel = textureColour(point.textureUV, point.sampling);
    vec3 base = point.tint * texel * texel;
#else
    const vec3 texel = vec3(1.0);
    const vec3 base = clay;
#endif
#if defined(CONSOLE)
    vec3 c = texel * (front ? point.front : point.back);
#else
    vec3 c = lit(point.position, normal, base);
#endif

#if defined(SHOW_BARYCENTRIC)
    c = shaped(showDomain(point.domain), c);
#elif defined(SHOW_LEVEL)
    c = shaped(showLevel(point.level), c);
#elif defined(SHOW_NORMALS)
    c = 0.5 + 0.5 * ownNormal;
#elif defined(SHOW_UV)
    c = shaped(showUV(point.uv), c);
#endif

#if defined(OUTLINE)
    vec3 perX = dFdx(inTriangle);
    vec3 perY = dFdy(inTriangle);
#if defined(SHOW_SMALL)
    c = shaped(showSmall(perX, perY), c);
#endif
    c = withWireframe(c, inTriangle, perX, perY);
#endif

#if defined(CONSOLE)
    c = sixteenBit(c);
#endif
    colour = vec4(c, 1.0);
#endif
}
