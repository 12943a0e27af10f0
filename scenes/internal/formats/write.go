package formats

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Writers has a writer for each extension. Each takes a mesh with normals and UVs.
var Writers = map[string]func(io.Writer, *geom.Mesh) error{".obj": writeOBJ, ".ply": writePLY, ".glb": writeGLB}

// errWriter keeps the first error, so that a long run of writes is checked once.
type errWriter struct {
	io.Writer
	err error
}

func (w *errWriter) put(data []byte) {
	if w.err == nil {
		_, w.err = w.Write(data)
	}
}

// writeOBJ shares a v line among bit-equal positions, so that other tools see the mesh as closed.
func writeOBJ(to io.Writer, mesh *geom.Mesh) error {
	w := errWriter{Writer: to}
	var line []byte
	putNumbers := func(keyword string, bits int, values ...float64) {
		line = append(line[:0], keyword...)
		for _, value := range values {
			line = strconv.AppendFloat(append(line, ' '), value, 'g', -1, bits)
		}
		w.put(append(line, '\n'))
	}

	// Each vertex's position ID is replaced, in place, by the number of its v line.
	numbers := geom.PositionIDs(mesh.Positions)
	var written uint32
	for i, p := range mesh.Positions {
		if duplicate := numbers[i]; duplicate != uint32(i) {
			numbers[i] = numbers[duplicate]
			continue
		}
		putNumbers("v", 64, p.X, p.Y, p.Z)
		written++
		numbers[i] = written
	}
	for _, uv := range mesh.UVs {
		putNumbers("vt", 32, uv.X, uv.Y)
	}
	for _, n := range mesh.Normals {
		putNumbers("vn", 32, n.X, n.Y, n.Z)
	}

	for triangle := range slices.Chunk(mesh.Indices, 3) {
		line = append(line[:0], 'f')
		for _, i := range triangle {
			line = strconv.AppendUint(append(line, ' '), uint64(numbers[i]), 10)
			line = strconv.AppendUint(append(line, '/'), uint64(i+1), 10)
			line = strconv.AppendUint(append(line, '/'), uint64(i+1), 10)
		}
		w.put(append(line, '\n'))
	}
	return w.err
}

// fullVertex is a vertex with all the attributes that are exported.
type fullVertex struct {
	position, normal r3.Vec
	uv               r2.Vec
}

// weld joins the vertices that are equal in everything.
func weld(mesh *geom.Mesh) (vertices []fullVertex, indices []uint32) {
	renumbered := make([]uint32, len(mesh.Positions))
	kept := newPositionLists(len(mesh.Positions), 0)
	for i, id := range geom.PositionIDs(mesh.Positions) {
		v := fullVertex{position: mesh.Positions[i], normal: mesh.Normals[i], uv: mesh.UVs[i]}
		duplicate := kept.latest[id]
		for duplicate != absent && vertices[duplicate] != v {
			duplicate = kept.earlier[duplicate]
		}
		if duplicate == absent {
			duplicate = kept.add(int32(id))
			vertices = append(vertices, v)
		}
		renumbered[i] = uint32(duplicate)
	}

	for _, i := range mesh.Indices {
		indices = append(indices, renumbered[i])
	}
	return vertices, indices
}

func appendFloats(data []byte, values ...float64) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(value)))
	}
	return data
}

func appendUint32s(data []byte, values ...uint32) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, value)
	}
	return data
}

func writePLY(to io.Writer, mesh *geom.Mesh) error {
	w := errWriter{Writer: to}
	vertices, indices := weld(mesh)
	w.put(fmt.Appendf(nil, `ply
format binary_little_endian 1.0
element vertex %d
property double x
property double y
property double z
property float nx
property float ny
property float nz
property float s
property float t
element face %d
property list uchar uint vertex_indices
end_header
`, len(vertices), len(indices)/3))

	var row []byte
	for _, v := range vertices {
		row = row[:0]
		for _, value := range [3]float64{v.position.X, v.position.Y, v.position.Z} {
			row = binary.LittleEndian.AppendUint64(row, math.Float64bits(value))
		}
		row = appendFloats(row, v.normal.X, v.normal.Y, v.normal.Z, v.uv.X, v.uv.Y)
		w.put(row)
	}
	for triangle := range slices.Chunk(indices, 3) {
		row = append(row[:0], byte(len(triangle)))
		row = appendUint32s(row, triangle...)
		w.put(row)
	}
	return w.err
}
