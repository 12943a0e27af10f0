vec3 unitOrZero(vec3 v) {
    const float leastSquaredLength = 1e-36; // a little above where floats lose digits
    float squaredLength = dot(v, v);
    return squaredLength > leastSquaredLength ? v * inversesqrt(squaredLength) : vec3(0.0);
}

vec3 unitOr(vec3 v, vec3 fallback) {
    vec3 unit = unitOrZero(v);
    return unit == vec3(0.0) ? fallback : unit;
}

// dot() may sum in any order, and differently in each place where it is used.
float orderedDot(vec3 a, vec3 b) {
    precise float sum = (a.x * b.x + a.y * b.y) + a.z * b.z;
    return sum;
}

float orderedLength(vec3 v) { return sqrt(orderedDot(v, v)); }
