package density

import (
	"math"
	"testing"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func ofPatches(patches ...geom.Patch) []Levels { return Patches(patches, geom.PatchSeams(patches)) }

// trough is z = kx² over the square from -1 to 1. One chord across it strays by k.
func trough(k float64) geom.Patch {
	patch := shapes.Sheet(shapes.Random(0), 0)
	for i := range patch {
		patch[i].Z = [4]float64{k, -k / 3, -k / 3, k}[i%4]
	}
	return patch
}

func TestATroughIsCutAcrossAndHardlyAlong(t *testing.T) {
	const k = 0.01
	levels := ofPatches(trough(k))[0]
	if math.Abs(levels.Inner[0]-math.Sqrt(k)) > 1e-6 || levels.Inner[1] > levels.Inner[0]/10 {
		t.Errorf("got %+v, want %g across", levels, math.Sqrt(k))
	}
}

func TestATroughsCurvedEdgesAreCutAndItsStraightOnesHardly(t *testing.T) {
	const k = 0.01
	edges := ofPatches(trough(k))[0].Edges
	straight := max(edges[0], edges[2])
	if math.Abs(edges[1]-math.Sqrt(k))+math.Abs(edges[3]-math.Sqrt(k)) > 1e-6 || straight > math.Sqrt(k)/10 {
		t.Errorf("got %v, want %g on edges 1 and 3 alone", edges, math.Sqrt(k))
	}
}

func TestWhatIsFlatNeedsNoCuts(t *testing.T) {
	grid := shapes.Grid(2)
	for _, levels := range append(ofPatches(trough(0)), Triangles(grid.Curved(geom.PN), geom.MeshSeams(grid))...) {
		if max(levels.Inner[0], levels.Inner[1], levels.Edges[0], levels.Edges[1]) > 1e-6 {
			t.Errorf("got %+v", levels)
		}
	}
}

func TestBothSidesOfAnEdgeAgree(t *testing.T) {
	patches := shapes.Shuffled(shapes.Random(1), shapes.Ball())
	mesh := shapes.Octahedron(shapes.Random(2), 0.3)
	for _, c := range []struct {
		levels []Levels
		seams  geom.Seams
	}{
		{ofPatches(patches...), geom.PatchSeams(patches)},
		{Triangles(mesh.Curved(geom.PNAEN), geom.MeshSeams(mesh)), geom.MeshSeams(mesh)},
	} {
		of := func(side geom.Side) float64 { return c.levels[side.Primitive].Edges[side.Edge] }
		for _, sides := range c.seams.Edges {
			if of(sides[0]) != of(sides[1]) || !(of(sides[0]) > 0) {
				t.Errorf("%+v have %g and %g", sides, of(sides[0]), of(sides[1]))
			}
		}
	}
}

func inStrips(patches ...geom.Patch) *Strips { return InStrips(patches, geom.PatchSeams(patches)) }

func finest(bounds []BoundingSample) (density float64) {
	for _, sample := range bounds {
		density = max(density, sample.Density)
	}
	return density
}

// troughs lie end to end, so that one strip runs across all of them.
func troughs(count int, k float64) (patches []geom.Patch) {
	for p := range count {
		patch := trough(k)
		for i := range patch {
			patch[i].Y = float64(3*p + i/4)
		}
		patches = append(patches, patch)
	}
	return patches
}

func TestAStripOfTroughsIsCutAcrossAndHardlyAlong(t *testing.T) {
	const k = 0.01
	strips := inStrips(troughs(3, k)...)
	if len(strips.BoundingSamples) != 4 {
		t.Fatalf("got %d strips, want one across all three patches and one along each", len(strips.BoundingSamples))
	}
	for _, of := range strips.Of {
		across, along := finest(strips.BoundingSamples[of[0]]), finest(strips.BoundingSamples[of[1]])
		if of[0] != strips.Of[0][0] || math.Abs(across-math.Sqrt(k)) > 1e-6 || along > across/10 {
			t.Errorf("strips %v have %g and %g, want %g across", of, across, along, math.Sqrt(k))
		}
	}
}

func TestBothSidesOfAnEdgeAreInOneStrip(t *testing.T) {
	patches := shapes.Shuffled(shapes.Random(1), shapes.Ball())
	strips := inStrips(patches...)
	of := func(side geom.Side) int { return strips.Of[side.Primitive][1-side.Edge%2] }
	for _, sides := range geom.PatchSeams(patches).Edges {
		if of(sides[0]) != of(sides[1]) || !(finest(strips.BoundingSamples[of(sides[0])]) > 0) {
			t.Errorf("%+v are in strips %d and %d", sides, of(sides[0]), of(sides[1]))
		}
	}
}

func TestAFlatStripNeedsNoCuts(t *testing.T) {
	for _, bounds := range inStrips(troughs(2, 0)...).BoundingSamples {
		if density := finest(bounds); !(density < 1e-6) {
			t.Errorf("got %g", density)
		}
	}
}

func TestALongStripIsRefused(t *testing.T) {
	if inStrips(troughs(longestStrip, 0.1)...) == nil || inStrips(troughs(longestStrip+1, 0.1)...) != nil {
		t.Errorf("the limit is not %d patches", longestStrip)
	}
}
