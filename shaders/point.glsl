// What every method hands on for each vertex. From here on all share one path to the screen.
// The primitive's number is a varying because gl_PrimitiveID is unreliable in fragment shaders.
#define POINT_FIELDS vec3 position; vec3 normal; vec2 uv; vec2 domain; flat uint primitive; float level;

#if defined(CONSOLE)
#define CONSOLE_FIELDS vec3 front; vec3 back; // the lit colour of each side
#else
#define CONSOLE_FIELDS
#endif

#if defined(MATERIAL)
#define MATERIAL_FIELDS vec3 tint; vec2 textureUV; flat ivec3 sampling;
#else
#define MATERIAL_FIELDS
#endif

#if defined(SMOOTH)
#define SMOOTH_FIELDS float winding; // negative if the normal, before it was tilted, pointed against the winding
#else
#define SMOOTH_FIELDS
#endif

#define POINT Point { POINT_FIELDS CONSOLE_FIELDS MATERIAL_FIELDS SMOOTH_FIELDS }
