// Package selftest checks a GL driver: it draws a torus with every method and feature, and verifies the results.
package selftest

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/mesh/material"
	"tesslab/scenes"
)

// Outcome is the result of one self-test. Err is nil if it passed.
type Outcome struct {
	Name string
	Err  error
}

// methods lists every method with its defaults, and then options that take other code paths.
var methods = append(lab.MethodNames(),
	"n64:ucode=tuned",
	"n64:ucode=direct",
	"bezier:error=0.5,spacing=odd",
	"pn-aen:error=0.5,base=8",
	"pn-aen:lod=6,spacing=even,displace=0.05",
	"flat:displace=bake",
	"pn-aen:reduce=200,displace=bake",
	"bezier:displace=0.05,seams=smooth",
	"phong:displace=0.05,seams=smooth",
	"flat:displace=0.05,mapping=triplanar",
)

var features = []struct {
	name string
	try  func(*fixture) error
}{
	{name: "a target with many samples", try: (*fixture).antiAliasing},
	{name: "float targets, two at once", try: (*fixture).depthAndNormals},
	{name: "a wireframe", try: (*fixture).wireframe},
	{name: "timing a draw", try: (*fixture).timing},
	{name: "instanced, blended lines", try: (*fixture).lines},
	{name: "lighting for each vertex", try: (*fixture).console},
	{name: "a texture array", try: (*fixture).textures},
}

var (
	size       = image.Pt(96, 96)
	torusPixel = image.Pt(48, 66) // a pixel that the torus covers
)

// fixture is the context, lab and scene that all the self-tests share.
type fixture struct {
	ctx      context.Context
	gl       *gpu.Context
	lab      *lab.Lab
	torus    *scenes.Scene
	settings lab.ViewSettings
}

// Run runs every test.
func Run(ctx context.Context, gl *gpu.Context) (outcomes []Outcome) {
	torus, err := scenes.Load("torus", scenes.Options{})
	if err != nil {
		return []Outcome{{Name: "loading the torus", Err: err}}
	}
	f := &fixture{ctx: ctx, gl: gl, lab: lab.In(gl), torus: torus, settings: lab.DefaultView(torus, size)}
	defer f.lab.Close()
	for _, method := range methods {
		outcomes = append(outcomes, Outcome{Name: method, Err: f.method(method)})
	}
	for _, feature := range features {
		outcomes = append(outcomes, Outcome{Name: feature.name, Err: feature.try(f)})
	}
	return outcomes
}

func (f *fixture) draw(text string, settings lab.ViewSettings) (*lab.Result, error) {
	method, err := lab.ParseMethod(text)
	if err != nil {
		return nil, err
	}
	drawn, err := f.lab.Run(f.ctx, f.torus, method, settings)
	if err == nil && drawn.Image.RGBAAt(torusPixel.X, torusPixel.Y) == canvas.Background {
		return nil, fmt.Errorf("%d triangles left the picture blank", drawn.Triangles)
	}
	return drawn, err
}

// method checks that a method draws something, has no cracks and is near the true shape.
func (f *fixture) method(text string) error {
	const worstError = 0.1 // in bounding radii
	drawn, err := f.draw(text, f.settings)
	if err != nil {
		return err
	}
	measured, err := drawn.Measure(f.ctx)
	switch {
	case err != nil:
		return err
	case drawn.Triangles != measured.Triangles || drawn.Triangles == 0:
		return fmt.Errorf("%d triangles were drawn and %d captured", drawn.Triangles, measured.Triangles)
	case measured.Cracks != nil:
		return fmt.Errorf("%d cracks", len(measured.Cracks))
	case measured.Error != nil && !(measured.Error.Max < worstError*f.torus.Model.Bounds.Radius):
		return fmt.Errorf("it is %g from the true surface", measured.Error.Max)
	}
	return nil
}

// wantChange fails unless a method and settings change some pixels of the plain picture, but at most mostShare of them.
func (f *fixture) wantChange(method string, settings lab.ViewSettings, mostShare float64) error {
	const plainLevels, leastPixels = 12, 20
	plain, err := f.draw("bezier", f.settings)
	if err != nil {
		return err
	}
	other, err := f.draw(method, settings)
	if err != nil {
		return err
	}
	changed := 0
	for i := range size.X * size.Y {
		was, now := plain.Image.RGBAAt(i%size.X, i/size.X), other.Image.RGBAAt(i%size.X, i/size.X)
		if math.Abs(float64(was.G)-float64(now.G)) > plainLevels {
			changed++
		}
	}
	if changed < leastPixels || float64(changed) > mostShare*float64(size.X*size.Y) {
		return fmt.Errorf("it changed %d of %d pixels", changed, size.X*size.Y)
	}
	return nil
}

// The most of the picture that the torus's outline, and the whole torus, may cover.
const outlineShare, torusShare = 0.08, 0.5

func (f *fixture) antiAliasing() error {
	if f.gl.Driver().Samples <= 1 {
		return nil // The driver has no anti-aliasing to test.
	}
	settings := f.settings
	settings.Draft = true
	return f.wantChange("bezier", settings, outlineShare)
}

func (f *fixture) console() error {
	return f.wantChange("n64:look=console", f.settings, 2*outlineShare)
}

func (f *fixture) wireframe() error {
	settings := f.settings
	settings.Wireframe = true
	return f.wantChange("bezier", settings, torusShare)
}

func (f *fixture) timing() error {
	drawn, err := f.draw("bezier", f.settings)
	if err == nil && drawn.Time <= 0 {
		return errors.New("it took no time")
	}
	return err
}

func (f *fixture) lines() error {
	bounds, settings := f.torus.Model.Bounds, f.settings
	across := r3.Scale(bounds.Radius, settings.View.Right)
	segment := geom.Segment{r3.Sub(bounds.Centre, across), r3.Add(bounds.Centre, across)}
	settings.Lines = []gpu.Lines{{Segments: []geom.Segment{segment}, Colour: canvas.Ink, Width: 3}}
	return f.wantChange("bezier", settings, outlineShare)
}

func (f *fixture) depthAndNormals() error {
	const worstDistance, worstLength = 0.02, 1e-3 // In bounding radii, and as the error in a normal's length.
	drawn, err := f.draw("bezier", f.settings)
	if err != nil {
		return err
	}
	gBuffer, err := drawn.GBuffer(f.ctx)
	if err != nil {
		return err
	}
	fragment := gBuffer.Fragments[torusPixel.Y*size.X+torusPixel.X]
	n := fragment.Normal
	length := r3.Norm(r3.Vec{X: float64(n[0]), Y: float64(n[1]), Z: float64(n[2])})
	patches, source := f.torus.Model.Patches, fragment.Source
	position, covered := gBuffer.Position(torusPixel.X, torusPixel.Y)
	if !covered || int(source.Primitive) >= len(patches) || !(math.Abs(length-1) < worstLength) {
		return fmt.Errorf("a pixel of the torus holds %+v", fragment)
	}
	made := patches[source.Primitive].Point(float64(source.U), float64(source.V))
	if distance := r3.Norm(r3.Sub(made, position)); !(distance < worstDistance*f.torus.Model.Bounds.Radius) {
		return fmt.Errorf("a pixel's depth and its place on the patch are %g apart", distance)
	}
	return nil
}

// textures paints the torus with the second of two layers.
func (f *fixture) textures() error {
	layer := func(colour color.RGBA) *image.RGBA {
		picture := canvas.Canvas{RGBA: image.NewRGBA(image.Rect(0, 0, 4, 4))}
		picture.Fill(picture.Rect, colour)
		return picture.RGBA
	}
	model := f.torus.Model
	geometry, err := f.gl.UploadPatches(&geom.Surface{Patches: model.Patches}, model.Bounds)
	if err != nil {
		return err
	}
	defer geometry.Delete()
	textures, err := f.gl.UploadTextures([]*image.RGBA{layer(canvas.RGB(0xff0000)), layer(canvas.RGB(0x0000ff))})
	if err != nil {
		return err
	}
	defer textures.Delete()

	materials := make([]material.PrimitiveMaterial, len(model.Patches))
	for i := range materials {
		materials[i].Colours = [4]material.Linear{material.White, material.White, material.White, material.White}
		materials[i].Texture = 1
	}
	if err := geometry.Paint(materials); err != nil {
		return err
	}
	view := f.settings.View
	drawn, err := f.gl.Draw(
		gpu.Drawing{Geometry: geometry, Tessellator: gpu.Tessellator{Detail: 8}, LOD: view, Textures: textures},
		gpu.Shot{View: view, Light: r3.Vec{X: 1}, Ambient: 1, Show: gpu.ShowMaterial})
	if err != nil {
		return err
	}
	if pixel := drawn.Image.RGBAAt(torusPixel.X, torusPixel.Y); pixel.B/2 <= pixel.R {
		return errors.New("a blue texture did not show")
	}
	return nil
}
