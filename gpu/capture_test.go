package gpu

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestBezierMatchesTheClosedForm(t *testing.T) {
	r, random := newRig(t), shapes.Random(1)
	// Tiny, huge and far-away models must be as exact as a plain one.
	for _, place := range []geom.Sphere{{Radius: 1}, {Radius: 1e-6}, {Centre: r3.Vec{X: 3e9, Z: -1e8}, Radius: 700}} {
		patches := shapes.Ball()
		for range 100 {
			patches = append(patches, shapes.Sheet(random, 0.2))
		}
		for p := range patches {
			for i, point := range patches[p] {
				patches[p][i] = r3.Add(place.Centre, r3.Scale(place.Radius, point))
			}
		}
		got := r.capture(must.Get(r.UploadPatches(&geom.Surface{Patches: patches}, place)), Tessellator{Detail: 7}, plainView)
		if got.Triangles() != 98*len(patches) || len(got.Positions) != 64*len(patches) {
			t.Fatalf("%d triangles over %d vertices", got.Triangles(), len(got.Positions))
		}
		for i, source := range got.Sources {
			patch, u, v := &patches[source.Primitive], float64(source.U), float64(source.V)
			if d := shapes.Distance(got.Positions[i], shapes.Bernstein(patch, u, v)); !(d <= 1e-5*place.Radius) {
				t.Fatalf("radius %g: %+v is off by %g", place.Radius, source, d)
			}
			if d := shapes.Distance(got.Normals[i], patch.Normal(u, v)); !(d <= 2e-3) {
				t.Fatalf("radius %g: the normal at %+v is off by %g", place.Radius, source, d)
			}
		}
	}
}

func TestTrianglesMatchThePapers(t *testing.T) {
	r, mesh := newRig(t), shapes.Octahedron(shapes.Random(2), 0.4)
	for technique := geom.Flat; technique <= geom.PNAEN; technique++ {
		got := r.capture(r.mesh(mesh), Tessellator{Technique: technique, Detail: 9}, plainView)
		if got.Triangles() != 8*121 {
			t.Fatalf("technique %d made %d triangles", technique, got.Triangles())
		}
		for i, s := range got.Sources {
			if d := shapes.Distance(got.Positions[i], shapes.Curved(mesh, technique, int(s.Primitive), float64(s.U), float64(s.V))); !(d <= 1e-5) {
				t.Fatalf("technique %d: %+v is off by %g", technique, s, d)
			}
		}
	}
}

func TestTrianglesKeepTheirFacing(t *testing.T) {
	r := newRig(t)
	for _, g := range []*Geometry{r.patches(shapes.Ball()), r.mesh(shapes.Octahedron(shapes.Random(3), 0))} {
		got := r.capture(g, Tessellator{Detail: 4}, plainView)
		for i := range got.Triangles() {
			if p := got.Corners(i); r3.Dot(r3.Triangle(p).Normal(), p[0]) < 0 {
				t.Fatalf("triangle %v faces in", p)
			}
		}
	}
}

func TestQuadraticNormalsShowAnInflection(t *testing.T) {
	// Equal normals that lean along an edge make an S, whose middle leans the other way.
	r, mesh := newRig(t), shapes.Grid(1)
	for i := range mesh.Normals {
		mesh.Normals[i] = r3.Vec{X: 0.6, Z: 0.8}
	}
	for quadratic, want := range map[bool]r3.Vec{false: {X: 0.6, Z: 0.8}, true: r3.Unit(r3.Vec{X: 0.15, Z: 0.6})} {
		got := r.capture(r.mesh(mesh), Tessellator{Technique: geom.PN, QuadraticNormals: quadratic, Detail: 2}, plainView)
		found := false
		for i, source := range got.Sources {
			found = found || source == geom.Source{U: 0.5} && shapes.Distance(got.Normals[i], want) < 1e-6
		}
		if !found {
			t.Errorf("quadratic %v: no normal %v in the middle of the edge", quadratic, want)
		}
	}
}

func TestClosedModelsStayClosed(t *testing.T) {
	r, random := newRig(t), shapes.Random(4)
	noise := r.noise(random)
	for _, rule := range []Rule{Uniform, ByLength, ByError} {
		for spacing := Equal; spacing <= FractionalEven; spacing++ {
			for _, displacement := range []Displacement{{}, {Map: noise, Amount: 0.1, MidLevel: 0.5, Tiling: 1.5}} {
				for _, g := range []*Geometry{r.patches(shapes.Shuffled(random, shapes.Ball())), r.mesh(shapes.Octahedron(random, 0.4))} {
					detail := [...]float64{Uniform: 1 + 12*random.Float64(), ByLength: 10 + 30*random.Float64(), ByError: 0.5 + random.Float64()}[rule]
					tessellator := Tessellator{Technique: geom.PNAEN, Rule: rule, Detail: detail, Spacing: spacing, Displacement: displacement}
					got := r.capture(g, tessellator, randomView(random))
					if open := shapes.OpenEdges(&got.Mesh); open != 0 || got.Triangles() == 0 {
						t.Errorf("input %d, %+v: %d open edges in %d triangles", g.input, tessellator, open, got.Triangles())
					}
				}
			}
		}
	}
}

func TestWhatShouldCrackDoes(t *testing.T) {
	r, random := newRig(t), shapes.Random(5)
	hard, smooth := shapes.Octahedron(random, 0.4), shapes.Octahedron(random, 0)
	naive := Displacement{Map: r.noise(random), NaiveSeams: true, Amount: 0.1, Tiling: 1}
	for _, c := range []struct {
		mesh         *geom.Mesh
		technique    geom.Technique
		displacement Displacement
		cracks       int
	}{
		{hard, geom.PN, Displacement{}, 12}, {hard, geom.Phong, Displacement{}, 12}, {hard, geom.Flat, Displacement{}, 0},
		{smooth, geom.PN, Displacement{}, 0}, {smooth, geom.Phong, Displacement{}, 0}, {smooth, geom.Flat, naive, 12},
	} {
		got := r.capture(r.mesh(c.mesh), Tessellator{Technique: c.technique, Detail: 5, Displacement: c.displacement}, plainView)
		cracks, open := len(got.Cracks(geom.MeshSeams(c.mesh))), shapes.OpenEdges(&got.Mesh)
		if cracks != c.cracks || open != 2*5*c.cracks {
			t.Errorf("technique %d: %d cracks and %d open edges, want %d cracks", c.technique, cracks, open, c.cracks)
		}
	}
}

func TestThreeTrianglesOnAnEdgeAgree(t *testing.T) {
	r, random := newRig(t), shapes.Random(6)
	fins := shapes.Octahedron(random, 0.4)
	for triangle := range 3 {
		fins.Positions[3*triangle+triangle], fins.Positions[3*triangle+(triangle+2)%3] = r3.Vec{X: 0.3, Z: -0.9}, r3.Vec{Y: 0.1, Z: 0.9}
	}
	displacement := Displacement{Map: r.noise(random), Amount: 0.1, Tiling: 1}
	got := r.capture(r.mesh(fins), Tessellator{Technique: geom.PNAEN, Detail: 6, Displacement: displacement}, plainView)
	if cracks := got.Cracks(geom.MeshSeams(fins)); cracks != nil {
		t.Errorf("%d cracks", len(cracks))
	}
}

func TestTooManyTrianglesAreRefusedAtOnce(t *testing.T) {
	r := newRig(t)
	if _, err := r.Capture(Drawing{r.mesh(shapes.Grid(100)), Tessellator{Detail: 64}, plainView}); !errors.Is(err, ErrTooManyTriangles) {
		t.Errorf("got %v", err)
	}
}

func TestLevelFollowsScreenLength(t *testing.T) {
	// From straight above, each side of the square spans 2·Focal/depth pixels.
	r, view := newRig(t), orbitView(0, 90, 5)
	g := r.patches([]geom.Patch{shapes.Sheet(shapes.Random(7), 0)})
	for _, pixels := range []float64{0.5, 4, 9, 1000} {
		level := int(min(math.Ceil(2*view.Focal/6/pixels), float64(r.driver.MaxLevel)))
		drawing := Drawing{g, Tessellator{Rule: ByLength, Detail: pixels}, view}
		if got := must.Get(r.Capture(drawing)).Triangles(); got != 2*level*level {
			t.Errorf("%g px: %d triangles, want level %d", pixels, got, level)
		}
		if got := must.Get(r.TooFine(drawing)); got == 1 != (pixels == 0.5) {
			t.Errorf("%g px: %d patches are too fine", pixels, got)
		}
	}
}

func TestLevelsStaySaneBesideAndBehindTheCamera(t *testing.T) {
	r := newRig(t)
	g := r.mesh(shapes.Grid(40))
	for _, height := range []float64{0, 1e-9, 0.01, 0.3} {
		view := orbitView(0, 0, 0)
		view.Eye.Z = height // on the sheet or just above it, looking along it
		got := r.capture(g, Tessellator{Rule: ByLength, Detail: 8}, view)
		perPrimitive := map[uint32]int{}
		for i, p := range got.Positions {
			if perPrimitive[got.Sources[i].Primitive]++; math.IsNaN(p.X + p.Y + p.Z + got.Normals[i].X) {
				t.Fatalf("height %g: NaN at %+v", height, got.Sources[i])
			}
		}
		if len(perPrimitive) != 3200 || shapes.OpenEdges(&got.Mesh) > 160*4 || got.Triangles() > 3200*100 {
			t.Errorf("height %g: %d triangles from %d primitives", height, got.Triangles(), len(perPrimitive))
		}
	}
}

func Example() {
	context, err := Open()
	if err != nil {
		fmt.Println(err)
		return
	}
	defer context.Close()

	var patch geom.Patch
	for i := range patch {
		patch[i] = r3.Vec{X: float64(i % 4), Y: float64(i / 4)}
	}
	geometry, _ := context.UploadPatches(&geom.Surface{Patches: []geom.Patch{patch}}, geom.BoundingSphere(patch[:]))
	view := geom.Orbit{Distance: 4, FOV: 30}.View(geom.BoundingSphere(patch[:]), r3.Vec{Y: 1}, 640, 480)
	triangles, _ := context.Capture(Drawing{Geometry: geometry, Tessellator: Tessellator{Detail: 8}, LOD: view})
	fmt.Println(triangles.Triangles())
	// Output: 128
}
