//go:build peers

package meshopt

import (
	"context"
	"fmt"
	"testing"
	"time"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/mesh/distance"
	"tesslab/internal/mesh/simplify"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/scenes"
)

type reduction struct {
	model     string
	triangles int
}

var reductions = []reduction{{"bunny", 1000}, {"bunny", 4000}, {"bunny", 24000}, {"spot_triangulated", 500}}

// contest simplifies one mesh both ways.
type contest struct {
	mesh         *geom.Mesh
	ours, theirs func() *geom.Mesh
}

func (r reduction) contest(t testing.TB) contest {
	mesh := must.Get(scenes.Load(sharedtest.Path(t, "models/pairs/"+r.model+".obj"), scenes.Options{})).Model.Mesh
	// meshoptimizer cannot tell a speck of hard edge from a seam, and does best with neither.
	ids := geom.PositionIDs(mesh.Positions)
	welded := make([]uint32, len(mesh.Indices))
	for i, vertex := range mesh.Indices {
		welded[i] = ids[vertex]
	}
	renumbered, positions := map[uint32]uint32{}, [][3]float32{}
	theirs := &geom.Mesh{}
	for i, id := range welded {
		if _, known := renumbered[id]; !known {
			renumbered[id] = uint32(len(positions))
			p := mesh.Positions[id]
			positions = append(positions, [3]float32{float32(p.X), float32(p.Y), float32(p.Z)})
			theirs.Positions = append(theirs.Positions, p)
		}
		welded[i] = renumbered[id]
	}
	return contest{
		mesh: mesh,
		ours: func() *geom.Mesh {
			return must.Get(simplify.Reduce(context.Background(), mesh, r.triangles, func(int, int) {}))
		},
		theirs: func() *geom.Mesh {
			theirs.Indices = Simplify(welded, positions, r.triangles)
			return theirs
		},
	}
}

func (c contest) errors() (ours, theirs compare.SurfaceError) {
	original := distance.NewSurface(c.mesh)
	ours, _ = original.Error(c.ours(), geom.View{})
	theirs, _ = original.Error(c.theirs(), geom.View{})
	return ours, theirs
}

func TestReduceIsAsCloseAsMeshoptimizer(t *testing.T) {
	for _, r := range reductions {
		c := r.contest(t)
		if ours, theirs := c.errors(); ours.Mean > theirs.Mean || c.ours().Triangles() > r.triangles {
			t.Errorf("%v: the mean error is %g, and meshoptimizer's %g", r, ours.Mean, theirs.Mean)
		}
	}
}

func BenchmarkSimplify(b *testing.B) {
	for _, r := range reductions {
		b.Run(fmt.Sprint(r.model, "-", r.triangles), func(b *testing.B) {
			c := r.contest(b)
			var ours, theirs time.Duration
			for b.Loop() {
				start := time.Now()
				c.ours()
				between := time.Now()
				c.theirs()
				ours += between.Sub(start)
				theirs += time.Since(between)
			}
			ourError, theirError := c.errors()
			b.ReportMetric(float64(ours)/float64(theirs), "times-their-time")
			b.ReportMetric(ourError.Mean/theirError.Mean, "times-their-mean")
			b.ReportMetric(ourError.Max/theirError.Max, "times-their-max")
			b.ReportMetric(ours.Seconds()*1000/float64(b.N), "our-ms")
		})
	}
}
