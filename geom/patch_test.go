package geom_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func near(t *testing.T, what string, got, want r3.Vec, tolerance float64) {
	t.Helper()
	if !(shapes.Distance(got, want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestPatchMatchesTheDoubleSum(t *testing.T) {
	random := shapes.Random(1)
	for range 200 {
		patch, u, v := shapes.Sheet(random, 1), random.Float64(), random.Float64()
		const h = 1e-4
		at := func(du, dv float64) r3.Vec { return shapes.Bernstein(&patch, u+du*h, v+dv*h) }
		second := func(du, dv float64) r3.Vec {
			return r3.Scale(1/(h*h), r3.Sub(r3.Add(at(du, dv), at(-du, -dv)), r3.Scale(2, at(0, 0))))
		}
		jet := patch.Jet(u, v)
		near(t, "Point", patch.Point(u, v), at(0, 0), 1e-14)
		near(t, "P", jet.P, at(0, 0), 1e-14)
		near(t, "Du", jet.Du, r3.Scale(0.5/h, r3.Sub(at(1, 0), at(-1, 0))), 1e-6)
		near(t, "Dv", jet.Dv, r3.Scale(0.5/h, r3.Sub(at(0, 1), at(0, -1))), 1e-6)
		near(t, "Duu", jet.Duu, second(1, 0), 1e-5)
		near(t, "Dvv", jet.Dvv, second(0, 1), 1e-5)
		near(t, "Duv", jet.Duv, r3.Scale(0.25, r3.Sub(second(1, 1), second(1, -1))), 1e-5)
		part := patch.Part(0.25, 0.75, 0.5, 1)
		near(t, "Part", part.Point(u, v), shapes.Bernstein(&patch, 0.25+u/2, 0.5+v/2), 1e-14)
	}
}

func TestNormalAtPolesIsTheLimit(t *testing.T) {
	for _, patch := range shapes.Ball() {
		for _, v := range []float64{0, 1} {
			near(t, "normal", patch.Normal(0.3, v), patch.Point(0.3, v), 0.005)
		}
	}
	near(t, "normal of a point", new(geom.Patch).Normal(0, 0), r3.Vec{Z: 1}, 0)
}

var algorithms = map[string]geom.Algorithm{
	"direct":    geom.Direct,
	"casteljau": geom.Casteljau,
	"central":   geom.Central,
}

func TestWhereShadingNormalsCancelThePatchsOwnStandsIn(t *testing.T) {
	surface := geom.Surface{
		Patches: []geom.Patch{shapes.Sheet(shapes.Random(0), 0)},
		Shading: []geom.Shading{{Normals: [4]r3.Vec{{X: 1}, {X: -1}, {X: 1}, {X: -1}}}},
	}
	for u, want := range map[float64]r3.Vec{0.25: {X: 1}, 0.5: {Z: 1}, 0.75: {X: -1}} {
		normal, _ := surface.Shade(0, u, 0.5)
		near(t, fmt.Sprint("the normal at u = ", u), normal, want, 1e-15)
	}
}

func TestAlgorithmsMatchTheDoubleSumAndAreWatertight(t *testing.T) {
	random := shapes.Random(2)
	for name, algorithm := range algorithms {
		for _, level := range []int{1, 2, 8, 32, 7} {
			surface := geom.Surface{Patches: shapes.Shuffled(random, shapes.Ball())}
			got, _, err := surface.Tessellate(algorithm, level)
			refused := level == 7 && algorithm != geom.Direct
			if refused != (err != nil) {
				t.Fatalf("%s at level %d: error %v", name, level, err)
			}
			if refused {
				continue
			}
			for i, p := range got.Positions {
				u, v := got.UVs[i].X, got.UVs[i].Y
				near(t, name, p, shapes.Bernstein(&surface.Patches[got.Sources[i].Primitive], u, v), 1e-13)
			}
			if open := shapes.OpenEdges(&got.Mesh); open != 0 || got.Triangles() != 16*level*level {
				t.Errorf("%s at level %d: %d open edges, %d triangles", name, level, open, got.Triangles())
			}
		}
	}
	if _, _, err := new(geom.Surface).Tessellate(geom.Direct, 0); err == nil {
		t.Error("level 0 was accepted")
	}
}

func TestCostsAreWhatCountingOnPaperGives(t *testing.T) {
	surface := geom.Surface{Patches: []geom.Patch{shapes.Sheet(shapes.Random(3), 0.2)}}
	const blends, curveSplits, cornerDifferences = 9*4 + 81, (4 + 9) * 7, 4 * 5
	for name, want := range map[string]geom.Cost{
		"direct":    {Adds: blends * 9, Multiplies: blends*12 + 9*10},
		"casteljau": {Adds: curveSplits * 18, Multiplies: curveSplits * 18},
		"central":   {Adds: 77*18 + cornerDifferences*6, Multiplies: 77*18 + cornerDifferences*6},
	} {
		if _, got, _ := surface.Tessellate(algorithms[name], 8); got != want {
			t.Errorf("%s costs %+v, want %+v", name, got, want)
		}
	}
}

func TestCurvedTrianglesMatchThePapers(t *testing.T) {
	random := shapes.Random(4)
	mesh := shapes.Octahedron(random, 0.4)
	for technique := geom.Flat; technique <= geom.PNAEN; technique++ {
		surface := mesh.Surface(technique)
		for range 200 {
			u := random.Float32()
			source := geom.Source{Primitive: random.Uint32N(8), U: u, V: (1 - u) * random.Float32()}
			on := source.OnPatch()
			got := surface.Patches[on.Primitive].Point(float64(on.U), float64(on.V))
			want := shapes.Curved(mesh, technique, int(source.Primitive), float64(source.U), float64(source.V))
			near(t, fmt.Sprint("technique ", technique), got, want, 1e-6)
		}
		borders := 0
		for _, sides := range geom.PatchSeams(surface.Patches).Edges {
			borders += 2 - len(sides)
		}
		if closed := technique == geom.Flat || technique == geom.PNAEN; closed != (borders == 0) {
			t.Errorf("technique %d leaves %d borders on a mesh with hard edges", technique, borders)
		}
	}
}

func TestViewAgreesWithItsMatrices(t *testing.T) {
	random := shapes.Random(5)
	model := geom.Sphere{Centre: r3.Vec{X: 100, Y: -3}, Radius: 5}
	for _, up := range []r3.Vec{{X: -1}, {Y: 1}, {Z: 1}} {
		view := geom.Orbit{Yaw: 40, Pitch: 25, Distance: 4, FOV: 30}.View(model, up, 800, 600)
		if x, y, _ := view.Project(r3.Add(model.Centre, up)); math.Abs(x-400) > 1e-9 || y >= 300 {
			t.Errorf("up %v is drawn at %g, %g", up, x, y)
		}
		p := r3.Add(model.Centre, shapes.Vector(random))
		x, y, depth := view.Project(p)
		near(t, "Unproject", view.Unproject(x, y, depth), p, 1e-12)
		clip := view.Projection().Mul4(view.ToEye()).Point(p)
		pixel := r3.Vec{X: 400 + 400*clip.X/depth, Y: 300 - 300*clip.Y/depth}
		near(t, "the matrices' pixel", pixel, r3.Vec{X: x, Y: y}, 1e-9)
		if view.PixelsPerUnit(p) != view.Focal/depth || view.PixelsPerUnit(r3.Add(view.Eye, view.Back)) != 0 {
			t.Error("PixelsPerUnit is wrong in front of the camera or behind it")
		}
	}
}

func TestPixelsPerUnitIsZeroBeyondEachSideOfTheFrustum(t *testing.T) {
	// At depth 4, the picture reaches 4 to either side and 2 up and down.
	view := geom.View{
		Right: r3.Vec{X: 1}, Up: r3.Vec{Y: 1}, Back: r3.Vec{Z: 1},
		Focal: 100, Near: 1, Far: 10, Width: 200, Height: 100,
	}
	for p, want := range map[r3.Vec]float64{
		{X: -3.9, Y: 1.9, Z: -4}: 25,
		{X: 3.9, Y: -1.9, Z: -4}: 25,
		{X: -4.1, Z: -4}:         0,
		{X: 4.1, Z: -4}:          0,
		{Y: -2.1, Z: -4}:         0,
		{Y: 2.1, Z: -4}:          0,
		{Z: -0.9}:                0,
		{Z: -10.1}:               0,
	} {
		if got := view.PixelsPerUnit(p); got != want {
			t.Errorf("at %v a unit spans %g pixels, want %g", p, got, want)
		}
	}
}

func TestMatrixTransformsNormals(t *testing.T) {
	m := geom.Translate3D(1, 2, 3).Mul4(geom.HomogRotate3D(math.Pi/2, r3.Vec{Z: 2})).Mul4(geom.Scale3D(-2, 1, 1))
	near(t, "Point", m.Point(r3.Vec{X: 1}), r3.Vec{X: 1, Z: 3}, 1e-15)
	near(t, "Normal", m.Normal(r3.Vec{X: 1, Y: 1}), r3.Unit(r3.Vec{X: -1, Y: -0.5}), 1e-15)
	if !m.Mirrors() || geom.Ident4().Mirrors() {
		t.Error("Mirrors is wrong")
	}
}

func Example() {
	var patch geom.Patch
	for i := range patch {
		patch[i] = r3.Vec{X: float64(i % 4), Y: float64(i / 4)}
	}
	surface := geom.Surface{Patches: []geom.Patch{patch}}
	triangles, cost, _ := surface.Tessellate(geom.Central, 8)
	fmt.Println(triangles.Triangles(), "triangles for", cost.Adds, "adds")
	// Output: 128 triangles for 1506 adds
}
