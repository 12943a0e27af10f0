// The model's own colours and texture coordinates at a vertex. They come from its place on its primitive
// alone, so that every method is painted alike.
#include "domain.glsl"
#include "layout.glsl"

uniform samplerBuffer coats; // see layout.glsl

void coatAt(uint primitive, vec2 domain, out vec3 tint, out vec2 uv, out ivec3 sampling) {
    int first = coatRecordTexels * int(primitive);
    vec4 w = cornerWeights(domain);
    mat4 colours = mat4(
        texelFetch(coats, first),
        texelFetch(coats, first + 1),
        texelFetch(coats, first + 2),
        texelFetch(coats, first + 3));
    mat4x2 uvs = mat4x2(texelFetch(coats, first + coatUVs), texelFetch(coats, first + coatUVs + 1));
    tint = (colours * w).rgb;
    uv = uvs * w;
    sampling = ivec3(colours[0].a, colours[1].a, colours[2].a);
}
