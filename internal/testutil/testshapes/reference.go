package testshapes

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Bernstein evaluates a patch by the textbook double sum.
func Bernstein(patch *geom.Patch, u, v float64) (sum r3.Vec) {
	weight := func(i int, t float64) float64 {
		return [4]float64{1, 3, 3, 1}[i] * math.Pow(t, float64(i)) * math.Pow(1-t, float64(3-i))
	}
	for i, point := range patch {
		sum = r3.Add(sum, r3.Scale(weight(i%4, u)*weight(i/4, v), point))
	}
	return sum
}

// Curved evaluates a technique on one triangle by its paper's formula. u and v weigh the second
// and third corners. For PN-AEN it searches the whole mesh for neighbours.
func Curved(mesh *geom.Mesh, technique geom.Technique, triangle int, u, v float64) r3.Vec {
	weights := [3]float64{1 - u - v, u, v}
	switch technique {
	case geom.Flat:
		return flatPoint(mesh, triangle, weights)
	case geom.Phong:
		return phongPoint(mesh, triangle, weights)
	}
	return pnPoint(mesh, technique, triangle, weights)
}

func addScaled(sum r3.Vec, weight float64, point r3.Vec) r3.Vec {
	return r3.Add(sum, r3.Scale(weight, point))
}

func ontoTangentPlane(mesh *geom.Mesh, vertex uint32, point r3.Vec) r3.Vec {
	normal := mesh.Normals[vertex]
	height := r3.Dot(r3.Sub(point, mesh.Positions[vertex]), normal)
	return r3.Sub(point, r3.Scale(height, normal))
}

func flatPoint(mesh *geom.Mesh, triangle int, weights [3]float64) (sum r3.Vec) {
	for i, corner := range mesh.Corners(triangle) {
		sum = addScaled(sum, weights[i], corner)
	}
	return sum
}

func phongPoint(mesh *geom.Mesh, triangle int, weights [3]float64) r3.Vec {
	const shapeFactor = 0.75
	flat := flatPoint(mesh, triangle, weights)
	sum := r3.Scale(1-shapeFactor, flat)
	for i, weight := range weights {
		sum = addScaled(sum, shapeFactor*weight, ontoTangentPlane(mesh, mesh.Indices[3*triangle+i], flat))
	}
	return sum
}

func pnPoint(mesh *geom.Mesh, technique geom.Technique, triangle int, w [3]float64) (sum r3.Vec) {
	var edgeMean, cornerMean r3.Vec
	for i, corner := range mesh.Corners(triangle) {
		sum = addScaled(sum, w[i]*w[i]*w[i], corner)
		cornerMean = addScaled(cornerMean, 1.0/3, corner)
		for _, j := range []int{(i + 1) % 3, (i + 2) % 3} {
			point := edgeControlPoint(mesh, technique, triangle, i, j)
			sum = addScaled(sum, 3*w[i]*w[i]*w[j], point)
			edgeMean = addScaled(edgeMean, 1.0/6, point)
		}
	}
	centre := geom.Lerp(cornerMean, edgeMean, 1.5)
	return addScaled(sum, 6*w[0]*w[1]*w[2], centre)
}

// edgeControlPoint returns the control point a third of the way from one corner to another.
func edgeControlPoint(mesh *geom.Mesh, technique geom.Technique, triangle, from, to int) r3.Vec {
	own := mesh.Corners(triangle)
	onEdge := geom.Lerp(own[from], own[to], 1.0/3)
	point := ontoTangentPlane(mesh, mesh.Indices[3*triangle+from], onEdge)
	if technique != geom.PNAEN {
		return point
	}

	for i, vertex := range mesh.Indices {
		neighbour, corner := i/3, i%3
		theirs := mesh.Corners(neighbour)
		reachesTo := theirs[(corner+1)%3] == own[to] || theirs[(corner+2)%3] == own[to]
		if neighbour != triangle && theirs[corner] == own[from] && reachesTo {
			point = geom.Lerp(point, ontoTangentPlane(mesh, vertex, onEdge), 0.5)
		}
	}
	return point
}

// OpenEdges counts, by position alone, the edges that only one triangle has.
// Triangles that repeat a position are left out.
func OpenEdges(mesh *geom.Mesh) (open int) {
	uses := map[geom.Segment]int{}
	for t := range mesh.Triangles() {
		p := mesh.Corners(t)
		if p[0] == p[1] || p[1] == p[2] || p[2] == p[0] {
			continue
		}
		for e := range 3 {
			from, to := p[e], p[(e+1)%3]
			uses[geom.Segment{from, to}]++
			uses[geom.Segment{to, from}]++
		}
	}
	for _, count := range uses {
		if count == 1 {
			open++
		}
	}
	return open / 2 // each was counted both ways
}

// Distance is how far apart two points are.
func Distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }
