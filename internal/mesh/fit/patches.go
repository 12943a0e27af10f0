package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Patches fits one bicubic patch to each of the base's faces. Across each edge that is not hard, it makes the
// neighbours' own normals agree, as a console lights a patch by those.
func Patches(ctx context.Context, r Request, faces Faces) (*geom.Surface, error) {
	const rounds = 14
	f := newFitter(r, rounds)
	net := newPatchNet(r.Base, faces, patchPattern(r.Level))
	start := net.nodes
	for range rounds {
		m, err := f.measure(ctx, &net.controlNet)
		if err != nil {
			return nil, err
		}
		net.nodes = f.stepPatches(net, m, start)
	}
	return net.surface(net.nodes), nil
}

// stepPatches returns the nodes after one step.
func (f *fitter) stepPatches(net *patchNet, m *matching, start []r3.Vec) []r3.Vec {
	const (
		mostIterations = 80
		peakWeight     = 10 // Any more, and a far point would buy its nearness with a crease.
		damping        = 0.005
		evenness       = 0.0001
		anchoring      = 0.0005
		// A fold of one radian costs as much as so many mean distances over a patch. It starts lower, so that the
		// shape comes first.
		smoothness, growth = 3000, 1.5
		opening            = 0.3 // of that
	)
	perFold := smoothness / math.Pow(growth, float64(max(f.untilLate(), 0))) * m.mean * m.meanPrimitiveArea
	s := assemble(len(net.nodes), slices.Concat(
		m.distanceElements(peakWeight),
		net.smoothnessElements(perFold),
		net.openingElements(opening*perFold),
		net.evennessElements(m, evenness),
	))
	around := m.neighbourhoods()
	m.damp(s, around, damping*f.cooling())

	// UVs are spread evenly over a patch, so its control points must not wander along the surface.
	for node, near := range around {
		stiffness := anchoring * near.area / m.mean
		drift := withoutPart(r3.Sub(net.nodes[node], start[node]), near.normal)
		s.diagonal(node).addAcross(near.normal, stiffness)
		s.gradient[node] = r3.Add(s.gradient[node], r3.Scale(stiffness, drift))
	}
	return m.take(s.solve(net.kinds, mostIterations), around)
}
