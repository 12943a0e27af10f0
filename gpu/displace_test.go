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
	wave := r.heights(512, func(u, v float64) float64 {
		return 0.5 + 0.3*math.Sin(2*math.Pi*u) + 0.2*math.Cos(2*math.Pi*v)
	})
	displacement := Displacement{Map: wave, Amount: 0.1, MidLevel: 0.25, Tiling: 2}
	for _, g := range []*Geometry{r.mesh(shapes.Grid(2)), r.square()} {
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
	const texels, firstStep = 64, 40000
	ramp := r.heights(texels, func(u, _ float64) float64 { return (firstStep + math.Floor(texels*u)) / math.MaxUint16 })
	tessellator := Tessellator{Detail: 16, Displacement: Displacement{Map: ramp, Amount: 1, Tiling: 1}}
	for _, p := range r.capture(r.mesh(shapes.Grid(1)), tessellator, plainView).Positions {
		u := (p.X + 1) / 2
		want := firstStep + min(max(texels*u-0.5, 0), texels-1)
		if got := math.MaxUint16 * p.Z; math.Abs(got-want) > 0.05 {
			t.Fatalf("%v is at step %g, want %g", p, got, want)
		}
	}
}

func TestMipsKeepTheSurfaceFromSwimming(t *testing.T) {
	r := newRig(t)
	g := r.mesh(shapes.Grid(2))
	noise := r.noise(shapes.Random(2))
	// swim is how much the surface, seen from one place, moves while the LOD camera creeps closer.
	swim := func(fixedMip bool) (total float64) {
		bumps := Displacement{Map: noise, Amount: 0.1, MidLevel: 0.5, Tiling: 1, FixedMip: fixedMip}
		tessellator := Tessellator{Rule: ByLength, Detail: 5, Spacing: FractionalOdd, Displacement: bumps}
		var before []geom.Fragment
		for distance := 4.0; distance > 3.8; distance -= 0.04 {
			d := drawing(g, tessellator, orbitView(0, 90, distance))
			now := must.Get(r.Visible(d, orbitView(0, 90, 2))).Fragments
			for i := range before {
				total += math.Abs(float64(now[i].Depth - before[i].Depth))
			}
			before = now
		}
		return total
	}
	followed, full := swim(false), swim(true)
	if !(followed > 0 && followed < full/20) {
		t.Errorf("the surface moves by %g with mips and %g without", followed, full)
	}
}
