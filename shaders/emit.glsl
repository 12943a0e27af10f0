// The last step of every vertex, whether a tessellator or a buffer made it.
#include "point.glsl"
#include "light.glsl"
#include "primitive_material.glsl"

uniform mat4 toClip;
uniform vec2 viewport;

out POINT point;

void emit(vec3 position, vec3 normal, vec2 uv, vec2 domain, uint primitive, float level) {
    point.position = position;
    point.normal = normal;
    point.uv = uv;
    point.domain = domain;
    point.primitive = primitive;
    point.level = level;

    vec3 tint = clay;
#if defined(MATERIAL)
    vec2 textureUV;
    ivec3 sampling;
    materialAt(primitive, domain, tint, textureUV, sampling);
    point.tint = tint;
    point.textureUV = textureUV;
    point.sampling = sampling;
#endif

    precise vec4 clip = (toClip[0] * position.x + toClip[1] * position.y) + (toClip[2] * position.z + toClip[3]);
#if defined(CONSOLE)
    point.front = lit(position, normal, tint);
    point.back = lit(position, -normal, tint);
    if (clip.w > 0.0) {
        vec2 quarterPixels = 2.0 * viewport; // in one unit of clip space, which is half the picture
        clip.xy = round(clip.xy / clip.w * quarterPixels) / quarterPixels * clip.w;
    }
#endif
    gl_Position = clip;
}
