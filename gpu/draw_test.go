package gpu

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestCullingNeverChangesAPixel(t *testing.T) {
	r := newRig(t)
	random := shapes.Random(1)
	ball := geom.Surface{Patches: shapes.Ball()}
	fine, _, _ := ball.Tessellate(geom.Direct, 4)
	bumps := Displacement{Map: r.noise(random), Amount: 0.5, Tiling: 1}
	for _, g := range []*Geometry{r.patches(ball.Patches), r.mesh(&fine.Mesh)} {
		culled := 0
		for i := range 24 {
			view := randomView(random)
			view.Eye = r3.Add(view.Eye, shapes.Vector(random))
			tessellator := Tessellator{Technique: geom.PNAEN, Detail: 3}
			if i%2 == 1 {
				tessellator.Displacement = bumps
			}
			all := r.draw(g, tessellator, plainShot(view))
			tessellator.Cull = true
			some := r.draw(g, tessellator, plainShot(view))

			culled += all.Triangles - some.Triangles
			if !bytes.Equal(all.Image.Pix, some.Image.Pix) {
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
	ball := r.patches(shapes.Ball())
	tessellator := Tessellator{Rule: ByLength, Detail: 9}
	captured := r.capture(ball, tessellator, plainView)
	finished := must.Get(r.UploadTriangles(captured, 8, unitBounds))

	direct := r.draw(ball, tessellator, plainShot(plainView))
	again := r.draw(finished, Tessellator{}, plainShot(plainView))
	if direct.Triangles != captured.Triangles() || again.Triangles != direct.Triangles {
		t.Errorf("%d triangles drawn, %d captured, %d again", direct.Triangles, captured.Triangles(), again.Triangles)
	}
	for i, value := range direct.Image.Pix {
		if math.Abs(float64(value)-float64(again.Image.Pix[i])) > 1 {
			t.Fatalf("pixel %d is %d, then %d", i/bytesPerPixel, value, again.Image.Pix[i])
		}
	}
}

func TestLightIgnoresWhichWayFacesPoint(t *testing.T) {
	r := newRig(t)
	draw := func(patches []geom.Patch) *image.RGBA {
		return r.draw(r.patches(patches), Tessellator{Detail: 32}, plainShot(plainView)).Image
	}
	outwards := draw(shapes.Ball())
	mixed := draw(shapes.Shuffled(shapes.Random(2), shapes.Ball()))

	differing := 0
	for i := range outwards.Pix {
		if math.Abs(float64(outwards.Pix[i])-float64(mixed.Pix[i])) > 3 {
			differing++
		}
	}
	if differing > 12 {
		t.Errorf("%d values differ", differing)
	}

	lit := int(outwards.RGBAAt(80, 55).R)
	shaded := int(outwards.RGBAAt(120, 95).R)
	if lit < shaded+40 {
		t.Errorf("towards the light is %d, and away from it %d", lit, shaded)
	}
}

func TestVisibleLiesOnTheSurface(t *testing.T) {
	r := newRig(t)
	ball := shapes.Ball()
	visible := must.Get(r.Visible(drawing(r.patches(ball), Tessellator{Detail: 64}, plainView), plainView))
	covered := 0
	for i, f := range visible.Fragments {
		p, drawn := visible.Position(i%plainView.Width, i/plainView.Width)
		if !drawn {
			continue
		}
		covered++
		want := ball[f.Source.Primitive].Point(float64(f.Source.U), float64(f.Source.V))
		if shapes.Distance(p, want) > 1e-3 || shapes.Distance(widen(f.Normal), want) > 0.005 {
			t.Fatalf("pixel %d is %v with normal %v, want %v", i, p, f.Normal, want)
		}
	}

	depth := depthOfOrigin(plainView)
	disc := math.Pi * plainView.Focal * plainView.Focal / (depth*depth - 1)
	if math.Abs(float64(covered)/disc-1) > 0.01 {
		t.Errorf("%d pixels are covered, want %.0f", covered, disc)
	}
}

func TestSmallTrianglesAreThoseUnderThreePixels(t *testing.T) {
	r := newRig(t)
	view := orbitView(0, 90, 5)
	g := r.square()
	diagonal := math.Sqrt2 * 2 * view.Focal / depthOfOrigin(view)
	threshold := diagonal / 3 // the level at which a cell's diagonal is 3 pixels
	for level, wantRed := range map[float64]bool{math.Floor(threshold) - 1: false, math.Ceil(threshold) + 1: true} {
		shot := plainShot(view)
		shot.Show = ShowSmall
		c := r.draw(g, Tessellator{Detail: level}, shot).Image.RGBAAt(90, 70)
		if red := c.R/2 > c.G; red != wantRed {
			t.Errorf("level %g is %v", level, c)
		}
	}
}

func TestConsoleLookHasFewPixelsAndColours(t *testing.T) {
	r := newRig(t)
	const width, height = 640, 480
	shot := plainShot(geom.Orbit{Distance: 4, FOV: 30}.View(unitBounds, r3.Vec{Z: 1}, width, height))
	shot.Console = true
	picture := r.draw(r.patches(shapes.Ball()), Tessellator{Detail: 8}, shot).Image

	reds := map[uint8]bool{}
	for i := range width * height {
		x, y := i%width, i/width
		c := picture.RGBAAt(x, y)
		reds[c.R] = true
		if c != picture.RGBAAt(x-x%2, y-y%2) {
			t.Fatalf("pixel (%d, %d) differs from its 2×2 block", x, y)
		}
	}
	if len(reds) < 10 || len(reds) > 32 {
		t.Errorf("%d shades of red", len(reds))
	}
}

func TestLinesAreFaintWhereHidden(t *testing.T) {
	r := newRig(t)
	view := orbitView(0, 0, 5)
	shot := plainShot(view)
	blue := color.RGBA{B: 255, A: 255}
	behindTheBall := geom.Segment{{X: -2, Y: 1.1}, {X: 2, Y: 1.1}}
	shot.Lines = []Lines{{Segments: []geom.Segment{behindTheBall}, Colour: blue, Width: 4}}
	picture := r.draw(r.patches(shapes.Ball()), Tessellator{Detail: 8}, shot).Image

	beside := picture.RGBAAt(30, 75)
	behind := picture.RGBAAt(100, 75)
	bareBall := picture.RGBAAt(100, 80)
	faint := behind.R >= 100 && behind.B > bareBall.B
	if beside != blue || !faint {
		t.Errorf("the line is %v beside the ball and %v behind it", beside, behind)
	}
}

func TestDeleteFreesEveryObject(t *testing.T) {
	r := newRig(t)
	random := shapes.Random(4)
	cycle := func(held func()) {
		noise := r.noise(random)
		tessellator := Tessellator{Rule: ByError, Detail: 1, Displacement: Displacement{Map: noise, Tiling: 1}}
		for _, g := range []*Geometry{r.patches(shapes.Ball()), r.mesh(shapes.Grid(2))} {
			r.capture(g, tessellator, plainView)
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

// The time per triangle should not grow with the level.
func BenchmarkDraw(b *testing.B) {
	fine, _, _ := (&geom.Surface{Patches: shapes.Ball()}).Tessellate(geom.Direct, 4)
	for _, name := range []string{"bezier", "pn-aen"} {
		for level := 8; level <= 64; level *= 2 {
			b.Run(fmt.Sprint(name, "/level-", level), func(b *testing.B) {
				r := newRig(b)
				g := r.mesh(&fine.Mesh)
				if name == "bezier" {
					g = r.patches(fine.Surface(geom.PNAEN).Patches)
				}
				tessellator := Tessellator{Technique: geom.PNAEN, Detail: float64(level)}
				triangles := r.draw(g, tessellator, plainShot(plainView)).Triangles
				for b.Loop() {
					r.draw(g, tessellator, plainShot(plainView))
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*triangles), "ns/triangle")
			})
		}
	}
}
