package n64

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
)

// deviation is the worst differences from float64.
type deviation struct {
	pixels, levels, texels, depth float64
	missing, sent                 int
}

// slopeError is how far an edge may miss its end. The RSP's reciprocal takes 10 bits of its height.
func slopeError(top, end r2.Vec) float64 {
	if quarters*(end.Y-top.Y) < 1<<10 {
		return 0
	}
	return math.Abs(end.X-top.X) / (1 << 9)
}

// fit returns a true triangle in the order that is nearest to some corners, and how near that is.
func fit(corners [3]r2.Vec, triangle [3]trueVertex) (best [3]trueVertex, distance float64) {
	distance = math.Inf(1)
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		var worst float64
		for k, corner := range corners {
			worst = max(worst, r2.Norm(r2.Sub(corner, triangle[order[k]].Vec))-slopeError(corners[0], corner))
		}
		if worst < distance {
			best, distance = [3]trueVertex{triangle[order[0]], triangle[order[1]], triangle[order[2]]}, worst
		}
	}
	return best, distance
}

// mustBeSent is true where rounding could not turn a triangle away, or off the screen.
func (s *stage) mustBeSent(triangle [3]trueVertex, side faceSign) bool {
	var perimeter float64
	isInView := false
	for k, v := range triangle {
		if v.w < 1.01*s.camera.near || r2.Norm(v.Vec) > guardBand/quarters-1 {
			return false
		}
		isInView = isInView || min(v.X, v.Y, 320-v.X, 240-v.Y) > 1
		perimeter += r2.Norm(r2.Sub(v.Vec, triangle[(k+1)%3].Vec))
	}
	twiceArea := r2.Cross(r2.Sub(triangle[2].Vec, triangle[0].Vec), r2.Sub(triangle[1].Vec, triangle[0].Vec))
	return isInView && float64(side)*twiceArea > perimeter/quarters
}

func (d *deviation) add(s *stage, side faceSign) {
	for p := range s.patches {
		var commands []byte
		record := s.pass.records[p*RecordBytes:][:RecordBytes]
		keep := func(more []byte) { commands = append(commands, more...) }
		must.Get(builtin(DrawName).runJob(s.job(side), record, keep))
		wanted := s.trueTriangles(p, side)
		isSent := make([]bool, len(wanted))
		for _, sent := range decodeTriangles(commands) {
			var near [][3]trueVertex
			nearest := math.Inf(1)
			for i, triangle := range wanted {
				ordered, distance := fit(sent.corners(), triangle)
				nearest = min(nearest, distance)
				if distance < 0.5 {
					isSent[i] = true
					near = append(near, ordered)
				}
			}
			d.sent++
			d.pixels = max(d.pixels, nearest)
			if len(near) == 1 {
				d.addValues(s, &sent, near[0])
			}
		}
		for i, triangle := range wanted {
			if !isSent[i] && s.mustBeSent(triangle, side) {
				d.missing++
			}
		}
	}
}

// addValues leaves out slivers, whose gradients mean little and cover less.
func (d *deviation) addValues(s *stage, sent *sentTriangle, wanted [3]trueVertex) {
	corners := sent.corners()
	width := math.Abs(corners[1].X - sent.Major.at(sent.Mid-sent.Top&^3))
	if width < 1 || sent.Low-sent.Top < quarters {
		return
	}
	for k, corner := range corners {
		values := sent.valuesAt(corner)
		for channel, level := range wanted[k].shade {
			d.levels = max(d.levels, math.Abs(values[red+channel]-level))
		}
		for axis, texel := range wanted[k].texels {
			d.texels = max(d.texels, math.Abs(values[textureS+axis]/values[textureW]*(1<<15)/32-texel))
		}
		d.depth = max(d.depth, math.Abs(values[depthZ]-s.camera.depth(wanted[k].w)))
	}
}

func unitTeapot() []geom.Patch {
	patches, _ := teapotShot()
	box := must.Get(bounds(patches))
	for p := range patches {
		for i, point := range patches[p] {
			patches[p][i] = r3.Scale(2/r3.Norm(box.Size()), r3.Sub(point, box.Center()))
		}
	}
	return patches
}

// The log holds figures of docs/draw.md.
func TestDrawAgreesWithFloat64(t *testing.T) {
	longtest.Skip(t)
	random := shapes.Random(1)
	for name, patches := range map[string][]geom.Patch{
		"teapot": unitTeapot(),
		"ball":   shapes.Shuffled(random, shapes.Ball()),
	} {
		for seed, distance := range []float64{30, 5, 2.5, 1.5, 1.1, 0.7, 0.2} {
			var d deviation
			random := shapes.Random(uint64(seed))
			for range 3 {
				s := newStage(patches, textured(seededShot(random, distance), patches))
				d.add(s, 1)
				d.add(s, -1)
			}
			t.Logf("%s from %g: %+.3v", name, distance, d)
			texels := 0.25
			if distance < 1.5 {
				texels = 2.5 // a patch that reaches the eye leaves few bits for W at its far end
			}
			if d.sent == 0 || d.missing > 0 || d.pixels > 0.25 || d.levels > 3 || d.texels > texels || d.depth > 100 {
				t.Errorf("%s from %g is too far from float64", name, distance)
			}
		}
	}
}

// lumpyBall is closed, faces out, and has patches that lie every way to each other.
func lumpyBall(seed uint64) (patches []geom.Patch) {
	random := shapes.Random(seed)
	for _, octant := range shapes.Ball() {
		for _, half := range [][2]float64{{0, 0.5}, {0.5, 1}} {
			part := octant.Part(0, 1, half[0], half[1])
			for i, p := range part {
				part[i] = r3.Scale(1+0.15*math.Sin(5*p.X+float64(seed))*math.Cos(4*p.Z), p)
			}
			turn := []int{0, 3, 5, 6}[random.IntN(4)] // those that keep the side
			patches = append(patches, part)
			for i := range part {
				patches[len(patches)-1][i] = part[shapes.Turned(i, 4, turn)]
			}
		}
	}
	return patches
}

func TestDrawIsWatertightUnderEveryDMAModel(t *testing.T) {
	longtest.Skip(t)
	const lessThanASample = 1.0 / 16
	var tried int
	for seed := range uint64(120) {
		distance := []float64{20, 4, 2, 1.5, 0.3, 0.05}[seed%6]
		shot := seededShot(shapes.Random(seed), distance)
		shot.LOD = []float64{0, 4, 15, 40, 150}[seed%5]
		s := newStage(lumpyBall(seed), shot)
		if len(must.Get(builtin(DrawName).Draw(s.surface, 0, shot)).Warnings) > 0 {
			continue
		}
		tried++
		front, back := s.commands(builtin(DrawName), 1), s.commands(builtin(DrawName), -1)
		count := 0
		if isInside := distance < 1; isInside {
			count = -1
		}
		if length := leak(decodeTriangles(front), decodeTriangles(back), &shot.View, count); length > lessThanASample {
			t.Errorf("seed %d: %.2f pixels of a line leak", seed, length)
		}
		for _, model := range rspemu.DMAModels() {
			ucode := builtin(DrawName).WithDMA(model)
			if !bytes.Equal(s.commands(ucode, 1), front) || !bytes.Equal(s.commands(ucode, -1), back) {
				t.Errorf("seed %d: the commands differ when DMA is %s", seed, model.Name)
			}
		}
	}
	if tried < 110 {
		t.Errorf("only %d cameras had no triangle rejected", tried)
	}
}

func TestALostTriangleLeaks(t *testing.T) {
	s := newStage(shapes.Ball(), seededShot(shapes.Random(1), 3))
	front, back := s.commands(builtin(DrawName), 1), s.commands(builtin(DrawName), -1)
	if length := leak(decodeTriangles(front[triangleBytes:]), decodeTriangles(back), &s.shot.View, 0); length < 0.1 {
		t.Errorf("only %g pixels leak", length)
	}
}

func TestDrawNeedsNoCleanChipAndHasNoRace(t *testing.T) {
	for i, model := range everyDMA() {
		random := shapes.Random(uint64(i))
		shot := seededShot(random, 2)
		shot.LOD = float64(i % 2 * 20)
		s := newStage(lumpyBall(1), shot)
		chip := s.dirtyChip(random)
		chip.DMA = model
		chip.OnHazard = func(h rspemu.Hazard) { t.Errorf("%+v, at %#x: %s", model, h.PC, h) }
		if !bytes.Equal(sentBy(chip), s.commands(builtin(DrawName), 1)) {
			t.Errorf("%+v: the commands differ", model)
		}
	}
}

func TestEachEdgeGetsItsOwnLevelAndNoCrack(t *testing.T) {
	surface := &geom.Surface{Patches: lumpyBall(3)}
	var counts []int
	for _, lod := range []float64{0, 6, 12, 24, 48, 1000} {
		shot := seededShot(shapes.Random(5), 3)
		shot.LOD = lod
		made := &must.Get(builtin(DrawName).Draw(surface, 0, shot)).Tessellation
		counts = append(counts, made.Triangles())
		if cracks := made.Cracks(geom.PatchSeams(surface.Patches)); len(cracks) > 0 {
			t.Errorf("lod=%g has %d cracks", lod, len(cracks))
		}
	}
	// Half of the 16 patches have an edge that is a pole, and there a triangle is stitched away or has no area.
	if counts[0] != 16*128 || counts[5] != 16*2 || !slices.IsSortedFunc(counts, func(a, b int) int { return b - a }) {
		t.Errorf("the triangles number %v", counts)
	}
}

func TestNormalsAreRightAtPoles(t *testing.T) {
	surface := &geom.Surface{Patches: shapes.Shuffled(shapes.Random(2), shapes.Ball())}
	made := must.Get(builtin(DrawName).Draw(surface, 0, seededShot(shapes.Random(1), 3))).Tessellation
	for i, normal := range made.Normals {
		if math.Abs(r3.Cos(normal, made.Positions[i])) < math.Cos(0.02) {
			t.Fatalf("at %v the normal is %v", made.Positions[i], normal)
		}
	}
}

func TestRejectedTrianglesAreWarnedOf(t *testing.T) {
	r := must.Get(builtin(DrawName).Draw(&geom.Surface{Patches: shapes.Ball()}, 0, seededShot(shapes.Random(1), 1.021)))
	wantWarning(t, r, "pass the near plane")
}

// The log holds figures of docs/draw.md.
func TestDrawIsWithinBudget(t *testing.T) {
	patches, shot := teapotShot()
	for _, model := range rspemu.DMAModels() {
		r := must.Get(builtin(DrawName).WithDMA(model).Draw(&geom.Surface{Patches: patches}, 0, shot))
		t.Logf("%.0f cycles a patch when DMA is %s, and %d triangles sent", r.CyclesPerPatch(), model.Name, r.Sent)
		if model.Name == "ideal" && r.CyclesPerPatch() > 9000 {
			t.Error("that is over 9,000")
		}
	}
}

func TestEachKindOfMicrocodeRefusesTheOthersWork(t *testing.T) {
	patches, shot := teapotShot()
	surface := &geom.Surface{Patches: patches}
	_, err := builtin(DrawName).Tessellate(surface, 0)
	wantError(t, err, "needs a camera")
	_, err = builtin("direct").Draw(surface, 0, shot)
	wantError(t, err, "only makes positions")
	drawn := must.Get(builtin(DrawName).Draw(surface, 0, shot))
	wantError(t, drawn.WriteC(new(bytes.Buffer), "x", GBI{}), "no display list")

	source := string(must.Get(readBuiltin("draw.s")))
	for want, own := range map[string]string{
		"no label observe_positions": ".symbol DRAWS, 1\nbreak",
		"made 0 of the 44 patches":   strings.Replace(source, "j       restart_fifo", "j finish", 1),
		"never reached break":        strings.Replace(source, "j       restart_fifo", "j start", 1),
	} {
		_, err = must.Get(ownMicrocode(t, own)).Draw(surface, 0, shot)
		wantError(t, err, want)
	}
	shot.View.Width = LargestFrame + 1
	_, err = builtin(DrawName).Draw(surface, 0, shot)
	wantError(t, err, "641×240")
}
