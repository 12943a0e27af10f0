package n64

import (
	"fmt"
	"strings"

	"tesslab/internal/base/suggest"
)

// GBI is a graphics microcode that display lists are written for. The zero GBI is F3DEX2.
type GBI struct{ index int }

// encoding is the display list opcodes of a family of graphics microcodes.
type encoding struct {
	version                   uint8  // as a binary list's header gives it
	vertex, twoTriangles, end uint32 // opcodes
}

var (
	f3dex  = encoding{version: 1, vertex: 0x04, twoTriangles: 0xb1, end: 0xb8}
	f3dex2 = encoding{version: 2, vertex: 0x01, twoTriangles: 0x06, end: 0xdf}
)

// gbiSpec is a graphics microcode's command encoding, and the limits of its vertex buffer as the gSPVertex manual page
// gives them.
type gbiSpec struct {
	name       string
	encoding   encoding
	bufferSize int // vertices that it holds
	maxLoad    int // vertices that one command can load
}

var gbiSpecs = []gbiSpec{
	{name: "f3dex2", encoding: f3dex2, bufferSize: 32, maxLoad: 32},
	{name: "f3dex2.rej", encoding: f3dex2, bufferSize: 64, maxLoad: 64},
	{name: "f3dex", encoding: f3dex, bufferSize: 32, maxLoad: 32},
	{name: "f3dlx.rej", encoding: f3dex, bufferSize: 64, maxLoad: 32},
	{name: "f3dlp.rej", encoding: f3dex, bufferSize: 80, maxLoad: 32},
}

// GBINames returns what ParseGBI takes. The first is the zero GBI.
func GBINames() (names []string) {
	for _, d := range gbiSpecs {
		names = append(names, d.name)
	}
	return names
}

// ParseGBI returns the target of that name, in either case.
func ParseGBI(name string) (GBI, error) {
	for index, d := range gbiSpecs {
		if strings.EqualFold(name, d.name) {
			return GBI{index: index}, nil
		}
	}
	return GBI{}, fmt.Errorf("there is no display list target %q%s", name, suggest.Choices(name, GBINames()))
}

func (g GBI) String() string { return g.gbiSpec().name }

func (g GBI) gbiSpec() gbiSpec { return gbiSpecs[g.index] }
