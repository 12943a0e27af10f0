//go:build peers

package embree

import (
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func narrow(points []r3.Vec) (narrowed [][3]float32) {
	for _, p := range points {
		narrowed = append(narrowed, [3]float32{float32(p.X), float32(p.Y), float32(p.Z)})
	}
	return narrowed
}

// race gives both the same points around the bunny, checks that they agree, and returns what each took.
type race func() (ours, theirs time.Duration)

const pointsPerRace = 20_000

func newRace(t testing.TB, spread float64) race {
	mesh := must.Get(scenes.Load(sharedtest.Path(t, "models/pairs/bunny.obj"), scenes.Options{})).Model.Mesh
	size := r3.Norm(geom.Bounds(mesh.Positions).Size())
	random := shapes.Random(1)
	points := make([]r3.Vec, pointsPerRace)
	for i := range points {
		onSurface := r3.Triangle(mesh.Corners(random.IntN(mesh.Triangles()))).Centroid()
		points[i] = r3.Add(onSurface, r3.Scale(spread*size, shapes.Vector(random)))
	}

	tree, scene := bvh.NewTree(mesh), NewScene(narrow(mesh.Positions), mesh.Indices)
	t.Cleanup(scene.Close)
	narrowed := narrow(points)
	got, want := make([]float64, len(points)), make([]float32, len(points))
	return func() (ours, theirs time.Duration) {
		start := time.Now()
		for i, p := range points {
			got[i] = tree.Closest(p, bvh.NoHint).Distance
		}
		ours = time.Since(start)
		scene.Distances(narrowed, want)
		theirs = time.Since(start) - ours

		for i := range got {
			if math.Abs(got[i]-float64(want[i])) > 1e-5*size {
				t.Fatalf("%v is %g away, and by Embree %g", points[i], got[i], want[i])
			}
		}
		return ours, theirs
	}
}

func TestClosestPointsAgreeWithEmbree(t *testing.T) { newRace(t, 0.02)() }

func BenchmarkEmbree(b *testing.B) {
	for name, spread := range map[string]float64{"near": 0.003, "far": 0.2} {
		b.Run(name, func(b *testing.B) {
			run := newRace(b, spread)
			var ours, theirs time.Duration
			for b.Loop() {
				a, b := run()
				ours += a
				theirs += b
			}
			b.ReportMetric(float64(ours)/float64(b.N*pointsPerRace), "our-ns/point")
			b.ReportMetric(float64(theirs)/float64(b.N*pointsPerRace), "embree-ns/point")
		})
	}
}
