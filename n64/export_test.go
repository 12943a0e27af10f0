package n64

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

// gbiHeader stands in for gbi.h: the same names and bit layouts, with room for the host's pointers.
const gbiHeader = `
typedef struct { short ob[3]; unsigned short flag; short tc[2]; unsigned char cn[4]; } Vtx_t;
typedef union { Vtx_t v; long long alignment; } Vtx;
typedef struct { unsigned w0, w1; const Vtx *vertices; } Gfx;
#define TRIANGLE(a, b, c) ((a) * 2 << 16 | (b) * 2 << 8 | (c) * 2)
typedef unsigned long long u64;
typedef union {
	struct {
		unsigned type, flags;
		u64 *ucode_boot, *ucode, *ucode_data, *data_ptr;
		unsigned ucode_boot_size, ucode_size, ucode_data_size, data_size;
	} t;
} OSTask;
long long rspbootTextStart[26], rspbootTextEnd[1];
#ifdef F3DEX_GBI_2
#define gsSPVertex(v, n, v0) {0x01u << 24 | (n) << 12 | ((v0) + (n)) << 1, 0, v}
#define gsSP2Triangles(a, b, c, flag, d, e, f, flag2) {0x06u << 24 | TRIANGLE(a, b, c), TRIANGLE(d, e, f), 0}
#define gsSPEndDisplayList() {0xdfu << 24, 0, 0}
#else
#define gsSPVertex(v, n, v0) {0x04u << 24 | (v0) * 2 << 16 | (n) << 10 | (16 * (n) - 1), 0, v}
#define gsSP2Triangles(a, b, c, flag, d, e, f, flag2) {0xb1u << 24 | TRIANGLE(a, b, c), TRIANGLE(d, e, f), 0}
#define gsSPEndDisplayList() {0xb8u << 24, 0, 0}
#endif
`

// printModel prints in hex what follows a binary list's header.
const printModel = `
for (i = 0; i < COUNT(n64_1_x_vtx); i++) {
	Vtx_t v = n64_1_x_vtx[i].v;
	printf("%04hx%04hx%04hx%04hx", v.ob[0], v.ob[1], v.ob[2], v.flag);
	printf("%04hx%04hx", v.tc[0], v.tc[1]);
	printf("%02x%02x%02x%02x", v.cn[0], v.cn[1], v.cn[2], v.cn[3]);
}
for (i = 0; i < COUNT(n64_1_x_dl); i++) {
	Gfx g = n64_1_x_dl[i];
	printf("%08x%08x", g.w0, g.vertices ? (unsigned)(0x06000028 + 16 * (g.vertices - n64_1_x_vtx)) : g.w1);
}`

// printMicrocode prints in hex the images, then the constants.
const printMicrocode = `
for (i = 0; i < COUNT(my_ucode_imem); i++) printf("%016llx", my_ucode_imem[i]);
for (i = 0; i < COUNT(my_ucode_dmem); i++) printf("%016llx", my_ucode_dmem[i]);
printf(" %x %x %x", MY_UCODE_END, MY_UCODE_SEGMENT(15), MY_UCODE_LOAD);
printf(" %x %x %d", MY_UCODE_TESSELLATE, MY_UCODE_SAVE, MY_UCODE_VERTEX_STRIDE);`

const mainTemplate = `%s
#include <stdio.h>
#define COUNT(a) (sizeof a / sizeof *a)
int main(void) {
	unsigned i;
	%s
	return 0;
}
`

// runC compiles exported C with statements after it, and returns what they print.
func runC(t *testing.T, exported, statements, headerName string, flags ...string) string {
	t.Helper()
	program, complaint := compileC(t, exported, statements, headerName, flags...)
	if complaint != "" {
		t.Fatal(complaint)
	}
	return string(must.Get(exec.CommandContext(t.Context(), program).Output()))
}

func compileC(t *testing.T, exported, statements, headerName string, flags ...string) (program, complaint string) {
	t.Helper()
	if _, err := exec.LookPath("cc"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("no C compiler")
	}
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, headerName), gbiHeader)
	source := writeFile(t, filepath.Join(dir, "main.c"), fmt.Sprintf(mainTemplate, exported, statements))
	program = filepath.Join(dir, "main.exe")

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	flags = append(flags, "-Wall", "-Wextra", "-Werror", "-I", dir, "-o", program, source)
	if output, err := exec.CommandContext(ctx, "cc", flags...).CombinedOutput(); err != nil {
		return "", fmt.Sprintf("%v\n%s", err, output)
	}
	return program, ""
}

func TestExportedCRefusesAGBIWhoseBufferIsTooSmall(t *testing.T) {
	r := tessellated("direct", integerPatches(shapes.Random(1), 1, 1000, 0.02), 1)
	for _, c := range []struct{ target, flags, want string }{
		{target: "f3dex", want: "Fast3D holds 16"},
		{target: "f3dex2.rej", flags: "-DF3DEX_GBI_2 -DG_MAX_VERTS=56", want: "more than G_MAX_VERTS"},
		{target: "f3dlp.rej", flags: "-DF3DEX_GBI_2", want: "holds the 80 vertices"},
	} {
		var source strings.Builder
		must.Do(r.WriteC(&source, "1 x", must.Get(ParseGBI(c.target))))
		_, complaint := compileC(t, source.String(), printModel, "gbi.h", strings.Fields(c.flags)...)
		if !strings.Contains(complaint, c.want) {
			t.Errorf("%+v: got %q", c, complaint)
		}
	}
}

type storedVtx struct {
	Position [3]int16
	Flag     uint16
	Texture  [2]int16
	Normal   [3]int8
	Alpha    uint8
}

// documentedTarget is a row of the table in docs/microcode.md.
type documentedTarget struct {
	name                                     string
	encoding, buffer, maxLoad, loadsPerPatch int
}

var documentedTargets = []documentedTarget{
	{name: "f3dex2", encoding: 2, buffer: 32, maxLoad: 32, loadsPerPatch: 5},
	{name: "f3dex2.rej", encoding: 2, buffer: 64, maxLoad: 64, loadsPerPatch: 2},
	{name: "F3DEX", encoding: 1, buffer: 32, maxLoad: 32, loadsPerPatch: 5},
	{name: "f3dlx.rej", encoding: 1, buffer: 64, maxLoad: 32, loadsPerPatch: 3},
	{name: "f3dlp.rej", encoding: 1, buffer: 80, maxLoad: 32, loadsPerPatch: 4},
}

// The layout of a binary list, from the same page.
const (
	headerSize   = 40
	listOffsetAt = 16
	segment6     = 0x06000000
)

// play is a second decoder, of a whole binary file. It returns each triangle's corners.
func (target documentedTarget) play(t *testing.T, file []byte) (corners []storedVtx, loaded int) {
	var vertex, triangles, end byte = 0x04, 0xb1, 0xb8
	if target.encoding == 2 {
		vertex, triangles, end = 0x01, 0x06, 0xdf
	}
	buffer := make([]storedVtx, target.buffer)
	list := file[binary.BigEndian.Uint32(file[listOffsetAt:]):]
	for command := range slices.Chunk(list, 8) {
		switch command[0] {
		case end:
			return corners, loaded
		case triangles:
			for _, index := range slices.Concat(command[1:4], command[5:]) {
				corners = append(corners, buffer[index/2])
			}
		case vertex:
			count, slot := int(command[2]/4), int(command[1]/2)
			if target.encoding == 2 {
				count = int(command[1])*16 + int(command[2])/16
				slot = int(command[3])/2 - count
			}
			if count > target.maxLoad {
				t.Fatalf("%x loads %d vertices", command, count)
			}
			offset := binary.BigEndian.Uint32(command[4:]) - segment6
			must.Get(binary.Decode(file[offset:], binary.BigEndian, buffer[slot:slot+count]))
			loaded += count
		default:
			t.Fatalf("unknown command %x", command)
		}
	}
	t.Fatal("the list has no end")
	return nil, 0
}

// checkLayout checks the header and the length of the binary list of shapes.Ball.
func (target documentedTarget) checkLayout(t *testing.T, file []byte) {
	const patches, vertices = 8, 8 * 81
	const listOffset = headerSize + 16*vertices
	commands := patches*(64+target.loadsPerPatch) + 1
	want := fmt.Sprintf("%x%02x%02x0600", "TSDL", target.encoding, target.buffer) +
		fmt.Sprintf("%08x%08x", headerSize, vertices) +
		fmt.Sprintf("%08x%08x", listOffset, commands) +
		fmt.Sprintf("%08x%024x", math.Float32bits(32767), 0)
	if got := fmt.Sprintf("%x", file[:headerSize]); got != want {
		t.Errorf("the header is\n%s, want\n%s", got, want)
	}
	if size := listOffset + 8*commands; len(file) != size {
		t.Errorf("the file has %d bytes, want %d", len(file), size)
	}
}

func TestExportsGiveTheDrawnTriangles(t *testing.T) {
	r := tessellated("direct", shapes.Ball(), 0)
	var drawn []storedVtx
	for _, index := range r.Tessellation.Indices {
		v := r.Vertices[index]
		drawn = append(drawn, storedVtx{Position: v.Position, Texture: v.Texture, Normal: v.Normal, Alpha: 255})
	}
	for _, documented := range documentedTargets {
		t.Run(documented.name, func(t *testing.T) {
			target := must.Get(ParseGBI(documented.name))
			if target.String() != strings.ToLower(documented.name) {
				t.Errorf("the target calls itself %s", target)
			}

			var binaryList bytes.Buffer
			must.Do(r.WriteBinary(&binaryList, target))
			file := binaryList.Bytes()
			documented.checkLayout(t, file)
			corners, loaded := documented.play(t, file)
			if !slices.Equal(corners, drawn) || loaded != len(r.Vertices) {
				t.Errorf("other triangles, or %d vertices loaded", loaded)
			}

			var source bytes.Buffer
			must.Do(r.WriteC(&source, "1 */\"x\n", target))
			headerName := map[int]string{1: "ultra64.h", 2: "gbi.h"}[documented.encoding] // so both are tried
			gbi := map[int]string{1: "-DF3DEX_GBI", 2: "-DF3DEX_GBI_2"}[documented.encoding]
			printed := runC(t, source.String(), printModel, headerName, gbi)
			if printed != fmt.Sprintf("%x", file[headerSize:]) {
				t.Error("the compiled C differs from the binary list")
			}
		})
	}
}

func TestMicrocodeCompilesAsC(t *testing.T) {
	direct := builtin("direct")
	var source bytes.Buffer
	must.Do(direct.WriteC(&source, "my ucode"))
	got := runC(t, source.String(), printMicrocode, "unused.h")
	imem, dmem := direct.Images()
	if want := fmt.Sprintf("%x%x 0 2780000 4000000 6000000 8000000 8", imem, dmem); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNamesBecomeIdentifiers(t *testing.T) {
	for name, want := range map[string]string{
		"teapot":        "teapot",
		"my tea-pot.v2": "my_tea_pot_v2",
		"3d":            "n64_3d",
		"":              "n64",
		"茶壺":            "n64",
		"__x":           "x",
	} {
		if got := identifier(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}

func TestAListTooLongForASegmentIsRefused(t *testing.T) {
	wantError(t, (&Result{Patches: 9079}).WriteBinary(io.Discard, GBI{}), "holds 9078 patches, not 9079")
}
