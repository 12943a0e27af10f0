// Overlay lines as quads of any width, which core GL's own lines cannot promise: one instance
// each, drawn as a strip of four.

layout(location = 0) in vec3 from;
layout(location = 1) in vec3 to;

uniform mat4 toClip;
uniform vec2 viewport;
uniform float width;
uniform vec3 eye;

// The share of the way to the eye that lines move, so that one on the surface is not lost in it.
const float lift = 0.006;

vec4 project(vec3 p) { return toClip * vec4(mix(p, eye, lift), 1.0); }

void clipToNearPlane(inout vec4 a, inout vec4 b) {
    float aInFront = a.z + a.w;
    float bInFront = b.z + b.w;
    if ((aInFront < 0.0) != (bInFront < 0.0)) {
        vec4 onNearPlane = mix(a, b, aInFront / (aInFront - bInFront));
        a = aInFront < 0.0 ? onNearPlane : a;
        b = bInFront < 0.0 ? onNearPlane : b;
    }
}

void main() {
    vec4 a = project(from);
    vec4 b = project(to);
    clipToNearPlane(a, b);

    vec2 along = (b.xy / b.w - a.xy / a.w) * viewport;
    bool seenEndOn = !(dot(along, along) > 1e-12);
    along = seenEndOn ? vec2(1.0, 0.0) : normalize(along);
    vec2 across = vec2(-along.y, along.x);

    vec2 corner = vec2(gl_VertexID & 2, 2 * (gl_VertexID & 1)) - 1.0; // -1 or 1, along and across
    gl_Position = corner.x < 0.0 ? a : b;
    gl_Position.xy += (corner.x * along + corner.y * across) * width / viewport * gl_Position.w;
}
