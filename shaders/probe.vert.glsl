// The probe is one square at a known level, to see whether the driver counts its triangles.
void main() {}
