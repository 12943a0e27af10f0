package formats

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// maxEarTests bounds a file's work on large concave polygons, which is cubic at worst.
	maxEarTests = 300_000_000
	// smallPolygon is the most corners whose tests are not counted.
	smallPolygon = 16
)

// addPolygon cuts a convex polygon into a fan, and a concave one by clipping ears.
// A point or a line adds nothing. It may reorder corners.
func (m *meshBuilder) addPolygon(corners []corner) error {
	if !m.hasRoomFor(corners) {
		return errTooManyTriangles
	}
	if len(corners) <= 3 {
		m.addFan(corners)
		return nil
	}

	kept := keptPolygon{firstTriangle: m.triangles(), sides: len(corners)}
	p := polygon{positions: m.positions, corners: corners}
	p.normal = p.areaNormal()
	if p.isFan() {
		m.addFan(corners)
	} else {
		original := slices.Clone(corners)
		if err := m.clipEars(&p); err != nil {
			return err
		}
		m.addFan(p.corners)
		kept.places = m.placesOf(original, kept.firstTriangle)
	}
	m.polygons = append(m.polygons, kept)
	return nil
}

func (m *meshBuilder) hasRoomFor(corners []corner) bool {
	return m.triangles()+len(corners)-2 <= MaxTriangles
}

// clipEars cuts ears off a polygon until a triangle is left, or until none is found because the polygon crosses
// itself.
func (m *meshBuilder) clipEars(p *polygon) error {
	size := len(p.corners)
	for i, tried := 0, 0; len(p.corners) > 3 && tried < len(p.corners); {
		count := len(p.corners)
		if count > smallPolygon {
			m.earTests += count
			if m.earTests > maxEarTests {
				return fmt.Errorf("this concave polygon of %d corners, with those before it, "+
					"is too much to cut up; export triangles", size)
			}
		}

		tip := (i + 1) % count
		if !p.isEar(p.at(i), p.at(tip), p.at(tip+1)) {
			i = tip
			tried++
			continue
		}
		m.addTriangle(p.corners[i], p.corners[tip], p.corners[(tip+1)%count])
		p.corners = slices.Delete(p.corners, tip, tip+1)
		i = tip % len(p.corners)
		tried = 0
	}
	return nil
}

// polygon is a face that is being triangulated.
type polygon struct {
	positions []r3.Vec // that the corners index
	corners   []corner
	normal    r3.Vec
}

func (p *polygon) at(i int) r3.Vec { return p.positions[p.corners[i%len(p.corners)].position] }

func (p *polygon) areaNormal() (normal r3.Vec) {
	for i := 2; i < len(p.corners); i++ {
		normal = r3.Add(normal, r3.Cross(r3.Sub(p.at(i-1), p.at(0)), r3.Sub(p.at(i), p.at(0))))
	}
	return normal
}

// turn is positive if the triangle winds as the polygon does.
func (p *polygon) turn(a, b, c r3.Vec) float64 {
	return r3.Dot(p.normal, r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
}

// isFan reports whether no triangle of the fan about the first corner is turned over.
func (p *polygon) isFan() bool {
	rounding := 1e-12 * r3.Norm2(p.normal)
	for i := 2; i < len(p.corners); i++ {
		if !(p.turn(p.at(0), p.at(i-1), p.at(i)) >= -rounding) {
			return false
		}
	}
	return true
}

func (p *polygon) isEar(a, b, c r3.Vec) bool {
	if p.turn(a, b, c) <= 0 {
		return false
	}
	return !slices.ContainsFunc(p.corners, func(other corner) bool {
		q := p.positions[other.position]
		return q != a && q != b && q != c && p.turn(a, b, q) >= 0 && p.turn(b, c, q) >= 0 && p.turn(c, a, q) >= 0
	})
}

func (m *meshBuilder) addFan(corners []corner) {
	for i := 2; i < len(corners); i++ {
		m.addTriangle(corners[0], corners[i-1], corners[i])
	}
}

func (m *meshBuilder) addStrip(corners []corner) error {
	if !m.hasRoomFor(corners) {
		return errTooManyTriangles
	}
	for i := 2; i < len(corners); i++ {
		a, b, c := corners[i-2], corners[i-1], corners[i]
		if i%2 == 1 { // every other triangle is wound backwards
			b, c = c, b
		}
		m.addTriangle(a, b, c)
	}
	return nil
}
