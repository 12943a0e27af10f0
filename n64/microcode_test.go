package n64

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestACopyOfOurSourceRunsAsAUsersMicrocode(t *testing.T) {
	surface := &geom.Surface{Patches: integerPatches(shapes.Random(10), 200, 1000, 0.2)}
	for _, name := range BuiltinNames() {
		ours := builtin(name)
		copied := must.Get(ownMicrocode(t, string(must.Get(readBuiltin(name+".s")))))
		got := must.Get(copied.Tessellate(surface, 0))
		want := must.Get(ours.Tessellate(surface, 0))
		if !slices.Equal(got.Vertices, want.Vertices) || got.Cycles != want.Cycles {
			t.Errorf("a copy of %s gives other vertices, or %d cycles for %d", name, got.Cycles, want.Cycles)
		}
		if !slices.Equal(copied.Files, []string{copied.Name}) || ours.Files != nil {
			t.Errorf("the files read are %q and %q", copied.Files, ours.Files)
		}
	}
}

func TestAUsersIncludeComesBeforeOurs(t *testing.T) {
	dir := t.TempDir()
	files := []string{
		writeFile(t, filepath.Join(dir, "mine.s"), `.include "commands.inc"`),
		writeFile(t, filepath.Join(dir, "commands.inc"), "break"),
	}
	if m := must.Get(Load(files[0])); !slices.Equal(m.Files, files) || len(m.Program.IMEM) != 4 {
		t.Errorf("read %q, and made %d bytes", m.Files, len(m.Program.IMEM))
	}
}

func TestTheManualsMicrocodeRuns(t *testing.T) {
	manual := must.Get(os.ReadFile("../docs/microcode.md"))
	source := regexp.MustCompile("(?s)```asm\n(.*?)```").FindSubmatch(manual)[1]
	ucode := must.Get(ownMicrocode(t, string(source)))
	patches := shapes.Ball()
	r := must.Get(ucode.Tessellate(&geom.Surface{Patches: patches}, 0))
	if r.Placement.Scale != 16000 {
		t.Errorf("the scale is %g", r.Placement.Scale)
	}

	nearest := [9]int{0, 0, 1, 1, 1, 2, 2, 2, 3}
	for k, got := range r.Tessellation.Positions {
		patch, row, column := k/81, k%81/9, k%9
		want := patches[patch][4*nearest[row]+nearest[column]]
		if shapes.Distance(got, want) > 1e-4 {
			t.Fatalf("vertex %d is %v, want the control point %v", k, got, want)
		}
	}
}

func TestBadMicrocodeGivesAClearError(t *testing.T) {
	const savesTooLittle = `
		.symbol VERTEX_STRIDE, 8
		.include "commands.inc"
		setup:
			jr $ra
			li grid_length, 80*8 - 1
		tessellate:
			next_command`
	for source, want := range map[string][]string{
		"":                                  {"mine.s holds no instructions"},
		"nop\nvadd $v1":                     {"mine.s:2:"},
		`.include "absent.inc"`:             {"mine.s:1:", "absent.inc"},
		"break\n.symbol VERTEX_STRIDE, 6":   {"mine.s: VERTEX_STRIDE must be"},
		"break\n.symbol VERTEX_STRIDE, 0":   {"mine.s: VERTEX_STRIDE must be"},
		"break\n.symbol VERTEX_STRIDE, 12":  {"a multiple of 8"},
		"break\n.symbol VERTEX_STRIDE, 56":  {"from 8 to 48, and is 56"},
		"break\n.symbol COORDINATE_LIMIT,0": {"mine.s: COORDINATE_LIMIT must be"},
		"break\n.data\n.space 4090":         {"mine.s: its data reaches DMEM 0xff0"},
		"nop\n.rept 2\nj 4\n.endr":          {"mine.s never reached break", "mine.s:3)"},
		"nop":                               {"never reached break", "past its last instruction"},
		"break":                             {"mine.s halted without saving vertex 0 of patch 0"},
		savesTooLittle:                      {"without saving vertex 80 of patch 0"},
	} {
		ucode, err := ownMicrocode(t, source)
		if err == nil {
			_, err = ucode.Tessellate(&geom.Surface{Patches: shapes.Ball()}, 0)
		}
		wantError(t, err, want...)
	}
}

func TestABadPathGivesAClearError(t *testing.T) {
	_, err := Load(t.TempDir())
	wantError(t, err, "is not a file")
	_, err = Load("direct.s")
	wantError(t, err, "direct.s")
	_, err = Load("drect")
	wantError(t, err, "did you mean direct?")
}

func TestMicrocodeThatScribblesEverywhereIsStillDrawn(t *testing.T) {
	const source = `
		li   $1, 0x1000
		mtc0 $1, $c0
		mtc0 $0, $c1
		li   $1, 0xfffff
		mtc0 $1, $c3
		break`
	// It sends all of IMEM, 256 times over, to the first megabyte of RDRAM.
	scribbler := must.Get(ownMicrocode(t, source))
	r := must.Get(scribbler.Tessellate(&geom.Surface{Patches: shapes.Ball()}, 0))
	scribbled := slices.ContainsFunc(r.Vertices, func(v Vtx) bool { return v.Position != [3]int16{} })
	if r.Tessellation.Triangles() != 8*128 || !scribbled {
		t.Errorf("got %d triangles, or none of the scribbles", r.Tessellation.Triangles())
	}
}
