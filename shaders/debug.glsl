// The debugging views of "Tessellation on Any Budget". Each takes the lit colour, for shape.
#include "domain.glsl"
#include "layout.glsl"

uniform vec3 levelColours[levelColourCount]; // for levels 1, 2, 4 and so on

vec3 shaped(vec3 colour, vec3 litColour) { return colour * (0.55 + 0.5 * litColour.r); }

vec3 showDomain(vec2 domain) {
    if (domainIsTriangle) {
        return vec3(1.0 - domain.x - domain.y, domain);
    }
    return vec3(domain, (1.0 - domain.x) * (1.0 - domain.y));
}

vec3 showLevel(float level) {
    const float justBelowLast = float(levelColourCount - 1) - 0.001;
    float octave = clamp(log2(level), 0.0, justBelowLast);
    return mix(levelColours[int(octave)], levelColours[int(octave) + 1], fract(octave));
}

vec3 showUV(vec2 uv) {
    const float pi = 3.14159265;
    const float squaresAcross = 8.0;
    const float steepest = 25.0; // the wave's slope; dividing by it blurs a square's side over a pixel
    vec2 wave = sin(squaresAcross * pi * uv);
    vec2 squares = clamp(wave / (steepest * fwidth(uv) + 1e-6), -1.0, 1.0);
    vec2 ramp = 1.0 - abs(mod(uv, 2.0) - 1.0); // up and down again, so that only a seam makes it jump
    return vec3(0.2 + 0.8 * ramp, 0.6) * (0.85 + 0.15 * squares.x * squares.y);
}

// The longest side, in pixels, of the triangle over which the weights change at these rates.
float longestSide(vec3 perX, vec3 perY) {
    vec3 gradients = sqrt(perX * perX + perY * perY);
    float inverseDoubleArea = abs(perX.x * perY.y - perX.y * perY.x);
    return max(max(gradients.x, gradients.y), gradients.z) / inverseDoubleArea;
}

vec3 showSmall(vec3 perX, vec3 perY) {
    const float smallSide = 3.0; // pixels
    const vec3 red = vec3(1.0, 0.2, 0.25);
    const vec3 grey = vec3(0.62, 0.68, 0.74);
    return longestSide(perX, perY) < smallSide ? red : grey;
}
