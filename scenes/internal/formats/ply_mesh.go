package formats

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/mesh/material"
)

func (r *reader) ply(data []byte) error {
	r.Format = "PLY"
	r.Up = r3.Vec{Y: 1}
	p := plyReader{lineScanner: lineScanner{rest: data}, size: len(data)}
	elements, err := p.header()
	if err != nil {
		return err
	}

	mesh := plyMesh{meshBuilder: &r.mesh}
	for _, e := range elements {
		if len(e.properties) == 0 {
			continue
		}
		use, err := mesh.consumer(&e)
		if err != nil {
			return err
		}
		if err := p.readRows(&e, use, r.progress); err != nil {
			return err
		}
	}

	if p.hasMore() {
		r.warn(p.atPlace(errors.New("there is more than the header counts, and that is left out")).Error())
	}
	if name := p.textureName; name != "" {
		r.fillLibrary = func(l *libraryBuilder) { l.Materials[0].Texture = l.textureFile(name) }
	}
	return nil
}

func (p *plyReader) hasMore() bool {
	if p.order == nil {
		return p.next()
	}
	return len(bytes.Trim(p.rest, "\x00\r\n ")) > 0
}

// colourReader returns nil if the element has no colours.
func (e *plyElement) colourReader() func(plyRow) color.RGBA {
	var channels [3]int
	for i, name := range []string{"red", "green", "blue"} {
		channels[i] = e.find(name, "diffuse_"+name, name[:1])
	}
	if slices.Contains(channels[:], absent) {
		return nil
	}
	full := float64(math.MaxUint8)
	switch e.properties[channels[0]].value {
	case float32Type, float64Type:
		full = 1
	case uint16Type:
		full = math.MaxUint16
	}
	return func(row plyRow) color.RGBA {
		rgb := r3.Scale(1/full, row.vector(channels))
		return material.FromSRGB(rgb.X, rgb.Y, rgb.Z)
	}
}

// plyMesh makes a mesh of a PLY file's rows.
type plyMesh struct {
	*meshBuilder
	vertices []corner
}

// consumer returns what to do with each of an element's rows.
func (m *plyMesh) consumer(e *plyElement) (func(plyRow) error, error) {
	switch e.name {
	case "vertex":
		return m.vertexConsumer(e)
	case "face", "tristrips":
		return m.faceConsumer(e)
	}
	return func(plyRow) error { return nil }, nil
}

func (m *plyMesh) vertexConsumer(e *plyElement) (func(plyRow) error, error) {
	xyz := [3]int{e.find("x"), e.find("y"), e.find("z")}
	normal := [3]int{e.find("nx"), e.find("ny"), e.find("nz")}
	u := e.find("s", "u", "texture_u")
	v := e.find("t", "v", "texture_v")
	if slices.Contains(xyz[:], absent) {
		return nil, errors.New("the header gives its vertices no x, y and z")
	}

	colourOf := e.colourReader()
	return func(row plyRow) error {
		position := row.vector(xyz)
		uv := r2.Vec{X: row.number(u), Y: row.number(v)}
		if !isInRange(position) {
			return errNotFinite
		}
		c := m.addPosition(position)
		if colourOf != nil {
			m.colourLast(colourOf(row))
		}
		if normal[0] != absent {
			c.normal = m.addNormal(row.vector(normal))
		}
		if u != absent {
			c.uv = m.addUV(uv)
		}
		m.vertices = append(m.vertices, c)
		return nil
	}, nil
}

func (m *plyMesh) faceConsumer(e *plyElement) (func(plyRow) error, error) {
	const restartStrip = -1
	indices := e.find("vertex_indices", "vertex_index")
	uvs := e.find("texcoord")
	if indices == absent {
		return nil, errors.New("the header gives its faces no vertex_indices")
	}
	strips := e.name == "tristrips"

	colourOf := e.colourReader()
	var corners []corner
	return func(row plyRow) error {
		hasUVs := uvs != absent && len(row[uvs]) == 2*len(row[indices])
		corners = corners[:0]
		for k, index := range row[indices] {
			if strips && index == restartStrip {
				if err := m.addStrip(corners); err != nil {
					return err
				}
				corners = corners[:0]
				continue
			}
			if !isIndex(index, len(m.vertices)) {
				return fmt.Errorf("vertex %g is out of range: there are %d", index, len(m.vertices))
			}
			c := m.vertices[int(index)]
			if hasUVs {
				c.uv = m.addUV(r2.Vec{X: row[uvs][2*k], Y: row[uvs][2*k+1]})
			}
			if colourOf != nil {
				c.position = m.addPosition(m.positions[c.position]).position
				m.colourLast(colourOf(row))
			}
			corners = append(corners, c)
		}
		if strips {
			return m.addStrip(corners)
		}
		return m.addPolygon(corners)
	}, nil
}
