//go:build peers

package meshopt

import (
	"slices"
	"testing"
	"time"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func BenchmarkAdjacencyBesideMeshoptimizer(b *testing.B) {
	for _, order := range []string{"rows", "shuffled"} {
		b.Run(order, func(b *testing.B) {
			mesh := shapes.Grid(708) // just over a million triangles
			if order == "shuffled" {
				shapes.Random(1).Shuffle(mesh.Triangles(), func(i, j int) {
					x, y := (*[3]uint32)(mesh.Indices[3*i:]), (*[3]uint32)(mesh.Indices[3*j:])
					*x, *y = *y, *x
				})
			}
			positions := make([][3]float32, len(mesh.Positions))
			for i, p := range mesh.Positions {
				positions[i] = [3]float32{float32(p.X), float32(p.Y), float32(p.Z)}
			}

			var ours, theirs time.Duration
			for b.Loop() {
				start := time.Now()
				got := geom.NewAdjacency(mesh).Indices
				middle := time.Now()
				want := TessellationIndices(mesh.Indices, positions)
				theirs += time.Since(middle)
				ours += middle.Sub(start)
				if !slices.Equal(got, want) {
					b.Fatal("the index buffers differ")
				}
			}
			b.ReportMetric(ours.Seconds()*1000/float64(b.N), "ours-ms")
			b.ReportMetric(theirs.Seconds()*1000/float64(b.N), "meshoptimizer-ms")
		})
	}
}
