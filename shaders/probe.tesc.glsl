layout(vertices = 1) out;

uniform float level;

void main() {
    gl_TessLevelOuter = float[](level, level, level, level);
    gl_TessLevelInner = float[](level, level);
}
