package n64

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
)

var notIdentifier = regexp.MustCompile(`[^A-Za-z0-9]+`)

// identifier makes a name safe to begin C identifiers with.
func identifier(name string) string {
	name = strings.Trim(notIdentifier.ReplaceAllString(name, "_"), "_")
	if name == "" || unicode.IsDigit(rune(name[0])) {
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

// bufferGuard stops a compiler under a GBI that is known to hold too few vertices. No GBI says whether its
// microcode is a .Rej, but F3DEX3's has G_MAX_VERTS, which a game may define too.
const bufferGuard = `#if !defined(F3DEX_GBI) && !defined(F3DEX_GBI_2) && !defined(F3DLP_GBI)
#error "Fast3D holds 16 vertices, and this list needs %[1]d: define F3DEX_GBI_2 or F3DEX_GBI"
#endif
#if defined(G_MAX_VERTS) && G_MAX_VERTS < %[1]d
#error "this list needs a buffer of %[1]d vertices, which is more than G_MAX_VERTS"
#endif
#if defined(F3DEX_GBI_2) && %[1]d > 64
#error "no microcode of F3DEX2's family holds the %[1]d vertices that this list needs"
#endif
`

// WriteC writes the array NAME_vtx and the display list NAME_dl that draws it, for gbi.h.
// What a C identifier cannot hold is dropped from the name.
func (r *Result) WriteC(w io.Writer, name string, target GBI) error {
	if r.drawing != nil {
		return errNoVertices
	}
	out := bufio.NewWriter(w)
	name = identifier(name)
	origin, scale := r.Placement.Origin, r.Placement.Scale
	fmt.Fprintf(out, "/* %d patches for %s, written by tesslab.\n", r.Patches, target)
	fmt.Fprintf(out, " * A position is (the model's - (%v, %v, %v)) * %v.\n", origin.X, origin.Y, origin.Z, scale)
	fmt.Fprint(out, " * Colours hold normals, for G_LIGHTING. Texture coordinates are for 32x32 texels. */\n\n")
	fmt.Fprint(out, gbiInclude)
	fmt.Fprintf(out, bufferGuard, target.gbiSpec().bufferSize)

	r.writeVertexArray(out, name)
	r.writeListArray(out, name, target.gbiSpec().plan())
	return out.Flush()
}

func (r *Result) writeVertexArray(out *bufio.Writer, name string) {
	fmt.Fprintf(out, "\nVtx %s_vtx[] = {\n", name)
	for _, v := range r.Vertices {
		fmt.Fprintf(out, "    {{{%d, %d, %d}, 0, {%d, %d}, {0x%02x, 0x%02x, 0x%02x, 0xff}}},\n",
			v.Position[0], v.Position[1], v.Position[2],
			v.Texture[0], v.Texture[1],
			uint8(v.Normal[0]), uint8(v.Normal[1]), uint8(v.Normal[2]))
	}
	fmt.Fprint(out, "};\n")
}

func (r *Result) writeListArray(out *bufio.Writer, name string, steps []step) {
	fmt.Fprintf(out, "\nGfx %s_dl[] = {\n", name)
	for p := range r.Patches {
		fmt.Fprintf(out, "    /* patch %d */\n", p)
		for _, s := range steps {
			if s.isLoad() {
				first := p*gridVertices + s.first
				fmt.Fprintf(out, "    gsSPVertex(%s_vtx + %d, %d, %d),\n", name, first, s.count, s.slot)
				continue
			}
			a, b := s.triangles[0], s.triangles[1]
			fmt.Fprintf(out, "    gsSP2Triangles(%d, %d, %d, 0, %d, %d, %d, 0),\n", a[0], a[1], a[2], b[0], b[1], b[2])
		}
	}
	fmt.Fprint(out, "    gsSPEndDisplayList(),\n};\n")
}
