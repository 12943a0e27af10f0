package bake

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/mesh/direction"
)

// A ray reaches a share of its triangle's size, and further by a multiple of the way to the nearest point.
// Any longer, and one that grazes past a thin part would raise a spike to whatever it met next.
const (
	reachInEdges     = 0.5
	reachInDistances = 4
	doubtfulReach    = 0.1 // of the whole
)

// rayCaster casts rays from the curved base mesh to the detailed mesh, to find displacement heights.
type rayCaster struct {
	base       *geom.Mesh
	curved     []geom.CubicTriangle
	directions []r3.Vec
	detailed   *geom.Mesh
	tree       *bvh.Tree
	// winding is -1 if the detailed model's faces point the other way from the base's normals, and else 1.
	winding float64
}

// heightSample is what one ray found: the height of the detailed mesh above the base, and its normal there.
type heightSample struct {
	height float64
	normal r3.Vec
	missed bool // the ray hit nothing, so the closest point was used
}

func newRayCaster(base *geom.Mesh, technique geom.Technique, detailed *geom.Mesh, tree *bvh.Tree) *rayCaster {
	p := &rayCaster{
		base:       base,
		curved:     base.Curved(technique),
		directions: direction.OfVertices(base),
		detailed:   detailed,
		tree:       tree,
	}
	const voters = 1000
	var agreement float64
	for t := 0; t < base.Triangles(); t += 1 + base.Triangles()/voters {
		point, along := p.ray(t, [3]float64{1.0 / 3, 1.0 / 3, 1.0 / 3})
		face := p.faceNormal(tree.Closest(point, bvh.NoHint).Triangle)
		agreement += r3.Dot(along, geom.UnitOrZero(face))
	}
	p.winding = math.Copysign(1, agreement)
	return p
}

func (p *rayCaster) faceNormal(triangle int) r3.Vec {
	return r3.Triangle(p.detailed.Corners(triangle)).Normal()
}

// blend mixes a triangle's vertices' values.
func blend(values []r3.Vec, mesh *geom.Mesh, triangle int, weights [3]float64) (sum r3.Vec) {
	for k, weight := range weights {
		sum = r3.Add(sum, r3.Scale(weight, values[mesh.Indices[3*triangle+k]]))
	}
	return sum
}

// ray returns a point of the curved base, and the direction that displaces it.
func (p *rayCaster) ray(triangle int, w [3]float64) (point, along r3.Vec) {
	cubic := &p.curved[triangle]
	point = r3.Scale(6*w[0]*w[1]*w[2], cubic[len(cubic)-1])
	for e := range 3 {
		edge := cubic.Edge(e)
		a, b := w[e], w[(e+1)%3]
		point = r3.Add(point, r3.Scale(a*a*a, edge[0]))
		point = r3.Add(point, r3.Scale(3*a*a*b, edge[1]))
		point = r3.Add(point, r3.Scale(3*a*b*b, edge[2]))
	}
	return point, direction.FromBlend(blend(p.directions, p.base, triangle, w))
}

// sampleTexel returns a texel's height. For a texel just outside the triangle it extrapolates, so that bilinear
// filtering is as accurate at the edge as inside.
func (p *rayCaster) sampleTexel(triangle int, at texelLocation) heightSample {
	found := p.cast(triangle, at.nearest)
	if at.beyond == 0 {
		return found
	}
	inner := p.cast(triangle, at.inner)
	if !found.missed && !inner.missed {
		found.height += at.beyond * (found.height - inner.height)
	}
	return found
}

// cast finds the detailed mesh along the displacement direction, from one point of a base triangle.
func (p *rayCaster) cast(triangle int, weights [3]float64) heightSample {
	point, along := p.ray(triangle, weights)
	unit := geom.UnitOrZero(along)
	// The far wall of a thin part may be the nearer one, but it faces the other way.
	facesAlike := func(face int) bool { return p.winding*r3.Dot(p.faceNormal(face), unit) > 0 }

	reach := reachInEdges * meanEdge(p.base.Corners(triangle))
	hit, met := p.tree.Cross(point, unit, reach, facesAlike)
	if !met || math.Abs(hit.Distance) > doubtfulReach*reach {
		closest := p.tree.Closest(point, bvh.NoHint)
		if !met {
			hit, met = p.tree.Cross(point, unit, reach+reachInDistances*closest.Distance, facesAlike)
		}
		// A ray that slips through a hole, or past a rim, meets something far behind it.
		isFar := math.Abs(hit.Distance) > doubtfulReach*reach+reachInDistances*closest.Distance
		slipped := isFar && facesAlike(closest.Triangle)
		if !met || slipped {
			hit, met = closest, false
		}
	}

	found := heightSample{normal: p.shadingNormal(hit, unit), missed: !met}
	if squaredLength := r3.Norm2(along); squaredLength > 0 {
		const leastSquaredLength = 0.25 // limits the height where the direction fades to zero
		found.height = r3.Dot(r3.Sub(hit.Point, point), along) / max(squaredLength, leastSquaredLength)
	}
	return found
}

// shadingNormal returns the detailed mesh's normal at a hit, flipped if need be to point along the ray.
func (p *rayCaster) shadingNormal(hit bvh.Hit, along r3.Vec) r3.Vec {
	weights := [3]float64{1 - hit.U - hit.V, hit.U, hit.V}
	normal := geom.UnitOrZero(blend(p.detailed.Normals, p.detailed, hit.Triangle, weights))
	return r3.Scale(math.Copysign(1, r3.Dot(normal, along)), normal)
}

func meanEdge(corners [3]r3.Vec) (mean float64) {
	for k := range corners {
		mean += math.Sqrt(r3.Norm2(r3.Sub(corners[k], corners[(k+1)%3]))) / 3
	}
	return mean
}
