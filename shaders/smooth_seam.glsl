// seams=smooth. On its rim a primitive must have the heights of the dominant sides. What those differ from its
// own by is spread inwards: blended between the corners, and fading and blurring away from each edge.
// An edge is given by the UVs of its two ends, on its own side and on the dominant one.
#include "curve.glsl"
#include "displace.glsl"

float mismatch(vec2 own, vec2 dominant, float mip) {
    precise float difference = heightAt(dominant, mip) - heightAt(own, mip);
    return difference;
}

// What an edge's mismatch at t has beyond the blend of its ends', seen from so many units away.
float edgeRipple(vec4 own, vec4 dominant, float t, float away, float mip) {
    const float blurPerUnit = 2.0;
    if (own == dominant) {
        return 0.0;
    }
    float blurred = max(mip, log2(max(blurPerUnit * away * texelsPerUnit, 1.0)));
    float ends = mix(mismatch(own.xy, dominant.xy, blurred), mismatch(own.zw, dominant.zw, blurred), t);
    return mismatch(mix(own.xy, own.zw, t), mix(dominant.xy, dominant.zw, t), blurred) - ends;
}

// What takes the dominant side of an edge to the heights of its corners, which other primitives may rule.
// All sides get the same bits.
float rimLift(vec4 dominant, vec4 corners, vec2 w, float mip) {
    precise float first = w.x * mismatch(dominant.xy, corners.xy, mip);
    precise float second = w.y * mismatch(dominant.zw, corners.zw, mip);
    precise float lift = first + second;
    return lift;
}

// Each evaluation shader says what to add to a primitive's own heights, and what to the rim's.
float spreadAt(vec2 at, float mip);
bool liftOnRim(float mip, out float lift);

// Returns the height to add, and how that changes along the domain's two axes.
vec3 seamCorrection(vec2 at, float level, float mip) {
    vec2 reach = mix(vec2(0.5), vec2(-0.5), greaterThan(at, vec2(0.5))) / level;
    vec3 spread;
    for (int i = 0; i < 3; i++) {
        spread[i] = spreadAt(at + reach * vec2(i == 1, i == 2), mip);
    }
    float lift;
    return vec3(liftOnRim(mip, lift) ? lift : spread.x, (spread.yz - spread.x) / reach);
}
