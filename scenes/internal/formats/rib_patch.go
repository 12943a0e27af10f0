package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// basis is a RIB spline basis: the matrix from four of its points to a Bézier curve's, and the step from one span to
// the next.
type basis struct {
	toBezier [4][4]float64
	step     int
}

var ribBases = map[string][4][4]float64{
	"bezier": {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}},
	"b-spline": {
		{1.0 / 6, 4.0 / 6, 1.0 / 6, 0},
		{0, 4.0 / 6, 2.0 / 6, 0},
		{0, 2.0 / 6, 4.0 / 6, 0},
		{0, 1.0 / 6, 4.0 / 6, 1.0 / 6},
	},
	"catmull-rom": {{0, 1, 0, 0}, {-1.0 / 6, 1, 1.0 / 6, 0}, {0, 1.0 / 6, 1, -1.0 / 6}, {0, 0, 1, 0}},
	"hermite":     {{1, 0, 0, 0}, {1, 1.0 / 3, 0, 0}, {0, 0, 1, -1.0 / 3}, {0, 0, 1, 0}},
	"power":       {{0, 0, 0, 1}, {0, 0, 1.0 / 3, 1}, {0, 1.0 / 3, 2.0 / 3, 1}, {1, 1, 1, 1}},
}

func (r *ribReader) setBases(q ribRequest) error {
	const matrixSize, maxStep = 16, 4
	values := q.runs[0]
	namesUsed := 0
	for axis := range r.bases {
		b := &r.bases[axis]
		switch {
		case len(values) == 0 && namesUsed < len(q.strings):
			name := q.strings[namesUsed]
			toBezier, known := ribBases[strings.ToLower(name)]
			if !known {
				return fmt.Errorf("there is no basis %q", name)
			}
			b.toBezier = toBezier
			namesUsed++
			values = q.runs[namesUsed]
		case len(values) > matrixSize:
			b.toBezier = powersToBezier(values[:matrixSize])
			values = values[matrixSize:]
		}

		if len(values) == 0 || values[0] < 1 || values[0] > maxStep {
			return errors.New("a Basis is a name or a matrix, then a step from 1 to 4, for u and for v")
		}
		b.step = int(values[0])
		values = values[1:]
	}
	return nil
}

// powersToBezier converts a basis matrix, whose rows give the coefficients of the powers of t.
func powersToBezier(matrix []float64) (toBezier [4][4]float64) {
	for i, row := range ribBases["power"] {
		for j := range 4 {
			for k, share := range row {
				toBezier[i][j] += share * matrix[4*k+j]
			}
		}
	}
	return toBezier
}

// splineAxis is the layout of a RIB PatchMesh along u or v.
type splineAxis struct {
	basis
	order int // control points in one span
	size  int // control points along the whole axis
	spans int
}

// index finds a span's ith point. A periodic mesh wraps round.
func (a splineAxis) index(span, i int) int { return (span*a.step + i) % a.size }

// fraction is how far along the axis a span's ith Bézier point lies.
func (a splineAxis) fraction(span, i int) float64 {
	return (float64(span) + float64(i)/float64(a.order-1)) / float64(a.spans)
}

var errPatchMeshLayout = errors.New("a PatchMesh needs a type, then a size and a wrap for u and for v")

// axis reads a request's layout along u (0) or v (1). A Patch is a mesh of one span.
func (r *ribReader) axis(q ribRequest, which int) (splineAxis, error) {
	a := splineAxis{basis: r.bases[which], order: 4, spans: 1}
	if strings.EqualFold(q.strings[0], "bilinear") {
		a.basis = basis{toBezier: ribBases["bezier"], step: 1}
		a.order = 2
	}
	a.size = a.order
	if q.name == "patch" {
		return a, nil
	}

	const maxSize = 1e6
	if len(q.strings) < 3 {
		return a, errPatchMeshLayout
	}
	size, wrap := q.runs[1+which], q.strings[1+which]
	if len(size) != 1 || size[0] < 1 || size[0] > maxSize {
		return a, errPatchMeshLayout
	}
	a.size = int(size[0])
	if strings.EqualFold(wrap, "periodic") {
		a.spans = a.size / a.step
	} else {
		a.spans = (a.size - a.order + a.step) / a.step
	}
	return a, nil
}

func (r *ribReader) patchMesh(q ribRequest) error {
	if len(q.strings) == 0 {
		return errors.New("a patch needs a type")
	}
	u, uErr := r.axis(q, 0)
	v, vErr := r.axis(q, 1)
	if err := cmp.Or(uErr, vErr); err != nil {
		return err
	}
	values, perPoint := q.positions()
	if perPoint == 0 {
		return errors.New(`a patch needs "P", "Pw" or "Pz"`)
	}
	if need := u.size * v.size * perPoint; len(values) != need {
		return fmt.Errorf("a net of %d×%d needs %d numbers, and there are %d", u.size, v.size, need, len(values))
	}
	if min(u.spans, v.spans) < 1 {
		return fmt.Errorf("a net of %d×%d is too small for one patch", u.size, v.size)
	}

	mesh := splineMesh{net: newNet(values, u.size, perPoint, q.line), u: u, v: v, perPoint: perPoint}
	for spanV := range v.spans {
		for spanU := range u.spans {
			if err := r.place(mesh.bezierNet(spanU, spanV)); err != nil {
				return err
			}
		}
	}
	return nil
}

// splineMesh is a RIB PatchMesh: a grid of control points, which is cut into a Bézier patch for each span.
type splineMesh struct {
	net
	u, v     splineAxis
	perPoint int
}

func (m *splineMesh) bezierNet(spanU, spanV int) net {
	n := net{columns: m.u.order, points: make([]homogeneousPoint, 0, m.u.order*m.v.order), line: m.line}
	for j := range m.v.order {
		for i := range m.u.order {
			p := m.blend(spanU, spanV, m.u.toBezier[i], m.v.toBezier[j])
			if m.perPoint != homogeneous {
				p.weight = 1
			}
			if m.perPoint == heightOnly { // a height field over the unit square
				p.X = m.u.fraction(spanU, i)
				p.Y = m.v.fraction(spanV, j)
			}
			n.points = append(n.points, p)
		}
	}
	return n
}

// blend sums a span's points, each by its column's and its row's share.
func (m *splineMesh) blend(spanU, spanV int, sharesU, sharesV [4]float64) (sum homogeneousPoint) {
	for j := range m.v.order {
		row := m.points[m.v.index(spanV, j)*m.columns:]
		for i := range m.u.order {
			p := row[m.u.index(spanU, i)]
			share := sharesU[i] * sharesV[j]
			sum.Vec = r3.Add(sum.Vec, r3.Scale(share, p.Vec))
			sum.weight += share * p.weight
		}
	}
	return sum
}

var ribPositionWidths = map[string]int{"pz": heightOnly, "p": cartesian, "pw": homogeneous}

// positions returns a request's control points, and how many numbers each has.
func (q ribRequest) positions() (values []float64, perPoint int) {
	for i, s := range q.strings {
		// A name may follow its declaration, as in "vertex point P".
		name := strings.ToLower(s[strings.LastIndex(s, " ")+1:])
		if perPoint, known := ribPositionWidths[name]; known {
			return q.runs[i+1], perPoint
		}
	}
	return nil, 0
}
