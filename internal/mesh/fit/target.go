package fit

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
)

// target is the detailed mesh, and the points of it that the drawn surface must come near.
type target struct {
	mesh    *geom.Mesh
	tree    *bvh.Tree
	size    float64  // the diagonal of its box
	normals []r3.Vec // of its faces
	points  []targetPoint
	border  border[int32] // owned by its triangles
	// winding is -1 if its faces are wound against the base's, and 1 if alike. It is 0 until the first matching.
	winding float64
}

// place is a point on one of the target's triangles.
type place struct {
	position r3.Vec
	triangle int32
}

type targetPoint struct {
	place
	peak     place   // the farthest place that has been found near it
	distance float32 // of that, when it was last matched
}

// newTarget takes the mesh's vertices, and more points on its faces and along its sharp edges.
func newTarget(mesh *geom.Mesh, tree *bvh.Tree) *target {
	const mostVertices, fewestPoints = 60_000, 32_000
	pointsOnFaces := float64(max(fewestPoints-len(mesh.Positions), fewestPoints/4))
	t := &target{mesh: mesh, tree: tree, size: length(geom.Bounds(mesh.Positions).Size())}
	var total float64
	for triangle := range mesh.Triangles() {
		total += length(t.faceNormal(triangle))
		t.normals = append(t.normals, geom.UnitOrZero(t.faceNormal(triangle)))
	}

	random := rand.New(rand.NewPCG(0, 0))
	isTaken := make([]bool, len(mesh.Positions))
	share := mostVertices / float64(len(mesh.Positions))
	for triangle := range mesh.Triangles() {
		add := func(p r3.Vec) {
			t.points = append(t.points, targetPoint{place: place{position: p, triangle: int32(triangle)}})
		}
		for _, vertex := range mesh.Indices[3*triangle:][:3] {
			if !isTaken[vertex] && random.Float64() < share {
				add(mesh.Positions[vertex])
			}
			isTaken[vertex] = true
		}
		corners := mesh.Corners(triangle)
		// Small faces get their share too, as the detail is there.
		ofArea, ofFaces := length(t.faceNormal(triangle))/total, 1/float64(mesh.Triangles())
		for range int(pointsOnFaces*(ofArea+ofFaces)/2 + random.Float64()) {
			w := randomSite(random, 0).cornerWeights()
			add((&weights{w[0], w[1], w[2]}).of(corners[:]))
		}
	}

	t.addSharpEdges()
	return t
}

// addSharpEdges notes the borders, and takes points along them and along creases, which may be farthest off between
// their vertices.
func (t *target) addSharpEdges() {
	const (
		creaseCosine = 0.9
		spacing      = 0.002 // of the size
		mostPoints   = 8
	)
	for _, sides := range geom.MeshSeams(t.mesh).Edges {
		triangle, edge := int32(sides[0].Primitive), sides[0].Edge
		if len(sides) > 1 && r3.Dot(t.normals[triangle], t.normals[sides[1].Primitive]) > creaseCosine {
			continue
		}
		corners := t.mesh.Corners(int(triangle))
		from, to := corners[edge], corners[(edge+1)%3]
		if len(sides) == 1 {
			t.border.add(from, to, triangle)
		}
		count := min(math.Floor(length(r3.Sub(to, from))/(spacing*t.size)), mostPoints)
		for i := 1.0; i <= count; i++ {
			t.points = append(t.points,
				targetPoint{place: place{position: geom.Lerp(from, to, i/(count+1)), triangle: triangle}})
		}
	}
}

func (t *target) faceNormal(triangle int) r3.Vec {
	return r3.Triangle(t.mesh.Corners(triangle)).Normal()
}

// near returns a random place on the target, about so far from another.
func (t *target) near(from place, distance float64, random *rand.Rand) place {
	step := r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	hit := t.tree.Closest(r3.Add(from.position, r3.Scale(distance, step)), int(from.triangle))
	return place{position: hit.Point, triangle: int32(hit.Triangle)}
}
