// A canvas's shapes, each as two triangles over the pixels that it may change.
#include "layout.glsl"

uniform samplerBuffer shapes; // see layout.glsl
uniform vec2 viewport;
uniform bool mirrored; // rows run upwards, as a window's do

out vec2 pixel;
flat out vec4 area, ink, form;

void main() {
    const vec2 corners[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(1, 0), vec2(1, 1), vec2(0, 1));
    int first = shapeRecordTexels * (gl_VertexID / 6);
    vec4 covered = texelFetch(shapes, first);
    area = texelFetch(shapes, first + 1);
    ink = texelFetch(shapes, first + 2);
    form = texelFetch(shapes, first + 3);

    pixel = mix(covered.xy, covered.zw, corners[gl_VertexID % 6]);
    vec2 clip = 2.0 * pixel / viewport - 1.0;
    gl_Position = vec4(clip.x, mirrored ? -clip.y : clip.y, 0.0, 1.0);
}
