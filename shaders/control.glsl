// A control point or a mesh's vertex. All vertices at one position share their direction,
// along which crack-free displacement moves them.
// The number stands in for gl_PrimitiveID, which drivers get wrong in more than one way.
#define CONTROL Control { vec3 position; vec3 normal; vec2 uv; vec3 direction; int number; }
