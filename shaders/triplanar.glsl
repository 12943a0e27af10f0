// mapping=triplanar: the map is projected along three axes, and each counts as far as the surface faces it.
// That needs only a position and a direction, which all sides of a seam share.
uniform mat4 toMap; // to the unit cube round the model, with z up

// Returns the height, and its gradient in the model's space. heightAt and slopeAt come from displace.glsl.
float triplanarHeight(vec3 position, vec3 direction, float mip, float slopeMip, out vec3 gradient) {
    const int sharpeningSquarings = 3;
    mat3 axes = transpose(mat3(toMap));
    precise vec3 at = toMap[3].xyz
        + vec3(orderedDot(axes[0], position), orderedDot(axes[1], position), orderedDot(axes[2], position));
    precise vec3 facing =
        vec3(orderedDot(axes[0], direction), orderedDot(axes[1], direction), orderedDot(axes[2], direction));

    precise vec3 weights = facing / max(max(abs(facing.x), abs(facing.y)), max(abs(facing.z), 1e-20));
    for (int i = 0; i < sharpeningSquarings; i++) {
        weights *= weights;
    }
    weights /= max((weights.x + weights.y) + weights.z, 1.0);

    precise float height = 0.0;
    gradient = vec3(0.0);
    for (int axis = 0; axis < 3; axis++) {
        // Seen from outside, the map is upright and never mirrored.
        int u = axis == 0 ? 1 : 0;
        int v = axis == 2 ? 1 : 2;
        float handedness = (facing[axis] < 0.0) == (axis == 1) ? 1.0 : -1.0;
        precise vec2 uv = vec2(0.5 + handedness * (at[u] - 0.5), at[v]);
        height += weights[axis] * heightAt(uv, mip);
        vec2 slope = slopeAt(uv, slopeMip);
        gradient += weights[axis] * (handedness * slope.x * axes[u] + slope.y * axes[v]);
    }
    return height;
}
