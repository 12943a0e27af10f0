package formats

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// freeForm is the parser's state for OBJ's free-form surface statements, such as cstype, deg and surf.
type freeForm struct {
	weights map[int]float64 // by vertex, where not 1
	kind    string
	degrees [2]int // in u and v
	spans   [2]int
	limits  [4]float64 // of u, then of v
	clipped bool       // some limits leave out part of a surface
	points  []homogeneousPoint
	line    int
}

func (f *freeForm) statement(r *reader, keyword string, words [][]byte, line int) error {
	switch keyword {
	case "cstype":
		f.kind = lowerJoined(words, " ")
	case "deg":
		var degrees [2]float64
		if err := parseNumbers(words, 1, degrees[:]); err != nil {
			return err
		}
		const tooHigh = 1000 // and still an int
		f.degrees = [2]int{int(min(degrees[0], tooHigh)), int(min(degrees[1], tooHigh))}
	case "surf":
		return f.surface(r, words, line)
	case "parm":
		return f.parameters(r, words, line)
	case "end":
		return f.end(r)
	default:
		return errors.New("trimmed surfaces are not supported")
	}
	return nil
}

func (f *freeForm) parameters(r *reader, words [][]byte, line int) error {
	if len(words) < 3 || f.points == nil { // this parm is for a curve, not a surface
		return nil
	}
	axis := 0
	if bytes.EqualFold(words[0], []byte("v")) {
		axis = 1
	}
	knots := words[1:]
	f.spans[axis] = len(knots) - 1

	var ends [2]float64
	if err := parseNumbers([][]byte{knots[0], knots[len(knots)-1]}, len(ends), ends[:]); err != nil {
		return err
	}
	slack := 1e-4 * (ends[1] - ends[0])
	from, to := f.limits[2*axis], f.limits[2*axis+1]
	if !f.clipped && (from > ends[0]+slack || to < ends[1]-slack) {
		f.clipped = true
		r.warn(fmt.Sprintf("line %d: surf's limits cover only part of this range; surfaces are shown whole", line))
	}
	return nil
}

func (f *freeForm) validDegrees() bool {
	return slices.Min(f.degrees[:]) >= 1 && slices.Max(f.degrees[:]) <= maxDegree
}

func (f *freeForm) surface(r *reader, words [][]byte, line int) error {
	if err := f.end(r); err != nil {
		return err
	}
	switch {
	case f.kind != "bezier" && f.kind != "rat bezier":
		return fmt.Errorf("surfaces of cstype %q are not supported; bezier and rat bezier are", f.kind)
	case !f.validDegrees():
		return fmt.Errorf("a surface needs two degrees from 1 to %d", maxDegree)
	case len(words) <= len(f.limits):
		return errors.New("surf needs four limits, then its control points")
	}
	if err := parseNumbers(words, len(f.limits), f.limits[:]); err != nil {
		return err
	}
	corners, err := r.mesh.objCorners(words[len(f.limits):], nil)
	if err != nil {
		return err
	}

	for _, c := range corners {
		weight, given := f.weights[int(c.position)]
		if !given || f.kind == "bezier" {
			weight = 1
		}
		position := r.mesh.positions[c.position]
		f.points = append(f.points, homogeneousPoint{Vec: r3.Scale(weight, position), weight: weight})
	}
	f.spans = [2]int{1, 1}
	f.line = line
	return nil
}

// end cuts the surface, if there is one, into a net for each span.
func (f *freeForm) end(r *reader) error {
	if f.points == nil {
		return nil
	}
	degreeU, degreeV := f.degrees[0], f.degrees[1]
	spansU, spansV := f.spans[0], f.spans[1]
	columns, rows := degreeU*spansU+1, degreeV*spansV+1
	if len(f.points) != columns*rows || !f.validDegrees() {
		return fmt.Errorf("the surface from line %d needs %d×%d control points, and has %d",
			f.line, columns, rows, len(f.points))
	}
	if len(r.nets)+spansU*spansV > MaxPatches {
		return errTooManyPatches
	}

	for spanV := range spansV {
		for spanU := range spansU {
			n := net{columns: degreeU + 1, line: f.line}
			for j := range degreeV + 1 {
				row := f.points[(spanV*degreeV+j)*columns:]
				n.points = append(n.points, row[spanU*degreeU:][:n.columns]...)
			}
			r.nets = append(r.nets, n)
		}
	}
	f.points = nil
	r.Format = "OBJ free-form"
	return nil
}
