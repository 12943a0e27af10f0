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

// serial runs a surface's first task whole, on one chip.
func serial(t *testing.T, ucode *Microcode, patches []geom.Patch, plain bool) (cost, int) {
	task := ucode.NewTask(patches, Placement{Scale: 1})
	task.Chip.Plain = plain
	if err := task.Chip.Run(task.CycleLimit()); err != nil {
		t.Fatal(err)
	}
	return cost{task.Chip.Cycles, task.Chip.Instructions}, task.Patches
}

func TestPiecesCostWhatOneSerialRunDoes(t *testing.T) {
	patches := integerPatches(shapes.Random(8), 450, 2000, 0.05)
	for _, name := range BuiltinNames() {
		ucode := must.Get(Load(name))
		counts := []int{1, 128, 143, len(patches)}
		for extra := range 2*pagePatches + 1 { // every place in a page that a list can end
			counts = append(counts, 144+extra)
		}
		for _, count := range counts {
			r := tessellated(name, patches[:count], 1)
			if want, _ := serial(t, ucode, patches[:count], count == len(patches)); (cost{r.Cycles, r.Instructions}) != want || r.Tasks != 1 {
				t.Errorf("%s, %d patches: %d cycles and %d instructions in %d tasks, want %+v in one", name, count, r.Cycles, r.Instructions, r.Tasks, want)
			}
		}
		if pieces := ucode.pieces(len(patches)); len(pieces) != 4 {
			t.Errorf("%s is cut into %v", name, pieces)
		}
	}
}

func TestALargeModelTakesTwoTasks(t *testing.T) {
	article, patches := must.Get(Load("article")), integerPatches(shapes.Random(9), PatchesPerTask+20, 8000, 0.003)
	first, fitted := serial(t, article, patches, false)
	second, _ := serial(t, article, patches[fitted:], false)
	r := tessellated("article", patches, 1)
	if r.Tasks != 2 || r.Cycles != first.cycles+second.cycles || r.Instructions != first.instructions+second.instructions {
		t.Errorf("%d tasks took %d cycles, want %+v and %+v", r.Tasks, r.Cycles, first, second)
	}
	widest := must.Get(ownMicrocode(t, "break\n.symbol VERTEX_STRIDE, 48"))
	if size := len(widest.NewTask(patches, r.Placement).Chip.RDRAM); size > 8<<20 {
		t.Errorf("a task can take %d bytes", size)
	}
	if worst := worstError(r, patches); worst > 4 {
		t.Errorf("off by %g units", worst)
	}
}

func TestACopyOfOurSourceRunsAsAUsersMicrocode(t *testing.T) {
	surface := &geom.Surface{Patches: integerPatches(shapes.Random(10), 200, 1000, 0.2)}
	for _, name := range BuiltinNames() {
		ours := must.Get(Load(name))
		copied := must.Get(ownMicrocode(t, string(must.Get(readBuiltin(name+".s")))))
		got, want := must.Get(copied.Tessellate(surface, 0)), must.Get(ours.Tessellate(surface, 0))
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
	source := regexp.MustCompile("(?s)```asm\n(.*?)```").FindSubmatch(must.Get(os.ReadFile("../docs/microcode.md")))
	patches := shapes.Ball()
	r := must.Get(must.Get(ownMicrocode(t, string(source[1]))).Tessellate(&geom.Surface{Patches: patches}, 0))
	if r.Placement.Scale != 16000 {
		t.Errorf("the scale is %g", r.Placement.Scale)
	}
	for k, got := range r.Tessellation.Positions {
		if want := patches[k/81][(k%81/9+1)/3*4+(k%9+1)/3]; shapes.Distance(got, want) > 1e-4 {
			t.Fatalf("vertex %d is %v, want the control point %v", k, got, want)
		}
	}
}

func TestBadMicrocodeGivesAClearError(t *testing.T) {
	const idle = ".include \"commands.inc\"\nsetup: jr $ra\nli grid_length, 80*8 - 1\ntessellate: next_command"
	for source, want := range map[string][]string{
		"":                                  {"mine.s holds no instructions"},
		"nop\nvadd $v1":                     {"mine.s:2:"},
		`.include "absent.inc"`:             {"mine.s:1:", "absent.inc"},
		"break\n.symbol VERTEX_STRIDE, 6":   {"mine.s: VERTEX_STRIDE must be"},
		"break\n.symbol COORDINATE_LIMIT,0": {"mine.s: COORDINATE_LIMIT must be"},
		"break\n.data\n.space 4090":         {"mine.s: its data reaches DMEM 0xff0"},
		"nop\n.rept 2\nj 4\n.endr":          {"mine.s never reached break", "mine.s:3)"},
		"nop":                               {"never reached break", "past its last instruction"},
		"break":                             {"mine.s halted without saving vertex 0 of patch 0"},
		".symbol VERTEX_STRIDE, 8\n" + idle: {"without saving vertex 80 of patch 0"},
	} {
		ucode, err := ownMicrocode(t, source)
		if err == nil {
			_, err = ucode.Tessellate(&geom.Surface{Patches: shapes.Ball()}, 0)
		}
		wantError(t, err, want...)
	}
	_, err := Load(t.TempDir())
	wantError(t, err, "is not a file")
	_, err = Load("direct.s")
	wantError(t, err, "direct.s")
	_, err = Load("drect")
	wantError(t, err, "did you mean direct?")
}

func TestMicrocodeThatScribblesEverywhereIsStillDrawn(t *testing.T) {
	// It sends all of IMEM, 256 times over, to the first megabyte of RDRAM.
	scribbler := must.Get(ownMicrocode(t, "li $1, 0x1000\nmtc0 $1, $c0\nmtc0 $0, $c1\nli $1, 0xfffff\nmtc0 $1, $c3\nbreak"))
	r := must.Get(scribbler.Tessellate(&geom.Surface{Patches: shapes.Ball()}, 0))
	if r.Tessellation.Triangles() != 8*128 || !slices.ContainsFunc(r.Vertices, func(v Vtx) bool { return v.Position != [3]int16{} }) {
		t.Errorf("got %d triangles, or none of the scribbles", r.Tessellation.Triangles())
	}
}

func BenchmarkMeshOf5000Triangles(b *testing.B) {
	mesh, random := shapes.Grid(50), shapes.Random(11)
	for i, normal := range mesh.Normals {
		mesh.Normals[i] = geom.UnitOrZero(geom.Lerp(normal, shapes.Vector(random), 0.25))
	}
	surface := mesh.Surface(geom.PNAEN)
	for _, name := range BuiltinNames() {
		b.Run(name, func(b *testing.B) {
			ucode := must.Get(Load(name))
			var r *Result
			for b.Loop() {
				r = must.Get(ucode.Tessellate(surface, 0))
			}
			b.ReportMetric(float64(len(r.Tessellation.Cracks(geom.PatchSeams(surface.Patches)))), "cracks")
		})
	}
}
