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
	return &Field{width, height, make([]float32, width*height), unit, signed}
}

var nothing = float32(math.NaN())

// Stats sums up the sizes of a field's values.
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
func (f *Field) Stats() (s Stats) {
	var sizes []float32 // zeros are most of a picture, and need no sorting
	for _, value := range f.Values {
		if size := max(value, -value); size > 0 {
			sizes, s.Mean = append(sizes, size), s.Mean+float64(size)
		} else if size == 0 {
			s.Histogram[0]++
		}
	}
	zeros := s.Histogram[0]
	if s.Pixels = zeros + len(sizes); len(sizes) == 0 {
		return s
	}
	slices.Sort(sizes)
	rank := func(share float64) float64 {
		if i := int(math.Ceil(share*float64(s.Pixels))) - 1 - zeros; i >= 0 {
			return float64(sizes[i])
		}
		return 0
	}
	s.Mean, s.Max, s.P50, s.P95, s.P99 = s.Mean/float64(s.Pixels), rank(1), rank(0.5), rank(0.95), rank(0.99)
	for _, size := range sizes {
		s.Histogram[min(int(float64(size)/s.Max*32), 31)]++
	}
	return s
}

// Range returns a round number that all but the largest 1% of the nonzero values lie within.
func (f *Field) Range() float64 {
	steps := [...]float64{1, 2, 4, 6, 8, 10}
	// Counting by the floats' top bits finds the percentile closely enough, with no sort.
	var counts [1 << 12]int
	total := 0
	for _, value := range f.Values {
		if value > 0 || value < 0 {
			counts[math.Float32bits(value)>>19&0xfff]++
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
	reach := float64(math.Float32frombits(uint32(top) << 19))
	decade := math.Pow10(int(math.Floor(math.Log10(max(reach, 1e-37)))))
	return decade * steps[slices.IndexFunc(steps[:], func(step float64) bool { return step*decade >= reach || step == 10 })]
}
