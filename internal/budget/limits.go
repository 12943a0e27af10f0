package budget

// Cost is something to spend least of.
type Cost int

const (
	Triangles Cost = iota // that are drawn
	Bytes                 // packed
	Cycles                // of an N64's RSP, to make the triangles and draw them
)

// CostNames has the name of each Cost.
var CostNames = []string{Triangles: "triangles", Bytes: "bytes", Cycles: "cycles"}

// Of returns what a trial costs. That is 0 for the cycles of one that an N64 cannot draw.
func (c Cost) Of(t *Trial) float64 {
	switch c {
	case Bytes:
		return float64(t.PackedBytes)
	case Cycles:
		return float64(t.Cycles + t.DrawCycles)
	}
	return float64(t.Triangles)
}

// prefers chooses the cheaper of two trials. Of equals, a plain mesh is the simplest, and the CPU the slowest.
func (c Cost) prefers(t, rival *Trial) bool {
	onRSP := func(t *Trial) float64 { return float64(t.Cycles) }
	for _, figure := range []func(*Trial) float64{c.Of, Triangles.Of, onRSP, Bytes.Of} {
		if figure(t) != figure(rival) {
			return figure(t) < figure(rival)
		}
	}
	return rival.kind == onCPU || t.kind == plainMesh && rival.kind != plainMesh
}

// Limits are what a method may cost and how wrong it may be. 0 is no limit.
type Limits struct {
	MaxError     float64 // pixels
	Percentile   float64 // of the area that MaxError applies to; 0 is all of it
	MaxFLIP      float64
	MaxTriangles int
	MaxBytes     int // not packed
	// Reduce, if above 0, has every technique start from the model simplified to so many triangles.
	Reduce int
	// Least chooses the answer, if quality is limited.
	Least Cost
}

// LimitsQuality is false if only costs are limited, and the answer is then the setting with the least error.
func (l Limits) LimitsQuality() bool { return l.MaxError > 0 || l.MaxFLIP > 0 }

// excess is the highest ratio of a trial's error or FLIP to its limit.
func (l Limits) excess(t *Trial) (ratio float64) {
	if l.MaxError > 0 {
		ratio = t.JudgedPx() / l.MaxError
	}
	if l.MaxFLIP > 0 {
		ratio = max(ratio, *t.FLIP/l.MaxFLIP)
	}
	return ratio
}

// overspend is the highest ratio of a trial's cost to its limit.
func (l Limits) overspend(t *Trial) (ratio float64) {
	if l.MaxTriangles > 0 {
		ratio = float64(t.Triangles) / float64(l.MaxTriangles)
	}
	if l.MaxBytes > 0 {
		ratio = max(ratio, float64(t.Bytes)/float64(l.MaxBytes))
	}
	return ratio
}

// wrongness is the figure that finer settings should lower.
func (l Limits) wrongness(t *Trial) float64 {
	if l.LimitsQuality() {
		return l.excess(t)
	}
	return t.JudgedPx()
}

func (l Limits) metBy(t *Trial) bool { return t.Cracks == 0 && l.overspend(t) <= 1 && l.excess(t) <= 1 }

// crossedBy reports whether a trial is good enough or too costly, so that finer settings need not be tried.
func (l Limits) crossedBy(t *Trial) bool {
	return l.overspend(t) > 1 || l.LimitsQuality() && l.excess(t) <= 1
}

// preference chooses between two trials that both meet the limits.
func (l Limits) preference(least Cost) func(t, rival *Trial) bool {
	if l.LimitsQuality() {
		return least.prefers
	}
	return func(t, rival *Trial) bool { return t.JudgedPx() < rival.JudgedPx() }
}
