package bake

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

const (
	unowned = -1
	// filterReach is how far from a triangle, in texels, bilinear filtering can read.
	filterReach = math.Sqrt2
)

// layout says which triangle each texel of a map is baked for. Rows start at the top.
type layout struct {
	mesh   *geom.Mesh
	size   int
	owners []int32
}

// chooseLayout keeps a mesh's own UVs if it can, and otherwise says why not.
func chooseLayout(mesh *geom.Mesh, size int) (_ *layout, reason string, _ error) {
	reason = faultOfUVs(mesh)
	if reason == "" {
		own := newLayout(mesh, size)
		if !own.hasOverlap() {
			return own, "", nil
		}
		reason = "its UVs overlap, or their islands touch at this size"
	}

	// A chart can only overlap itself if it winds like a ramp, which a narrower cone stops.
	var made *layout
	for _, coneDegrees := range []float64{50, 20, 0} {
		unwrapped, fittingSize := unwrap(mesh, size, coneDegrees)
		if unwrapped == nil {
			return nil, "", fmt.Errorf("%d triangles are too many to lay out in a map of %d×%[2]d; use reduce=",
				mesh.Triangles(), MostSize)
		}
		made = newLayout(unwrapped, fittingSize)
		if !made.hasOverlap() {
			break
		}
	}
	return made, reason, nil
}

// faultOfUVs says what makes a mesh's UVs useless for a map of any size, or returns "".
func faultOfUVs(mesh *geom.Mesh) string {
	outside := func(uv r2.Vec) bool { return min(uv.X, uv.Y) < 0 || max(uv.X, uv.Y) > 1 }
	switch {
	case mesh.UVs == nil:
		return "it has no UVs"
	case slices.ContainsFunc(mesh.UVs, outside):
		return "its UVs leave the unit square"
	}

	const (
		leastDensity = 0.01 // of that of a mesh spread evenly over the whole map
		negligible   = 1e-3 // of a mean triangle's area
	)
	var total float64
	for t := range mesh.Triangles() {
		total += area(mesh, t)
	}
	for t := range mesh.Triangles() {
		share := area(mesh, t) / total
		uvArea := math.Abs(doubleArea(uvsOf(mesh, t))) / 2
		if share*float64(mesh.Triangles()) > negligible && uvArea < leastDensity*share {
			return "some of its faces have next to no room in its UVs"
		}
	}
	return ""
}

func area(mesh *geom.Mesh, triangle int) float64 {
	return math.Sqrt(r3.Norm2(r3.Triangle(mesh.Corners(triangle)).Normal())) / 2
}

func uvsOf(mesh *geom.Mesh, triangle int) [3]r2.Vec {
	corners := mesh.Indices[3*triangle:]
	return [3]r2.Vec{mesh.UVs[corners[0]], mesh.UVs[corners[1]], mesh.UVs[corners[2]]}
}

func doubleArea(c [3]r2.Vec) float64 { return r2.Cross(r2.Sub(c[1], c[0]), r2.Sub(c[2], c[0])) }

func newLayout(mesh *geom.Mesh, size int) *layout {
	l := &layout{mesh: mesh, size: size, owners: slices.Repeat([]int32{unowned}, size*size)}
	nearest := make([]float32, size*size)
	l.eachRead(func(triangle, x, y int, distance float64) {
		texel := y*size + x
		if l.owners[texel] == unowned || float32(distance) < nearest[texel] {
			l.owners[texel] = int32(triangle)
			nearest[texel] = float32(distance)
		}
	})
	return l
}

// inTexels returns a triangle's corners, where texel centres are whole numbers.
func (l *layout) inTexels(triangle int) [3]r2.Vec {
	corners := uvsOf(l.mesh, triangle)
	for k, uv := range corners {
		corners[k] = r2.Vec{X: uv.X*float64(l.size) - 0.5, Y: (1-uv.Y)*float64(l.size) - 0.5}
	}
	return corners
}

// eachRead visits the texels that each triangle may read, with their distance from it.
func (l *layout) eachRead(visit func(triangle, x, y int, distance float64)) {
	span := func(a, b, c float64) (first, last int) {
		return max(int(math.Floor(min(a, b, c))), 0), min(int(math.Ceil(max(a, b, c))), l.size-1)
	}
	for t := range l.mesh.Triangles() {
		c := l.inTexels(t)
		left, right := span(c[0].X, c[1].X, c[2].X)
		top, bottom := span(c[0].Y, c[1].Y, c[2].Y)
		for y := top; y <= bottom; y++ {
			for x := left; x <= right; x++ {
				if _, distance := nearestWeights(c, x, y); distance < filterReach {
					visit(t, x, y, distance)
				}
			}
		}
	}
}

// barycentric returns p's barycentric weights. They are not finite for a triangle with no area.
func barycentric(c [3]r2.Vec, p r2.Vec) [3]float64 {
	whole := doubleArea(c)
	second := doubleArea([3]r2.Vec{c[0], p, c[2]}) / whole
	third := doubleArea([3]r2.Vec{c[0], c[1], p}) / whole
	return [3]float64{1 - second - third, second, third}
}

// nearestWeights finds the point of a triangle that is nearest to a texel.
func nearestWeights(c [3]r2.Vec, x, y int) (weights [3]float64, distance float64) {
	p := r2.Vec{X: float64(x), Y: float64(y)}
	if w := barycentric(c, p); w[0] >= 0 && w[1] >= 0 && w[2] >= 0 {
		return w, 0
	}
	squaredDistance := math.Inf(1)
	for e := range 3 {
		next := (e + 1) % 3
		edge, offset := r2.Sub(c[next], c[e]), r2.Sub(p, c[e])
		t := min(max(r2.Dot(offset, edge)/max(r2.Norm2(edge), math.SmallestNonzeroFloat32), 0), 1)
		if squared := r2.Norm2(r2.Sub(offset, r2.Scale(t, edge))); squared < squaredDistance {
			squaredDistance = squared
			weights = [3]float64{}
			weights[e] = 1 - t
			weights[next] = t
		}
	}
	return weights, math.Sqrt(squaredDistance)
}

// texelLocation is a texel's position relative to a triangle, in barycentric weights.
type texelLocation struct {
	nearest [3]float64
	// For a texel beside the triangle, inner is a point inside on the same line, and
	// the texel is at nearest + beyond × (nearest - inner).
	inner  [3]float64
	beyond float64
}

func (l *layout) locate(triangle, x, y int) texelLocation {
	corners := l.inTexels(triangle)
	nearest, distance := nearestWeights(corners, x, y)
	if distance == 0 || doubleArea(corners) == 0 {
		return texelLocation{nearest: nearest}
	}

	// The texel is mirrored into the triangle, or as far as that has room.
	texel := barycentric(corners, r2.Vec{X: float64(x), Y: float64(y)})
	room := 1.0
	for k, weight := range nearest {
		if outwards := texel[k] - weight; outwards > 0 {
			room = min(room, weight/outwards)
		}
	}
	const leastRoom = 0.25 // limits the extrapolation from a sliver
	p := texelLocation{nearest: nearest, beyond: 1 / max(room, leastRoom)}
	for k, weight := range nearest {
		p.inner[k] = weight - room*(texel[k]-weight)
	}
	return p
}

// hasOverlap reports whether parts of the mesh that are not neighbours read the same texels.
func (l *layout) hasOverlap() bool {
	const (
		within   = 0.75 // in texels; a texel further from a triangle hardly affects it
		apart    = 4    // points further apart on the surface, in texels, are not neighbours
		harmless = 1e-3 // the share of texel reads that may overlap
	)
	pointAt := func(triangle, x, y int) r3.Vec {
		weights, _ := nearestWeights(l.inTexels(triangle), x, y)
		return blend(l.mesh.Positions, l.mesh, triangle, weights)
	}
	var reads, overlapping float64
	l.eachRead(func(triangle, x, y int, distance float64) {
		reads++
		owner := int(l.owners[y*l.size+x])
		if owner == triangle || distance > within {
			return
		}
		gap := r3.Norm(r3.Sub(pointAt(triangle, x, y), pointAt(owner, x, y)))
		if gap > apart*max(l.texelLength(triangle), l.texelLength(owner)) {
			overlapping++
		}
	})
	return overlapping > harmless*reads
}

// texelLength is how much of a triangle's surface one texel spans.
func (l *layout) texelLength(triangle int) float64 {
	return math.Sqrt(2 * area(l.mesh, triangle) / math.Abs(doubleArea(l.inTexels(triangle))))
}

// dilate fills every unowned texel from a neighbour, outwards from the charts, so that no filter or mip reads a void.
func (l *layout) dilate(fill func(texel, from int)) {
	filled := make([]bool, len(l.owners))
	var queue []int32
	for texel, owner := range l.owners {
		if owner != unowned {
			filled[texel] = true
			queue = append(queue, int32(texel))
		}
	}
	for next := 0; next < len(queue); next++ {
		from := int(queue[next])
		x, y := from%l.size, from/l.size
		last := l.size - 1
		for _, to := range [4][2]int{{max(x-1, 0), y}, {min(x+1, last), y}, {x, max(y-1, 0)}, {x, min(y+1, last)}} {
			if texel := to[1]*l.size + to[0]; !filled[texel] {
				filled[texel] = true
				fill(texel, from)
				queue = append(queue, int32(texel))
			}
		}
	}
}
