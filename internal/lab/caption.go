package lab

import (
	"fmt"
	"image/color"
	"strings"
	"time"

	"tesslab/gpu"
	"tesslab/internal/ui/figure"
	"tesslab/n64"
)

// FigureLines is the most lines that a result's pane has, without a legend.
const FigureLines = 4

// Pane captions a result that is drawn. measures may be nil.
func (r *Result) Pane(accent color.RGBA, measures *Measures) figure.Pane {
	pane := figure.Pane{Image: r.Image, Label: r.Method.String(), Accent: accent, Figures: r.costLines()}
	if r.Look.Show == gpu.ShowLevel {
		pane.Legend = levelLegend()
	}

	var alerts []string
	if r.N64 != nil && r.N64.Saturated > 0 {
		alerts = append(alerts, fmt.Sprintf("%d of %d patches saturate", r.N64.Saturated, r.N64.Patches))
	}
	if measures != nil {
		findings := measures.findings()
		if measures.Against == GivenTruth {
			findings = append(findings, figure.Bytes(r.Bytes))
		}
		if findings != nil {
			pane.Figures = append(pane.Figures, strings.Join(findings, separator))
		}
		if cracks := measures.Cracks; cracks != nil {
			count, widest := figure.Count(len(cracks)), figure.Number(cracks[0].Width)
			alerts = append(alerts, fmt.Sprintf("cracks: %s, up to %s wide", count, widest))
		}
	}
	pane.Alert = strings.Join(alerts, separator)
	return pane
}

const separator = " · "

func (r *Result) costLines() []string {
	drawing := figure.Count(r.Triangles) + " triangles"
	if r.Time > 0 {
		drawing += separator + "drawn in " + figure.Number(Milliseconds(r.Time)) + " ms"
	}
	switch {
	case r.N64 != nil && r.N64.Drawn:
		drawing += separator + figure.Count(r.N64.Sent) + " to the RDP"
	case r.RDP != nil:
		drawing += separator + "transform and set-up by the host"
	}
	switch {
	case r.N64 != nil:
		cycles := CyclesText(r.N64.CycleRange) + " RSP cycles"
		if r.Method.Has("dma") {
			cycles = figure.Count(r.N64.Cycles) + " of " + cycles
		}
		return []string{drawing, cycles + DrawingText(r.N64.DrawCycles())}
	case r.Cost != nil:
		adds, multiplies := figure.Count(r.Cost.Adds), figure.Count(r.Cost.Multiplies)
		return []string{drawing, adds + " adds · " + multiplies + " multiplies"}
	}
	return []string{drawing}
}

// CyclesText is a range, from ideal DMA to a busy console's.
func CyclesText(r n64.CycleRange) string { return figure.Count(r.Least) + "–" + figure.Count(r.Most) }

// DrawingText follows CyclesText. It is rounded, as it comes from what F3DEX2 took for another model.
func DrawingText(cycles uint64) string {
	if cycles == 0 {
		return ", drawing included"
	}
	const rounding = 1000
	return ", then " + figure.Count((cycles+rounding/2)/rounding*rounding) + " to draw"
}

// Milliseconds keeps the fraction that Duration.Milliseconds drops.
func Milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func (m *Measures) findings() (findings []string) {
	switch {
	case m.Error != nil && m.Against == OwnLimit:
		findings = append(findings, figure.Number(m.Error.MaxPx)+" px from its limit surface")
	case m.Error != nil:
		findings = append(findings, "error "+figure.Number(m.Error.MaxPx)+" px")
	}
	if m.Cracks == nil {
		findings = append(findings, "no cracks")
	}
	return findings
}

func levelLegend() *figure.Legend {
	colours := gpu.LevelColours()
	spans := len(colours) - 1
	blend := func(t float64) color.RGBA {
		place := float64(spans) * t
		span := min(int(place), spans-1)
		from, to := colours[span], colours[span+1]
		mix := func(a, b uint8) uint8 { return uint8(float64(a) + (place-float64(span))*(float64(b)-float64(a))) }
		return color.RGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
	}
	return &figure.Legend{Ticks: []string{"level 1", "2", "4", "8", "16", "32", "64"}, Colour: blend}
}
