package scenes

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// The pup is the skin of some cells of a grid, which runs from tail to nose, from right to left, and up.
var (
	pupLengthwise = []float64{-1.45, -1.15, -0.5, 0.2, 0.9, 1.45, 2.15}
	pupCrosswise  = []float64{-0.75, -0.27, 0.27, 0.75}
	// pupLayers are the heights of its corners, each with how much it is widened and moved towards the nose.
	pupLayers = []struct{ height, width, lean float64 }{
		{height: 0, width: 1.15, lean: 0.1},
		{height: 0.25, width: 1.1, lean: 0.04},
		{height: 0.85, width: 0.95},
		{height: 1.75, width: 0.9},
		{height: 1.95, width: 0.75},
		{height: 2.5, width: 1.25},
		{height: 3.1, width: 1.1},
		{height: 3.95, width: 1.6, lean: -0.1},
	}
)

// voxel is the index of a cell, or of its lowest corner, in the grid that the pup is built from.
type voxel [3]int

// pupCells sketches a side view for each slice across it. The nose is on the right.
func pupCells() map[voxel]bool {
	flank := []string{
		"   #  ",
		"   ## ",
		"   ## ",
		"   #  ",
		" ###  ",
		" # #  ",
		" # #  ",
	}
	middle := []string{
		"      ",
		"   ## ",
		"#  ###",
		"#  #  ",
		"####  ",
		"      ",
		"      ",
	}
	cells := map[voxel]bool{}
	for y, slice := range [][]string{flank, middle, flank} {
		for row, line := range slice {
			for x, mark := range line {
				cells[voxel{x, y, len(slice) - 1 - row}] = mark == '#'
			}
		}
	}
	return cells
}

func pupCorner(c voxel) r3.Vec {
	const (
		tailCorners = 2    // along the grid
		backHeight  = 1.75 // above which the tail sweeps back
		tailSweep   = 0.55
		tailWidth   = 0.7
	)
	layer := pupLayers[c[2]]
	corner := r3.Vec{X: pupLengthwise[c[0]] + layer.lean, Y: pupCrosswise[c[1]] * layer.width, Z: layer.height}
	if c[0] < tailCorners && layer.height > backHeight {
		corner.X -= tailSweep * (layer.height - backHeight)
		corner.Y = pupCrosswise[c[1]] * tailWidth
	}
	return corner
}

func pupScene() *Scene {
	s := framed(pup(), 40, 12, 3.9)
	s.Subdivision = true
	return s
}

// pup is a closed cage of flat-shaded quads.
func pup() *Model {
	model := &Model{Mesh: &geom.Mesh{}}
	mesh := model.Mesh
	addQuad := func(corners [4]voxel) {
		diagonal := func(from int) r3.Vec { return r3.Sub(pupCorner(corners[from+2]), pupCorner(corners[from])) }
		var quad []uint32
		for _, corner := range corners {
			quad = append(quad, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, pupCorner(corner))
			mesh.Normals = append(mesh.Normals, r3.Unit(r3.Cross(diagonal(0), diagonal(1))))
		}
		model.Polygons = append(model.Polygons, quad)
		mesh.Indices = append(mesh.Indices, quad[0], quad[1], quad[2], quad[0], quad[2], quad[3])
	}

	cells := pupCells()
	for x := range pupLengthwise {
		for y := range pupCrosswise {
			for z := range pupLayers {
				for _, quad := range boundaryQuads(voxel{x, y, z}, cells) {
					addQuad(quad)
				}
			}
		}
	}
	return model
}

func (c voxel) moved(axis, steps int) voxel {
	c[axis%len(c)] += steps
	return c
}

// boundaryQuads returns, facing out, those of a cell's three lower faces that part a full cell from an empty one.
func boundaryQuads(c voxel, full map[voxel]bool) (quads [][4]voxel) {
	for axis := range c {
		if full[c] == full[c.moved(axis, -1)] {
			continue
		}
		first, second := axis+1, axis+2
		if full[c] {
			first, second = second, first
		}
		quads = append(quads, [4]voxel{c, c.moved(first, 1), c.moved(first, 1).moved(second, 1), c.moved(second, 1)})
	}
	return quads
}
