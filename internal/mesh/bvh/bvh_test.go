package bvh

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

// soup has small triangles all over a cube, some with no area, which is then scaled and moved.
func soup(random *rand.Rand, triangles int, place geom.Mat4) *geom.Mesh {
	mesh := &geom.Mesh{}
	for t := range triangles {
		a := shapes.Vector(random)
		b, c := r3.Add(a, r3.Scale(0.3, shapes.Vector(random))), r3.Add(a, r3.Scale(0.3, shapes.Vector(random)))
		if t%10 == 9 {
			c = geom.Lerp(a, b, float64(t%3))
		}
		for _, p := range []r3.Vec{a, b, c} {
			mesh.Indices = append(mesh.Indices, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, place.Point(p))
		}
	}
	return mesh
}

func TestClosestMatchesBruteForce(t *testing.T) {
	random := shapes.Random(1)
	for _, size := range []float64{1, 1e-9, 1e12} {
		place := geom.Scale3D(size, size, size).Mul4(geom.Translate3D(5000, 0, -70))
		for _, triangles := range []int{1, 8, 9, 65, 700} {
			mesh := soup(random, triangles, place)
			tree := NewTree(mesh)
			for range 60 {
				p := place.Point(r3.Scale(math.Pow(30, random.Float64())/2, shapes.Vector(random)))
				hit := tree.Closest(p, random.IntN(triangles+1)-1)
				want := shapes.DistanceToMesh(mesh, p)
				if math.Abs(hit.Distance-want)+math.Abs(shapes.Distance(p, hit.Point)-want) > 1e-6*size {
					t.Fatalf("%d triangles of size %g: got %+v, want %g", triangles, size, hit, want)
				}
			}
		}
	}
}

func TestCrossTakesTheNearestAcceptedSheetEitherWay(t *testing.T) {
	// Sheets of 128 triangles each, at z = -0.2, 0.5 and 0.1.
	mesh := &geom.Mesh{}
	for _, z := range []float64{-0.2, 0.5, 0.1} {
		sheet := shapes.Grid(8)
		for _, index := range sheet.Indices {
			mesh.Indices = append(mesh.Indices, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, r3.Add(sheet.Positions[index], r3.Vec{Z: z}))
		}
	}
	tree, random := NewTree(mesh), shapes.Random(2)
	notTheLast := func(triangle int) bool { return triangle < 256 }
	for i := range 200 {
		origin := r3.Vec{X: float64(i%5) / 8, Y: float64(i%3) / 4} // on edges and vertices
		direction := r3.Unit(r3.Add(r3.Vec{Z: 2}, r3.Scale(float64(i%2), shapes.Vector(random))))
		hit, met := tree.Cross(origin, direction, 9, notTheLast)
		if want := -0.2 / direction.Z; !met || math.Abs(hit.Distance-want) > 1e-12 {
			t.Fatalf("got %+v, want %g", hit, want)
		}
		if _, met := tree.Cross(origin, direction, 0.19, notTheLast); met {
			t.Fatal("it reached too far")
		}
	}
}

func TestBothKernelsAgree(t *testing.T) {
	random := shapes.Random(3)
	tree := NewTree(soup(random, 512, geom.Ident4()))
	for i := range tree.nodes {
		n := &tree.nodes[i]
		l := line{origin: tree.inTree(shapes.Vector(random)), inverse: [3]float32{2, -1.5, 3}}
		var got, want [lanes]float32
		if squaredDistances(n, &l.origin, 0.1, &got) != plainSquaredDistances(n, &l.origin, 0.1, &want) {
			t.Errorf("from a point: got %v, want %v", got, want)
		}
		if lineDistances(n, &l, 0.4, &got) != plainLineDistances(n, &l, 0.4, &want) {
			t.Errorf("along a line: got %v, want %v", got, want)
		}
	}
	for i := range tree.leaves {
		point := tree.inTree(shapes.Vector(random))
		got, _ := nearestLane(&tree.leaves[i], &point)
		if want, _ := plainNearestLane(&tree.leaves[i], &point); math.Abs(float64(got-want)) > 1e-6 {
			t.Errorf("to a leaf: got %v, want %v", got, want)
		}
	}
}

func TestWhatIsNotFiniteIsLeftOut(t *testing.T) {
	mesh := &geom.Mesh{Positions: []r3.Vec{{X: math.NaN()}, {}, {X: 1}, {Y: 1}}, Indices: []uint32{0, 1, 2}}
	if hit := NewTree(mesh).Closest(r3.Vec{}, NoHint); hit.Triangle != NoHint {
		t.Errorf("got %+v", hit)
	}
	mesh.Indices = append(mesh.Indices, 1, 2, 3)
	if hit := NewTree(mesh).Closest(r3.Vec{Z: 2}, NoHint); hit.Triangle != 1 || hit.Distance != 2 {
		t.Errorf("got %+v", hit)
	}
}

func TestAPointInASliverIsOnIt(t *testing.T) {
	random := shapes.Random(9)
	mesh := shapes.Grid(8)
	turn := geom.HomogRotate3D(1, shapes.Vector(random))
	for i, p := range mesh.Positions {
		mesh.Positions[i] = turn.Point(r3.Vec{X: p.X + p.Y, Y: 0.002 * p.Y})
	}
	tree := NewTree(mesh)
	for triangle := range mesh.Triangles() {
		if hit := tree.Closest(r3.Triangle(mesh.Corners(triangle)).Centroid(), NoHint); hit.Distance > 1e-6 {
			t.Fatalf("triangle %d is %g from its own middle", triangle, hit.Distance)
		}
	}
}
