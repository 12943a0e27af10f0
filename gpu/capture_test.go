package gpu

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestBezierMatchesTheClosedForm(t *testing.T) {
	r := newRig(t)
	random := shapes.Random(1)
	const level = 7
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

		g := must.Get(r.UploadPatches(&geom.Surface{Patches: patches}, place))
		got := r.capture(g, Tessellator{Detail: level}, plainView)
		wantTriangles := 2 * level * level * len(patches)
		wantVertices := (level + 1) * (level + 1) * len(patches)
		if got.Triangles() != wantTriangles || len(got.Positions) != wantVertices {
			t.Fatalf("%d triangles over %d vertices", got.Triangles(), len(got.Positions))
		}
		for i, source := range got.Sources {
			patch := &patches[source.Primitive]
			u, v := float64(source.U), float64(source.V)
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
	const trianglesAtLevel9 = 121
	r := newRig(t)
	mesh := shapes.Octahedron(shapes.Random(2), 0.4)
	for technique := geom.Flat; technique <= geom.PNAEN; technique++ {
		got := r.capture(r.mesh(mesh), Tessellator{Technique: technique, Detail: 9}, plainView)
		if got.Triangles() != mesh.Triangles()*trianglesAtLevel9 {
			t.Fatalf("technique %d made %d triangles", technique, got.Triangles())
		}
		for i, s := range got.Sources {
			want := shapes.Curved(mesh, technique, int(s.Primitive), float64(s.U), float64(s.V))
			if d := shapes.Distance(got.Positions[i], want); !(d <= 1e-5) {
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
	r := newRig(t)
	mesh := shapes.Grid(1)
	for i := range mesh.Normals {
		mesh.Normals[i] = r3.Vec{X: 0.6, Z: 0.8}
	}
	for quadratic, want := range map[bool]r3.Vec{false: {X: 0.6, Z: 0.8}, true: r3.Unit(r3.Vec{X: 0.15, Z: 0.6})} {
		tessellator := Tessellator{Technique: geom.PN, QuadraticNormals: quadratic, Detail: 2}
		got := r.capture(r.mesh(mesh), tessellator, plainView)
		found := false
		for i, source := range got.Sources {
			if source == (geom.Source{U: 0.5}) && shapes.Distance(got.Normals[i], want) < 1e-6 {
				found = true
			}
		}
		if !found {
			t.Errorf("quadratic %v: no normal %v in the middle of the edge", quadratic, want)
		}
	}
}

func TestClosedModelsStayClosed(t *testing.T) {
	longtest.Skip(t)
	r := newRig(t)
	random := shapes.Random(4)
	bumps := Displacement{Map: r.noise(random), Amount: 0.1, MidLevel: 0.5, Tiling: 1.5}
	check := func(g *Geometry, tessellator Tessellator) {
		details := [...]float64{
			Uniform:  1 + 12*random.Float64(),
			ByLength: 10 + 30*random.Float64(),
			ByError:  0.5 + random.Float64(),
		}
		tessellator.Detail = details[tessellator.Rule]
		got := r.capture(g, tessellator, randomView(random))
		if open := shapes.OpenEdges(&got.Mesh); open != 0 || got.Triangles() == 0 {
			t.Errorf("input %d, %+v: %d open edges in %d triangles", g.input, tessellator, open, got.Triangles())
		}
	}

	for _, rule := range []Rule{Uniform, ByLength, ByError} {
		for spacing := Equal; spacing <= FractionalEven; spacing++ {
			for _, displacement := range []Displacement{{}, bumps} {
				ball := r.patches(shapes.Shuffled(random, shapes.Ball()))
				octahedron := r.mesh(shapes.Octahedron(random, 0.4))
				tessellator := Tessellator{Technique: geom.PNAEN, Rule: rule, Spacing: spacing}
				tessellator.Displacement = displacement
				check(ball, tessellator)
				check(octahedron, tessellator)
			}
		}
	}
}

func TestWhatShouldCrackDoes(t *testing.T) {
	r := newRig(t)
	random := shapes.Random(5)
	const level, everyEdge = 5, 12
	hard := shapes.Octahedron(random, 0.4)
	smooth := shapes.Octahedron(random, 0)
	naive := Displacement{Map: r.noise(random), NaiveSeams: true, Amount: 0.1, Tiling: 1}
	for _, c := range []struct {
		mesh         *geom.Mesh
		technique    geom.Technique
		displacement Displacement
		cracks       int
	}{
		{mesh: hard, technique: geom.PN, cracks: everyEdge},
		{mesh: hard, technique: geom.Phong, cracks: everyEdge},
		{mesh: hard, technique: geom.Flat},
		{mesh: smooth, technique: geom.PN},
		{mesh: smooth, technique: geom.Phong},
		{mesh: smooth, technique: geom.Flat, displacement: naive, cracks: everyEdge},
	} {
		tessellator := Tessellator{Technique: c.technique, Detail: level, Displacement: c.displacement}
		got := r.capture(r.mesh(c.mesh), tessellator, plainView)
		cracks := len(got.Cracks(geom.MeshSeams(c.mesh)))
		open := shapes.OpenEdges(&got.Mesh)
		if cracks != c.cracks || open != 2*level*c.cracks {
			t.Errorf("technique %d: %d cracks and %d open edges, want %d cracks", c.technique, cracks, open, c.cracks)
		}
	}
}

func TestThreeTrianglesOnAnEdgeAgree(t *testing.T) {
	r := newRig(t)
	random := shapes.Random(6)
	fins := shapes.Octahedron(random, 0.4)
	// Three triangles meet, each with another of its edges.
	for triangle := range 3 {
		corners := fins.Positions[3*triangle:]
		corners[triangle] = r3.Vec{X: 0.3, Z: -0.9}
		corners[(triangle+2)%3] = r3.Vec{Y: 0.1, Z: 0.9}
	}
	displacement := Displacement{Map: r.noise(random), Amount: 0.1, Tiling: 1}
	got := r.capture(r.mesh(fins), Tessellator{Technique: geom.PNAEN, Detail: 6, Displacement: displacement}, plainView)
	if cracks := got.Cracks(geom.MeshSeams(fins)); cracks != nil {
		t.Errorf("%d cracks", len(cracks))
	}
}

func TestTooManyTrianglesAreRefusedAtOnce(t *testing.T) {
	r := newRig(t)
	_, err := r.Capture(drawing(r.mesh(shapes.Grid(100)), Tessellator{Detail: 64}, plainView))
	if !errors.Is(err, ErrTooManyTriangles) {
		t.Errorf("got %v", err)
	}
}

func TestLevelFollowsScreenLength(t *testing.T) {
	// From straight above, each side of the square spans 2·Focal/depth pixels.
	r := newRig(t)
	view := orbitView(0, 90, 5)
	g := r.square()
	side := 2 * view.Focal / depthOfOrigin(view)
	for pixels, wantTooFine := range map[float64]int{0.5: 1, 4: 0, 9: 0, 1000: 0} {
		level := min(int(math.Ceil(side/pixels)), r.driver.MaxLevel)
		d := drawing(g, Tessellator{Rule: ByLength, Detail: pixels}, view)
		if got := must.Get(r.Capture(d)).Triangles(); got != 2*level*level {
			t.Errorf("%g px: %d triangles, want level %d", pixels, got, level)
		}
		if got := must.Get(r.TooFine(d)); got != wantTooFine {
			t.Errorf("%g px: %d patches are too fine", pixels, got)
		}
	}
}

func TestLevelsStaySaneBesideAndBehindTheCamera(t *testing.T) {
	r := newRig(t)
	const cells = 40
	const primitives, borderEdges = 2 * cells * cells, 4 * cells
	g := r.mesh(shapes.Grid(cells))
	for _, height := range []float64{0, 1e-9, 0.01, 0.3} {
		view := orbitView(0, 0, 0)
		view.Eye.Z = height // on the sheet or just above it, looking along it
		got := r.capture(g, Tessellator{Rule: ByLength, Detail: 8}, view)
		drawn := map[uint32]bool{}
		for i, p := range got.Positions {
			drawn[got.Sources[i].Primitive] = true
			if math.IsNaN(p.X + p.Y + p.Z + got.Normals[i].X) {
				t.Fatalf("height %g: NaN at %+v", height, got.Sources[i])
			}
		}
		tooMany := shapes.OpenEdges(&got.Mesh) > 4*borderEdges || got.Triangles() > 100*primitives
		if len(drawn) != primitives || tooMany {
			t.Errorf("height %g: %d triangles from %d primitives", height, got.Triangles(), len(drawn))
		}
	}
}
