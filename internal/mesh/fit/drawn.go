package fit

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

const primitivesPerTask = 32

// drawn is a control net tessellated by its pattern. Each primitive has the same number of vertices and facets.
type drawn struct {
	geom.Mesh
	net      *controlNet
	controls []r3.Vec
}

func (n *controlNet) draw() *drawn {
	p := n.pattern
	d := &drawn{net: n, controls: make([]r3.Vec, p.controls*len(n.primitives))}
	d.Positions = make([]r3.Vec, len(p.vertices)*len(n.primitives))
	d.Indices = make([]uint32, 3*len(p.facets)*len(n.primitives))
	parallel.For(len(n.primitives), primitivesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			n.evaluate(i, n.nodes, d.controlsOf(i), d.verticesOf(i))
			indices := d.Indices[3*len(p.facets)*i:]
			for f, facet := range p.facets {
				for k, vertex := range facet {
					indices[3*f+k] = uint32(len(p.vertices)*i) + vertex
				}
			}
		}
	})
	return d
}

// evaluate fills in one primitive's control points and vertices, for some values of all the nodes.
func (n *controlNet) evaluate(primitive int, nodes, controls, vertices []r3.Vec) {
	var room [mostControlPoints]r3.Vec
	n.controlPoints(primitive, n.ownValues(primitive, nodes, room[:]), controls)
	for i := range vertices {
		vertices[i] = n.pattern.atVertex[i].of(controls)
	}
}

func (d *drawn) controlsOf(primitive int) []r3.Vec {
	count := d.net.pattern.controls
	return d.controls[count*primitive:][:count]
}

func (d *drawn) verticesOf(primitive int) []r3.Vec {
	count := len(d.net.pattern.vertices)
	return d.Positions[count*primitive:][:count]
}

func (d *drawn) pointAt(primitive int, s site) r3.Vec {
	pattern := d.net.pattern
	if pattern.isSmooth {
		w := pattern.weightsAt(s)
		return w.of(d.controlsOf(primitive))
	}
	var point r3.Vec
	vertices := d.verticesOf(primitive)
	for k, weight := range s.cornerWeights() {
		point = r3.Add(point, r3.Scale(weight, vertices[pattern.facets[s.facet][k]]))
	}
	return point
}

// areaNormal is twice as long as a facet's area.
func areaNormal(vertices []r3.Vec, facet [3]uint32) r3.Vec {
	a := vertices[facet[0]]
	return r3.Cross(r3.Sub(vertices[facet[1]], a), r3.Sub(vertices[facet[2]], a))
}

func (d *drawn) facetNormal(primitive int, facet int32) r3.Vec {
	return areaNormal(d.verticesOf(primitive), d.net.pattern.facets[facet])
}

func (d *drawn) areas() []float64 {
	areas := make([]float64, len(d.net.primitives))
	for primitive := range areas {
		for _, facet := range d.net.pattern.facets {
			areas[primitive] += length(areaNormal(d.verticesOf(primitive), facet)) / 2
		}
	}
	return areas
}
