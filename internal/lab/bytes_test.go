package lab

import (
	"testing"

	shapes "tesslab/internal/testutil/testshapes"
)

func TestADisplacedMeshStoresUVsAdjacencyAndItsMap(t *testing.T) {
	const vertices, triangles = 26, 48
	l, scene := newLab(t), pairOf(shapes.Globe(2, shapes.Round(1)), nil)
	heights := scene.HeightMap.Data()
	// The sizes are those of docs/heatmaps.md.
	want := (24+8)*vertices + 12*2*triangles + 2*heights.Width*heights.Height
	for _, method := range []string{"flat:displace=0.1", "pn:displace=0.1", "pn-aen:displace=0.1"} {
		if got := l.prepared(scene, method).Bytes; got != want {
			t.Errorf("%s stores %d bytes, want %d", method, got, want)
		}
	}
}

func TestPackedBytes(t *testing.T) {
	const vertices, edges, triangles = 26, 72, 48
	l, globe := newLab(t), pairOf(shapes.Globe(2, shapes.Round(1)), nil)
	for method, want := range map[string]int{
		"pn:level=1":     8*vertices + 6*triangles,
		"pn-aen:level=1": 8*vertices + 24*triangles,
		"bezier:level=1": 6*(vertices+2*edges+4*triangles) + (32+8)*triangles,
	} {
		if got := l.captured(globe, method).PackedBytes(); got != want {
			t.Errorf("%s packs into %d bytes, want %d", method, got, want)
		}
	}
}
