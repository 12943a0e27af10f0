package figure

import (
	"fmt"
	"image/color"
	"strings"

	"tesslab/gpu"
	"tesslab/internal/base/format"
	"tesslab/internal/lab"
	"tesslab/n64"
)

// FigureLines is the most lines that a result's pane has, without a legend.
const FigureLines = 4

// ResultPane captions a result that is drawn. measures may be nil.
func ResultPane(r *lab.Result, accent color.RGBA, measures *lab.Measures) Pane {
	pane := Pane{Image: r.Image, Label: r.Method.String(), Accent: accent, Figures: costLines(r)}
	if r.Settings.Show == gpu.ShowLevel {
		pane.Legend = levelLegend()
	}

	var alerts []string
	if r.N64 != nil && r.N64.Saturated > 0 {
		alerts = append(alerts, fmt.Sprintf("%d of %d patches saturate", r.N64.Saturated, r.N64.Patches))
	}
	if measures != nil {
		findings := findingsOf(measures)
		if measures.Against == lab.GivenTruth {
			pane.Figures[0] += separator + format.Bytes(measures.PackedBytes) + " packed"
		}
		if findings != nil {
			pane.Figures = append(pane.Figures, strings.Join(findings, separator))
		}
		if cracks := measures.Cracks; cracks != nil {
			count, widest := format.Count(len(cracks)), format.Number(cracks[0].Width)
			alerts = append(alerts, fmt.Sprintf("cracks: %s, up to %s wide", count, widest))
		}
	}
	pane.Alert = strings.Join(alerts, separator)
	return pane
}

const separator = " · "

func costLines(r *lab.Result) []string {
	drawing := format.Count(r.Triangles) + " triangles"
	if r.Time > 0 {
		drawing += separator + "drawn in " + format.Number(format.Milliseconds(r.Time)) + " ms"
	}
	switch {
	case r.N64 != nil && r.N64.Drawn:
		drawing += separator + format.Count(r.N64.Sent) + " to the RDP"
	case r.RDP != nil:
		drawing += separator + "transform and set-up by the host"
	}
	switch {
	case r.N64 != nil:
		cycles := CyclesText(r.N64.CycleRange) + " RSP cycles"
		if r.Method.Has("dma") {
			cycles = format.Count(r.N64.Cycles) + " of " + cycles
		}
		return []string{drawing, cycles + DrawingText(r.N64.DrawCycles())}
	case r.Cost != nil:
		adds, multiplies := format.Count(r.Cost.Adds), format.Count(r.Cost.Multiplies)
		return []string{drawing, adds + " adds · " + multiplies + " multiplies"}
	}
	return []string{drawing}
}

// CyclesText formats a range of RSP cycles, from ideal DMA to a busy console's.
func CyclesText(r n64.CycleRange) string { return format.Count(r.Least) + "–" + format.Count(r.Most) }

// DrawingText formats the cycles for drawing, to follow CyclesText. They are rounded, being an estimate from what
// F3DEX2 took for another model.
func DrawingText(cycles uint64) string {
	if cycles == 0 {
		return ", drawing included"
	}
	return ", then " + format.Estimate(cycles) + " to draw"
}

func findingsOf(m *lab.Measures) (findings []string) {
	switch {
	case m.Error != nil && m.Against == lab.OwnLimit:
		findings = append(findings, format.Number(m.Error.MaxPx)+" px from its limit surface")
	case m.Error != nil && m.Against == lab.GivenTruth:
		worst, most := format.Number(m.Error.MaxPx), format.Number(m.Error.P99Px)
		findings = append(findings, "error "+worst+" px, 99% within "+most)
	case m.Error != nil:
		findings = append(findings, "error "+format.Number(m.Error.MaxPx)+" px")
	}
	if m.Cracks == nil {
		findings = append(findings, "no cracks")
	}
	return findings
}

// AddLook adds how a result looks beside the truth, and where its worst point is, which may be nil.
func (p *Pane) AddLook(flip float64, worst *lab.Place) {
	line := "FLIP " + format.Number(flip) + " against the truth"
	if worst != nil && worst.IsHidden {
		line += separator + "its worst point is hidden"
	}
	p.Figures = append(p.Figures, line)
	p.Worst = worst
}

func levelLegend() *Legend {
	colours := gpu.LevelColours()
	spans := len(colours) - 1
	blend := func(t float64) color.RGBA {
		place := float64(spans) * t
		span := min(int(place), spans-1)
		from, to := colours[span], colours[span+1]
		mix := func(a, b uint8) uint8 { return uint8(float64(a) + (place-float64(span))*(float64(b)-float64(a))) }
		return color.RGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
	}
	return &Legend{Ticks: []string{"level 1", "2", "4", "8", "16", "32", "64"}, Colour: blend}
}

// CycleCaveat is the disclaimer to print wherever RSP cycles are shown.
const CycleCaveat = "RSP cycles come from a model that has not been checked on a console"

// PickedText describes a primitive in a line.
func PickedText(p *lab.Picked) string {
	levels := strings.Trim(fmt.Sprint(p.Levels), "[]")
	return fmt.Sprintf("%s %d · levels %s · %s vertices", p.Kind, p.Number, levels, format.Count(p.Vertices))
}
