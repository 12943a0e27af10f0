package main

import (
	"slices"

	"tesslab/compare"
	"tesslab/internal/base/format"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
)

type compareReport struct {
	Renderer string `json:"renderer"`
	pairReport
	B sideReport `json:"b"`
	// Ranking has the methods from best to worst. B is last unless it is ranked too.
	Ranking []string     `json:"ranking"`
	Others  []pairReport `json:"others,omitempty"`
}

func (r *compareReport) showsCycles() bool {
	onRSP := func(pair pairReport) bool { return pair.A.RSP != nil }
	return r.B.RSP != nil || onRSP(r.pairReport) || slices.ContainsFunc(r.Others, onRSP)
}

// pairReport is the JSON for one method compared with B.
type pairReport struct {
	A     sideReport       `json:"a"`
	Image lab.ImageFigures `json:"image"`
	Heat  []heatReport     `json:"heat"`
}

// sideReport is the JSON for one method's cost and error.
type sideReport struct {
	Method      string                `json:"method"`
	Triangles   int                   `json:"triangles"`
	Bytes       int                   `json:"bytes"`
	PackedBytes int                   `json:"packed_bytes"`
	DrawMS      float64               `json:"draw_ms"`
	Cracks      int                   `json:"cracks"`
	Error       *compare.SurfaceError `json:"error,omitempty"`
	FLIP        *float64              `json:"flip,omitempty"` // against the truth
	LimitError  *compare.SurfaceError `json:"limit_error,omitempty"`
	RSP         *rspReport            `json:"rsp,omitempty"`
	CPU         *cpuReport            `json:"cpu,omitempty"`
}

type cpuReport struct {
	Adds       int `json:"adds"`
	Multiplies int `json:"multiplies"`
}

func newSideReport(result *lab.Result, measures *lab.Measures) sideReport {
	report := sideReport{
		Method:      result.Method.String(),
		Triangles:   result.Triangles,
		Bytes:       result.Bytes,
		PackedBytes: measures.PackedBytes,
		DrawMS:      format.Milliseconds(result.Time),
		Cracks:      len(measures.Cracks),
		CPU:         (*cpuReport)(result.Cost),
	}
	if measures.Against == lab.OwnLimit {
		report.LimitError = measures.Error
	} else {
		report.Error = measures.Error
	}
	if result.N64 != nil {
		report.RSP = newRSPReport(result.N64)
	}
	return report
}

type heatReport struct {
	Kind  string  `json:"kind"`
	Unit  string  `json:"unit"`
	Range float64 `json:"range"`
	compare.Stats
}

// summariseHeat returns a heatmap's statistics, and adds them to its caption.
func summariseHeat(kind string, heat *figure.Heat) heatReport {
	return heatReport{Kind: kind, Unit: heat.Heatmap.Field.Unit, Range: heat.Limit, Stats: heat.Summarise()}
}
