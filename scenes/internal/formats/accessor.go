package formats

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

// gltfSpan is where numbers lie, and of what type they are.
type gltfSpan struct {
	BufferView                *int
	ByteOffset, ComponentType int
}

// gltfAccessor is an entry of glTF's accessors: a typed array in a buffer view.
type gltfAccessor struct {
	gltfSpan
	Count      int
	Type       string
	Normalized bool
	Sparse     *struct {
		Count           int
		Indices, Values gltfSpan
	}
}

// gltfTypes maps an accessor's componentType to its number format.
var gltfTypes = map[int]scalarType{
	5120: int8Type,
	5121: uint8Type,
	5122: int16Type,
	5123: uint16Type,
	5125: uint32Type,
	5126: float32Type,
}

// Widths of an accessor's elements.
const (
	scalar = 1
	vec2   = 2
	vec3   = 3
	vec4   = 4
	mat4   = 16
)

var widthNames = map[int]string{scalar: "SCALAR", vec2: "VEC2", vec3: "VEC3", vec4: "VEC4", mat4: "MAT4"}

// embeddedBuffer is the key of a GLB's binary chunk in gltfReader.buffers.
const embeddedBuffer = -1

const (
	maxDecoded      = 15 * MaxTriangles // elements, over a whole file
	maxStride       = 252               // bytes, as glTF lays down
	maxZerosPerByte = 4                 // of the file, in elements of an accessor that has no bufferView
)

func (g *gltfReader) accessor(index, width int) ([]float64, error) {
	if err := checkIndex(index, g.Accessors, "accessors"); err != nil {
		return nil, err
	}
	values, err := g.decode(g.Accessors[index], width)
	if err == nil {
		err = g.spend(len(values) / width)
	}
	if err != nil {
		return nil, fmt.Errorf("accessors[%d]: %w", index, err)
	}
	return values, nil
}

// spend counts decoded elements against a limit, which bounds the work on a file that reuses the same data many
// times.
func (g *gltfReader) spend(elements int) error {
	g.decoded += elements
	if g.decoded > maxDecoded {
		const millions = maxDecoded / 1_000_000
		return fmt.Errorf("its meshes, as often as they are used, pass the limit of %d million elements", millions)
	}
	return nil
}

func (g *gltfReader) decode(a gltfAccessor, width int) ([]float64, error) {
	if want := widthNames[width]; a.Type != want {
		return nil, fmt.Errorf("it is %q where %s is needed", a.Type, want)
	}
	values, err := g.span(a.gltfSpan, a.Count, width)
	if err != nil {
		return nil, err
	}
	if a.Sparse != nil {
		if err := g.applySparse(a, width, values); err != nil {
			return nil, err
		}
	}
	if a.Normalized {
		gltfTypes[a.ComponentType].normalize(values)
	}
	return values, nil
}

func (g *gltfReader) applySparse(a gltfAccessor, width int, values []float64) error {
	sparse := *a.Sparse
	sparse.Values.ComponentType = a.ComponentType
	indices, indicesErr := g.span(sparse.Indices, sparse.Count, scalar)
	changes, changesErr := g.span(sparse.Values, sparse.Count, width)
	if err := cmp.Or(indicesErr, changesErr); err != nil {
		return fmt.Errorf("sparse: %w", err)
	}
	for i, index := range indices {
		if !isIndex(index, a.Count) {
			return fmt.Errorf("sparse index %g is out of range: there are %d", index, a.Count)
		}
		copy(values[width*int(index):], changes[width*i:][:width])
	}
	return nil
}

func (g *gltfReader) span(s gltfSpan, count, width int) ([]float64, error) {
	component, known := gltfTypes[s.ComponentType]
	if !known {
		return nil, fmt.Errorf("there is no componentType %d", s.ComponentType)
	}
	if s.BufferView == nil {
		if count < 0 || count > maxZerosPerByte*g.size {
			return nil, fmt.Errorf("the count %d is far beyond the file's size", count)
		}
		return make([]float64, count*width), nil
	}

	data, err := g.bufferView(*s.BufferView)
	if err != nil {
		return nil, err
	}
	elementSize := width * component.size
	stride := cmp.Or(g.BufferViews[*s.BufferView].ByteStride, elementSize)
	validStride := stride >= elementSize && stride <= maxStride
	noOverflow := min(count, s.ByteOffset) >= 0 && max(count, s.ByteOffset) <= len(data)
	end := s.ByteOffset + (count-1)*stride + elementSize
	if !validStride || !noOverflow || end > len(data) {
		return nil, fmt.Errorf("%d elements, %d bytes apart, reach past the %d bytes of bufferViews[%d]",
			count, stride, len(data), *s.BufferView)
	}

	values := make([]float64, count*width)
	for i := range count {
		element := data[s.ByteOffset+i*stride:]
		for k := range width {
			values[i*width+k] = component.read(element[k*component.size:], binary.LittleEndian)
		}
	}
	return values, nil
}

func (g *gltfReader) bufferView(index int) ([]byte, error) {
	if err := checkIndex(index, g.BufferViews, "bufferViews"); err != nil {
		return nil, err
	}
	view := g.BufferViews[index]
	data, err := g.buffer(view.Buffer)
	if err != nil {
		return nil, fmt.Errorf("buffers[%d]: %w", view.Buffer, err)
	}
	if min(view.ByteOffset, view.ByteLength) < 0 || view.ByteLength > len(data)-view.ByteOffset {
		return nil, fmt.Errorf("bufferViews[%d] reaches past its buffer's %d bytes", index, len(data))
	}
	return data[view.ByteOffset:][:view.ByteLength], nil
}

func (g *gltfReader) buffer(index int) (data []byte, err error) {
	if err := checkIndex(index, g.Buffers, "buffers"); err != nil {
		return nil, err
	}
	uri := g.Buffers[index].URI
	if uri == "" {
		index = embeddedBuffer
	}
	if data, known := g.buffers[index]; known {
		return data, nil
	}

	switch {
	case uri == "":
		err = errors.New("it has no uri, and the file no binary chunk")
	case isDataURI(uri):
		data, err = decodeDataURI(uri)
	default:
		data, err = g.folder.read(uri)
	}
	g.buffers[index] = data
	g.size += len(data)
	return data, err
}

const base64Marker = ";base64,"

func isDataURI(uri string) bool {
	return strings.HasPrefix(uri, "data:") && strings.Contains(uri, base64Marker)
}

func decodeDataURI(uri string) ([]byte, error) {
	_, encoded, _ := strings.Cut(uri, base64Marker)
	return base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
}
