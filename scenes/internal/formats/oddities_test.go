package formats

import (
	"encoding/base64"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

const (
	triangle  = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
	rectangle = "0 0 0\n3 0 0\n3 1 0\n0 1 0\n"
	ribSquare = `Patch "bilinear" "P" [0 0 0 1 0 0 0 1 0 1 1 0] `
)

func asciiPLY(afterZ, body string) string {
	return strings.Replace(fmt.Sprintf(plyHeader, "ascii"), " z\n", " z\n"+afterZ, 1) + body
}

// doublingRIB has objects that each hold the one before twice.
func doublingRIB(times int) string {
	text := "WorldBegin ObjectBegin 0 " + ribSquare + "ObjectEnd "
	for i := range times {
		text += fmt.Sprintf("ObjectBegin %d ObjectInstance %d ObjectInstance %[2]d ObjectEnd ", i+1, i)
	}
	return text
}

// posedGLTF has these accessors: 0 is the triangle (0,0,0) (1,0,0) (0,1,0); 1 is (0,0,1) three
// times; 2 is a matrix that doubles; 3 is joint 0 and 4 the weight 1, for each vertex.
func posedGLTF(nodes, mesh, more string) string {
	data := appendFloats(nil, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1)
	doubling := geom.Scale3D(2, 2, 2)
	data = append(appendFloats(data, doubling[:]...), 255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0)
	return `{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[` + nodes + `],"meshes":[` + mesh + `],` + more + `"accessors":[
{"type":"VEC3","bufferView":0,"componentType":5126,"count":3},{"type":"VEC3","bufferView":0,"byteOffset":36,"componentType":5126,"count":3},
{"type":"MAT4","bufferView":0,"byteOffset":72,"componentType":5126,"count":1},{"type":"VEC4","componentType":5121,"count":3},
{"type":"VEC4","bufferView":0,"byteOffset":136,"componentType":5121,"normalized":true,"count":3}],
"bufferViews":[{"byteLength":148}],"buffers":[{"uri":"data:;base64,` + base64.StdEncoding.EncodeToString(data) + `"}]}`
}

const (
	plainMesh   = `{"primitives":[{"attributes":{"POSITION":0}}]}`
	morphedMesh = `{"weights":[2],"primitives":[{"attributes":{"POSITION":0},"targets":[{"POSITION":1}]}]}`
)

var skinned = posedGLTF(`{"mesh":0,"skin":0,"translation":[9,0,0],"children":[1]},{"translation":[-9,0,5]}`,
	`{"primitives":[{"attributes":{"POSITION":0,"JOINTS_0":3,"WEIGHTS_0":4}}]}`, `"skins":[{"joints":[1],"inverseBindMatrices":2}],`)

type placement struct {
	text    string
	count   int        // of patches or triangles
	box     [6]float64 // low, then high
	warning string
}

var unitSquare, wide = [6]float64{0, 0, 0, 1, 1, 0}, [6]float64{0, 0, 0, 3, 1, 0}

// placements are odd files and where their surfaces lie, by the parser that reads them.
var placements = map[string][]placement{
	"obj": {
		{"Solid model\n" + triangle + "f 1 2 3", 1, unitSquare, ""},
		{"# was format binary_little_endian\n" + triangle + "f 1 2 3", 1, unitSquare, ""},
		{"f 1 2 \\\n3\n" + triangle + "f 3 2 1", 2, unitSquare, ""},
		{triangle + "vn -1.#IND00 -nan(ind) inf\nf 1//1 2//1 3//1#note", 1, unitSquare, ""},
		{triangle + "f 1 2 3\nf 1 2", 1, unitSquare, "line 5: faces with fewer"},
		{triangle + "v 1 1 0\ncstype bezier\ndeg 1 1\nsurf 0 1 0 0.5 1 2 3 4\nparm u 0 1\nparm v 0 1\nend", 1, unitSquare, "line 9: surf's limits"},
	},
	"ply": {
		{asciiPLY("comment C:\\models\\\n", rectangle+"4 0 1 2 3"), 2, wide, ""},
		{"A title\n" + asciiPLY("property float quality\n", strings.ReplaceAll(rectangle, "\n", " nan\n")+"4 0 1\n2 3"), 2, wide, ""},
		{strings.Replace(asciiPLY("", rectangle+"7 0 1 3 2 -1 0 1"), "face", "tristrips", 1), 2, wide, ""},
	},
	"rib": {
		{"WorldBegin ObjectBegin 1 " + ribSquare + "ObjectEnd Translate 5 0 0 ObjectInstance 1 Translate 5 0 0 ObjectInstance 1", 2, [6]float64{5, 0, 0, 11, 1, 0}, ""},
		{"WorldBegin MotionBegin [0 1] Translate 5 0 0 Translate 6 0 0 MotionEnd " + ribSquare, 1, [6]float64{5, 0, 0, 6, 1, 0}, ""},
		{strings.Repeat("WorldBegin Sphere 1 -1 1 360 "+ribSquare+"WorldEnd ", 2), 1, unitSquare, "sphere, later frames"},
		{`PatchMesh "bilinear" 3 "nonperiodic" 2 "nonperiodic" "Pz" [0 1 2 0 1 2]`, 2, [6]float64{0, 0, 0, 1, 1, 2}, ""},
		{`Basis "b-spline" 1 "catmull-rom" 1 Patch "bicubic" "P" [` + points(4, 4, perLine) + "]", 1, [6]float64{1, 1, 1, 2, 2, 4}, ""},
	},
	"gltf": {
		{skinned, 1, [6]float64{0, 0, 5, 2, 2, 5}, ""},
		{posedGLTF(`{"mesh":0}`, morphedMesh, ""), 1, [6]float64{0, 0, 2, 1, 1, 2}, ""},
		{posedGLTF(`{"mesh":0,"weights":[0]}`, morphedMesh, ""), 1, unitSquare, ""},
		{posedGLTF(`{"mesh":0.00,"name":"1.0"}`, plainMesh, ""), 1, unitSquare, ""},
		{posedGLTF(`{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":0}}}}`, plainMesh, ""), 3, [6]float64{0, 0, 0, 2, 2, 0}, ""},
	},
}

func TestOddFilesGiveTheirSurfaces(t *testing.T) {
	cases := []placement{{strings.Repeat("# a long licence\n", 5000) + triangle + "f 1 2 3", 1, unitSquare, ""}}
	for _, some := range placements {
		cases = append(cases, some...)
	}
	for _, c := range cases {
		model, err := read(c.text)
		if err != nil {
			t.Errorf("%.200q: %v", c.text, err)
			continue
		}
		count, all := len(model.Patches), []r3.Vec(nil)
		for i := range model.Patches {
			all = append(all, model.Patches[i][:]...)
		}
		if model.Mesh != nil {
			count, all = model.Mesh.Triangles(), model.Mesh.Positions
		}
		box, warnings := geom.Bounds(all), strings.Join(model.Warnings, "\n")
		if count != c.count || shapes.Distance(box.Min, vector(c.box[:]))+shapes.Distance(box.Max, vector(c.box[3:])) > 1e-12 ||
			!strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%.200q: %d in %v, with warnings %q", c.text, count, box, warnings)
		}
	}
}

func TestPrimitivesShareTheirVertices(t *testing.T) {
	primitives := strings.Repeat(`{"attributes":{"POSITION":0}},`, 9) + `{"attributes":{"POSITION":0,"NORMAL":1}}`
	var r reader
	if err := r.gltf([]byte(posedGLTF(`{"mesh":0}`, `{"primitives":[`+primitives+`]}`, ""))); err != nil || len(r.mesh.positions) != 6 || len(r.mesh.groups) != 10 {
		t.Errorf("%d vertices for %d triangles: %v", len(r.mesh.positions), len(r.mesh.groups), err)
	}
}

func TestWorkIsBounded(t *testing.T) {
	g := gltfReader{decoded: maxDecoded}
	if g.spend(1) == nil {
		t.Error("decoding has no limit")
	}
	g.Meshes = make([]gltfMesh, 1)
	if _, err := g.place(make([]placedMesh, maxPlacements), &gltfNode{Mesh: new(0)}, geom.Ident4()); err == nil {
		t.Error("placing has no limit")
	}
	m, corners := star(40)
	if m.earTests = maxEarTests; m.addPolygon(corners) == nil {
		t.Error("ear clipping has no limit")
	}
}

// star's corners lie by turns at radius 1 and 2.
func star(n int) (m *meshBuilder, corners []corner) {
	m = &meshBuilder{}
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		m.positions, corners = append(m.positions, r3.Scale(float64(1+i%2), r3.Vec{X: cos, Y: sin})), append(corners, corner{int32(i), absent, absent})
	}
	return m, corners
}

func TestLargeConcavePolygonsKeepTheirArea(t *testing.T) {
	const n = 2500
	m, corners := star(n)
	if err := m.addPolygon(corners); err != nil {
		t.Fatal(err)
	}
	area := 0.0
	for c := range slices.Chunk(m.corners, 3) {
		area += r3.Norm(r3.Triangle{m.positions[c[0].position], m.positions[c[1].position], m.positions[c[2].position]}.Normal()) / 2
	}
	if want := n * math.Sin(2*math.Pi/n); math.Abs(area-want) > 1e-9 || len(m.groups) != n-2 {
		t.Errorf("%d triangles of area %g, want %g", len(m.groups), area, want)
	}
}

func TestSnappingClosesGapsAndSparesDetail(t *testing.T) {
	random := shapes.Random(2)
	solid := shapes.Octahedron(random, 0)
	for name, c := range map[string]struct {
		jitter float64
		beside string
		open   int
	}{
		"nearly meeting":   {1e-9, "", 0},
		"apart":            {1e-3, "", 24},
		"on a vast floor":  {1e-9, "v -1e8 -1e8 -9\nv 1e8 -1e8 -9\nv 0 1e8 -9\nf -3 -2 -1\n", 3},
		"by a stray point": {1e-9, "v 1e20 0 0\n", 0},
	} {
		text := c.beside
		for i := range solid.Triangles() {
			for _, p := range solid.Corners(i) {
				p = r3.Add(p, r3.Scale(c.jitter, shapes.Vector(random)))
				text += fmt.Sprintln("v", p.X, p.Y, p.Z)
			}
			text += "f -3 -2 -1\n"
		}
		model, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		if open := shapes.OpenEdges(model.Mesh); open != c.open || len(geom.MeshSeams(model.Mesh).Collapsed) != 0 {
			t.Errorf("%s: %d open edges, want %d and none collapsed", name, open, c.open)
		}
	}
}

// A tame patch comes before a wild neighbour of another degree, which runs their edge backwards.
func TestPiecesOfUnlikeNeighboursMeet(t *testing.T) {
	text := "2\n1 1\n0 0 0\n-1 0 0\n0 1 0\n-1 1 0\n1 5\n"
	for k := range 12 {
		text += fmt.Sprintln(float64(k%6)/5, 1-k/6, k%2)
	}
	model, err := read(text)
	if err != nil {
		t.Fatal(err)
	}
	open, cuts := 0, int(math.Sqrt(float64(len(model.Patches)/2)))
	for _, sides := range geom.PatchSeams(model.Patches).Edges {
		open += 2 - len(sides)
	}
	if cuts < 2 || open != 6*cuts {
		t.Errorf("%d open edges with %d cuts", open, cuts)
	}
	for _, patch := range model.Patches[cuts*cuts:] {
		for k := range 21 {
			// Bernstein coefficients 0 1 0 1 0 1 sum to this.
			if p := patch.Point(float64(k)/20, 0.3); math.Abs(p.Z-(1-math.Pow(1-2*p.X, 5))/2) > 2*tolerance {
				t.Fatalf("%v is off the surface", p)
			}
		}
	}
}
