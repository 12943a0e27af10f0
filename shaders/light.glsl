// The one light that every method is drawn with.
#include "vector.glsl"

uniform vec3 eye;
uniform vec3 keyLight, fillLight, sky; // unit directions towards them
uniform float ambient;

const vec3 clay = vec3(0.80, 0.62, 0.44);
const vec3 keyColour = vec3(1.0, 0.97, 0.92);
const vec3 fillColour = vec3(0.55, 0.75, 1.3);
const vec3 skyColour = vec3(0.8, 0.9, 1.1);
const float fillStrength = 0.14;
const float skyAtHorizon = 0.42;
const float skyContrast = 0.32;
const float specularStrength = 0.3;
const int specularSquarings = 6; // a Blinn-Phong exponent of 64

// Returns sRGB for a unit normal that faces the eye, and a base colour in linear light.
vec3 lit(vec3 position, vec3 normal, vec3 base) {
    vec3 fromKey = (1.0 - ambient) * max(dot(normal, keyLight), 0.0) * keyColour;
    vec3 fromFill = fillStrength * max(dot(normal, fillLight), 0.0) * fillColour;
    vec3 fromSky = ambient * (skyAtHorizon + skyContrast * dot(normal, sky)) * skyColour;
    vec3 diffuse = fromKey + fromFill + fromSky;

    vec3 halfway = unitOrZero(keyLight + unitOrZero(eye - position));
    float specular = max(dot(normal, halfway), 0.0);
    for (int i = 0; i < specularSquarings; i++) {
        specular *= specular;
    }
    return sqrt(min(base * diffuse + specularStrength * specular, 1.0)); // the root stands in for sRGB's curve
}
