// A triangle's corner, with the edge that leaves it. GLSL 4.10 cannot continue a line, hence the parts.
#define CORNER_VERTEX vec3 position; vec3 normal; vec2 uv; vec3 direction; vec2 dominantUV;

// near and far are the edge's inner control points, and edgeUVs the UVs of its ends on its dominant side.
#define CORNER_EDGE vec3 near; vec3 far; vec4 edgeUVs; vec3 edgeNormal;

#define CORNER Corner { CORNER_VERTEX CORNER_EDGE }
