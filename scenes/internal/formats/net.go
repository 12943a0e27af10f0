package formats

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

const maxDegree = 20

// How many numbers a file gives for each control point.
const (
	heightOnly  = 1
	cartesian   = 3
	homogeneous = 4
)

// homogeneousPoint is a homogeneous point: its position is already multiplied by its weight.
type homogeneousPoint struct {
	r3.Vec
	weight float64
}

func mix(a, b homogeneousPoint, t float64) homogeneousPoint {
	return homogeneousPoint{
		Vec:    r3.Add(a.Vec, r3.Scale(t, r3.Sub(b.Vec, a.Vec))),
		weight: a.weight + t*(b.weight-a.weight),
	}
}

// net is the control net of a Bézier patch of any degree, row by row, as a file gives it.
type net struct {
	columns int
	points  []homogeneousPoint
	line    int // where it starts in the file, for errors
}

// newNet takes perPoint values for each point.
func newNet(values []float64, columns, perPoint, line int) net {
	n := net{columns: columns, line: line}
	for v := range slices.Chunk(values, perPoint) {
		point := homogeneousPoint{weight: 1}
		switch perPoint {
		case heightOnly:
			point.Z = v[0]
		case cartesian:
			point.Vec = vector(v)
		case homogeneous:
			point = homogeneousPoint{Vec: vector(v), weight: v[3]}
		}
		n.points = append(n.points, point)
	}
	return n
}

func (n net) rows() int { return len(n.points) / n.columns }

func (n net) rational() bool {
	return slices.ContainsFunc(n.points, func(p homogeneousPoint) bool { return p.weight != 1 })
}

func (n net) exactlyBicubic() bool { return n.columns <= 4 && n.rows() <= 4 && !n.rational() }

// degrees describes the net's degrees, in the form of Model.Degrees.
func (n net) degrees() string {
	text := fmt.Sprintf("%d,%d", n.columns-1, n.rows()-1)
	if n.rational() {
		return text + " rational"
	}
	return text
}

func casteljau(points []homogeneousPoint, t float64) homogeneousPoint {
	var work [maxDegree + 1]homogeneousPoint
	for count := copy(work[:], points); count > 1; count-- {
		for i := range count - 1 {
			work[i] = mix(work[i], work[i+1], t)
		}
	}
	return work[0]
}

func (n net) point(u, v float64) r3.Vec {
	var column [maxDegree + 1]homogeneousPoint
	for j := range n.rows() {
		column[j] = casteljau(n.points[j*n.columns:][:n.columns], u)
	}
	p := casteljau(column[:n.rows()], v)
	return r3.Scale(1/p.weight, p.Vec)
}
