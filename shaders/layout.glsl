// The layout of what package gpu hands to the shaders. It reads the tables' numbers from this file,
// so each must be a plain integer.

// A triangle is sent as the twelve points of geom.Adjacency, and one more whose number is the triangle's.
const int numberingPoint = 12;

const int frustumPlanes = 6;
const int levelColourCount = 7;

// The table "densities": a primitive's record is a texel for its edges and one for its inside.
const int densityRecordTexels = 2;
const int densityOfEdges = 0;
const int densityOfInside = 1;

// For patches in strips, "densities" starts with one texel a patch: the range of texels for its strip in u, then for
// its strip in v. Those texels hold bounding samples: a ball's centre and radius, then the density needed within it.
const int boundingSampleTexels = 2;
const int boundingSampleDensity = 1;

// The table "shapes": a shape's record is the pixels that it covers, its area, its colour, and then its kind,
// its radius and the place of its glyph.
const int shapeRecordTexels = 4;

// The table "materials": a primitive's record is its four corners' colours, then their UVs, two to a texel.
// The colours' alphas are its texture's layer, its wrap in u, and its wrap in v.
const int materialRecordTexels = 6;
const int materialUVs = 4;

// The table "borders" holds what the dominant sides of a patch's edges and corners sample.
// A patch's record is its four edges, then its four corners.
const int borderRecordTexels = 28;
const int borderFirstCorner = 20;

// An edge is the four control points of its direction, then the UVs of its two ends.
const int borderEdgeTexels = 5;
const int borderEdgeUVs = 4;

// A corner is its direction, then its UV.
const int borderCornerTexels = 2;
const int borderCornerUV = 1;
