package n64

import (
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

// bothPictures are draw's, and the host's from direct's vertices.
func bothPictures(patches []geom.Patch, shot Shot) [2]*Picture {
	drawn := must.Get(builtin(DrawName).Draw(&geom.Surface{Patches: patches}, 0, shot))
	return [2]*Picture{must.Get(drawn.Picture(shot)), must.Get(tessellated("direct", patches, 0).Picture(shot))}
}

func TestABallCoversItsDiscWithNoPinholes(t *testing.T) {
	for seed := range uint64(12) {
		distance := []float64{6, 2.5, 1.4, 0.3}[seed%4]
		shot := seededShot(shapes.Random(seed), distance)
		shot.InsideOut = distance < 1
		shot.Background = color.RGBA{B: 255, A: 255}
		for _, picture := range bothPictures(shapes.Ball(), shot) {
			for i := range 320 * 240 {
				x, y := i%320, i/320
				ray := r3.Unit(r3.Sub(shot.View.Unproject(float64(x)+0.5, float64(y)+0.5, 1), shot.View.Eye))
				miss := r3.Norm(r3.Cross(ray, shot.View.Eye))
				margin := 0.02 + 2*distance/shot.View.Focal
				pixel := picture.Image.RGBAAt(x, y)
				if isBlue := int(pixel.B) > int(pixel.R)+24; isBlue && miss < 1-margin || !isBlue && miss > 1+margin {
					t.Fatalf("seed %d: at %d, %d the ray passes at %.3f, and the pixel is %v", seed, x, y, miss, pixel)
				}
			}
		}
	}
}

func TestDrawAndTheHostGiveNearlyOnePicture(t *testing.T) {
	patches, shot := teapotShot()
	pictures := bothPictures(patches, shot)
	var far int
	for i, level := range pictures[0].Image.Pix {
		if math.Abs(float64(level)-float64(pictures[1].Image.Pix[i])) > 24 {
			far++
		}
	}
	if far > 300 || math.Abs(float64(pictures[0].Triangles-pictures[1].Triangles)) > 30 {
		t.Errorf("%d values differ much; %d and %d triangles", far, pictures[0].Triangles, pictures[1].Triangles)
	}
}

func TestATextureIsCutDownAndLiesTheRightWay(t *testing.T) {
	texture := image.NewRGBA(image.Rect(0, 0, 300, 200))
	for i := range 300 * 200 {
		x, y := i%300, i/300
		texture.SetRGBA(x, y, color.RGBA{R: uint8(x / 150 * 255), G: uint8(y / 100 * 255), A: 255})
	}
	if size := fittedToTMEM(texture).Rect.Size(); size.X*size.Y != 2048 {
		t.Errorf("it becomes %v", size)
	}

	var square geom.Patch
	for i := range square {
		square[i] = r3.Vec{X: float64(i%4) - 1.5, Y: float64(i/4) - 1.5}
	}
	m := material.PrimitiveMaterial{UVs: [4]r2.Vec{{X: 40}, {X: 41}, {X: 40, Y: 1}, {X: 41, Y: 1}}}
	copy(m.Colours[:], slices.Repeat([]material.Linear{material.White}, 4))
	shot := Shot{Light: r3.Vec{X: 1, Z: 1}, Coats: []material.PrimitiveMaterial{m}, Textures: []*image.RGBA{texture}}
	shot.View = geom.View{
		Eye: r3.Vec{Z: 3}, Right: r3.Vec{X: 1}, Up: r3.Vec{Y: 1}, Back: r3.Vec{Z: 1},
		Focal: 100, Near: 0.1, Width: 100, Height: 100,
	}
	for _, picture := range bothPictures([]geom.Patch{square}, shot) {
		for corner := range 4 {
			pixel := picture.Image.RGBAAt(25+corner%2*50, 25+corner/2*50)
			if pixel.R > 128 != (corner%2 == 1) || pixel.G > 128 != (corner/2 == 1) {
				t.Errorf("quarter %d is %v", corner, pixel)
			}
		}
	}

	shot.Coats[0].UVs[1].X = 90
	if warnings := bothPictures([]geom.Patch{square}, shot)[0].Warnings; len(warnings) != 1 {
		t.Errorf("for 50 repeats, the warnings are %q", warnings)
	}
}

func TestWhatNoCartridgeHoldsIsRefused(t *testing.T) {
	patches, shot := teapotShot()
	shot.Coats = nil
	content := ROM{Shots: []Shot{shot}}
	wantError(t, tessellated("direct", patches, 0).WriteROM(io.Discard, content), "needs a microcode that draws")

	many := &geom.Surface{Patches: integerPatches(shapes.Random(1), 7500, 1000, 0.02)}
	r := &Result{Patches: len(many.Patches), drawing: must.Get(builtin(DrawName).newDrawing(many, 0))}
	wantError(t, r.WriteROM(io.Discard, content), "1 MB", "7500 patches")
	wantError(t, r.WriteROM(io.Discard, ROM{}), "320×240")
}

// It has the RSP's work, the RDP's and the VI's.
func BenchmarkTeapotPicture(b *testing.B) {
	patches, shot := teapotShot()
	r := must.Get(builtin(DrawName).Draw(&geom.Surface{Patches: patches}, 0, shot))
	for b.Loop() {
		must.Get(r.Picture(shot))
	}
}
