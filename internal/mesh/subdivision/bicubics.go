package subdivision

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// bicubics has the control points of Loop and Schaefer's "Approximating Catmull-Clark Subdivision Surfaces
// with Bicubic Patches", for a mesh of quads. Where a quad's four points are regular, its patch is exact.
type bicubics struct {
	*halfEdgeMesh
	oneRings []oneRing
	inner    []r3.Vec // by half-edge: the point inside the quad, next to that corner
	corners  []r3.Vec // by point: its place on the limit surface
}

func newBicubics(n *halfEdgeMesh) *bicubics {
	b := &bicubics{
		halfEdgeMesh: n,
		oneRings:     n.oneRings(),
		inner:        make([]r3.Vec, n.halfEdges()),
		corners:      make([]r3.Vec, len(n.points)),
	}
	for h, point := range n.origins {
		h := int32(h)
		ring := &b.oneRings[point]
		valence := ring.faces
		if ring.onBorder {
			valence = max(2*ring.faces, 4) // as if the faces were mirrored in it
		}
		beside := r3.Add(n.at(n.next(h)), n.at(n.previous(h)))
		sum := r3.Add(r3.Add(r3.Scale(valence, n.at(h)), r3.Scale(2, beside)), n.at(n.next(n.next(h))))
		b.inner[h] = r3.Scale(1/(valence+5), sum)
		b.corners[point] = r3.Add(b.corners[point], r3.Scale(1/ring.faces, b.inner[h]))
	}
	for point, ring := range b.oneRings {
		if ring.onBorder {
			b.corners[point] = r3.Add(r3.Scale(4.0/6, n.points[point]), r3.Scale(1.0/6, ring.borderSum))
		}
	}
	return b
}

// onEdge returns the two inner control points along a half-edge. Its twin gets the same bits.
func (b *bicubics) onEdge(h int32) (near, far r3.Vec) {
	next, twin := b.next(h), b.twins[h]
	if twin == border {
		return geom.Lerp(b.at(h), b.at(next), 1.0/3), geom.Lerp(b.at(next), b.at(h), 1.0/3)
	}
	near = r3.Scale(0.5, r3.Add(b.inner[h], b.inner[b.next(twin)]))
	far = r3.Scale(0.5, r3.Add(b.inner[next], b.inner[twin]))
	return near, far
}

// patchPlaces has, for each side of a quad, the places in a patch of its first corner, of the two points
// along it, and of the inner point by that corner.
var patchPlaces = [4]struct{ corner, near, far, inner int }{
	{corner: 0, near: 1, far: 2, inner: 5},
	{corner: 3, near: 7, far: 11, inner: 6},
	{corner: 15, near: 14, far: 13, inner: 10},
	{corner: 12, near: 8, far: 4, inner: 9},
}

// patch returns the patch of a half-edge's quad, with u running along the half-edge.
func (b *bicubics) patch(h int32) (patch geom.Patch) {
	for _, place := range patchPlaces {
		patch[place.corner] = b.corners[b.origins[h]]
		patch[place.near], patch[place.far] = b.onEdge(h)
		patch[place.inner] = b.inner[h]
		h = b.next(h)
	}
	return patch
}

func (b *bicubics) isExact(quad int32) bool {
	for _, point := range b.origins[4*quad:][:4] {
		if !b.oneRings[point].isRegular() {
			return false
		}
	}
	return true
}

// normals returns the mean at each point of the normals of the patches that meet there.
func (b *bicubics) normals() []r3.Vec {
	normals := make([]r3.Vec, len(b.points))
	for h, point := range b.origins {
		leaving, _ := b.onEdge(int32(h))
		_, arriving := b.onEdge(b.previous(int32(h)))
		// Going by way of the inner point gives a normal even where the two edges are in line.
		inward := r3.Sub(b.inner[h], b.corners[point])
		normals[point] = r3.Add(normals[point], r3.Cross(r3.Sub(leaving, arriving), inward))
	}
	for point, normal := range normals {
		normals[point] = geom.UnitOrZero(normal)
	}
	return normals
}
