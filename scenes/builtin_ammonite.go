package scenes

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// The ammonite is a tube that grows along a logarithmic spiral. Lengths are shares of the spiral's radius there.
const (
	whorls         = 3
	growthPerWhorl = 2.05
	whorlRadius    = 0.34 // at which each whorl nearly meets the one before
	tubeFlattening = 0.85
	ribsPerWhorl   = 26
	ribHeight      = 0.045
	keelHeight     = 0.03
	endLength      = 0.02 // the share of the tube over which each end closes
)

// ammonitePoint returns the shell's point at a share of the way along the tube and around it. With relief 0 the
// shell is smooth.
func ammonitePoint(along, round, relief float64) r3.Vec {
	turns := whorls * (along - 1)
	radius := math.Pow(growthPerWhorl, turns)
	sin, cos := math.Sincos(2 * math.Pi * round)

	// The ribs sweep forwards towards the rim, and fade out on the inside and beside the keel.
	wave := 0.5 + 0.5*math.Sin(2*math.Pi*(ribsPerWhorl*turns-0.5*cos*math.Abs(cos)))
	ribs := ribHeight * (wave*wave - 0.4) * math.Sqrt(math.Abs(sin)) * min(1.2+cos, 1)
	keel := keelHeight * math.Exp(-80*(1-cos))

	fromEnd := min(min(along, 1-along)/endLength, 1)
	closing := math.Sqrt(fromEnd * (2 - fromEnd))
	thickness := closing * (whorlRadius + relief*(ribs+keel))

	sinTurn, cosTurn := math.Sincos(2 * math.Pi * (turns - 0.2))
	outward := radius * (1 + thickness*cos)
	return r3.Vec{X: outward * cosTurn, Y: radius * tubeFlattening * thickness * sin, Z: -outward * sinTurn}
}

// ammonite samples the shell on a grid, whose rings gather at the two ends. It is closed, and has no UVs.
func ammonite(rings, sides int, relief float64) *geom.Mesh {
	const endRings = 0.05 // the share of the rings that each end takes
	alongAt := func(ring int) float64 {
		share := float64(ring) / float64(rings)
		fromEnd := min(share, 1-share)
		along := endLength + (0.5-endLength)*(fromEnd-endRings)/(0.5-endRings)
		if fromEnd < endRings {
			along = endLength * (1 - math.Cos(fromEnd/endRings*math.Pi/2))
		}
		if share > 0.5 {
			return 1 - along
		}
		return along
	}

	mesh := &geom.Mesh{}
	addGrid(mesh, sides, rings, func(side, ring int) (position, normal r3.Vec, _ r2.Vec) {
		position = ammonitePoint(alongAt(ring), -float64(side%sides)/float64(sides), relief) // so that it faces out
		return position, r3.Vec{Z: 1}, r2.Vec{}
	})
	mesh.UVs = nil
	smoothNormals(mesh)
	return mesh
}

// smoothNormals gives each position the mean of its faces' normals, by area.
func smoothNormals(mesh *geom.Mesh) {
	ids := geom.PositionIDs(mesh.Positions)
	sums := make([]r3.Vec, len(ids))
	for corner, vertex := range mesh.Indices {
		sums[ids[vertex]] = r3.Add(sums[ids[vertex]], r3.Triangle(mesh.Corners(corner/3)).Normal())
	}
	for vertex, id := range ids {
		mesh.Normals[vertex] = geom.UnitOrZero(sums[id])
	}
}

func ammonitePair() *Scene {
	s := withRakingLight(framed(&Model{Mesh: ammonite(40, 7, 0)}, 22, 14, 4.1))
	s.Reference.Model = framed(&Model{Mesh: ammonite(720, 48, 1)}, 0, 0, 0).Model
	s.A = "pn-aen"
	s.B = "pn-aen:level=16,displace=bake"
	return s
}
