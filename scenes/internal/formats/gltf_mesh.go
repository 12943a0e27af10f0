package formats

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/internal/mesh/material"
)

// gltfMesh is an entry of glTF's meshes.
type gltfMesh struct {
	Name       string
	Primitives []gltfPrimitive
	Weights    []float64
}

// gltfPrimitive is a part of a glTF mesh that has one material.
type gltfPrimitive struct {
	Attributes    map[string]int
	Targets       []map[string]int
	Indices, Mode *int
	Material      *int

	verticesFrom int // the mesh's first primitive with the same vertices
}

// A primitive's modes.
const (
	gltfNoSurface = 0 // stands for points and lines too
	gltfTriangles = 4
	gltfStrip     = 5
	gltfFan       = 6
)

func (p *gltfPrimitive) mode() int {
	_, hasPositions := p.Attributes["POSITION"]
	switch {
	case !hasPositions:
		return gltfNoSurface
	case p.Mode == nil:
		return gltfTriangles
	case *p.Mode < gltfTriangles || *p.Mode > gltfFan:
		return gltfNoSurface
	}
	return *p.Mode
}

// findSharedVertices finds the primitives that share vertices, as those of one model's materials often do,
// and returns the larger of the mesh's vertices and its triangles' corners.
func (g *gltfReader) findSharedVertices(mesh *gltfMesh) int {
	var vertices, corners int
	firstWith := map[string]int{}
	for i := range mesh.Primitives {
		p := &mesh.Primitives[i]
		if p.mode() == gltfNoSurface {
			continue
		}
		count := g.declaredCount(p.Attributes["POSITION"])
		key := fmt.Sprint(p.Attributes, p.Targets)
		if _, known := firstWith[key]; !known {
			firstWith[key] = i
			vertices += count
		}
		p.verticesFrom = firstWith[key]

		if p.Indices != nil {
			count = g.declaredCount(*p.Indices)
		}
		if p.mode() != gltfTriangles {
			count *= 3
		}
		corners += count
	}
	return max(vertices, corners, len(mesh.Primitives))
}

// declaredCount returns an accessor's count, clamped so that sums cannot overflow. A bad accessor is reported when
// it is read.
func (g *gltfReader) declaredCount(accessor int) int {
	if accessor < 0 || accessor >= len(g.Accessors) {
		return 0
	}
	return min(max(g.Accessors[accessor].Count, 0), 4*MaxTriangles)
}

func (g *gltfReader) addMesh(place placedMesh) (err error) {
	mesh := g.Meshes[place.mesh]
	if place.weights == nil {
		place.weights = mesh.Weights
	}
	vertices := make([][]corner, len(mesh.Primitives))
	for i, p := range mesh.Primitives {
		if p.mode() == gltfNoSurface {
			continue
		}
		if p.verticesFrom == i {
			vertices[i], err = g.vertices(p, place)
		}
		if err == nil {
			g.useMaterialOf(p)
			err = g.faces(p, vertices[p.verticesFrom], place.transform.Mirrors())
		}
		if err != nil {
			return fmt.Errorf("meshes[%d].primitives[%d]: %w", place.mesh, i, err)
		}
	}
	return nil
}

func (g *gltfReader) useMaterialOf(p gltfPrimitive) {
	var number int32
	if p.Material != nil && checkIndex(*p.Material, g.Materials, "materials") == nil {
		number = 1 + int32(*p.Material)
	}
	g.mesh.useMaterial(number)
}

func (g *gltfReader) faces(p gltfPrimitive, vertices []corner, mirrored bool) (err error) {
	corners := vertices
	if p.Indices != nil {
		indices, err := g.accessor(*p.Indices, scalar)
		if err != nil {
			return err
		}
		corners = make([]corner, len(indices))
		for i, index := range indices {
			if !isIndex(index, len(vertices)) {
				return fmt.Errorf("index %g is out of range: there are %d vertices", index, len(vertices))
			}
			corners[i] = vertices[int(index)]
		}
	}

	m := &g.mesh
	first := len(m.corners)
	switch p.mode() {
	case gltfStrip:
		err = m.addStrip(corners)
	case gltfFan:
		m.addFan(corners)
	default:
		for i := 2; i < len(corners); i += 3 {
			m.addTriangle(corners[i-2], corners[i-1], corners[i])
		}
	}
	if mirrored {
		for triangle := range slices.Chunk(m.corners[first:], 3) {
			slices.Reverse(triangle[1:])
		}
	}
	return err
}

// attribute is nil if there is none of that name. It must have count elements.
func (g *gltfReader) attribute(attributes map[string]int, name string, width, count int) ([]float64, error) {
	accessor, has := attributes[name]
	if !has {
		return nil, nil
	}
	values, err := g.accessor(accessor, width)
	if err == nil && len(values) != width*count {
		err = fmt.Errorf("%s and POSITION differ in count", name)
	}
	return values, err
}

// optionalAttribute reads an attribute that the model can do without. If it is bad, it warns and returns nil.
func (g *gltfReader) optionalAttribute(p gltfPrimitive, name string, width, count int) []float64 {
	values, err := g.attribute(p.Attributes, name, width, count)
	if err != nil {
		g.warn(fmt.Sprintf("%s is left out: %v", name, err))
		return nil
	}
	return values
}

func (g *gltfReader) vertices(p gltfPrimitive, place placedMesh) ([]corner, error) {
	positions, err := g.accessor(p.Attributes["POSITION"], vec3)
	if err != nil {
		return nil, err
	}
	count := len(positions) / vec3
	normals := g.optionalAttribute(p, "NORMAL", vec3, count)
	uvs := g.optionalAttribute(p, "TEXCOORD_0", vec2, count)
	colours, channels := g.colours(p, count)
	pose, err := g.pose(p, place, count)
	if err != nil {
		return nil, err
	}
	if err := g.morph(p, "POSITION", positions, place.weights); err != nil {
		return nil, err
	}
	if err := g.morph(p, "NORMAL", normals, place.weights); err != nil {
		return nil, err
	}

	m := &g.mesh
	corners := make([]corner, count)
	for i := range corners {
		transform := pose.transform(i)
		c := m.addPosition(transform.Point(vector(positions[vec3*i:])))
		if normals != nil {
			c.normal = m.addNormal(transform.Normal(vector(normals[vec3*i:])))
		}
		if uvs != nil {
			c.uv = m.addUV(r2.Vec{X: uvs[vec2*i], Y: 1 - uvs[vec2*i+1]}) // glTF's v runs down
		}
		if colours != nil {
			rgb := colours[channels*i:]
			m.colourLast(material.FromLinear(rgb[0], rgb[1], rgb[2]))
		}
		if !isInRange(m.positions[c.position]) {
			return nil, fmt.Errorf("vertex %d: %w", i, errNotFinite)
		}
		corners[i] = c
	}
	return corners, nil
}
