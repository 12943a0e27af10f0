package scenes

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// edit is a saved move of a control point or vertex. It names the point by position, since indices depend on the
// reader.
type edit struct {
	From [3]float64 `toml:"from"`
	To   [3]float64 `toml:"to"`
}

func vector(v [3]float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} }
func triple(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

// Moved returns a copy of the scene in which every point at from is at to, so that neighbours stay joined.
func (s *Scene) Moved(from, to r3.Vec) (*Scene, error) {
	points := slices.Clone(s.Model.Points())
	distance := func(p r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(p, from))) }
	nearest := points[0]
	for _, p := range points {
		if distance(p) < distance(nearest) {
			nearest = p
		}
	}

	const maxMiss, maxMove = 1e-4, 1000 // in radii
	radius := s.Model.Bounds.Radius
	if !(distance(nearest) <= maxMiss*radius) {
		return nil, fmt.Errorf("the model has no point at %v to move", triple(from))
	}
	if !(distance(to) <= maxMove*radius) {
		return nil, fmt.Errorf("%v is more than %d radii away", triple(to), maxMove)
	}

	for i, p := range points {
		if p == nearest {
			points[i] = to
		}
	}
	moved := *s
	moved.Model = s.Model.withPoints(points)
	moved.edits = append(slices.Clip(s.edits), edit{From: triple(nearest), To: triple(to)})
	return &moved, nil
}

// WithModelOf returns a copy of the scene that has the model of another version of it, with that one's edits.
func (s *Scene) WithModelOf(other *Scene) *Scene {
	copied := *s
	copied.Model = other.Model
	copied.edits = other.edits
	return &copied
}
