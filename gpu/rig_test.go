package gpu

import (
	"image/color"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

// rig is a context that fails its test on any error.
type rig struct {
	testing.TB
	*Context
}

func newRig(t testing.TB) rig {
	c, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return rig{TB: t, Context: c}
}

var unitBounds = geom.Sphere{Radius: 1.2}

func (r rig) patches(patches []geom.Patch) *Geometry {
	return must.Get(r.UploadPatches(&geom.Surface{Patches: patches}, unitBounds))
}

func (r rig) mesh(mesh *geom.Mesh) *Geometry { return must.Get(r.UploadMesh(mesh, unitBounds)) }

// square is one flat patch, from -1 to 1 in x and y.
func (r rig) square() *Geometry { return r.patches([]geom.Patch{shapes.Sheet(shapes.Random(1), 0)}) }

func drawing(g *Geometry, t Tessellator, lod geom.View) Drawing {
	return Drawing{Geometry: g, Tessellator: t, LOD: lod}
}

func (r rig) capture(g *Geometry, t Tessellator, view geom.View) *geom.Tessellation {
	return must.Get(r.Capture(drawing(g, t, view)))
}

// draw takes a picture in which the shot's camera also decides the levels.
func (r rig) draw(g *Geometry, t Tessellator, shot Shot) Picture {
	return must.Get(r.Draw(drawing(g, t, shot.View), shot))
}

// heights makes a map whose texel at (u, v) is height(u, v).
func (r rig) heights(size int, height func(u, v float64) float64) *Map {
	values := make([]float32, size*size)
	for i := range values {
		u := (float64(i%size) + 0.5) / float64(size)
		v := 1 - (float64(i/size)+0.5)/float64(size)
		values[i] = float32(height(u, v))
	}
	return must.Get(r.UploadHeights(&geom.HeightMap{Width: size, Height: size, Values: values}))
}

func (r rig) noise(random *rand.Rand) *Map {
	return r.heights(256, func(float64, float64) float64 { return random.Float64() })
}

func orbitView(yaw, pitch, distance float64) geom.View {
	orbit := geom.Orbit{Yaw: yaw, Pitch: pitch, Distance: distance, FOV: 30}
	return orbit.View(unitBounds, r3.Vec{Z: 1}, 200, 150)
}

// depthOfOrigin is how far from the eye the middle of the bounds is.
func depthOfOrigin(view geom.View) float64 { return r3.Norm(view.Eye) }

var plainView = orbitView(30, 20, 4)

// randomView is often inside the model.
func randomView(random *rand.Rand) geom.View {
	return orbitView(360*random.Float64(), 180*random.Float64()-90, 4*random.Float64()*random.Float64())
}

func plainShot(view geom.View) Shot {
	return Shot{View: view, Light: r3.Vec{X: -1, Y: 1, Z: 1}, Ambient: 0.25, Background: color.RGBA{A: 255}}
}
