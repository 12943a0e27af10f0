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
	"tesslab/internal/testutil/must"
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

// posedGLTF has these accessors: 0 is the triangle (0,0,0) (1,0,0) (0,1,0); 1 is (0,0,1) three
// times; 2 is a matrix that doubles; 3 is joint 0 and 4 the weight 1, for each vertex.
func posedGLTF(nodes, mesh, more string) string {
	doubling := geom.Scale3D(2, 2, 2)
	data := slices.Concat(
		appendFloats(nil, 0, 0, 0, 1, 0, 0, 0, 1, 0),
		appendFloats(nil, 0, 0, 1, 0, 0, 1, 0, 0, 1),
		appendFloats(nil, doubling[:]...),
		slices.Repeat([]byte{255, 0, 0, 0}, 3),
	)
	return `{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],
"nodes":[` + nodes + `],"meshes":[` + mesh + `],` + more + `"accessors":[
{"type":"VEC3","bufferView":0,"componentType":5126,"count":3},
{"type":"VEC3","bufferView":0,"byteOffset":36,"componentType":5126,"count":3},
{"type":"MAT4","bufferView":0,"byteOffset":72,"componentType":5126,"count":1},
{"type":"VEC4","componentType":5121,"count":3},
{"type":"VEC4","bufferView":0,"byteOffset":136,"componentType":5121,"normalized":true,"count":3}],
"bufferViews":[{"byteLength":148}],"buffers":[{"uri":"data:;base64,` + base64.StdEncoding.EncodeToString(data) + `"}]}`
}

const (
	plainMesh     = `{"primitives":[{"attributes":{"POSITION":0}}]}`
	morphedMesh   = `{"weights":[2],"primitives":[{"attributes":{"POSITION":0},"targets":[{"POSITION":1}]}]}`
	instancedNode = `{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":0}}}}`
)

var skinned = posedGLTF(
	`{"mesh":0,"skin":0,"translation":[9,0,0],"children":[1]},{"translation":[-9,0,5]}`,
	`{"primitives":[{"attributes":{"POSITION":0,"JOINTS_0":3,"WEIGHTS_0":4}}]}`,
	`"skins":[{"joints":[1],"inverseBindMatrices":2}],`)

type placement struct {
	text    string
	count   int // of patches or triangles
	box     r3.Box
	warning string
}

var (
	unitSquare   = r3.NewBox(0, 0, 0, 1, 1, 0)
	rectangleBox = r3.NewBox(0, 0, 0, 3, 1, 0)
)

// placements are odd files and where their surfaces lie, by the parser that reads them.
var placements = map[string][]placement{
	"obj": {
		{text: "Solid model\n" + triangle + "f 1 2 3", count: 1, box: unitSquare},
		{text: "# was format binary_little_endian\n" + triangle + "f 1 2 3", count: 1, box: unitSquare},
		{text: "f 1 2 \\\n3\n" + triangle + "f 3 2 1", count: 2, box: unitSquare},
		{text: triangle + "vn -1.#IND00 -nan(ind) inf\nf 1//1 2//1 3//1#note", count: 1, box: unitSquare,
			warning: "made afresh"},
		{text: triangle + "f 1 2 3\nf 1 2", count: 1, box: unitSquare, warning: "line 5: faces with fewer"},
		{
			text:  triangle + "v 1 1 0\ncstype bezier\ndeg 1 1\nsurf 0 1 0 0.5 1 2 3 4\nparm u 0 1\nparm v 0 1\nend",
			count: 1, box: unitSquare, warning: "line 9: surf's limits",
		},
	},
	"ply": {
		{text: asciiPLY("comment C:\\models\\\n", rectangle+"4 0 1 2 3"), count: 2, box: rectangleBox},
		{
			text: "A title\n" +
				asciiPLY("property float quality\n", strings.ReplaceAll(rectangle, "\n", " nan\n")+"4 0 1\n2 3"),
			count: 2, box: rectangleBox,
		},
		{
			text:  strings.Replace(asciiPLY("", rectangle+"7 0 1 3 2 -1 0 1"), "face", "tristrips", 1),
			count: 2, box: rectangleBox,
		},
	},
	"rib": {
		{
			text: "WorldBegin ObjectBegin 1 " + ribSquare + "ObjectEnd " +
				strings.Repeat("Translate 5 0 0 ObjectInstance 1 ", 2),
			count: 2, box: r3.NewBox(5, 0, 0, 11, 1, 0),
		},
		{
			text:  "WorldBegin MotionBegin [0 1] Translate 5 0 0 Translate 6 0 0 MotionEnd " + ribSquare,
			count: 1, box: r3.NewBox(5, 0, 0, 6, 1, 0),
		},
		{
			text:  strings.Repeat("WorldBegin Sphere 1 -1 1 360 "+ribSquare+"WorldEnd ", 2),
			count: 1, box: unitSquare, warning: "sphere, later frames",
		},
		{
			text:  `PatchMesh "bilinear" 3 "nonperiodic" 2 "nonperiodic" "Pz" [0 1 2 0 1 2]`,
			count: 2, box: r3.NewBox(0, 0, 0, 1, 1, 2),
		},
		{
			text:  `Basis "b-spline" 1 "catmull-rom" 1 Patch "bicubic" "P" [` + bicubicSaddle + "]",
			count: 1, box: r3.NewBox(1, 1, 1, 2, 2, 4),
		},
	},
	"gltf": {
		{text: skinned, count: 1, box: r3.NewBox(0, 0, 5, 2, 2, 5)},
		{text: posedGLTF(`{"mesh":0}`, morphedMesh, ""), count: 1, box: r3.NewBox(0, 0, 2, 1, 1, 2)},
		{text: posedGLTF(`{"mesh":0,"weights":[0]}`, morphedMesh, ""), count: 1, box: unitSquare},
		{text: posedGLTF(`{"mesh":0.00,"name":"1.0"}`, plainMesh, ""), count: 1, box: unitSquare},
		{text: posedGLTF(instancedNode, plainMesh, ""), count: 3, box: r3.NewBox(0, 0, 0, 2, 2, 0)},
		{
			// The node's scale acts on its instances' translations too.
			text:  posedGLTF(`{"children":[1],"scale":[3,5,1]},`+instancedNode, plainMesh, ""),
			count: 3, box: r3.NewBox(0, 0, 0, 6, 10, 0),
		},
	},
}

// extent counts a model's patches or triangles, and bounds their points.
func extent(model *Model) (count int, box r3.Box) {
	if model.Mesh != nil {
		return model.Mesh.Triangles(), geom.Bounds(model.Mesh.Positions)
	}
	var points []r3.Vec
	for i := range model.Patches {
		points = append(points, model.Patches[i][:]...)
	}
	return len(model.Patches), geom.Bounds(points)
}

func TestOddFilesGiveTheirSurfaces(t *testing.T) {
	licence := strings.Repeat("# a long licence\n", 5000) // too long for a fuzzer's seed
	cases := []placement{{text: licence + triangle + "f 1 2 3", count: 1, box: unitSquare}}
	for _, some := range placements {
		cases = append(cases, some...)
	}
	for _, want := range cases {
		model := mustRead(t, want.text)
		count, box := extent(model)
		miss := shapes.Distance(box.Min, want.box.Min) + shapes.Distance(box.Max, want.box.Max)
		if count != want.count || miss > 1e-12 {
			t.Errorf("%.200q: %d in %v, want %d in %v", want.text, count, box, want.count, want.box)
		}
		warnings := strings.Join(model.Warnings, "\n")
		if !strings.Contains(warnings, want.warning) || want.warning == "" && warnings != "" {
			t.Errorf("%.200q: the warnings are %q, want %q", want.text, warnings, want.warning)
		}
	}
}

func TestEachSparseValueGoesToItsOwnIndex(t *testing.T) {
	// The indices are 1 and 2, as bytes padded to four. The accessor has no view, so vertex 0 is at the origin.
	data := appendFloats([]byte{1, 2, 0, 0}, 1, 2, 3, 4, 5, 7)
	mesh := mustRead(t, `{"asset":{"version":"2.0"},"meshes":[`+plainMesh+`],
"accessors":[{"type":"VEC3","componentType":5126,"count":3,"sparse":{"count":2,
"indices":{"bufferView":0,"componentType":5121},"values":{"bufferView":0,"byteOffset":4}}}],
"bufferViews":[{"byteLength":28}],
"buffers":[{"uri":"data:;base64,`+base64.StdEncoding.EncodeToString(data)+`"}]}`).Mesh
	want := [3]r3.Vec{{}, {X: 1, Y: 2, Z: 3}, {X: 4, Y: 5, Z: 7}}
	if got := mesh.Corners(0); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPrimitivesShareTheirVertices(t *testing.T) {
	primitives := strings.Repeat(`{"attributes":{"POSITION":0}},`, 9) + `{"attributes":{"POSITION":0,"NORMAL":1}}`
	text := posedGLTF(`{"mesh":0}`, `{"primitives":[`+primitives+`]}`, "")
	r := reader{ctx: t.Context()}
	must.Do(r.gltf([]byte(text)))
	if len(r.mesh.positions) != 6 || r.mesh.triangles() != 10 {
		t.Errorf("%d vertices for %d triangles", len(r.mesh.positions), r.mesh.triangles())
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
	m.earTests = maxEarTests
	if m.addPolygon(corners) == nil {
		t.Error("ear clipping has no limit")
	}
}

// star's corners lie by turns at radius 1 and 2.
func star(n int) (m *meshBuilder, corners []corner) {
	m = &meshBuilder{}
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		radius := float64(1 + i%2)
		corners = append(corners, m.addPosition(r3.Scale(radius, r3.Vec{X: cos, Y: sin})))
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
	for c := 0; c < len(m.corners); c += 3 {
		ear := r3.Triangle{m.positionAfter(c, 0), m.positionAfter(c, 1), m.positionAfter(c, 2)}
		area += r3.Norm(ear.Normal()) / 2
	}
	if want := n * math.Sin(2*math.Pi/n); math.Abs(area-want) > 1e-9 || m.triangles() != n-2 {
		t.Errorf("%d triangles of area %g, want %g", m.triangles(), area, want)
	}
}

func TestSnappingClosesGapsAndSparesDetail(t *testing.T) {
	const vastFloor = "v -1e8 -1e8 -9\nv 1e8 -1e8 -9\nv 0 1e8 -9\nf -3 -2 -1\n"
	random := shapes.Random(2)
	solid := shapes.Octahedron(random, 0)
	for _, c := range []struct {
		name   string
		jitter float64
		beside string
		open   int
	}{
		{name: "nearly meeting", jitter: 1e-9, open: 0},
		{name: "apart", jitter: 1e-3, open: 24},
		{name: "on a vast floor", jitter: 1e-9, beside: vastFloor, open: 3},
		{name: "by a stray point", jitter: 1e-9, beside: "v 1e20 0 0\n", open: 0},
	} {
		text := c.beside
		for i := range solid.Triangles() {
			for _, p := range solid.Corners(i) {
				p = r3.Add(p, r3.Scale(c.jitter, shapes.Vector(random)))
				text += fmt.Sprintln("v", p.X, p.Y, p.Z)
			}
			text += "f -3 -2 -1\n"
		}
		mesh := mustRead(t, text).Mesh
		if open := shapes.OpenEdges(mesh); open != c.open || len(geom.MeshSeams(mesh).Collapsed) != 0 {
			t.Errorf("%s: %d open edges, want %d and none collapsed", c.name, open, c.open)
		}
	}
}

// A tame patch comes before a wild neighbour of another degree, which runs their edge backwards.
func TestPiecesOfUnlikeNeighboursMeet(t *testing.T) {
	text := "2\n1 1\n0 0 0\n-1 0 0\n0 1 0\n-1 1 0\n1 5\n"
	for k := range 12 {
		text += fmt.Sprintln(float64(k%6)/5, 1-k/6, k%2)
	}
	model := mustRead(t, text)

	cuts := int(math.Sqrt(float64(len(model.Patches) / 2)))
	open := 0
	for _, sides := range geom.PatchSeams(model.Patches).Edges {
		open += 2 - len(sides)
	}
	if cuts < 2 || open != 6*cuts {
		t.Errorf("%d open edges with %d cuts", open, cuts)
	}
	for _, patch := range model.Patches[cuts*cuts:] {
		for k := range 21 {
			p := patch.Point(float64(k)/20, 0.3)
			want := (1 - math.Pow(1-2*p.X, 5)) / 2 // the sum for Bernstein coefficients 0 1 0 1 0 1
			if math.Abs(p.Z-want) > 2*tolerance {
				t.Fatalf("%v is off the surface", p)
			}
		}
	}
}
