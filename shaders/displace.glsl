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

// After Mikkelsen's "Bump Mapping Unparametrized Surfaces on the GPU".
vec3 tiltedNormal(Frame f, vec2 slope) {
    vec3 perU = cross(f.dv, f.normal);
    vec3 perV = cross(f.normal, f.du);
    float area = dot(f.du, perU);
    vec3 gradient = dot(slope, f.uvDu) * perU + dot(slope, f.uvDv) * perV;
    return unitOr(abs(area) * f.normal - sign(area) * gradient, f.normal);
}

// Moves the point along direction by the height at sampleUV, which a seam's sides can share.
// The normal is tilted by the slope of this side's own map.
void displace(inout Frame f, vec3 direction, vec2 sampleUV) {
    float segmentMip = mipAt(f.position);
    float mip = fixedMip < 0.0 ? segmentMip : fixedMip;
    precise vec3 moved = f.position + heightAt(sampleUV, mip) * direction;
    f.position = moved;

#if defined(NORMAL_MAP)
    f.normal = bakedNormal(f.uv);
#else
    vec2 slope = slopeAt(f.uv, max(segmentMip, mip)) * dot(direction, f.normal);
    f.normal = tiltedNormal(f, slope);
#endif
}
