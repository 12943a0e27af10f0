// Package selftest tries all that tesslab asks of a driver, on a torus, against what must come out.
package selftest

import (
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

// Outcome is one test's.
type Outcome struct {
	Name string
	Err  error
}

// methods are each as it comes, then the settings that take other paths.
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

var looks = []struct {
	name string
	try  func(*bench) error
}{
	{name: "a target with many samples", try: (*bench).antiAliasing},
	{name: "float targets, two at once", try: (*bench).depthAndNormals},
	{name: "a wireframe", try: (*bench).wireframe},
	{name: "timing a draw", try: (*bench).timing},
	{name: "instanced, blended lines", try: (*bench).lines},
	{name: "lighting for each vertex", try: (*bench).console},
	{name: "a texture array", try: (*bench).textures},
}

var (
	size    = image.Pt(96, 96)
	nearRim = image.Pt(48, 66) // a pixel that the torus covers
)

type bench struct {
	context *gpu.Context
	lab     *lab.Lab
	torus   *scenes.Scene
	look    lab.Look
}

// Run runs every test.
func Run(context *gpu.Context) (outcomes []Outcome) {
	torus, err := scenes.Load("torus", scenes.Options{})
	if err != nil {
		return []Outcome{{Name: "loading the torus", Err: err}}
	}
	b := &bench{context: context, lab: lab.In(context), torus: torus, look: lab.LookAt(torus, size)}
	defer b.lab.Close()
	for _, method := range methods {
		outcomes = append(outcomes, Outcome{Name: method, Err: b.method(method)})
	}
	for _, look := range looks {
		outcomes = append(outcomes, Outcome{Name: look.name, Err: look.try(b)})
	}
	return outcomes
}

func (b *bench) draw(text string, look lab.Look) (*lab.Result, error) {
	method, err := lab.ParseMethod(text)
	if err != nil {
		return nil, err
	}
	drawn, err := b.lab.Run(b.torus, method, look)
	if err == nil && drawn.Image.RGBAAt(nearRim.X, nearRim.Y) == canvas.Background {
		return nil, fmt.Errorf("%d triangles left the picture blank", drawn.Triangles)
	}
	return drawn, err
}

// method must show, be watertight and be near the true shape.
func (b *bench) method(text string) error {
	const worstError = 0.1 // in bounding radii
	drawn, err := b.draw(text, b.look)
	if err != nil {
		return err
	}
	measured, err := drawn.Measure()
	switch {
	case err != nil:
		return err
	case drawn.Triangles != measured.Triangles || drawn.Triangles == 0:
		return fmt.Errorf("%d triangles were drawn and %d captured", drawn.Triangles, measured.Triangles)
	case measured.Cracks != nil:
		return fmt.Errorf("%d cracks", len(measured.Cracks))
	case measured.Error != nil && !(measured.Error.Max < worstError*b.torus.Model.Bounds.Radius):
		return fmt.Errorf("it is %g from the true surface", measured.Error.Max)
	}
	return nil
}

// wantChange fails unless a method and a look change some of the plain picture, and no more than a share of it.
func (b *bench) wantChange(method string, look lab.Look, mostShare float64) error {
	const plainLevels, leastPixels = 12, 20
	plain, err := b.draw("bezier", b.look)
	if err != nil {
		return err
	}
	other, err := b.draw(method, look)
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

// Shares of the picture.
const outlineShare, torusShare = 0.08, 0.5

func (b *bench) antiAliasing() error {
	if b.context.Driver().Samples <= 1 {
		return nil // pictures then do without
	}
	look := b.look
	look.Draft = true
	return b.wantChange("bezier", look, outlineShare)
}

func (b *bench) console() error { return b.wantChange("n64:look=console", b.look, 2*outlineShare) }

func (b *bench) wireframe() error {
	look := b.look
	look.Wireframe = true
	return b.wantChange("bezier", look, torusShare)
}

func (b *bench) timing() error {
	drawn, err := b.draw("bezier", b.look)
	if err == nil && drawn.Time <= 0 {
		return errors.New("it took no time")
	}
	return err
}

func (b *bench) lines() error {
	bounds, look := b.torus.Model.Bounds, b.look
	across := r3.Scale(bounds.Radius, look.View.Right)
	segment := geom.Segment{r3.Sub(bounds.Centre, across), r3.Add(bounds.Centre, across)}
	look.Lines = []gpu.Lines{{Segments: []geom.Segment{segment}, Colour: canvas.Ink, Width: 3}}
	return b.wantChange("bezier", look, outlineShare)
}

func (b *bench) depthAndNormals() error {
	const worstDistance, worstLength = 0.02, 1e-3 // in bounding radii; of a normal
	drawn, err := b.draw("bezier", b.look)
	if err != nil {
		return err
	}
	seen, err := drawn.Seen()
	if err != nil {
		return err
	}
	fragment := seen.Fragments[nearRim.Y*size.X+nearRim.X]
	n := fragment.Normal
	length := r3.Norm(r3.Vec{X: float64(n[0]), Y: float64(n[1]), Z: float64(n[2])})
	patches, source := b.torus.Model.Patches, fragment.Source
	position, covered := seen.Position(nearRim.X, nearRim.Y)
	if !covered || int(source.Primitive) >= len(patches) || !(math.Abs(length-1) < worstLength) {
		return fmt.Errorf("a pixel of the torus holds %+v", fragment)
	}
	made := patches[source.Primitive].Point(float64(source.U), float64(source.V))
	if distance := r3.Norm(r3.Sub(made, position)); !(distance < worstDistance*b.torus.Model.Bounds.Radius) {
		return fmt.Errorf("a pixel's depth and its place on the patch are %g apart", distance)
	}
	return nil
}

// textures paints the torus with the second of two layers.
func (b *bench) textures() error {
	layer := func(colour color.RGBA) *image.RGBA {
		picture := canvas.Canvas{RGBA: image.NewRGBA(image.Rect(0, 0, 4, 4))}
		picture.Fill(picture.Rect, colour)
		return picture.RGBA
	}
	model := b.torus.Model
	geometry, err := b.context.UploadPatches(&geom.Surface{Patches: model.Patches}, model.Bounds)
	if err != nil {
		return err
	}
	defer geometry.Delete()
	textures, err := b.context.UploadTextures([]*image.RGBA{layer(canvas.RGB(0xff0000)), layer(canvas.RGB(0x0000ff))})
	if err != nil {
		return err
	}
	defer textures.Delete()

	coats := make([]material.Coat, len(model.Patches))
	for i := range coats {
		coats[i].Colours = [4]material.Linear{material.White, material.White, material.White, material.White}
		coats[i].Texture = 1
	}
	if err := geometry.Paint(coats); err != nil {
		return err
	}
	view := b.look.View
	drawn, err := b.context.Draw(
		gpu.Drawing{Geometry: geometry, Tessellator: gpu.Tessellator{Detail: 8}, LOD: view, Textures: textures},
		gpu.Shot{View: view, Light: r3.Vec{X: 1}, Ambient: 1, Show: gpu.ShowMaterial})
	if err != nil {
		return err
	}
	if pixel := drawn.Image.RGBAAt(nearRim.X, nearRim.Y); pixel.B/2 <= pixel.R {
		return errors.New("a blue texture did not show")
	}
	return nil
}
