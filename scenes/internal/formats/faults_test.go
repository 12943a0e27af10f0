package formats

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func wantTriangles(t *testing.T, text string, triangles int, warning string) *Model {
	t.Helper()
	model := must.Get(read(text))
	if model.Mesh.Triangles() != triangles || !strings.Contains(fmt.Sprint(model.Warnings), warning) {
		t.Errorf("%.60q: %d triangles and %q, want %d and %q", text, model.Mesh.Triangles(), model.Warnings,
			triangles, warning)
	}
	return model
}

func TestABadAttributeDoesNotCostTheShape(t *testing.T) {
	wantTriangles(t, triangle+"vt nan 0\nf 1/1 2/1 3/1", 1, `line 4: "nan" is NaN`)
	wantTriangles(t, triangle+"vn up\nf 1//1 2//1 3//1", 1, "line 4: ")
	wantTriangles(t, triangle+"vt 0 0\nf 1/1 2/7 3/1", 1, `line 5: corner "2/7" is out of range`)
	wantTriangles(t, triangle+"vn 0 0 1\nf -1//-5 -2//-1 -3//-1", 1, "bad UVs and normals are left out")
	withUVs := asciiPLY("property float s\nproperty float t\n", "0 0 0 nan 0\n3 0 0 0 0\n3 1 0 0 0\n0 1 0 0 0\n3 0 1 2")
	wantTriangles(t, withUVs, 1, "taken as 0 (1 of 4)")
	wantTriangles(t, triangle+"vn 0 0 0\nf 1//1 2//1 3//1", 1, "made afresh (at 3 of 3 corners)")
	for _, name := range []string{"NORMAL", "TEXCOORD_0", "COLOR_0"} {
		mesh := `{"primitives":[{"attributes":{"POSITION":0,"` + name + `":2}}]}`
		wantTriangles(t, posedGLTF(`{"mesh":0}`, mesh, ""), 1, name+" is left out")
	}
}

func TestWhatAHeaderDoesNotCountIsNotLostInSilence(t *testing.T) {
	one := []byte(solidSTL()[:stlHeader+stlFacet])
	for _, c := range []struct{ said, facets int }{{1, 2}, {1, 50}, {0, 3}} {
		file := slices.Concat(one[:stlHeader], slices.Repeat(one[stlHeader:], c.facets))
		binary.LittleEndian.PutUint32(file[stlTitle:], uint32(c.said))
		wantTriangles(t, string(file), c.facets, fmt.Sprintf("counts %d triangles, but there are %d", c.said, c.facets))
	}
	wantTriangles(t, string(one)+strings.Repeat("\x00", 2*stlFacet), 1, "[]")
	wantTriangles(t, asciiPLY("", rectangle+"3 0 1 2\n3 0 2 3\n"), 1, "more than the header counts")
}

func TestHiddenNodesAreLeftOut(t *testing.T) {
	const (
		mesh   = `{"primitives":[{"attributes":{"POSITION":0}}]}`
		hidden = `"extensions":{"KHR_node_visibility":{"visible":false}}`
	)
	for _, others := range []string{
		`{"mesh":0,"scale":[3,3,3],` + hidden + `}`,
		`{"children":[2],` + hidden + `},{"mesh":0,"scale":[3,3,3]}`,
		`{"mesh":0,"translation":[100,0,0],"scale":[0,0,0]}`,
		`{"children":[2],"scale":[0,9,0]},{"mesh":0}`,
	} {
		file := posedGLTF(`{"mesh":0,"children":[1]},`+others, mesh, `"extensionsRequired":["KHR_node_visibility"],`)
		if box := geom.Bounds(wantTriangles(t, file, 1, "[]").Mesh.Positions); box.Max != (r3.Vec{X: 1, Y: 1}) {
			t.Errorf("%s: the box is %v", others, box)
		}
	}
}

// objOf writes positions and faces alone. Each face is written as often, and in whatever order, orders says.
func objOf(mesh *geom.Mesh, orders func(triangle int) [][3]int) string {
	var text strings.Builder
	for _, p := range mesh.Positions {
		fmt.Fprintln(&text, "v", p.X, p.Y, p.Z)
	}
	for t := range mesh.Triangles() {
		for _, order := range orders(t) {
			corners := mesh.Indices[3*t:]
			fmt.Fprintln(&text, "f", corners[order[0]]+1, corners[order[1]]+1, corners[order[2]]+1)
		}
	}
	return text.String()
}

func TestWindingDoesNotChangeTheSurface(t *testing.T) {
	testWindings(t, shapes.Globe(1, shapes.Round(1)), "s 1\n")
	testWindings(t, shapes.Globe(4, shapes.Round(1)), "s 1\n", "")
}

func TestAQuadThatIsDoubledIsSmoothHoweverItIsCut(t *testing.T) {
	const bent = "s 1\nv 0 0 0\nv 1 0 0.3\nv 1 1 0\nv 0 1 0.2\nv 2 0 0\nv 2 1 0.4\nf 1 2 3 4\nf 2 5 6 3\n"
	for _, normal := range must.Get(read(bent + "f 4 3 2 1\nf 3 6 5 2\n")).Mesh.Normals {
		if normal.Z < 0.8 {
			t.Errorf("a normal is %v", normal)
		}
	}
}

func testWindings(t *testing.T, globe *geom.Mesh, smoothings ...string) {
	forwards, backwards := [3]int{0, 1, 2}, [3]int{0, 2, 1}
	plain := must.Get(read("s 1\n" + objOf(globe, func(int) [][3]int { return [][3]int{forwards} }))).Mesh
	normalAt := map[r3.Vec]r3.Vec{}
	for i, p := range plain.Positions {
		normalAt[p] = plain.Normals[i]
	}

	for name, orders := range map[string]func(int) [][3]int{
		"doubled": func(int) [][3]int { return [][3]int{forwards, backwards} },
		"mixed":   func(t int) [][3]int { return [][3]int{[][3]int{forwards, forwards, backwards}[t%3]} },
	} {
		for _, smoothing := range smoothings {
			mesh := must.Get(read(smoothing + objOf(globe, orders))).Mesh
			for i, p := range mesh.Positions {
				if agreement := r3.Dot(mesh.Normals[i], normalAt[p]); math.Abs(agreement) < 1-1e-9 {
					t.Fatalf("%s, %q: at %v it is %v, want %v", name, smoothing, p, mesh.Normals[i], normalAt[p])
				}
			}
		}
	}
}

// prism stands on an outline, and has no ends.
func prism(outline [][2]float64) (obj string) {
	for _, p := range outline {
		obj += fmt.Sprintf("v %g %g -1\nv %[1]g %[2]g 1\n", p[0], p[1])
	}
	for i := range outline {
		here, next := 2*i+1, 2*((i+1)%len(outline))+1
		obj += fmt.Sprintln("f", here, next, next+1, here+1)
	}
	return obj
}

func TestACADPartsFlatFacesStayFlat(t *testing.T) {
	const in = 0.95
	chamfered := prism([][2]float64{{1, -in}, {1, in}, {in, 1}, {-in, 1}, {-1, in}, {-1, -in}, {-in, -1}, {in, -1}})
	var octagon [][2]float64
	for i := range 8 {
		sin, cos := math.Sincos(float64(i) * math.Pi / 4)
		octagon = append(octagon, [2]float64{cos, sin})
	}
	for _, c := range []struct {
		name, obj string
		angle     float64
		swells    bool
	}{
		{name: "chamfers", obj: chamfered},
		{name: "chamfers, with an angle given", obj: chamfered, angle: 60, swells: true},
		{name: "a coarse cylinder", obj: prism(octagon), swells: true},
	} {
		model := must.Get(Read(context.Background(), "in", []byte(c.obj), Options{CreaseAngle: c.angle}))
		var highestLift float64
		for i, curved := range model.Mesh.Curved(geom.PNAEN) {
			flat := r3.Triangle(model.Mesh.Corners(i))
			highestLift = max(highestLift, shapes.Distance(curved[len(curved)-1], flat.Centroid()))
		}
		if highestLift > 1e-9 != c.swells || (model.Warnings == nil) != c.swells {
			t.Errorf("%s: it swells by %g, with the warnings %q", c.name, highestLift, model.Warnings)
		}
	}
}

func TestARIBStandsAsItsCameraSeesIt(t *testing.T) {
	const projection = `Projection "perspective" `
	sin, cos := math.Sincos(math.Pi / 3)
	for camera, want := range map[string]struct{ up, towardsCamera r3.Vec }{
		projection:                                      {up: r3.Vec{Y: 1}, towardsCamera: r3.Vec{Z: -1}},
		"Translate 0 0 9 Rotate -90 1 0 0 ":             {up: r3.Vec{Z: 1}, towardsCamera: r3.Vec{Y: 1}},
		projection + "Rotate 90 0 0 1 ":                 {up: r3.Vec{X: 1}, towardsCamera: r3.Vec{Z: -1}},
		"Rotate 180 0 0 1 ":                             {up: r3.Vec{Y: -1}, towardsCamera: r3.Vec{Z: -1}},
		"Rotate -30 1 0 0 Rotate 90 0 1 0 ":             {up: r3.Vec{Y: 1}, towardsCamera: r3.Vec{X: sin, Y: cos}},
		"Rotate -60 1 0 0 Rotate 45 0 1 0 ":             {up: r3.Vec{Y: 1}},
		"Rotate 9 1 1 1 " + projection + "Scale 2 2 2 ": {up: r3.Vec{Y: 1}, towardsCamera: r3.Vec{Z: -1}},
	} {
		model := must.Get(read(camera + "WorldBegin " + ribSquare))
		isOff := want.towardsCamera != r3.Vec{} && shapes.Distance(model.TowardsCamera, want.towardsCamera) > 1e-9
		if model.Up != want.up || !model.SureOfUp || isOff {
			t.Errorf("%s: up is %v, and the camera towards %v", camera, model.Up, model.TowardsCamera)
		}
	}
	if must.Get(read("WorldBegin " + ribSquare)).SureOfUp {
		t.Error("a file with no camera is sure of up")
	}
}
