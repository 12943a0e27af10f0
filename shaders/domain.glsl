// A primitive's domain is a square, or a triangle with the weights of its second and third corners.
uniform bool domainIsTriangle;

// In the order of geom.Shading.
vec4 cornerWeights(vec2 at) {
    if (domainIsTriangle) {
        return vec4(1.0 - at.x - at.y, at, 0.0);
    }
    return vec2(1.0 - at.x, at.x).xyxy * vec2(1.0 - at.y, at.y).xxyy;
}
