package n64

import (
	"bytes"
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

	shapes "tesslab/internal/testutil/testshapes"

	"tesslab/internal/testutil/must"
)

// gbiHeader stands in for gbi.h: the same names and bit layouts, with room for the host's pointers.
const gbiHeader = `
typedef struct { short ob[3]; unsigned short flag; short tc[2]; unsigned char cn[4]; } Vtx_t;
typedef union { Vtx_t v; long long alignment; } Vtx;
typedef struct { unsigned w0, w1; const Vtx *vertices; } Gfx;
#define TRIANGLE(a, b, c) ((a) * 2 << 16 | (b) * 2 << 8 | (c) * 2)
#if ENCODING == 2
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
	printf("%04hx%04hx%04hx%04hx%04hx%04hx%02x%02x%02x%02x", v.ob[0], v.ob[1], v.ob[2], v.flag, v.tc[0], v.tc[1], v.cn[0], v.cn[1], v.cn[2], v.cn[3]);
}
for (i = 0; i < COUNT(n64_1_x_dl); i++) {
	Gfx g = n64_1_x_dl[i];
	printf("%08x%08x", g.w0, g.vertices ? (unsigned)(0x06000028 + 16 * (g.vertices - n64_1_x_vtx)) : g.w1);
}`

// runC compiles exported C with statements after it, and returns what they print.
func runC(t *testing.T, exported, statements, headerName string, flags ...string) string {
	t.Helper()
	if _, err := exec.LookPath("cc"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("no C compiler")
	}
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, headerName), gbiHeader)
	source := writeFile(t, filepath.Join(dir, "main.c"), exported+
		"#include <stdio.h>\n#define COUNT(a) (sizeof a / sizeof *a)\nint main(void) { unsigned i;"+statements+"return 0; }\n")
	program := filepath.Join(dir, "main.exe")
	if output, err := exec.Command("cc", append(flags, "-Wall", "-Wextra", "-Werror", "-I", dir, "-o", program, source)...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(must.Get(exec.Command(program).Output()))
}

type storedVtx struct {
	Position [3]int16
	Flag     uint16
	Texture  [2]int16
	Normal   [3]int8
	Alpha    uint8
}

// play is a second decoder, of a whole binary file. It returns each triangle's corners.
func play(t *testing.T, file []byte, encoding, bufferSize, loadLimit int) (corners []storedVtx, loaded int) {
	buffer := make([]storedVtx, bufferSize)
	vertex, triangles, end := map[int]byte{1: 0x04, 2: 0x01}[encoding], map[int]byte{1: 0xb1, 2: 0x06}[encoding], map[int]byte{1: 0xb8, 2: 0xdf}[encoding]
	for command := range slices.Chunk(file[binary.BigEndian.Uint32(file[16:]):], 8) {
		switch command[0] {
		case end:
			return corners, loaded
		case triangles:
			for _, index := range slices.Concat(command[1:4], command[5:]) {
				corners = append(corners, buffer[index/2])
			}
		case vertex:
			count, slot := int(command[2]/4), int(command[1]/2)
			if encoding == 2 {
				count = int(command[1])*16 + int(command[2])/16
				slot = int(command[3])/2 - count
			}
			if loaded += count; count > loadLimit {
				t.Fatalf("%x loads %d vertices", command, count)
			}
			must.Get(binary.Decode(file[binary.BigEndian.Uint32(command[4:])-0x06000000:], binary.BigEndian, buffer[slot:slot+count]))
		default:
			t.Fatalf("unknown command %x", command)
		}
	}
	t.Fatal("the list has no end")
	return nil, 0
}

func TestExportsGiveTheDrawnTriangles(t *testing.T) {
	r := tessellated("direct", shapes.Ball(), 0)
	var drawn []storedVtx
	for _, index := range r.Tessellation.Indices {
		v := r.Vertices[index]
		drawn = append(drawn, storedVtx{v.Position, 0, v.Texture, v.Normal, 255})
	}
	for _, c := range []struct {
		name                          string
		encoding, buffer, load, loads int
	}{
		{"f3dex2", 2, 32, 32, 5}, {"f3dex2.rej", 2, 64, 64, 2}, {"F3DEX", 1, 32, 32, 5}, {"f3dlx.rej", 1, 64, 32, 3}, {"f3dlp.rej", 1, 80, 32, 4},
	} {
		t.Run(c.name, func(t *testing.T) {
			target := must.Get(ParseGBI(c.name))
			var binaryList, source bytes.Buffer
			must.Do(r.WriteBinary(&binaryList, target))
			file := binaryList.Bytes()
			if corners, loaded := play(t, file, c.encoding, c.buffer, c.load); !slices.Equal(corners, drawn) || loaded != 81*8 {
				t.Errorf("other triangles, or %d vertices loaded", loaded)
			}
			const vertices, start = 81 * 8, 40
			commands := 8*(64+c.loads) + 1
			header := fmt.Sprintf("%x%02x%02x0600%08x%08x%08x%08x%08x%024x", "TSDL", c.encoding, c.buffer, start, vertices, start+16*vertices, commands, math.Float32bits(32767), 0)
			if got := fmt.Sprintf("%x", file[:start]); got != header || len(file) != start+16*vertices+8*commands {
				t.Errorf("%d bytes with the header\n%s, want\n%s", len(file), got, header)
			}

			must.Do(r.WriteC(&source, "1 */\"x\n", target))
			headerName := map[int]string{1: "ultra64.h", 2: "gbi.h"}[c.encoding]
			if runC(t, source.String(), printModel, headerName, fmt.Sprint("-DENCODING=", c.encoding)) != fmt.Sprintf("%x", file[start:]) {
				t.Error("the compiled C differs from the binary list")
			}
			if target.String() != strings.ToLower(c.name) {
				t.Errorf("the target calls itself %s", target)
			}
		})
	}
}

func TestMicrocodeCompilesAsC(t *testing.T) {
	direct := must.Get(Load("direct"))
	var source bytes.Buffer
	must.Do(direct.WriteC(&source, "my ucode"))
	got := runC(t, source.String(), `
for (i = 0; i < COUNT(my_ucode_imem); i++) printf("%016llx", my_ucode_imem[i]);
for (i = 0; i < COUNT(my_ucode_dmem); i++) printf("%016llx", my_ucode_dmem[i]);
printf(" %x %x %x %x %x %d", MY_UCODE_END, MY_UCODE_SEGMENT(15), MY_UCODE_LOAD, MY_UCODE_TESSELLATE, MY_UCODE_SAVE, MY_UCODE_VERTEX_STRIDE);`, "unused.h")
	imem, dmem := direct.Images()
	if want := fmt.Sprintf("%x%x 0 2780000 4000000 6000000 8000000 8", imem, dmem); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestNamesBecomeIdentifiers(t *testing.T) {
	for name, want := range map[string]string{"teapot": "teapot", "my tea-pot.v2": "my_tea_pot_v2", "3d": "n64_3d", "": "n64", "茶壺": "n64", "__x": "x"} {
		if got := identifier(name); got != want {
			t.Errorf("%q became %q, want %q", name, got, want)
		}
	}
}

func TestAListTooLongForASegmentIsRefused(t *testing.T) {
	wantError(t, (&Result{Patches: 9079}).WriteBinary(io.Discard, GBI{}), "holds 9078 patches, not 9079")
}
