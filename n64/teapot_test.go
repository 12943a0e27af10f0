package n64

import (
	"math"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu"
	"tesslab/scenes"
)

// The log holds the figures of docs/microcode.md.
func TestTeapotIsWithinBudget(t *testing.T) {
	path := sharedtest.Path(t, "models/patches/teapot32.bpt")
	patches := must.Get(scenes.Load(path, scenes.Options{})).Model.Patches
	for _, budget := range []struct {
		name   string
		cycles [3]float64 // by DMA model
		units  float64
	}{
		{name: "article", cycles: [3]float64{4200, 4400, 5200}, units: 4},
		{name: "tuned", cycles: [3]float64{600, 640, 660}, units: 4},
		{name: "direct", cycles: [3]float64{260, 320, 420}, units: 1.5},
	} {
		for i, model := range rspemu.DMAModels() {
			r := must.Get(builtin(budget.name).WithDMA(model).Tessellate(&geom.Surface{Patches: patches}, 0))
			t.Logf("%s: %.1f cycles a patch when DMA is %s", budget.name, r.CyclesPerPatch(), model.Name)
			if r.CyclesPerPatch() > budget.cycles[i] {
				t.Errorf("that is over %g", budget.cycles[i])
			}
		}

		r := tessellated(budget.name, patches, 0)
		worst := worstError(r, patches) * r.Placement.Scale
		imemBytes := len(builtin(budget.name).Program.IMEM)
		cracks := len(r.Tessellation.Cracks(geom.PatchSeams(patches)))
		t.Logf("%s: %.0f patches made and drawn in a frame, scale %.1f, off by %.2f units, %d bytes of IMEM",
			budget.name, math.Floor(r.DrawnPatchesPerFrame()), r.Placement.Scale, worst, imemBytes)
		if worst > budget.units || cracks != 0 {
			t.Errorf("%s is over its budget of %+v, or has %d cracks", budget.name, budget, cracks)
		}
	}
}
