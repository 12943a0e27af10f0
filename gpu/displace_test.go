package gpu

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestDisplacementMatchesTheClosedForm(t *testing.T) {
	r := newRig(t)
	wave := r.heights(512, func(u, v float64) float64 { return 0.5 + 0.3*math.Sin(2*math.Pi*u) + 0.2*math.Cos(2*math.Pi*v) })
	displacement := Displacement{Map: wave, Amount: 0.1, MidLevel: 0.25, Tiling: 2}
	for _, g := range []*Geometry{r.mesh(shapes.Grid(2)), r.patches([]geom.Patch{shapes.Sheet(shapes.Random(1), 0)})} {
		got := r.capture(g, Tessellator{Detail: 64, Displacement: displacement}, plainView)
		for i, p := range got.Positions {
			x, y := 2*math.Pi*(p.X+1), 2*math.Pi*(p.Y+1)
			if want := 0.1 * (0.25 + 0.3*math.Sin(x) + 0.2*math.Cos(y)); !(math.Abs(p.Z-want) < 1e-5) {
				t.Fatalf("input %d: %v should be at height %g", g.input, p, want)
			}
			want := r3.Unit(r3.Vec{X: -0.06 * math.Pi * math.Cos(x), Y: 0.04 * math.Pi * math.Sin(y), Z: 1})
			if !(shapes.Distance(got.Normals[i], want) < 0.02) {
				t.Fatalf("input %d: the normal at %v is %v, want %v", g.input, p, got.Normals[i], want)
			}
		}
	}
}

func TestSixteenBitStepsSurvive(t *testing.T) {
	r := newRig(t)
	ramp := r.heights(64, func(u, _ float64) float64 { return (40000 + math.Floor(64*u)) / 65535 })
	got := r.capture(r.mesh(shapes.Grid(1)), Tessellator{Detail: 16, Displacement: Displacement{Map: ramp, Amount: 1, Tiling: 1}}, plainView)
	for _, p := range got.Positions {
		if want := 40000 + min(max(32*(p.X+1)-0.5, 0), 63); math.Abs(65535*p.Z-want) > 0.05 {
			t.Fatalf("%v is at step %g, want %g", p, 65535*p.Z, want)
		}
	}
}

func TestMipsKeepTheSurfaceFromSwimming(t *testing.T) {
	r := newRig(t)
	g, noise := r.mesh(shapes.Grid(2)), r.noise(shapes.Random(2))
	// swim is how much the surface, seen from one place, moves while the LOD camera creeps closer.
	swim := func(fixedMip bool) (total float64) {
		tessellator := Tessellator{Rule: ByLength, Detail: 5, Spacing: FractionalOdd,
			Displacement: Displacement{Map: noise, Amount: 0.1, MidLevel: 0.5, Tiling: 1, FixedMip: fixedMip}}
		var before *geom.Visible
		for distance := 4.0; distance > 3.8; distance -= 0.04 {
			now := must.Get(r.Visible(Drawing{g, tessellator, orbitView(0, 90, distance)}, orbitView(0, 90, 2)))
			for i := 0; before != nil && i < len(now.Fragments); i++ {
				total += math.Abs(float64(now.Fragments[i].Depth - before.Fragments[i].Depth))
			}
			before = now
		}
		return total
	}
	if followed, full := swim(false), swim(true); !(followed > 0 && followed < full/20) {
		t.Errorf("the surface moves by %g with mips and %g without", followed, full)
	}
}

func TestMapsThatCannotWorkAreRefused(t *testing.T) {
	r := newRig(t)
	if _, err := r.UploadHeights(&geom.HeightMap{Width: r.driver.MaxImageSize + 1, Height: 1}); err == nil {
		t.Error("a map wider than the driver allows was accepted")
	}
	baked := must.Get(r.UploadBake(1, make([][3]float32, 1), make([][3]float32, 1), unitBounds))
	if _, err := r.Capture(Drawing{r.patches(shapes.Ball()), Tessellator{Detail: 2, Displacement: Displacement{Map: baked}}, plainView}); err == nil {
		t.Error("a baked map was accepted for patches")
	}
}
