// Paints a shape as package canvas would.
uniform sampler2D glyphs;
uniform sampler2D picture;

in vec2 pixel;
flat in vec4 area, ink, form;
out vec4 colour;

// As canvas.Kind.
const float roundedShape = 0.0;
const float glyphShape = 2.0;

void main() {
#if defined(PICTURES)
    colour = vec4(textureLod(picture, (pixel - area.xy) / (area.zw - area.xy), 0.0).rgb, 1.0);
#elif defined(FILLS)
    colour = ink;
#else
    float kind = form.x, radius = form.y;
    vec2 inBox = clamp(pixel, area.xy + radius, area.zw - radius);

    vec2 along = area.zw - area.xy;
    float t = clamp(dot(pixel - 0.5 - area.xy, along) / max(dot(along, along), 1.0), 0.0, 1.0);
    vec2 onLine = area.xy + 0.5 + t * along;

    float coverage = clamp(radius + 0.5 - distance(pixel, kind == roundedShape ? inBox : onLine), 0.0, 1.0);
    if (kind == roundedShape && radius == 0.0) {
        coverage = 1.0;
    } else if (kind == glyphShape) {
        coverage = texelFetch(glyphs, ivec2(form.zw + pixel - area.xy), 0).r;
    }
    colour = vec4(ink.rgb, coverage);
#endif
}
