package screenshots

import (
	"context"
	"math"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func TestAPointSharesItsWeightByNearness(t *testing.T) {
	golden := &signature{grid: grid{Cell: 2, Nodes: [3]int{2, 2, 2}}}
	s := newSignature(&geom.Mesh{Positions: []r3.Vec{{X: 0.5, Y: 1, Z: 9}}}, false, golden)
	for node, want := range []float64{0, 0, 0, 0, 0.375, 0.125, 0.375, 0.125} {
		if s.share(node) != want {
			t.Errorf("the node at %v has %g, want %g", s.position(node), s.share(node), want)
		}
	}
}

func TestASignatureFindsTheOneVertexThatMoved(t *testing.T) {
	random := shapes.Random(1)
	globe := shapes.Globe(60, shapes.Rippled)
	for _, byArea := range []bool{false, true} {
		golden := newSignature(globe, byArea, nil)
		for range 10 {
			dented := *globe
			dented.Positions = slices.Clone(globe.Positions)
			vertex := &dented.Positions[globe.Indices[random.IntN(len(globe.Indices))]]
			*vertex = r3.Scale(0.99, *vertex)

			moved, at := newSignature(&dented, byArea, golden).change(golden)
			if missedBy := shapes.Distance(at, *vertex); moved <= sameDriverGeometry.shape || missedBy > golden.Cell {
				t.Errorf("by area %v: a change of %g is found %g from the vertex", byArea, moved, missedBy)
			}
		}
	}
}

// withOtherDiagonals cuts the other way each pair of triangles that share their longest edge in the domain.
func withOtherDiagonals(t *geom.Tessellation) (mesh *geom.Mesh, flips int) {
	length := func(a, b uint32) float64 {
		return math.Hypot(float64(t.Sources[a].U-t.Sources[b].U), float64(t.Sources[a].V-t.Sources[b].V))
	}
	mesh = &geom.Mesh{Positions: t.Positions, Indices: slices.Clone(t.Indices)}
	byLongestEdge := map[[2]uint32][]uint32{}
	for corners := range slices.Chunk(mesh.Indices, 3) {
		for length(corners[0], corners[1]) < max(length(corners[1], corners[2]), length(corners[2], corners[0])) {
			corners[0], corners[1], corners[2] = corners[1], corners[2], corners[0]
		}
		byLongestEdge[[2]uint32{corners[0], corners[1]}] = corners
		if other := byLongestEdge[[2]uint32{corners[1], corners[0]}]; other != nil {
			corners[1], other[1] = other[2], corners[2]
			flips++
		}
	}
	return mesh, flips
}

// Another driver may cut quads by their other diagonals, and round a few levels the other way.
func TestASignatureAllowsForAnotherTessellator(t *testing.T) {
	var l lab.Lab
	defer l.Close()
	for _, c := range []struct{ scene, method, rounded string }{
		{scene: "teapot", method: "bezier:lod=12", rounded: "bezier:lod=12.05"},
		{scene: "teapot", method: "bezier:error=0.5", rounded: "bezier:error=0.502"},
		{scene: "pebble", method: "pn-aen:lod=8", rounded: "pn-aen:lod=8.03"},
		{scene: "terrain", method: "flat:lod=6,displace=0.35,mip=2", rounded: "flat:lod=6.03,displace=0.35,mip=2"},
		{scene: "torus", method: "bezier:level=4.5,spacing=odd", rounded: "bezier:level=4.6,spacing=odd"},
	} {
		scene := must.Get(scenes.Load(c.scene, scenes.Options{}))
		capture := func(method string) *geom.Tessellation {
			result := must.Get(l.Prepare(context.Background(), scene, must.Get(lab.ParseMethod(method)),
				lab.DefaultView(scene, scene.Size)))
			return must.Get(result.CaptureShape(context.Background())).Tessellation
		}
		golden := newSignature(&capture(c.method).Mesh, true, nil)
		other, flips := withOtherDiagonals(capture(c.rounded))
		moved, _ := newSignature(other, true, golden).change(golden)
		t.Logf("%s with %s: %.2g of its size, after %d flips", c.scene, c.method, moved, flips)
		if flips == 0 || moved > byAreaShape {
			t.Errorf("%s with %s changed by %g, after %d flips", c.scene, c.method, moved, flips)
		}
	}
}

func TestADamagedSignatureIsRefused(t *testing.T) {
	for want, damage := range map[string]func(*signature){
		"impossible size":       func(s *signature) { s.Nodes[1] = 1 << 40 },
		"does not fit its grid": func(s *signature) { s.Shares = s.Shares[1:] },
	} {
		s := must.Get(readSnapshot("flat-phong"))
		damage(s.B.Signature)
		base := t.TempDir() + "/damaged"
		must.Do(s.write(base))
		_, err := readSnapshot(base)
		if err == nil || !regexp.MustCompile("damaged.golden.json: side B: .*"+want).MatchString(err.Error()) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
