package n64

import (
	"encoding/binary"
	"fmt"
	"io"
)

const (
	listSegment  = 6
	segmentBytes = 1 << segmentShift
)

// binaryHeader begins a binary list. Offsets count from its own start.
type binaryHeader struct {
	Magic                     [4]byte
	Encoding, Buffer, Segment uint8
	_                         uint8
	VertexOffset, Vertices    uint32
	ListOffset, Commands      uint32
	Scale                     float32
	Origin                    [3]float32
}

// WriteBinary writes a big-endian file of a 40-byte header, the vertices and their display list.
// The list expects segment 6 to point at the file. docs/microcode.md gives the layout.
func (r *Result) WriteBinary(w io.Writer, target GBI) error {
	if r.drawing != nil {
		return errNoVertices
	}
	spec := target.gbiSpec()
	headerBytes := binary.Size(binaryHeader{})
	patchBytes := vtxBytes*gridVertices + gfxBytes*len(spec.plan())
	room := segmentBytes - headerBytes - gfxBytes // the list's end is one command more
	if most := room / patchBytes; r.Patches > most {
		return fmt.Errorf("a binary list must fit one 16 MB segment, which holds %d patches, not %d", most, r.Patches)
	}

	list := spec.encode(r.Patches, listSegment<<segmentShift|uint32(headerBytes))
	origin := r.Placement.Origin
	header := binaryHeader{
		Magic:        [4]byte{'T', 'S', 'D', 'L'},
		Encoding:     spec.encoding.version,
		Buffer:       uint8(spec.bufferSize),
		Segment:      listSegment,
		VertexOffset: uint32(headerBytes),
		Vertices:     uint32(len(r.Vertices)),
		ListOffset:   uint32(headerBytes + vtxBytes*len(r.Vertices)),
		Commands:     uint32(len(list)),
		Scale:        float32(r.Placement.Scale),
		Origin:       [3]float32{float32(origin.X), float32(origin.Y), float32(origin.Z)},
	}

	data, err := binary.Append(nil, binary.BigEndian, header)
	if err != nil {
		return err
	}
	for _, v := range r.Vertices {
		data = appendVtx(data, v)
	}
	for _, command := range list {
		data = binary.BigEndian.AppendUint32(data, command[0])
		data = binary.BigEndian.AppendUint32(data, command[1])
	}
	_, err = w.Write(data)
	return err
}

func appendVtx(data []byte, v Vtx) []byte {
	const flag, alpha = 0, 0xff
	for _, half := range [...]int16{v.Position[0], v.Position[1], v.Position[2], flag, v.Texture[0], v.Texture[1]} {
		data = binary.BigEndian.AppendUint16(data, uint16(half))
	}
	return append(data, uint8(v.Normal[0]), uint8(v.Normal[1]), uint8(v.Normal[2]), alpha)
}
