// A quick heatmap of two pictures, for a moving view: their exact difference, or an approximation of FLIP. That keeps
// FLIP's colour difference and edge weighting, but replaces all its filters by a 2x2 box.
uniform sampler2D picture, otherPicture;
uniform sampler2D heatColours;
uniform float limit;
uniform float shrink; // the pictures' pixels along one of the heat's
uniform vec3 background;

out vec4 colour;

// L*a*b*, with the chroma scaled by the lightness. Squaring stands in for sRGB's curve.
vec3 huntAdjustedLab(vec3 sRGB) {
    const mat3 toWhitenedXYZ = mat3(0.4339, 0.2126, 0.0178, 0.3762, 0.7152, 0.1095, 0.1899, 0.0722, 0.8727);
    vec3 roots = pow(toWhitenedXYZ * (sRGB * sRGB) + 0.002, vec3(1.0 / 3.0));
    float lightness = 116.0 * roots.y - 16.0;
    return lightness * vec3(1.0, 5.0 * (roots.x - roots.y), 2.0 * (roots.y - roots.z));
}

// Returns the blurred colour, and the strength of the edge there.
vec4 blurred(sampler2D side, ivec2 at) {
    ivec2 far = min(at + 1, textureSize(side, 0) - 1);
    vec3 a = texelFetch(side, at, 0).rgb, b = texelFetch(side, ivec2(far.x, at.y), 0).rgb;
    vec3 c = texelFetch(side, ivec2(at.x, far.y), 0).rgb, d = texelFetch(side, far, 0).rgb;
    vec2 diagonals = vec2(a.g * a.g - d.g * d.g, b.g * b.g - c.g * c.g);
    return vec4((a + b + c + d) / 4.0, 0.5 * length(diagonals));
}

float sketchedFLIP(ivec2 at) {
    const float greatestDifference = 41.3, colourExponent = 0.7, errorPerShare = 0.95 / 0.4;
    vec4 a = blurred(picture, at), b = blurred(otherPicture, at);
    vec3 apart = huntAdjustedLab(a.rgb) - huntAdjustedLab(b.rgb);
    float share = pow(abs(apart.x) + length(apart.yz) + 1e-12, colourExponent) / greatestDifference;
    return a == b ? 0.0 : pow(min(errorPerShare * share, 1.0), 1.0 - sqrt(abs(a.a - b.a) / sqrt(2.0)));
}

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy) * int(shrink);
    vec3 shape = texelFetch(otherPicture, at, 0).rgb;
#if defined(ABS)
    vec3 apart = abs(texelFetch(picture, at, 0).rgb - shape);
    float value = 255.0 * max(max(apart.r, apart.g), apart.b);
#else
    float value = sketchedFLIP(at);
#endif

    // As compare.Field.Paint.
    const float unlitFloor = 24.0 / 255.0;
    float lastStep = float(textureSize(heatColours, 0).x - 1);
    vec3 heat = texelFetch(heatColours, ivec2(min(value / limit, 1.0) * lastStep + 0.5, 0), 0).rgb;
    float light = shape.r - background.r;
    heat = value > 0.0 ? heat : background;
    colour = vec4(light > 0.5 / 255.0 ? max(heat, unlitFloor + light / 6.0) : heat, 1.0);
}
