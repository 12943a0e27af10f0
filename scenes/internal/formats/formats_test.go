package formats

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func read(text string) (*Model, error) {
	return Read(context.Background(), "in", []byte(text), Options{CreaseAngle: 60})
}

// saddlePoints writes a net of the saddle z = xy, from 0 to 3, with each point in the given form.
func saddlePoints(columns, rows int, form string) (text string) {
	for j := range rows {
		for i := range columns {
			x := 3 * float64(i) / float64(columns-1)
			y := 3 * float64(j) / float64(rows-1)
			text += fmt.Sprintf(form, x, y, x*y)
		}
	}
	return text
}

const (
	perLine      = "%g %g %g\n"
	oneToSixteen = "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16\n"
	bezierMatrix = "[-1 3 -3 1 3 -6 3 0 -3 3 0 0 1 0 0 0]"
)

var (
	bicubicSaddle    = saddlePoints(4, 4, perLine)
	miscountedSaddle = "7\n3 3\n" + bicubicSaddle
)

// saddles are all the same surface, by the parser that reads them.
var saddles = map[string][]string{
	"numeric": {
		"1\n3 3\n" + bicubicSaddle,
		"A title\n# note\n1\n4 4\n" + saddlePoints(4, 4, "%gD0\t%g %g\n"),
		"1\n1 2\n" + saddlePoints(3, 2, perLine),
		"1\n5 4\n" + saddlePoints(5, 6, perLine),
		"1\n" + oneToSixteen + "16\n" + saddlePoints(4, 4, "%g, %g, %g\n"),
		"1\n" + bicubicSaddle,
		"group 1 a\n4 2\n" + saddlePoints(3, 3, perLine),
		"8\n1 1\n" + saddlePoints(2, 2, "%g %g %g 1\n"),
		miscountedSaddle,
		"3D saddle, 1 patch\n1\n3 3\n" + saddlePoints(4, 4, "%.1f+000 %g %g\n"),
	},
	"geomview": {
		"BBP\n" + bicubicSaddle,
		"{ = BBP\n" + bicubicSaddle + "}",
		"CBEZ213_ST\n" + saddlePoints(3, 2, perLine) + strings.Repeat("1 ", 24),
	},
	"rib": {
		`Translate 9 9 9 WorldBegin TransformBegin Scale 5 5 5 TransformEnd ` +
			`Patch "bicubic" "P" [` + bicubicSaddle + "]",
		`Rotate 360 0 0 1 PatchMesh "bilinear" 2 "nonperiodic" 2 "nonperiodic" ` +
			`"Pw" [` + saddlePoints(2, 2, "%g %g %g 1 ") + "]",
		`Basis "hermite" 2 ` + bezierMatrix + ` 3 Patch "bicubic" "P" [
			0 0 0  3 0 0  3 0 0  3 0 0
			0 1 0  3 0 3  3 1 3  3 0 3
			0 2 0  3 0 6  3 2 6  3 0 6
			0 3 0  3 0 9  3 3 9  3 0 9]`,
	},
	"obj": {
		saddlePoints(2, 2, "v %g %g %g 2\n") +
			"cstype rat bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 \\\n-2 -1\nparm u 0 1\nparm v 0 1\nend\n",
	},
}

func asPeopleSaveIt(text string) []string {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	return []string{
		text,
		"\ufeff" + text,
		must.Get(utf16.String(text)),
		strings.ReplaceAll(text, "\n", "\r"),
		strings.ReplaceAll(text, "\n", "\r\n"),
	}
}

func mustRead(t *testing.T, text string) *Model {
	t.Helper()
	model, err := read(text)
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return model
}

func TestEveryDialectGivesTheSaddle(t *testing.T) {
	const u, v = 0.2, 0.7
	want := r3.Vec{X: 3 * u, Y: 3 * v, Z: 9 * u * v}
	for _, texts := range saddles {
		for _, clean := range texts {
			for _, text := range append(asPeopleSaveIt(clean), strings.ToUpper(clean), "# caf\xe9\n"+clean) {
				model := mustRead(t, text)
				if len(model.Patches) != 1 || shapes.Distance(model.Patches[0].Point(u, v), want) > 1e-9 {
					t.Fatalf("%q: %+v", text, model)
				}
				warned := strings.Contains(fmt.Sprint(model.Warnings), "says 7 patches, and there are 1")
				if warned != (clean == miscountedSaddle) {
					t.Errorf("%q: the warnings are %q", text, model.Warnings)
				}
			}
		}
	}
}

// gltfWith has a strip of four vertices, and the views that floats and sparseBytes read.
func gltfWith(nodes, accessor string) string {
	data := slices.Concat(
		appendFloats(nil, 0, 0, 0, 3, 0, 0, 0, 1, 0, 3, 1, 0),     // view 0: a 3×1 rectangle
		[]byte{0, 0, 0, 0, 255, 0, 0, 0, 0, 85, 0, 0, 1, 1, 1, 0}, // view 1: a third of it, with a wrong last corner
		[]byte{3, 0, 0, 0, 255, 85, 0, 0},                         // view 2: that corner's index, and its right place
	)
	return `{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[` + nodes + `],
"accessors":[{"type":"VEC3",` + accessor + `}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0},"mode":5}]}],
"bufferViews":[{"byteLength":48},{"byteOffset":48,"byteLength":16,"byteStride":4},{"byteOffset":64,"byteLength":8}],
"buffers":[{"uri":"data:application/octet-stream;base64,` + base64.StdEncoding.EncodeToString(data) + `"}]}`
}

const (
	floats      = `"bufferView":0,"componentType":5126,"count":4`
	sparseBytes = `"bufferView":1,"componentType":5121,"normalized":true,"count":4,
"sparse":{"count":1,"indices":{"bufferView":2,"componentType":5121},"values":{"bufferView":2,"byteOffset":4}}`

	plyHeader = `ply
format %s 1.0
element vertex 4
property short x
property short y
property short z
element face 1
property list short short vertex_indices
end_header
`

	concaveOBJ = "mtllib absent.mtl\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\ns 1\nf -1 1 2 3 \\\n 4 5\n"

	textSTL = `solid a
facet normal 0 0 0
outer loop
vertex 0 0 0
vertex 3 0 0
vertex 0 2 0
endloop
endfacet
endsolid
`
)

func binaryPLY(name string, order binary.ByteOrder) string {
	vertices := []int16{0, 0, 0, 3, 0, 0, 3, 1, 0, 0, 1, 0}
	face := []int16{4, 0, 1, 2, 3}
	header := fmt.Appendf(nil, plyHeader, name)
	return string(must.Get(binary.Append(header, order, slices.Concat(vertices, face))))
}

// solidSTL is binary, but starts as the text kind does.
func solidSTL() string {
	data := fmt.Appendf(nil, "%-80s", "solid")
	data = appendUint32s(data, 1)
	data = appendFloats(data, 0, 0, 0) // the normal
	data = appendFloats(data, 0, 0, 0, 3, 0, 0, 0, 2, 0)
	return string(data) + "\x00\x00"
}

func written(extension string) string {
	mesh := shapes.Grid(1)
	for i := range mesh.Positions {
		mesh.Positions[i].X *= 0.75
	}
	var file bytes.Buffer
	must.Do(Writers[extension](&file, mesh))
	return file.String()
}

// flats all have area 3 and face +Z.
var flats = map[string][]string{
	"obj": append(asPeopleSaveIt(concaveOBJ), written(".obj")),
	"ply": append(asPeopleSaveIt(asciiPLY("", rectangle+"4 0 1 2 3\n")),
		binaryPLY("binary_big_endian", binary.BigEndian),
		binaryPLY("binary_little_endian", binary.LittleEndian),
		written(".ply")),
	"stl": append(asPeopleSaveIt(textSTL), solidSTL()),
	"gltf": {
		gltfWith(`{"mesh":0}`, floats),
		gltfWith(`{"children":[1],"scale":[-1,1,1]},{"mesh":0,"rotation":[0,0,0.6,0.8]}`, floats),
		gltfWith(`{"mesh":0,"scale":[3,3,3]}`, sparseBytes),
		written(".glb"),
	},
}

func TestEveryMeshFormatGivesItsArea(t *testing.T) {
	for _, texts := range flats {
		for _, text := range texts {
			mesh := mustRead(t, text).Mesh
			area := 0.0
			for i := range mesh.Triangles() {
				normal := r3.Triangle(mesh.Corners(i)).Normal()
				area += r3.Norm(normal) / 2
				if normal.Z < 0 || mesh.Normals[mesh.Indices[3*i]].Z < 0.999 {
					t.Errorf("%q: triangle %d faces away", text, i)
				}
			}
			if math.Abs(area-3) > 1e-6 {
				t.Errorf("%q: area %g", text, area)
			}
		}
	}
}

func TestNormalsFollowGroupsAndTheCreaseAngle(t *testing.T) {
	// Two faces that nearly share an edge: a slope, then a statement before each face.
	const valley = "v 0 0 0\nv 0 1 0\nv -1 0 %[1]g\nv 1 0 %[1]g\nv 0 1.00000001 0\n%[2]s\nf 1 2 3\n%[3]s\nf 1 4 5\n"
	const smooth, creased = 4, 6 // vertices
	for text, want := range map[string]int{
		fmt.Sprintf(valley, 0.5, "", ""):       smooth,
		fmt.Sprintf(valley, 0.7, "", ""):       creased,
		fmt.Sprintf(valley, 0.7, "s 1", ""):    smooth,
		fmt.Sprintf(valley, 0.1, "s 1", "s 2"): creased,
		fmt.Sprintf(valley, 0.1, "s off", ""):  creased,
	} {
		mesh := mustRead(t, text).Mesh
		if len(mesh.Positions) != want || len(geom.MeshSeams(mesh).Edges) != 5 {
			t.Errorf("%q: %+v", text, mesh)
		}
	}
}

func TestReferencesStayInsideTheFolder(t *testing.T) {
	outer := t.TempDir()
	inner := filepath.Join(outer, "model")
	must.Do(os.Mkdir(inner, 0o755))
	must.Do(os.WriteFile(filepath.Join(outer, "a b"), nil, 0o644))
	must.Do(os.WriteFile(filepath.Join(inner, "a b"), nil, 0o644))
	must.Do(os.Symlink("../a b", filepath.Join(inner, "link")))

	for uri, inside := range map[string]bool{
		"a%20b":                     true,
		"../a b":                    false,
		"link":                      false,
		filepath.Join(outer, "a b"): false,
	} {
		for _, allow := range []bool{false, true} {
			r := folder{model: filepath.Join(inner, "m.gltf"), allowOutside: allow}
			_, err := r.read(uri)
			if opened := err == nil; opened != (inside || allow) {
				t.Errorf("%s, allowed %v: %v", uri, allow, err)
			}
		}
	}
}

func TestAbsoluteLinkWithinTheFolderIsFollowed(t *testing.T) {
	here := t.TempDir()
	t.Chdir(here)
	must.Do(os.WriteFile("data", nil, 0o644))
	must.Do(os.Symlink(filepath.Join(here, "data"), "near"))
	elsewhere := filepath.Join(t.TempDir(), "data")
	must.Do(os.WriteFile(elsewhere, nil, 0o644))
	must.Do(os.Symlink(elsewhere, "far"))

	r := folder{model: "m.gltf"}
	if _, err := r.read("near"); err != nil {
		t.Error(err)
	}
	if _, err := r.read("far"); err == nil {
		t.Error("a link out of the folder was followed")
	}
}

func TestReadingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, "m.obj", []byte(triangle+"f 1 2 3"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
