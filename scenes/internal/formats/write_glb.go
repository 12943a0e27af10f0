package formats

import (
	"cmp"
	"fmt"
	"io"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// writeGLB writes binary glTF. That holds only float32, so a model far from the origin is centred, and moved back by
// its node.
func writeGLB(to io.Writer, mesh *geom.Mesh) error {
	const far = 4 // times the model's size
	box := geom.Bounds(mesh.Positions)
	var origin r3.Vec
	if r3.Norm(box.Center()) > far*r3.Norm(box.Size()) {
		origin = box.Center()
	}

	vertices, indices := weld(mesh)
	var data []byte
	for _, v := range vertices {
		p := r3.Sub(v.position, origin)
		n := cmp.Or(geom.UnitOrZero(v.normal), r3.Vec{Z: 1}) // glTF demands unit normals
		data = appendFloats(data, p.X, p.Y, p.Z, n.X, n.Y, n.Z, v.uv.X, 1-v.uv.Y)
	}
	data = appendUint32s(data, indices...)
	text := glbJSON(origin, box, len(vertices), len(indices))

	w := errWriter{Writer: to}
	length := glbHeader + glbChunkHeader + len(text) + glbChunkHeader + len(data)
	w.put(appendUint32s([]byte(glbMagic), glbVersion, uint32(length)))
	w.putChunk("JSON", text)
	w.putChunk("BIN\x00", data)
	return w.err
}

func (w *errWriter) putChunk(kind string, content []byte) {
	w.put(appendUint32s(nil, uint32(len(content))))
	w.put([]byte(kind))
	w.put(content)
}

// glbJSON describes interleaved vertices, then their indices. It is padded as a chunk must be.
func glbJSON(origin r3.Vec, box r3.Box, vertices, indices int) []byte {
	const vertexSize, indexSize, alignment = 32, 4, 4 // bytes
	asStored := func(p r3.Vec) string {
		p = r3.Sub(p, origin)
		return fmt.Sprintf("[%g,%g,%g]", float64(float32(p.X)), float64(float32(p.Y)), float64(float32(p.Z)))
	}
	vertexBytes := vertexSize * vertices
	indexBytes := indexSize * indices

	var text []byte
	text = fmt.Appendf(text, `{"asset":{"version":"2.0","generator":"tesslab"},"scene":0,"scenes":[{"nodes":[0]}],
"nodes":[{"mesh":0,"translation":[%g,%g,%g]}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0,"NORMAL":1,"TEXCOORD_0":2},"indices":3}]}],
`, origin.X, origin.Y, origin.Z)
	text = append(text, `"accessors":[`...)
	text = fmt.Appendf(text, `{"bufferView":0,"componentType":5126,"count":%d,"type":"VEC3","min":%s,"max":%s},
`, vertices, asStored(box.Min), asStored(box.Max))
	text = fmt.Appendf(text, `{"bufferView":0,"byteOffset":12,"componentType":5126,"count":%d,"type":"VEC3"},
{"bufferView":0,"byteOffset":24,"componentType":5126,"count":%d,"type":"VEC2"},
{"bufferView":1,"componentType":5125,"count":%d,"type":"SCALAR"}],
`, vertices, vertices, indices)
	text = fmt.Appendf(text, `"bufferViews":[{"buffer":0,"byteLength":%d,"byteStride":%d,"target":34962},`,
		vertexBytes, vertexSize)
	text = fmt.Appendf(text, `{"buffer":0,"byteOffset":%d,"byteLength":%d,"target":34963}],
"buffers":[{"byteLength":%d}]}`, vertexBytes, indexBytes, vertexBytes+indexBytes)

	for len(text)%alignment != 0 {
		text = append(text, ' ')
	}
	return text
}
