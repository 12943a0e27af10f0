// Package geom holds the geometry that everything else shares: matrices and views, bicubic
// Bézier patches, triangle meshes, their adjacency, and the cracks between tessellated pieces.
package geom
