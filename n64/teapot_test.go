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
	patches := must.Get(scenes.Load(sharedtest.Path(t, "models/patches/teapot32.bpt"), scenes.Options{})).Model.Patches
	for _, budget := range []struct {
		name          string
		cycles, units float64
	}{{"article", 4200, 4}, {"tuned", 600, 4}, {"direct", 250, 1.5}} {
		r := tessellated(budget.name, patches, 0)
		worst, cracks := worstError(r, patches)*r.Placement.Scale, len(r.Tessellation.Cracks(geom.PatchSeams(patches)))
		t.Logf("%s: %.0f cycles a patch, %.0f patches a frame, scale %.1f, off by %.2f units, %d bytes of IMEM",
			budget.name, r.CyclesPerPatch(), math.Floor(r.PatchesPerFrame()), r.Placement.Scale, worst, len(must.Get(Load(budget.name)).Program.IMEM))
		if r.CyclesPerPatch() > budget.cycles || worst > budget.units || cracks != 0 {
			t.Errorf("%s is over its budget of %+v, or has %d cracks", budget.name, budget, cracks)
		}
	}
}
