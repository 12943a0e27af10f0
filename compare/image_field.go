package compare

import (
	"math"
	"slices"
)

// Field is a value for each pixel, row by row. It is NaN where there is nothing to compare.
type Field struct {
	Width, Height int
	Values        []float32
	Unit          string
	Signed        bool
}

func newField(width, height int, unit string, signed bool) *Field {
	return &Field{Width: width, Height: height, Values: make([]float32, width*height), Unit: unit, Signed: signed}
}

// noValue marks a pixel of a Field where there is nothing to compare.
var noValue = float32(math.NaN())

// Stats summarises the absolute values of a field.
type Stats struct {
	Pixels int     `json:"pixels"`
	Mean   float64 `json:"mean"`
	Max    float64 `json:"max"`
	P50    float64 `json:"p50"`
	P95    float64 `json:"p95"`
	P99    float64 `json:"p99"`
	// Histogram counts sizes in equal steps from 0 to Max.
	Histogram [32]int `json:"histogram"`
}

// Stats measures the field.
func (f *Field) Stats() Stats {
	nonzero := 0
	for _, value := range f.Values {
		if abs32(value) > 0 {
			nonzero++
		}
	}
	sizes := make([]float32, 0, nonzero)
	var sum float64
	zeros := 0 // zeros fill most of a picture, so they are counted and not sorted
	for _, value := range f.Values {
		size := abs32(value)
		if size > 0 {
			sizes = append(sizes, size)
			sum += float64(size)
		} else if size == 0 {
			zeros++
		}
	}
	s := Stats{Pixels: zeros + len(sizes)}
	s.Histogram[0] = zeros
	if len(sizes) == 0 {
		return s
	}

	slices.Sort(sizes)
	quantile := func(share float64) float64 {
		rank := int(math.Ceil(share*float64(s.Pixels))) - 1
		if rank < zeros {
			return 0
		}
		return float64(sizes[rank-zeros])
	}
	s.Mean = sum / float64(s.Pixels)
	s.Max = quantile(1)
	s.P50 = quantile(0.5)
	s.P95 = quantile(0.95)
	s.P99 = quantile(0.99)

	const bins = len(s.Histogram)
	for _, size := range sizes {
		bin := bins - 1
		if float64(size) < s.Max { // an infinite Max cannot be divided by itself
			bin = int(float64(size) / s.Max * float64(bins))
		}
		s.Histogram[bin]++
	}
	return s
}

// Range returns a round number that all but the largest 1% of the nonzero values lie within.
func (f *Field) Range() float64 {
	// Counting by a size's top bits finds the percentile closely enough, with no sort.
	const (
		keptBits    = 12 // the exponent, and four of the mantissa
		droppedBits = 31 - keptBits
	)
	var counts [1 << keptBits]int
	total := 0
	for _, value := range f.Values {
		size := abs32(value)
		if size > 0 {
			counts[math.Float32bits(min(size, math.MaxFloat32))>>droppedBits]++
			total++
		}
	}
	if total == 0 {
		return 1
	}

	top := len(counts) - 1
	for above := counts[top]; above <= total/100; above += counts[top] {
		top--
	}
	return roundNumberFrom(float64(math.Float32frombits(uint32(top) << droppedBits)))
}

// roundNumberFrom returns the first of 1, 2, 4, 6 and 8 times a power of ten that is not below x.
func roundNumberFrom(x float64) float64 {
	const smallestDecade = 1e-37 // the smallest that a float32 holds at full precision
	decade := math.Pow10(int(math.Floor(math.Log10(max(x, smallestDecade)))))
	for _, step := range []float64{1, 2, 4, 6, 8} {
		if step*decade >= x {
			return step * decade
		}
	}
	return 10 * decade
}
