// seams=smooth. On its border a primitive must have the heights of the dominant sides. The mismatch with its own
// heights is spread inwards: round each corner, and from each edge, where it also blurs as it fades. An edge is given
// by the UVs of its two ends, on its own side and on the dominant one.
#include "curve.glsl"
#include "displace.glsl"

uniform float seamReach; // in units

float mismatch(vec2 own, vec2 dominant, float mip) {
    precise float difference = heightAt(dominant, mip) - heightAt(own, mip);
    return difference;
}

float fade(float unitsAway) {
    precise float near = 1.0 - min(unitsAway / seamReach, 1.0);
    precise float share = near * near * (3.0 - 2.0 * near);
    return share;
}

// The share of a corner's or an edge's mismatch at a point. It is the same in all the primitives round a corner,
// unless they are so small that it must end sooner, where the corner's or the edge's weight does.
float falloff(float unitsAway, float weight) {
    precise float near = clamp(2.0 * weight, 0.0, 1.0);
    precise float share = fade(unitsAway) * (near * (2.0 - near));
    return share;
}

vec2 falloffOfEnds(vec2 w, float edgeLength) {
    return edgeLength == 0.0 ? w : vec2(falloff(w.y * edgeLength, w.x), falloff(w.x * edgeLength, w.y));
}

// The part of an edge's mismatch at t that its two corners do not already spread, blurred by the distance away.
float edgeResidual(vec4 own, vec4 dominant, float edgeLength, float t, float away, float mip) {
    const float blurPerUnit = 0.7;
    if (own == dominant) {
        return 0.0;
    }
    float blurred = max(mip, log2(max(blurPerUnit * away * texelsPerUnit, 1.0)));
    vec2 ends = vec2(mismatch(own.xy, dominant.xy, blurred), mismatch(own.zw, dominant.zw, blurred));
    float here = mismatch(mix(own.xy, own.zw, t), mix(dominant.xy, dominant.zw, t), blurred);
    return here - dot(ends, falloffOfEnds(vec2(1.0 - t, t), edgeLength));
}

// The height that makes an edge's dominant side meet its corners, whose dominant primitives may be others. All sides
// compute the same bits.
float borderLift(vec4 dominant, vec4 corners, float edgeLength, vec2 w, float mip) {
    precise vec2 lifts = falloffOfEnds(w, edgeLength)
        * vec2(mismatch(dominant.xy, corners.xy, mip), mismatch(dominant.zw, corners.zw, mip));
    precise float lift = lifts.x + lifts.y;
    return lift;
}

// Each evaluation shader defines these: the height to add inside a primitive, and the height to add on its border.
float spreadAt(vec2 at, float mip);
bool liftOnBorder(float mip, out float lift);

// Returns the height to add, and how that changes along the domain's two axes.
vec3 seamCorrection(vec2 at, float level, float mip) {
    vec2 reach = mix(vec2(0.5), vec2(-0.5), greaterThan(at, vec2(0.5))) / level;
    vec3 spread;
    for (int i = 0; i < 3; i++) {
        spread[i] = spreadAt(at + reach * vec2(i == 1, i == 2), mip);
    }
    float lift;
    return vec3(liftOnBorder(mip, lift) ? lift : spread.x, (spread.yz - spread.x) / reach);
}
