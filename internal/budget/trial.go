package budget

import (
	"cmp"
	"context"

	"tesslab/internal/base/format"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

// Trial is one setting of one method, measured.
type Trial struct {
	Family      string  `json:"family"`
	Method      string  `json:"method"`
	Triangles   int     `json:"triangles"`
	Bytes       int     `json:"bytes"`
	PackedBytes int     `json:"packed_bytes"`
	ErrorPx     float64 `json:"error_px"`
	P99Px       float64 `json:"p99_px"`
	// PercentilePx is the error at the limits' percentile, if they have one.
	PercentilePx *float64 `json:"percentile_px,omitempty"`
	FLIP         *float64 `json:"flip"` // nil if there is no truth
	Cracks       int      `json:"cracks"`
	Milliseconds float64  `json:"draw_ms"`
	Cycles       uint64   `json:"rsp_cycles,omitempty"`

	CycleRange n64.CycleRange `json:"rsp_cycle_range,omitzero"`
	DrawCycles uint64         `json:"rsp_draw_cycles,omitempty"` // an estimate

	// Packed is the same setting with pack=on. It is measured for those that are named for their bytes.
	Packed *Trial `json:"packed,omitempty"`

	Parsed lab.Method `json:"-"`
	kind   kind
}

// JudgedPx is the error that the limit applies to.
func (t *Trial) JudgedPx() float64 {
	if t.PercentilePx != nil {
		return *t.PercentilePx
	}
	return t.ErrorPx
}

func (t *Trial) tessellates() bool { return t.kind != plainMesh }

// bench is what trials are measured on.
type bench struct {
	lab        *lab.Lab
	scene      *scenes.Scene
	settings   lab.ViewSettings
	percentile float64
}

// try measures one method. It draws a family's first setting twice, to keep shader compilation out of the time.
func (b *bench) try(ctx context.Context, text string, of kind, first bool) (Trial, error) {
	method, err := lab.ParseMethod(text)
	if err != nil {
		return Trial{}, err
	}
	result, err := b.lab.Run(ctx, b.scene, method, b.settings)
	if err == nil && first {
		err = result.Retime(ctx)
	}
	if err != nil {
		return Trial{}, err
	}
	flip, flipErr := result.FLIP(ctx)
	captured, err := result.CaptureShape(ctx)
	if err := cmp.Or(flipErr, err); err != nil {
		return Trial{}, err
	}

	largest, percentiles := captured.ErrorsPx()
	trial := Trial{
		Method:       text,
		Triangles:    captured.Triangles(),
		Bytes:        result.Bytes,
		PackedBytes:  captured.PackedBytes(),
		ErrorPx:      largest,
		P99Px:        percentiles(99),
		FLIP:         flip,
		Cracks:       len(captured.Cracks()),
		Milliseconds: format.Milliseconds(result.Time),
		Parsed:       method,
		kind:         of,
	}
	if b.percentile > 0 && b.percentile < 100 {
		trial.PercentilePx = new(percentiles(b.percentile))
	}
	switch {
	case result.N64 != nil:
		trial.Cycles = result.N64.Cycles
		trial.CycleRange = result.N64.CycleRange
		trial.DrawCycles = result.N64.DrawCycles()
	case of == plainMesh && !method.BakesNormals(): // A console has no normal maps.
		trial.DrawCycles = uint64(trial.Triangles * n64.DrawCyclesPerPatch / lab.GridTriangles(1, n64.Level))
	}
	return trial, nil
}
