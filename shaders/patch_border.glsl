// Crack-free displacement for bezier.tese.glsl: on a patch's border, all neighbours use the direction and UV of one
// dominant side. Edges are u = 0, v = 0, u = 1 and v = 1, and corners go row by row.
uniform samplerBuffer borders; // see layout.glsl

vec4 borderTexel(int texel) { return texelFetch(borders, borderRecordTexels * patchNumber + texel); }

vec3 cornerDirection(int corner) { return borderTexel(borderFirstCorner + borderCornerTexels * corner).xyz; }
vec2 cornerUV(int corner) { return borderTexel(borderFirstCorner + borderCornerTexels * corner + borderCornerUV).xy; }
vec4 edgeUVs(int edge) { return borderTexel(borderEdgeTexels * edge + borderEdgeUVs); }
vec3 edgeControl(int edge, int point) { return borderTexel(borderEdgeTexels * edge + point).xyz; }

vec3 edgeDirection(int edge, vec2 w) {
    return cubic(edgeControl(edge, 0), edgeControl(edge, 1), edgeControl(edge, 2), edgeControl(edge, 3), w);
}

bvec2 isOnBorder(vec2 at) { return bvec2(at.x == 0.0 || at.x == 1.0, at.y == 0.0 || at.y == 1.0); }
int edgeAt(vec2 at) { return isOnBorder(at).x ? 2 * int(at.x) : 1 + 2 * int(at.y); }
float alongEdge(int edge, vec2 at) { return edge % 2 == 0 ? at.y : at.x; }

// On the border, replaces direction and uv by those of the dominant side.
void followDominantSide(vec2 at, inout vec3 direction, inout vec2 uv) {
    if (all(isOnBorder(at))) {
        int corner = int(at.x + 2.0 * at.y);
        direction = cornerDirection(corner);
        uv = cornerUV(corner);
    } else if (any(isOnBorder(at))) {
        int edge = edgeAt(at);
        vec2 w = weights(alongEdge(edge, at));
        direction = edgeDirection(edge, w);
        vec4 ends = edgeUVs(edge);
        uv = linear(ends.xy, ends.zw, w);
    }
}

#if defined(SMOOTH)
#include "domain.glsl"
#include "smooth_seam.glsl"

const ivec2 edgeEnds[4] = ivec2[](ivec2(0, 2), ivec2(0, 1), ivec2(1, 3), ivec2(2, 3));
const int cornerPoints[4] = int[](0, 3, 12, 15);

// From 0 on an edge to 1 on the opposite one.
float awayFromEdge(int edge, vec2 at) { return abs((edge % 2 == 0 ? at.x : at.y) - float(edge / 2)); }

vec3 cornerPoint(int corner) { return netPoint[cornerPoints[corner]]; }
float lengthOfEdge(int edge) { return orderedLength(cornerPoint(edgeEnds[edge].x) - cornerPoint(edgeEnds[edge].y)); }

float spreadAt(vec2 at, float mip) {
    vec3 flatPoint = BETWEEN_CORNERS(netPoint, at);
    vec4 w = cornerWeights(at);
    float spread = 0.0;
    for (int i = 0; i < 4; i++) {
        vec4 own = vec4(netUV[cornerPoints[edgeEnds[i].x]], netUV[cornerPoints[edgeEnds[i].y]]);
        float nearness = 1.0 - awayFromEdge(i, at);
        float away = (1.0 - nearness) * 0.5 * (lengthOfEdge((i + 1) % 4) + lengthOfEdge((i + 3) % 4));
        spread += falloff(away, nearness) * edgeResidual(own, edgeUVs(i), lengthOfEdge(i), alongEdge(i, at), away, mip);

        // Corners that coincide share one falloff.
        float together = 1e-9;
        for (int other = 0; other < 4; other++) {
            together += cornerPoint(other) == cornerPoint(i) ? w[other] : 0.0;
        }
        float share = falloff(distance(flatPoint, cornerPoint(i)), together) * w[i] / together;
        spread += share * mismatch(netUV[cornerPoints[i]], cornerUV(i), mip);
    }
    return spread;
}

bool liftOnBorder(float mip, out float lift) {
    vec2 at = gl_TessCoord.xy;
    lift = 0.0;
    if (isOnBorder(at).x != isOnBorder(at).y) {
        int edge = edgeAt(at);
        vec4 corners = vec4(cornerUV(edgeEnds[edge].x), cornerUV(edgeEnds[edge].y));
        lift = borderLift(edgeUVs(edge), corners, lengthOfEdge(edge), weights(alongEdge(edge, at)), mip);
    }
    return any(isOnBorder(at));
}

// At a crease the border's direction differs from the patch's own too, and that is spread in the same way.
vec3 smoothedDirection(vec2 at, vec3 direction) {
    if (all(isOnBorder(at))) {
        return direction;
    }
    if (any(isOnBorder(at))) {
        int edge = edgeAt(at);
        precise vec3 first = cornerDirection(edgeEnds[edge].x) - edgeControl(edge, 0);
        precise vec3 second = cornerDirection(edgeEnds[edge].y) - edgeControl(edge, 3);
        precise vec3 lifted = direction + linear(first, second, weights(alongEdge(edge, at)));
        return lifted;
    }

    vec4 w = cornerWeights(at);
    for (int i = 0; i < 4; i++) {
        float t = alongEdge(i, at);
        vec2 foot = i % 2 == 0 ? vec2(i / 2, t) : vec2(t, i / 2);
        vec3 du, dv;
        vec3 onEdge = edgeDirection(i, weights(t)) - shadingNormal(foot, du, dv);
        vec3 first = edgeControl(i, 0) - netNormal[cornerPoints[edgeEnds[i].x]];
        vec3 second = edgeControl(i, 3) - netNormal[cornerPoints[edgeEnds[i].y]];
        direction += (1.0 - awayFromEdge(i, at)) * (onEdge - mix(first, second, t));
        direction += w[i] * (cornerDirection(i) - netNormal[cornerPoints[i]]);
    }
    return direction;
}
#endif
