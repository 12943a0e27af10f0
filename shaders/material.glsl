// The model's own textures, for fragment shaders.
uniform sampler2DArray textures;

// As in package material.
const int wrapRepeat = 0;
const int wrapMirror = 2;

// The texture itself repeats, so the other ways keep half a texel from its sides.
float wrapped(float t, int wrap, int texels) {
    float margin = 0.5 / float(texels);
    float folded = wrap == wrapMirror ? 1.0 - abs(mod(t, 2.0) - 1.0) : t;
    return wrap == wrapRepeat ? t : clamp(folded, margin, 1.0 - margin);
}

// Returns sRGB. Sampling is a layer, or a negative number for none, and the wraps in u and v.
vec3 textureColour(vec2 uv, ivec3 sampling) {
    ivec2 size = textureSize(textures, 0).xy;
    vec2 at = vec2(wrapped(uv.x, sampling.y, size.x), 1.0 - wrapped(uv.y, sampling.z, size.y));
    vec3 colour = textureGrad(textures, vec3(at, max(sampling.x, 0)), dFdx(uv), dFdy(uv)).rgb;
    return sampling.x < 0 ? vec3(1.0) : colour;
}
