// The model's own colours and texture coordinates at a vertex. They come from its place on its primitive
// alone, so that every method is painted alike.
#include "domain.glsl"
#include "layout.glsl"

uniform samplerBuffer materials; // see layout.glsl

void materialAt(uint primitive, vec2 domain, out vec3 tint, out vec2 uv, out ivec3 sampling) {
    int first = materialRecordTexels * int(primitive);
    vec4 w = cornerWeights(domain);
    mat4 colours = mat4(
        texelFetch(materials, first),
        texelFetch(materials, first + 1),
        texelFetch(materials, first + 2),
        texelFetch(materials, first + 3));
    mat4x2 uvs = mat4x2(texelFetch(materials, first + materialUVs), texelFetch(materials, first + materialUVs + 1));
    tint = (colours * w).rgb;
    uv = uvs * w;
    sampling = ivec3(colours[0].a, colours[1].a, colours[2].a);
}
