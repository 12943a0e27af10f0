package main

import (
	"fmt"

	"tesslab/internal/figure"
	"tesslab/internal/lab"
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
}

func newRSPReport(run *n64.Result) *rspReport {
	report := &rspReport{
		Instructions: run.Instructions,
		Cycles:       run.Cycles,
		Patches:      run.Patches,
		Scale:        run.Placement.Scale,
		Saturated:    run.Saturated,
	}
	if run.Patches > 0 {
		report.CyclesPerPatch = run.CyclesPerPatch()
		report.PatchesPerFrame = run.PatchesPerFrame()
	}
	return report
}

func (r *rspReport) String() string {
	text := fmt.Sprintf("%d instructions, %d cycles", r.Instructions, r.Cycles)
	if r.Patches == 0 {
		return text
	}
	text += fmt.Sprintf("\n%d patches: %s cycles each, or %s patches in a 60 Hz frame. %s.",
		r.Patches, figure.Number(r.CyclesPerPatch), figure.Number(r.PatchesPerFrame), lab.CycleCaveat)
	text += "\nThe article's figures, from a console and with overheads that the model lacks:"
	for _, f := range n64.ArticleFigures() {
		text += fmt.Sprintf("\n  %s: %s CPU cycles a patch, or %d patches in a frame",
			f.Method, figure.Count(f.CPUCycles), int(f.PatchesPerFrame()))
	}
	return text
}
