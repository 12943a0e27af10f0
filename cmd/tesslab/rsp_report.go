package main

import (
	"fmt"

	"tesslab/internal/base/format"
	"tesslab/internal/ui/figure"
	"tesslab/n64"
)

type rspReport struct {
	Instructions    uint64  `json:"instructions"`
	Cycles          uint64  `json:"cycles"`
	Patches         int     `json:"patches,omitempty"`
	CyclesPerPatch  float64 `json:"cycles_per_patch,omitempty"`
	PatchesPerFrame float64 `json:"patches_per_frame,omitempty"`
	Scale           float64 `json:"scale,omitempty"`
	Saturated       int     `json:"saturated_patches,omitempty"`

	CycleRange           n64.CycleRange `json:"cycle_range"`
	DrawCycles           uint64         `json:"draw_cycles,omitempty"`
	DrawnPatchesPerFrame float64        `json:"drawn_patches_per_frame,omitempty"`
	SentTriangles        int            `json:"rdp_triangles,omitempty"`
}

func newRSPReport(run *n64.Result) *rspReport {
	report := &rspReport{
		Instructions: run.Instructions,
		Cycles:       run.Cycles,
		Patches:      run.Patches,
		Scale:        run.Placement.Scale,
		Saturated:    run.Saturated,
		CycleRange:   run.CycleRange,
		DrawCycles:   run.DrawCycles(),

		SentTriangles: run.Sent,
	}
	if run.Patches > 0 {
		report.CyclesPerPatch = run.CyclesPerPatch()
		report.PatchesPerFrame = run.PatchesPerFrame()
		report.DrawnPatchesPerFrame = run.DrawnPatchesPerFrame()
	}
	return report
}

func (r *rspReport) String() string {
	text := fmt.Sprintf("%d instructions, %d cycles", r.Instructions, r.Cycles)
	if r.CycleRange.Least != r.CycleRange.Most {
		text += fmt.Sprintf(" (%d to %d, from ideal to busy DMA)", r.CycleRange.Least, r.CycleRange.Most)
	}
	if r.Patches == 0 {
		return text
	}
	each := func(cycles uint64) string { return format.Number(float64(cycles) / float64(r.Patches)) }
	text += fmt.Sprintf("\n%d patches: %s cycles each (%s to %s). %s.",
		r.Patches, each(r.Cycles), each(r.CycleRange.Least), each(r.CycleRange.Most), figure.CycleCaveat)
	if r.DrawCycles == 0 {
		verdict := "They fit"
		if float64(r.Patches) > r.DrawnPatchesPerFrame {
			verdict = "They do not fit"
		}
		text += fmt.Sprintf("\nThat includes drawing, for which F3DEX2 takes about %s.",
			format.Count(n64.DrawCyclesPerPatch))
		return text + fmt.Sprintf("\n%s a 60 Hz frame, which has room for %d.", verdict, int(r.DrawnPatchesPerFrame))
	}
	text += fmt.Sprintf("\nF3DEX2 takes about %s more to draw each, so %d can be made and drawn in a 60 Hz frame.",
		format.Count(n64.DrawCyclesPerPatch), int(r.DrawnPatchesPerFrame))
	text += "\nThe article's figures, from a console and with overheads that the model lacks:"
	for _, f := range n64.ArticleFigures() {
		text += fmt.Sprintf("\n  %s: %s CPU cycles a patch, or %d patches in a frame",
			f.Method, format.Count(f.CPUCycles), int(f.PatchesPerFrame()))
	}
	return text
}
