// What every method hands on for each vertex. From here on all share one path to the screen.
// The primitive's number is a varying because gl_PrimitiveID is unreliable in fragment shaders.
#define POINT_FIELDS vec3 position; vec3 normal; vec2 uv; vec2 domain; flat uint primitive; float level;

#if defined(CONSOLE)
#define POINT Point { POINT_FIELDS vec3 front; vec3 back; } // with the lit colour of each side
#else
#define POINT Point { POINT_FIELDS }
#endif
