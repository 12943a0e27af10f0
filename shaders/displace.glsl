// Displacement by a height map, for evaluation shaders.
#include "baked_normal.glsl"
#include "lod_camera.glsl"

uniform sampler2D heights;
uniform float amount, midLevel, tiling;
uniform float texelsPerUnit; // the whole model's average, so that both sides of a seam pick one mip
uniform float segment;       // between vertices: in pixels if levels follow the camera, else in units
uniform float fixedMip;      // negative to follow the camera

// The mip whose texels are a little wider than the segments at this point. It depends on the
// point alone and changes smoothly, so vertices that slide as levels change meet no detail
// that they cannot follow, and the surface does not swim.
float mipAt(vec3 position) {
#if defined(LOD_LENGTH) || defined(LOD_ERROR)
    precise float units = segment * safeDepth(inEye(position)) / lodFocal;
#else
    float units = segment;
#endif
    precise float mip = max(log2(units * texelsPerUnit) + 0.5, 0.0);
    return mip;
}

float heightAt(vec2 uv, float mip) {
    precise vec2 at = uv * tiling;
    precise float height = (textureLod(heights, at, mip).r - midLevel) * amount;
    return height;
}

// A point of the undisplaced surface, with how it and its UV change along the domain's two axes.
struct Frame {
    vec3 position, normal, du, dv;
    vec2 uv, uvDu, uvDv;
};

// How the height changes with u and with v, by central differences over one texel of a mip.
vec2 slopeAt(vec2 uv, float mip) {
    vec2 reach = 0.5 * exp2(mip) / (vec2(textureSize(heights, 0)) * tiling);
    vec2 alongU = vec2(reach.x, 0.0);
    vec2 alongV = vec2(0.0, reach.y);
    vec2 rise = vec2(
        heightAt(uv + alongU, mip) - heightAt(uv - alongU, mip),
        heightAt(uv + alongV, mip) - heightAt(uv - alongV, mip));
    return rise / (2.0 * reach);
}

#include "triplanar.glsl"

// After Mikkelsen's "Bump Mapping Unparametrized Surfaces on the GPU". The slope is along the domain's axes.
vec3 tiltedNormal(Frame f, vec2 slope) {
    vec3 perU = cross(f.dv, f.normal);
    vec3 perV = cross(f.normal, f.du);
    float area = dot(f.du, perU);
    vec3 gradient = slope.x * perU + slope.y * perV;
    return unitOr(abs(area) * f.normal - sign(area) * gradient, f.normal);
}

float sampledMip(vec3 position) { return fixedMip < 0.0 ? mipAt(position) : fixedMip; }

// Moves the point along direction by the height at sampleUV, which a seam's sides can share, plus a
// correction: a height and its slope. The normal is tilted by the slope of this side's own map.
void displace(inout Frame f, vec3 direction, vec2 sampleUV, vec3 correction) {
    float mip = sampledMip(f.position);
    float slopeMip = max(mipAt(f.position), mip);
#if defined(TRIPLANAR)
    vec3 gradient;
    precise float height = triplanarHeight(f.position, direction, mip, slopeMip, gradient);
#elif defined(SMOOTH)
    // A correction must not raise a ridge above the map's highest point.
    vec2 ends = (vec2(0.0, 1.0) - midLevel) * amount;
    precise float corrected = heightAt(sampleUV, mip) + correction.x;
    precise float height = clamp(corrected, min(ends.x, ends.y), max(ends.x, ends.y));
#else
    precise float height = heightAt(sampleUV, mip);
#endif
    precise vec3 moved = f.position + height * direction;
    f.position = moved;

#if defined(NORMAL_MAP)
    f.normal = bakedNormal(f.uv);
#elif defined(TRIPLANAR)
    vec3 alongSurface = gradient - dot(gradient, f.normal) * f.normal;
    f.normal = unitOr(f.normal - dot(direction, f.normal) * alongSurface, f.normal);
#else
    vec2 perUV = slopeAt(f.uv, slopeMip);
    vec2 slope = vec2(dot(perUV, f.uvDu), dot(perUV, f.uvDv)) + correction.yz;
#if defined(SMOOTH)
    const float cutToLevel = 0.2; // of the amount; a ridge that is cut off by so much has a level top
    slope *= max(1.0 - abs(corrected - height) / max(cutToLevel * abs(amount), 1e-20), 0.0);
#endif
    f.normal = tiltedNormal(f, slope * dot(direction, f.normal));
#endif
}
