#include "control.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) in vec3 direction;
layout(location = 4) in int number;

out CONTROL control;

void main() {
    control.position = position;
    control.normal = normal;
    control.uv = uv;
    control.direction = direction;
    control.number = number;
}
