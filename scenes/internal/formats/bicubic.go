package formats

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/cubic"
)

// tolerance is how far bicubic pieces may lie from the patch that they replace, in the model's size.
const tolerance = 1e-4

var errTooManyPatches = fmt.Errorf("it passes the limit of %d patches", MaxPatches)

var errTooWild = errors.New("this patch is too wild to be matched by bicubic pieces within 1e-4 of the model's size")

// makeBicubic turns the nets into patches: exactly if all allow it, and otherwise in pieces.
func (r *reader) makeBicubic() error {
	if len(r.nets) > MaxPatches {
		return errTooManyPatches
	}
	size, err := measure(r.nets)
	if err != nil {
		return err
	}

	exact := true
	for _, n := range r.nets {
		exact = exact && n.exactlyBicubic()
		if degrees := n.degrees(); !slices.Contains(r.Degrees, degrees) {
			r.Degrees = append(r.Degrees, degrees)
		}
	}
	if exact {
		for _, n := range r.nets {
			r.Patches = append(r.Patches, n.raised())
		}
	} else {
		const margin = 0.8 // for the error between probes
		if err := r.approximate(margin * tolerance * size); err != nil {
			return err
		}
	}

	snapRims(r.Patches, size)
	return nil
}

// measure returns the longest side of the box round a few points of each net.
func measure(nets []net) (size float64, err error) {
	probes := [...]float64{0, 0.5, 1}
	var samples []r3.Vec
	for _, n := range nets {
		for _, v := range probes {
			for _, u := range probes {
				p := n.point(u, v)
				if !isInRange(p) {
					return 0, atLine(n.line, fmt.Errorf("%w, or the weights add up to zero", errNotFinite))
				}
				samples = append(samples, p)
			}
		}
	}
	return longestSide(samples), nil
}

// tensor turns each row, then each column, into a cubic.
func tensor(columns, rows int, at func(i, j int) r3.Vec, toCubic func([]r3.Vec) geom.Curve) (patch geom.Patch) {
	var curves [4]geom.Curve
	var line [4]r3.Vec
	for j := range rows {
		for i := range columns {
			line[i] = at(i, j)
		}
		curves[j] = toCubic(line[:columns])
	}
	for i := range 4 {
		for j := range rows {
			line[j] = curves[j][i]
		}
		for j, p := range toCubic(line[:rows]) {
			patch[4*j+i] = p
		}
	}
	return patch
}

// raised is the same surface, for a net that is exactlyBicubic.
func (n net) raised() geom.Patch {
	at := func(i, j int) r3.Vec { return n.points[j*n.columns+i].Vec }
	return tensor(n.columns, n.rows(), at, raiseToCubic)
}

func raiseToCubic(p []r3.Vec) geom.Curve {
	switch degree := len(p) - 1; degree {
	case 1:
		return geom.Curve{p[0], geom.Lerp(p[0], p[1], 1.0/3), geom.Lerp(p[1], p[0], 1.0/3), p[1]}
	case 2:
		return geom.Curve{p[0], geom.Lerp(p[1], p[0], 1.0/3), geom.Lerp(p[1], p[2], 1.0/3), p[2]}
	}
	return geom.Curve(p)
}

// approximate cuts all nets alike, so that neighbours still meet edge to edge.
func (r *reader) approximate(allowed float64) error {
	const maxCuts = 64
	cuts := 1
	current := 0
	pieces := make([][]geom.Patch, len(r.nets))
	for fitted := 0; fitted < len(r.nets); {
		n := r.nets[current]
		pieces[current] = n.pieces(cuts, allowed)
		if pieces[current] != nil {
			fitted++
			current = (current + 1) % len(r.nets)
			if err := r.progress(fitted, len(r.nets)); err != nil {
				return err
			}
			continue
		}

		// Retry the net that failed, so that the cuts it needs are known before the others are cut again.
		fitted = 0
		cuts += 1 + cuts/3
		if cuts > maxCuts {
			return atLine(n.line, errTooWild)
		}
		if cuts*cuts*len(r.nets) > MaxPatches {
			return atLine(n.line, fmt.Errorf("cut as finely as this patch needs, %w", errTooManyPatches))
		}
	}

	r.Patches = slices.Concat(pieces...)
	r.warn(fmt.Sprintf("it has patches that are rational or above degree 3, "+
		"so its %d became %d bicubic pieces within 1e-4 of its size", len(r.nets), len(r.Patches)))
	return nil
}

// pieces cuts the net into cuts×cuts bicubics, or gives nil if one misses by more than allowed.
func (n net) pieces(cuts int, allowed float64) (patches []geom.Patch) {
	for row := range cuts {
		for column := range cuts {
			patch, fits := interpolate(allowed, func(u, v float64) r3.Vec {
				return n.point((float64(column)+u)/float64(cuts), (float64(row)+v)/float64(cuts))
			})
			if !fits {
				return nil
			}
			patches = append(patches, patch)
		}
	}
	return patches
}

// interpolate returns the bicubic that meets a surface at thirds, and whether it misses by no more than allowed.
func interpolate(allowed float64, surface func(u, v float64) r3.Vec) (patch geom.Patch, fits bool) {
	atThirds := func(i, j int) r3.Vec { return surface(float64(i)/3, float64(j)/3) }
	patch = tensor(4, 4, atThirds, func(p []r3.Vec) geom.Curve { return cubic.ThroughThirds([4]r3.Vec(p)) })

	probes := [...]float64{0, 0.127, 0.5, 0.873, 1} // where interpolation at thirds errs most
	for _, v := range probes {
		for _, u := range probes {
			miss := r3.Norm(r3.Sub(patch.Point(u, v), surface(u, v)))
			if !(miss <= allowed) {
				return patch, false
			}
		}
	}
	return patch, true
}
