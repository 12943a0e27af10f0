package geom_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestAdjacencyHasMeshoptimizersLayout(t *testing.T) {
	// 0---1,4
	// |  /  |
	// 2,5---3
	mesh := &geom.Mesh{
		Positions: []r3.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}, {X: 1, Z: math.Copysign(0, -1)}, {Y: 1}},
		Indices:   []uint32{0, 1, 2, 5, 4, 3},
	}
	want := &geom.Adjacency{
		Indices: []uint32{0, 1, 2, 0, 1, 4, 5, 2, 0, 0, 1, 2, 5, 4, 3, 2, 1, 4, 3, 3, 5, 2, 1, 3},
		Flags:   []uint8{0, 1},
	}
	if diff := cmp.Diff(want, geom.NewAdjacency(mesh)); diff != "" {
		t.Error(diff)
	}
}

// Random triangles over a few positions have every oddity: borders, crowded and collapsed edges.
func TestSeamsAndAdjacencyMatchBruteForce(t *testing.T) {
	random := shapes.Random(6)
	for range 300 {
		mesh := &geom.Mesh{}
		for i := range 3 * (1 + random.IntN(12)) {
			mesh.Positions = append(mesh.Positions, r3.Vec{X: float64(random.IntN(7))})
			mesh.Indices = append(mesh.Indices, uint32(i))
		}
		checkSeamsAndAdjacency(t, mesh)
	}
}

func sideOf(halfEdge int) geom.Side {
	return geom.Side{Primitive: uint32(halfEdge / 3), Edge: uint8(halfEdge % 3)}
}

// checkSeamsAndAdjacency takes a mesh that shares no vertex.
func checkSeamsAndAdjacency(t *testing.T, mesh *geom.Mesh) {
	ends := func(h int) (r3.Vec, r3.Vec) { return mesh.Positions[h], mesh.Positions[h/3*3+(h+1)%3] }
	adjacency := geom.NewAdjacency(mesh)
	want := geom.Seams{Corners: 3}
	for h := range mesh.Indices {
		from, to := ends(h)
		if from == to {
			want.Collapsed = append(want.Collapsed, sideOf(h))
			continue
		}
		var sides []geom.Side
		for other := range mesh.Indices {
			if a, b := ends(other); a == from && b == to || a == to && b == from {
				side := sideOf(other)
				side.Reversed = a != from
				sides = append(sides, side)
			}
		}
		neighbour := sides[0]
		dominant := sides[0] == sideOf(h)
		if dominant {
			want.Edges = append(want.Edges, sides)
		}
		if dominant && len(sides) == 2 {
			neighbour = sides[1]
		}

		across := adjacency.Indices[12*(h/3)+3+2*(h%3):][:2]
		flags := adjacency.Flags[h/3] >> (h % 3)
		rightEnds := mesh.Positions[across[0]] == from && mesh.Positions[across[1]] == to
		rightFlags := (flags&1 == 0) == dominant && (flags&8 != 0) == (len(sides) > 2)
		if across[0]/3 != neighbour.Primitive || !rightEnds || !rightFlags {
			t.Fatalf("half-edge %d of %v has neighbour %v and flags %06b", h, mesh.Positions, across, flags)
		}
	}
	if diff := cmp.Diff(want, geom.MeshSeams(mesh)); diff != "" {
		t.Fatal(diff)
	}
}

func TestCracks(t *testing.T) {
	surface := geom.Surface{Patches: shapes.Shuffled(shapes.Random(7), shapes.Ball())}
	seams := geom.PatchSeams(surface.Patches)
	if len(seams.Edges) != 12 || len(seams.Collapsed) != 8 {
		t.Fatalf("the ball has %d edges and %d collapsed ones, want 12 and 8", len(seams.Edges), len(seams.Collapsed))
	}
	surface.Patches[0] = shapes.Ball()[0] // its row v = 0 is on the equator, and v = 1 is the pole
	seams = geom.PatchSeams(surface.Patches)

	const level = 4
	const onRim, inside, onPole = 2, 12, 22 // vertices of the first patch
	const indicesPerPatch = 6 * level * level
	for name, c := range map[string]struct {
		damage func(*geom.Tessellation)
		cracks int
		width  float64
	}{
		"whole":        {damage: func(*geom.Tessellation) {}},
		"inside moved": {damage: func(m *geom.Tessellation) { m.Positions[inside].Z += 0.25 }},
		"rim moved":    {cracks: 1, width: 0.25, damage: func(m *geom.Tessellation) { m.Positions[onRim].Z += 0.25 }},
		"rim moved a bit": {cracks: 1, damage: func(m *geom.Tessellation) {
			m.Positions[onRim].X = math.Nextafter(m.Positions[onRim].X, 2)
		}},
		"pole opened": {cracks: 1, width: 0.25, damage: func(m *geom.Tessellation) {
			m.Positions[onPole].Z += 0.25
			m.Positions[onPole-1].X += 0.01
		}},
		"a patch missing": {cracks: 3, width: math.Sqrt2, damage: func(m *geom.Tessellation) {
			m.Indices = m.Indices[indicesPerPatch:]
		}},
		"a triangle short": {cracks: 1, width: 0.4, damage: func(m *geom.Tessellation) { m.Indices = m.Indices[3:] }},
	} {
		made, _, _ := surface.Tessellate(geom.Direct, level)
		c.damage(made)
		cracks := made.Cracks(seams)
		if len(cracks) != c.cracks || len(cracks) > 0 && math.Abs(cracks[0].Width-c.width) > 0.1*c.width+1e-12 {
			t.Errorf("%s: %d cracks %+v, want %d of width %g", name, len(cracks), cracks, c.cracks, c.width)
		}
	}

	surface.Patches = surface.Patches[:3]
	made, _, _ := surface.Tessellate(geom.Direct, level)
	if made.Cracks(geom.PatchSeams(surface.Patches)) != nil {
		t.Error("a model's own borders count as cracks")
	}
}

// The time per triangle should not grow with the size, nor with the valence of a fan.
func BenchmarkAdjacency(b *testing.B) {
	run := func(shape string, mesh *geom.Mesh) {
		b.Run(fmt.Sprint(shape, "-", mesh.Triangles()), func(b *testing.B) {
			for b.Loop() {
				geom.NewAdjacency(mesh)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*mesh.Triangles()), "ns/triangle")
		})
	}
	for _, grid := range []*geom.Mesh{shapes.Grid(224), shapes.Grid(707), shapes.Grid(2236)} {
		run("grid", grid)
	}
	fan := shapes.Grid(707)
	for t := range fan.Triangles() {
		copy(fan.Indices[3*t:], []uint32{0, uint32(1 + t/2), uint32(2 + t/2)})
	}
	run("fan", fan)
}
