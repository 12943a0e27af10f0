// The layout of what package gpu hands to the shaders. It reads the tables' numbers from this file,
// so each must be a plain integer.

const int frustumPlanes = 6;
const int levelColourCount = 7;

// The table "densities": a primitive's record is a texel for its edges and one for its inside.
const int densityRecordTexels = 2;
const int densityOfEdges = 0;
const int densityOfInside = 1;

// For patches in strips, "densities" starts with one texel a patch: the first and the end of the texels of
// its strip in u, then of its strip in v. Those are witnesses: a ball's centre and radius, then a density.
const int witnessTexels = 2;
const int witnessDensity = 1;

// The table "rims" holds what the dominant sides of a patch's edges and corners sample.
// A patch's record is its four edges, then its four corners.
const int rimRecordTexels = 28;
const int rimFirstCorner = 20;

// An edge is the four control points of its direction, then the UVs of its two ends.
const int rimEdgeTexels = 5;
const int rimEdgeUVs = 4;

// A corner is its direction, then its UV.
const int rimCornerTexels = 2;
const int rimCornerUV = 1;
