package scenes

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

func wavyPatch() (patch geom.Patch) {
	for i, z := range [16]float64{
		-0.1, 0.9, -0.9, 0.1,
		0.3, 1.3, -0.4, -0.4,
		-0.5, 0.2, 1.4, 0.6,
		0.5, -0.3, 1.1, 0.2,
	} {
		patch[i] = r3.Vec{X: float64(i%4) - 1.5, Y: float64(i/4) - 1.5, Z: z}
	}
	return patch
}

// circle is thirteen control points, for four quarters.
var circle = func() []r2.Vec {
	const handle = 0.5523
	points := []r2.Vec{{X: 1}, {X: 1, Y: handle}, {X: handle, Y: 1}}
	for len(points) < 13 {
		quarterBack := points[len(points)-3]
		points = append(points, r2.Vec{X: 0 - quarterBack.Y, Y: quarterBack.X}) // 0 - y is never -0
	}
	return points
}()

// ring is a circle in space, a cross-section of a built-in shape: its centre, and two radii at right angles.
type ring struct{ centre, first, second r3.Vec }

// skin joins rings, which are the control points of a spline, with four patches to each span.
func skin(rings []ring) (patches []geom.Patch) {
	for span := range len(rings) / 3 {
		for quarter := range 4 {
			var patch geom.Patch
			for i := range patch {
				r := rings[3*span+i/4]
				c := circle[3*quarter+i%4]
				patch[i] = r3.Add(r.centre, r3.Add(r3.Scale(c.X, r.first), r3.Scale(c.Y, r.second)))
			}
			patches = append(patches, patch)
		}
	}
	return patches
}

// lathe turns a profile of radii and heights about Z.
func lathe(profile ...[2]float64) []geom.Patch {
	var rings []ring
	for _, p := range profile {
		radius, z := p[0], p[1]
		rings = append(rings, ring{centre: r3.Vec{Z: z}, first: r3.Vec{X: radius}, second: r3.Vec{Y: radius}})
	}
	return skin(rings)
}

// sweep moves a circle along a spine of x, z and radius. A joint and its two handles share one
// tilt, which keeps the tube smooth there.
func sweep(spine ...[3]float64) []geom.Patch {
	centre := func(i int) r3.Vec { return r3.Vec{X: spine[i][0], Z: spine[i][1]} }
	var rings []ring
	for i := range spine {
		radius := spine[i][2]
		joint := (i + 1) / 3 * 3
		before := centre(max(joint-1, 0))
		after := centre(min(joint+1, len(spine)-1))
		side := r3.Unit(r3.Vec{X: after.Z - before.Z, Z: before.X - after.X})
		rings = append(rings, ring{centre: centre(i), first: r3.Scale(radius, side), second: r3.Vec{Y: radius}})
	}
	return skin(rings)
}

func teapot() []geom.Patch {
	type at = [2]float64
	type along = [3]float64
	body := lathe(
		at{0, 0}, at{0.4, 0}, at{0.75, 0}, at{0.95, 0.03},
		at{1.35, 0.09}, at{1.7, 0.55}, at{1.7, 1.1},
		at{1.7, 1.65}, at{1.35, 2.05}, at{0.98, 2.2},
		at{0.906, 2.23}, at{1.05, 2.38}, at{0.88, 2.38},
		at{0.7, 2.38}, at{0.5, 2.56}, at{0.22, 2.6},
		at{0.08, 2.62}, at{0.12, 2.72}, at{0.22, 2.82},
		at{0.36, 2.96}, at{0.2, 3.12}, at{0, 3.12})
	spout := sweep(
		along{1.25, 0.85, 0.46}, along{1.75, 0.85, 0.42}, along{2.08, 1.1, 0.3}, along{2.2, 1.5, 0.24},
		along{2.29, 1.8, 0.195}, along{2.4, 2.1, 0.16}, along{2.72, 2.3, 0.17})
	handle := sweep(
		along{-1.2, 1.8, 0.15}, along{-1.9, 2.25, 0.14}, along{-2.7, 2.1, 0.14}, along{-2.7, 1.45, 0.14},
		along{-2.7, 0.9, 0.14}, along{-2.0, 0.6, 0.12}, along{-1.35, 0.55, 0.14})
	return slices.Concat(body, spout, handle)
}

func torus() []geom.Patch {
	const tubeRadius = 0.42
	var profile [][2]float64
	for _, c := range circle {
		profile = append(profile, [2]float64{1 + tubeRadius*c.X, tubeRadius * c.Y})
	}
	return lathe(profile...)
}
