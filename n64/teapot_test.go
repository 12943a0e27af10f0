package n64

import (
	"math"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/scenes"
)

// The log holds the figures of docs/microcode.md.
func TestTeapotIsWithinBudget(t *testing.T) {
	path := sharedtest.Path(t, "models/patches/teapot32.bpt")
	patches := must.Get(scenes.Load(path, scenes.Options{})).Model.Patches
	for _, budget := range []struct {
		name          string
		cycles, units float64
	}{
		{name: "article", cycles: 4200, units: 4},
		{name: "tuned", cycles: 600, units: 4},
		{name: "direct", cycles: 250, units: 1.5},
	} {
		r := tessellated(budget.name, patches, 0)
		worst := worstError(r, patches) * r.Placement.Scale
		imemBytes := len(builtin(budget.name).Program.IMEM)
		cracks := len(r.Tessellation.Cracks(geom.PatchSeams(patches)))
		t.Logf("%s: %.0f cycles a patch, %.0f patches a frame, scale %.1f, off by %.2f units, %d bytes of IMEM",
			budget.name, r.CyclesPerPatch(), math.Floor(r.PatchesPerFrame()), r.Placement.Scale, worst, imemBytes)
		if r.CyclesPerPatch() > budget.cycles || worst > budget.units || cracks != 0 {
			t.Errorf("%s is over its budget of %+v, or has %d cracks", budget.name, budget, cracks)
		}
	}
}
