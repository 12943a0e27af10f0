// The probe is one square at a known level, to see whether the driver counts and times its triangles.
void main() {}
