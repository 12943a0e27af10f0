package n64

import (
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func costOf(r *Result) cost { return cost{cycles: r.Cycles, instructions: r.Instructions} }

// serialCost runs a surface's first task whole, on one chip.
func serialCost(t *testing.T, ucode *Microcode, patches []geom.Patch, plain bool) cost {
	task := ucode.NewTask(patches, Placement{Scale: 1})
	task.Chip.Plain = plain
	if err := task.Chip.Run(task.CycleLimit()); err != nil {
		t.Fatal(err)
	}
	return cost{cycles: task.Chip.Cycles, instructions: task.Chip.Instructions}
}

func TestPiecesCostWhatOneSerialRunDoes(t *testing.T) {
	const firstCut = chunkPatches + pagePatches // the fewest patches that make two chunks
	patches := integerPatches(shapes.Random(8), 450, 2000, 0.05)
	for _, name := range BuiltinNames() {
		ucode := builtin(name)
		counts := []int{1, chunkPatches, firstCut - 1, len(patches)}
		for extra := range 2*pagePatches + 1 { // every place in a page that a list can end
			counts = append(counts, firstCut+extra)
		}
		for _, count := range counts {
			r := tessellated(name, patches[:count], 1)
			plain := count == len(patches) // the slow interpreter, once
			want := serialCost(t, ucode, patches[:count], plain)
			if costOf(r) != want || r.Tasks != 1 {
				t.Errorf("%s, %d patches: %+v in %d tasks, want %+v in one", name, count, costOf(r), r.Tasks, want)
			}
		}
		if chunks := ucode.chunks(len(patches)); len(chunks) != 4 {
			t.Errorf("%s is cut into %v", name, chunks)
		}
	}
}

func TestALargeModelTakesTwoTasks(t *testing.T) {
	patches := integerPatches(shapes.Random(9), PatchesPerTask+20, 8000, 0.003)
	first := serialCost(t, builtin("article"), patches, false)
	second := serialCost(t, builtin("article"), patches[PatchesPerTask:], false)
	r := tessellated("article", patches, 1)
	if r.Tasks != 2 || costOf(r) != first.plus(second) {
		t.Errorf("%d tasks took %+v, want %+v and %+v", r.Tasks, costOf(r), first, second)
	}
	if worst := worstError(r, patches); worst > 4 {
		t.Errorf("off by %g units", worst)
	}
}

func TestTheLargestTaskFitsRDRAM(t *testing.T) {
	widest := must.Get(ownMicrocode(t, "break\n.symbol VERTEX_STRIDE, 48"))
	task := widest.NewTask(make([]geom.Patch, PatchesPerTask+1), Placement{Scale: 1})
	if size := len(task.Chip.RDRAM); task.Patches != PatchesPerTask || size > 8<<20 {
		t.Errorf("a task of %d patches takes %d bytes", task.Patches, size)
	}
}

func BenchmarkMeshOf5000Triangles(b *testing.B) {
	mesh := shapes.Grid(50)
	random := shapes.Random(11)
	for i, normal := range mesh.Normals {
		mesh.Normals[i] = geom.UnitOrZero(geom.Lerp(normal, shapes.Vector(random), 0.25))
	}
	surface := mesh.Surface(geom.PNAEN)
	for _, name := range BuiltinNames() {
		b.Run(name, func(b *testing.B) {
			ucode := builtin(name)
			var r *Result
			for b.Loop() {
				r = must.Get(ucode.Tessellate(surface, 0))
			}
			cracks := r.Tessellation.Cracks(geom.PatchSeams(surface.Patches))
			b.ReportMetric(float64(len(cracks)), "cracks")
		})
	}
}
