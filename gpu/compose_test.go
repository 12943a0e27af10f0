package gpu

import (
	"image"
	"image/color"
	"testing"

	"tesslab/internal/canvas"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func mostApart(a, b *image.RGBA) (most int) {
	for i := range a.Pix {
		most = max(most, int(a.Pix[i])-int(b.Pix[i]), int(b.Pix[i])-int(a.Pix[i]))
	}
	return most
}

func scribble(c canvas.Canvas, seed uint64) {
	random := shapes.Random(seed)
	point := func() image.Point { return image.Pt(random.IntN(360)-20, random.IntN(240)-20) }
	colour := func() color.RGBA { return canvas.RGB(random.Uint32()) }
	picture := canvas.New(30, 20)
	picture.Disc(image.Pt(9, 9), 8, colour())
	for range 6 {
		area := image.Rectangle{Min: point(), Max: point()}.Canon()
		c.Fill(area, colour())
		c.Clip(area.Add(image.Pt(9, 9))).Rounded(area.Inset(-20), 1+random.IntN(12), colour())
		c.Line(point(), point(), 1+4*random.Float64(), colour())
		c.Disc(point(), 1+random.IntN(9), colour())
		c.Blit(point(), picture.RGBA)
		c.Text(area, canvas.Centre, canvas.Style{Size: 9 + random.IntN(30), Colour: colour()}, "Bézier × 16")
	}
}

func TestTheGPUPaintsAListAsTheCPUDraws(t *testing.T) {
	r := newRig(t)
	for seed := range uint64(10) {
		drawn := canvas.New(320, 200)
		recorder, list := canvas.Record(drawn.Rect.Size())
		scribble(drawn, seed)
		scribble(recorder, seed)
		const rounding = 3
		if apart := mostApart(must.Get(r.Compose(list)), drawn.RGBA); apart > rounding {
			t.Errorf("seed %d: they are %d levels apart", seed, apart)
		}
	}
}

func TestALayerIsThePictureThatDrawGives(t *testing.T) {
	r := newRig(t)
	view := orbitView(20, 50, 4)
	d := drawing(r.square(), Tessellator{Detail: 5}, view)
	want := must.Get(r.Draw(d, plainShot(view)))
	got, layer, err := r.DrawLayer(d, plainShot(view))
	must.Do(err)
	defer layer.Release(r.Context)
	if apart := mostApart(must.Get(r.ReadLayer(layer)), want.Image); apart > 0 || got.Triangles != 50 || got.Time <= 0 {
		t.Errorf("%+v is %d levels from it", got, apart)
	}
}
