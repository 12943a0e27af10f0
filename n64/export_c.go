package n64

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
)

var notIdentifier = regexp.MustCompile(`[^A-Za-z0-9]+`)

// identifier makes a name safe to begin C identifiers with.
func identifier(name string) string {
	name = strings.Trim(notIdentifier.ReplaceAllString(name, "_"), "_")
	if name == "" || name[0] <= '9' {
		return strings.TrimSuffix("n64_"+name, "_")
	}
	return name
}

const gbiInclude = `#if !defined(gsSPVertex) && defined(__has_include)
#if !__has_include(<ultra64.h>)
#include "gbi.h"
#endif
#endif
#ifndef gsSPVertex
#include <ultra64.h>
#endif
`

// WriteC writes the array NAME_vtx and the display list NAME_dl that draws it, for gbi.h.
// What a C identifier cannot hold is dropped from the name.
func (r *Result) WriteC(w io.Writer, name string, target GBI) error {
	out, d := bufio.NewWriter(w), dialects[target.index]
	name = identifier(name)
	fmt.Fprintf(out, "/* %d patches for %s, written by tesslab.\n * A position is (the model's - (%v, %v, %v)) * %v.\n",
		r.Patches, d.name, r.Placement.Origin.X, r.Placement.Origin.Y, r.Placement.Origin.Z, r.Placement.Scale)
	fmt.Fprintf(out, " * Colours hold normals, for G_LIGHTING. Texture coordinates are for 32x32 texels. */\n\n%s\nVtx %s_vtx[] = {\n", gbiInclude, name)
	for _, v := range r.Vertices {
		fmt.Fprintf(out, "    {{{%d, %d, %d}, 0, {%d, %d}, {0x%02x, 0x%02x, 0x%02x, 0xff}}},\n", v.Position[0], v.Position[1], v.Position[2],
			v.Texture[0], v.Texture[1], uint8(v.Normal[0]), uint8(v.Normal[1]), uint8(v.Normal[2]))
	}
	fmt.Fprintf(out, "};\n\nGfx %s_dl[] = {\n", name)
	steps := d.plan()
	for p := range r.Patches {
		fmt.Fprintf(out, "    /* patch %d */\n", p)
		for _, s := range steps {
			if c := s.corners; s.count == 0 {
				fmt.Fprintf(out, "    gsSP2Triangles(%d, %d, %d, 0, %d, %d, %d, 0),\n", c[0], c[1], c[2], c[3], c[4], c[5])
			} else {
				fmt.Fprintf(out, "    gsSPVertex(%s_vtx + %d, %d, %d),\n", name, p*gridVertices+s.first, s.count, s.slot)
			}
		}
	}
	fmt.Fprint(out, "    gsSPEndDisplayList(),\n};\n")
	return out.Flush()
}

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
	const segment, segmentSize = 6, 1 << 24
	d, start := dialects[target.index], binary.Size(binaryHeader{})
	perPatch := vtxBytes*gridVertices + 8*len(d.plan())
	if most := (segmentSize - start - 8) / perPatch; r.Patches > most {
		return fmt.Errorf("a binary list must fit one 16 MB segment, which holds %d patches, not %d", most, r.Patches)
	}
	list := d.encode(nil, r.Patches, segment<<24|uint32(start))
	header := binaryHeader{
		Magic: [4]byte{'T', 'S', 'D', 'L'}, Encoding: uint8(d.version), Buffer: uint8(d.buffer), Segment: segment,
		VertexOffset: uint32(start), Vertices: uint32(len(r.Vertices)),
		ListOffset: uint32(start + vtxBytes*len(r.Vertices)), Commands: uint32(len(list)),
		Scale: float32(r.Placement.Scale), Origin: [3]float32{float32(r.Placement.Origin.X), float32(r.Placement.Origin.Y), float32(r.Placement.Origin.Z)},
	}
	data, err := binary.Append(nil, binary.BigEndian, header)
	if err != nil {
		return err
	}
	for _, v := range r.Vertices {
		for _, half := range [...]int16{v.Position[0], v.Position[1], v.Position[2], 0, v.Texture[0], v.Texture[1]} {
			data = binary.BigEndian.AppendUint16(data, uint16(half))
		}
		data = append(data, uint8(v.Normal[0]), uint8(v.Normal[1]), uint8(v.Normal[2]), math.MaxUint8)
	}
	for _, command := range list {
		data = binary.BigEndian.AppendUint64(data, uint64(command[0])<<32|uint64(command[1]))
	}
	_, err = w.Write(data)
	return err
}

// Images returns what to load at the start of IMEM and of DMEM, padded to DMA's eight bytes.
func (m *Microcode) Images() (imem, dmem []byte) {
	padded := func(image []byte) []byte {
		return slices.Concat(image, make([]byte, max(-len(image)&7, 8-len(image))))
	}
	return padded(m.Program.IMEM), padded(m.Program.DMEM)
}

// WriteC writes the images as the arrays NAME_imem and NAME_dmem, with constants for the commands.
// What a C identifier cannot hold is dropped from the name.
func (m *Microcode) WriteC(w io.Writer, name string) error {
	out := bufio.NewWriter(w)
	name = identifier(name)
	fmt.Fprintf(out, `/* RSP microcode that tessellates Bezier patches, written by tesslab. Load the two images, put the
 * list's physical address at DMEM %#x, and run from 0. A command is a word from here, then an address. */

#define %[2]s_END 0x%08[3]xu
#define %[2]s_SEGMENT(number) (0x%08[4]xu | (number) << 19)
#define %[2]s_LOAD 0x%08[5]xu
#define %[2]s_TESSELLATE 0x%08[6]xu
#define %[2]s_SAVE 0x%08[7]xu
#define %[2]s_VERTEX_STRIDE %[8]d
`, listPointer, strings.ToUpper(name), endList<<24, setSegment<<24, loadPoints<<24, tessellate<<24, saveVertices<<24, m.stride)
	array := func(suffix string, image []byte) {
		fmt.Fprintf(out, "\n/* 64-bit words, for DMA's alignment. */\nconst unsigned long long %s_%s[%d] = {\n", name, suffix, len(image)/8)
		for line := range slices.Chunk(image, 32) {
			fmt.Fprint(out, "   ")
			for word := range slices.Chunk(line, 8) {
				fmt.Fprintf(out, " 0x%xULL,", word)
			}
			fmt.Fprintln(out)
		}
		fmt.Fprintln(out, "};")
	}
	imem, dmem := m.Images()
	array("imem", imem)
	array("dmem", dmem)
	return out.Flush()
}
