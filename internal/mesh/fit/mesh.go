package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// Mesh fits the positions and normals of a base that a technique will curve. While the base has fewer than
// mostTriangles, it also splits those that are farthest off. UVs follow the vertices that slide.
func Mesh(ctx context.Context, r Request, technique geom.Technique, mostTriangles int) (*geom.Mesh, error) {
	sizes := sizesByRound(r.Base.Triangles(), mostTriangles)
	f := newFitter(r, len(sizes))
	pattern := trianglePattern(technique, r.Level)

	mesh, best, bestScore := r.Base, r.Base, math.Inf(1)
	for round := 0; ; round++ {
		net := newMeshNet(mesh, technique, pattern)
		m, err := f.measure(ctx, &net.controlNet)
		if err != nil {
			return nil, err
		}
		if m.isExact() || f.isLate() && m.score() < bestScore {
			best, bestScore = mesh, m.score()
		}
		if m.isExact() || round == len(sizes) {
			return best, nil
		}

		net = net.after(f.stepMesh(net, m))
		mesh = net.mesh
		if sizes[round] > mesh.Triangles()+1 {
			mesh = net.split(m, f.target, sizes[round])
		}
	}
}

// sizesByRound returns how many triangles the mesh may have after each round. It grows quickly at first. The last few
// splits are kept back for the places that are still far off when the rest has settled.
func sizesByRound(triangles, most int) (sizes []int) {
	const (
		roundsBefore, roundsAfter, leastRounds = 2, 6, 12
		// A round adds at most a share of the triangles and of the room that is left, and at least one of the goal.
		ofTriangles, ofRoom, ofGoal = 0.15, 0.35, 0.005
	)
	sizes = slices.Repeat([]int{triangles}, roundsBefore)
	for triangles < most {
		step := min(ofTriangles*float64(triangles), ofRoom*float64(most-triangles))
		triangles = min(triangles+int(max(step, ofGoal*float64(most), 2)), most)
		sizes = append(sizes, triangles)
	}
	return append(sizes, slices.Repeat([]int{triangles}, max(roundsAfter, leastRounds-len(sizes)))...)
}

// stepMesh returns the nodes after one step.
func (f *fitter) stepMesh(net *meshNet, m *matching) []r3.Vec {
	const (
		mostIterations = 40
		damping        = 0.0002
		normalTie      = 0.006
	)
	s := assemble(len(net.nodes), m.distanceElements(f.peakWeight()))
	around := m.neighbourhoods()
	m.damp(s, around, damping*f.cooling())

	// Normals light the surface as well as shape it, so each is drawn towards the target's own.
	for node, wanted := range f.targetNormals(net, m) {
		if net.kinds[node] != normalNode {
			continue
		}
		stiffness := around[node].area * around[node].area / m.mean
		if net.technique != geom.Flat {
			stiffness *= normalTie
		}
		s.diagonal(node).addIdentity(stiffness)
		s.gradient[node] = r3.Add(s.gradient[node], r3.Scale(stiffness, r3.Sub(net.nodes[node], wanted)))
	}
	return m.take(s.solve(net.kinds, mostIterations), around)
}

// targetNormals returns, at each normal's node, the mean of the target's normals over the triangles that it lights.
func (f *fitter) targetNormals(net *meshNet, m *matching) []r3.Vec {
	const (
		leastCosine = 0.3 // beyond which the target's face is across a crease, or on the far side of a thin part
		inertia     = 0.5 // the weight of the normal as it is, which evens out the noise of the samples
	)
	atCorners := make([][3]r3.Vec, len(m.pairs))
	parallel.For(len(m.pairs), primitivesPerTask, func(start, end int) {
		for triangle := start; triangle < end; triangle++ {
			for i := range m.pairs[triangle] {
				p := &m.pairs[triangle][i]
				if !p.isForward {
					continue
				}
				theirs := r3.Scale(f.target.winding, f.target.normals[p.triangle])
				if r3.Dot(theirs, geom.UnitOrZero(m.facetNormal(triangle, p.facet))) < leastCosine {
					continue
				}
				w := flatBasis(net.pattern.domainAt(p.site))
				for k, sum := range atCorners[triangle] {
					atCorners[triangle][k] = r3.Add(sum, r3.Scale(p.area*w[k]*w[k], theirs))
				}
			}
		}
	})

	sums := make([]r3.Vec, len(net.nodes))
	for corner, vertex := range net.mesh.Indices {
		node := net.normalOf[vertex]
		sums[node] = r3.Add(sums[node], alongside(atCorners[corner/3][corner%3], net.nodes[node]))
	}
	for node, sum := range sums {
		sums[node] = geom.UnitOrZero(r3.Add(geom.UnitOrZero(sum), r3.Scale(inertia, net.nodes[node])))
	}
	return sums
}
