package gpu

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestCullingNeverChangesAPixel(t *testing.T) {
	r, random := newRig(t), shapes.Random(1)
	ball := geom.Surface{Patches: shapes.Ball()}
	fine, _, _ := ball.Tessellate(geom.Direct, 4)
	bumps := Displacement{Map: r.noise(random), Amount: 0.5, Tiling: 1}
	for _, g := range []*Geometry{r.patches(ball.Patches), r.mesh(&fine.Mesh)} {
		culled := 0
		for i := range 24 {
			view := randomView(random)
			view.Eye = r3.Add(view.Eye, shapes.Vector(random))
			drawing := Drawing{g, Tessellator{Technique: geom.PNAEN, Detail: 3}, view}
			if i%2 == 1 {
				drawing.Tessellator.Displacement = bumps
			}
			all := must.Get(r.Draw(drawing, plainShot(view)))
			drawing.Tessellator.Cull = true
			some := must.Get(r.Draw(drawing, plainShot(view)))
			if culled += all.Triangles - some.Triangles; !bytes.Equal(all.Image.Pix, some.Image.Pix) {
				t.Errorf("input %d, view %d: culling changed the picture", g.input, i)
			}
		}
		if culled <= 0 {
			t.Errorf("input %d: nothing was culled", g.input)
		}
	}
}

func TestDrawingCapturedTrianglesGivesTheSamePicture(t *testing.T) {
	r := newRig(t)
	drawing := Drawing{r.patches(shapes.Ball()), Tessellator{Rule: ByLength, Detail: 9}, plainView}
	captured := must.Get(r.Capture(drawing))
	direct := must.Get(r.Draw(drawing, plainShot(plainView)))
	again := must.Get(r.Draw(Drawing{Geometry: must.Get(r.UploadTriangles(captured, 8, unitBounds))}, plainShot(plainView)))
	if direct.Triangles != captured.Triangles() || again.Triangles != direct.Triangles {
		t.Errorf("%d triangles drawn, %d captured, %d drawn again", direct.Triangles, captured.Triangles(), again.Triangles)
	}
	for i, value := range direct.Image.Pix {
		if math.Abs(float64(value)-float64(again.Image.Pix[i])) > 1 {
			t.Fatalf("pixel %d is %d, then %d", i/4, value, again.Image.Pix[i])
		}
	}
}

func TestLightIgnoresWhichWayFacesPoint(t *testing.T) {
	r := newRig(t)
	draw := func(patches []geom.Patch) []uint8 {
		return must.Get(r.Draw(Drawing{r.patches(patches), Tessellator{Detail: 32}, plainView}, plainShot(plainView))).Image.Pix
	}
	out, mixed := draw(shapes.Ball()), draw(shapes.Shuffled(shapes.Random(2), shapes.Ball()))
	differing := 0
	for i := range out {
		if math.Abs(float64(out[i])-float64(mixed[i])) > 3 {
			differing++
		}
	}
	at := func(x, y int) uint8 { return out[4*(200*y+x)] }
	if differing > 12 || at(80, 55) < at(120, 95)+40 {
		t.Errorf("%d values differ; towards the light is %d and away from it %d", differing, at(80, 55), at(120, 95))
	}
}

func TestVisibleLiesOnTheSurface(t *testing.T) {
	r, ball := newRig(t), shapes.Ball()
	visible := must.Get(r.Visible(Drawing{r.patches(ball), Tessellator{Detail: 64}, plainView}, plainView))
	covered := 0
	for i, f := range visible.Fragments {
		p, drawn := visible.Position(i%200, i/200)
		if !drawn {
			continue
		}
		covered++
		want := ball[f.Source.Primitive].Point(float64(f.Source.U), float64(f.Source.V))
		if shapes.Distance(p, want) > 1e-3 || shapes.Distance(widen(f.Normal), want) > 0.005 {
			t.Fatalf("pixel %d is %v with normal %v, want %v", i, p, f.Normal, want)
		}
	}
	if disc := math.Pi * plainView.Focal * plainView.Focal / (4.8*4.8 - 1); math.Abs(float64(covered)/disc-1) > 0.01 {
		t.Errorf("%d pixels are covered, want %.0f", covered, disc)
	}
}

func TestSmallTrianglesAreThoseUnderThreePixels(t *testing.T) {
	r, view := newRig(t), orbitView(0, 90, 5)
	g := r.patches([]geom.Patch{shapes.Sheet(shapes.Random(3), 0)})
	threshold := math.Sqrt2 * 2 * view.Focal / 6 / 3 // the level at which a diagonal is 3 pixels
	for level, red := range map[float64]bool{math.Floor(threshold) - 1: false, math.Ceil(threshold) + 1: true} {
		shot := plainShot(view)
		shot.Show = ShowSmall
		if c := must.Get(r.Draw(Drawing{g, Tessellator{Detail: level}, view}, shot)).Image.RGBAAt(90, 70); c.R/2 > c.G != red {
			t.Errorf("level %g is %v", level, c)
		}
	}
}

func TestConsoleLookHasFewPixelsAndColours(t *testing.T) {
	r := newRig(t)
	shot := plainShot(geom.Orbit{Distance: 4, FOV: 30}.View(unitBounds, r3.Vec{Z: 1}, 640, 480))
	shot.Console = true
	image := must.Get(r.Draw(Drawing{r.patches(shapes.Ball()), Tessellator{Detail: 8}, shot.View}, shot)).Image
	reds := map[uint8]bool{}
	for i := range 640 * 480 {
		c := image.RGBAAt(i%640, i/640)
		if reds[c.R] = true; c != image.RGBAAt(i%640&^1, i/640&^1) {
			t.Fatalf("pixel %d differs from its 2×2 block", i)
		}
	}
	if len(reds) < 10 || len(reds) > 32 {
		t.Errorf("%d shades of red", len(reds))
	}
}

func TestLinesAreFaintWhereHidden(t *testing.T) {
	r, view := newRig(t), orbitView(0, 0, 5)
	shot := plainShot(view)
	shot.Lines = []Lines{{[]geom.Segment{{{X: -2, Y: 1.1}, {X: 2, Y: 1.1}}}, color.RGBA{B: 255}, 4}}
	image := must.Get(r.Draw(Drawing{r.patches(shapes.Ball()), Tessellator{Detail: 8}, view}, shot)).Image
	if beside, behind := image.RGBAAt(30, 75), image.RGBAAt(100, 75); beside != (color.RGBA{B: 255, A: 255}) || behind.R < 100 || behind.B <= image.RGBAAt(100, 80).B {
		t.Errorf("the line is %v beside the ball and %v behind it", beside, behind)
	}
}

func TestDeleteFreesEveryObject(t *testing.T) {
	r, random := newRig(t), shapes.Random(4)
	cycle := func(held func()) {
		noise := r.noise(random)
		for _, g := range []*Geometry{r.patches(shapes.Ball()), r.mesh(shapes.Grid(2))} {
			r.capture(g, Tessellator{Rule: ByError, Detail: 1, Displacement: Displacement{Map: noise, Tiling: 1}}, plainView)
			held()
			g.Delete()
		}
		noise.Delete()
	}
	cycle(func() {})
	before := r.Objects()
	cycle(func() {
		if r.Objects() <= before {
			t.Error("Objects does not see live geometry")
		}
	})
	if after := r.Objects(); after != before {
		t.Errorf("%d objects became %d", before, after)
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	r := newRig(t)
	for _, width := range []int{0, r.driver.MaxImageSize + 1} {
		view := plainView
		view.Width = width
		if _, err := r.Draw(Drawing{r.patches(shapes.Ball()), Tessellator{Detail: 1}, view}, plainShot(view)); err == nil {
			t.Errorf("width %d was accepted", width)
		}
	}
}

// The time per triangle should not grow with the level.
func BenchmarkDraw(b *testing.B) {
	fine, _, _ := (&geom.Surface{Patches: shapes.Ball()}).Tessellate(geom.Direct, 4)
	for _, name := range []string{"bezier", "pn-aen"} {
		for level := 8; level <= 64; level *= 2 {
			b.Run(fmt.Sprint(name, "/level-", level), func(b *testing.B) {
				r := newRig(b)
				drawing := Drawing{r.mesh(&fine.Mesh), Tessellator{Technique: geom.PNAEN, Detail: float64(level)}, plainView}
				if name == "bezier" {
					drawing.Geometry = r.patches(fine.Surface(geom.PNAEN).Patches)
				}
				triangles := must.Get(r.Draw(drawing, plainShot(plainView))).Triangles
				for b.Loop() {
					must.Get(r.Draw(drawing, plainShot(plainView)))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*triangles), "ns/triangle")
			})
		}
	}
}
