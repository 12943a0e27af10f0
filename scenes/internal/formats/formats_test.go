package formats

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func read(text string) (*Model, error) { return Read("in", []byte(text), Options{CreaseAngle: 60}) }

// points writes a net of the saddle z = xy, from 0 to 3, with each point in the given form.
func points(columns, rows int, form string) (text string) {
	for k := range columns * rows {
		x, y := 3*float64(k%columns)/float64(columns-1), 3*float64(k/columns)/float64(rows-1)
		text += fmt.Sprintf(form, x, y, x*y)
	}
	return text
}

const perLine, oneToSixteen = "%g %g %g\n", "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16\n"

// saddles are all the same surface, by the parser that reads them.
var saddles = map[string][]string{
	"numeric": {
		"1\n3 3\n" + points(4, 4, perLine), "A title\n# note\n1\n4 4\n" + points(4, 4, "%gD0\t%g %g\n"), "1\n1 2\n" + points(3, 2, perLine),
		"1\n5 4\n" + points(5, 6, perLine), "1\n" + oneToSixteen + "16\n" + points(4, 4, "%g, %g, %g\n"), "1\n" + points(4, 4, perLine),
		"group 1 a\n4 2\n" + points(3, 3, perLine), "8\n1 1\n" + points(2, 2, "%g %g %g 1\n"), "7\n3 3\n" + points(4, 4, perLine),
		"3D saddle, 1 patch\n1\n3 3\n" + points(4, 4, "%.1f+000 %g %g\n"),
	},
	"geomview": {"BBP\n" + points(4, 4, perLine), "{ = BBP\n" + points(4, 4, perLine) + "}", "CBEZ213_ST\n" + points(3, 2, perLine) + strings.Repeat("1 ", 24)},
	"rib": {
		`Translate 9 9 9 WorldBegin TransformBegin Scale 5 5 5 TransformEnd Patch "bicubic" "P" [` + points(4, 4, perLine) + "]",
		`Rotate 360 0 0 1 PatchMesh "bilinear" 2 "nonperiodic" 2 "nonperiodic" "Pw" [` + points(2, 2, "%g %g %g 1 ") + "]",
		`Basis "hermite" 2 [-1 3 -3 1 3 -6 3 0 -3 3 0 0 1 0 0 0] 3 Patch "bicubic" "P" [0 0 0 3 0 0 3 0 0 3 0 0  0 1 0 3 0 3 3 1 3 3 0 3  0 2 0 3 0 6 3 2 6 3 0 6  0 3 0 3 0 9 3 3 9 3 0 9]`,
	},
	"obj": {points(2, 2, "v %g %g %g 2\n") + "cstype rat bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 \\\n-2 -1\nparm u 0 1\nparm v 0 1\nend\n"},
}

func asPeopleSaveIt(text string) []string {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	return []string{text, "\ufeff" + text, wide, strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, "\n", "\r\n")}
}

func TestEveryDialectGivesTheSaddle(t *testing.T) {
	for _, texts := range saddles {
		for _, clean := range texts {
			for _, text := range append(asPeopleSaveIt(clean), strings.ToUpper(clean), "# caf\xe9\n"+clean) {
				model, err := read(text)
				if err != nil || len(model.Patches) != 1 || shapes.Distance(model.Patches[0].Point(0.2, 0.7), r3.Vec{X: 0.6, Y: 2.1, Z: 1.26}) > 1e-9 {
					t.Fatalf("%q: %v, %+v", text, err, model)
				}
				if clean[0] == '7' && !strings.Contains(fmt.Sprint(model.Warnings), "says 7 patches, and there are 1") {
					t.Errorf("a wrong count gives %q", model.Warnings)
				}
			}
		}
	}
}

func gltfWith(nodes, accessor string) string {
	data := appendFloats(nil, 0, 0, 0, 3, 0, 0, 0, 1, 0, 3, 1, 0)
	data = append(data, 0, 0, 0, 0, 255, 0, 0, 0, 0, 85, 0, 0, 1, 1, 1, 0, 3, 0, 0, 0, 255, 85, 0, 0)
	return `{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[` + nodes + `],"accessors":[{"type":"VEC3",` + accessor + `}],
"meshes":[{"primitives":[{"attributes":{"POSITION":0},"mode":5}]}],
"bufferViews":[{"byteLength":48},{"byteOffset":48,"byteLength":16,"byteStride":4},{"byteOffset":64,"byteLength":8}],
"buffers":[{"uri":"data:application/octet-stream;base64,` + base64.StdEncoding.EncodeToString(data) + `"}]}`
}

const (
	floats    = `"bufferView":0,"componentType":5126,"count":4`
	plyHeader = "ply\nformat %s 1.0\nelement vertex 4\nproperty short x\nproperty short y\nproperty short z\nelement face 1\nproperty list short short vertex_indices\nend_header\n"
)

func binaryPLY(name string, order binary.ByteOrder) string {
	data, _ := binary.Append(fmt.Appendf(nil, plyHeader, name), order, []int16{0, 0, 0, 3, 0, 0, 3, 1, 0, 0, 1, 0, 4, 0, 1, 2, 3})
	return string(data)
}

func written(extension string) string {
	mesh := shapes.Grid(1)
	for i := range mesh.Positions {
		mesh.Positions[i].X *= 0.75
	}
	var file bytes.Buffer
	_ = Writers[extension](&file, mesh) // a buffer never fails
	return file.String()
}

// flats all have area 3 and face +Z.
var flats = map[string][]string{
	"obj": append(asPeopleSaveIt("mtllib absent.mtl\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\ns 1\nf -1 1 2 3 \\\n 4 5\n"), written(".obj")),
	"ply": append(asPeopleSaveIt(fmt.Sprintf(plyHeader, "ascii")+"0 0 0\n3 0 0\n3 1 0\n0 1 0\n4 0 1 2 3\n"),
		binaryPLY("binary_big_endian", binary.BigEndian), binaryPLY("binary_little_endian", binary.LittleEndian), written(".ply")),
	"stl": append(asPeopleSaveIt("solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 3 0 0\nvertex 0 2 0\nendloop\nendfacet\nendsolid\n"),
		fmt.Sprintf("%-80s\x01\x00\x00\x00%s\x00\x00", "solid", appendFloats(nil, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 2, 0))),
	"gltf": {
		gltfWith(`{"mesh":0}`, floats), gltfWith(`{"children":[1],"scale":[-1,1,1]},{"mesh":0,"rotation":[0,0,0.6,0.8]}`, floats), written(".glb"),
		gltfWith(`{"mesh":0,"scale":[3,3,3]}`, `"bufferView":1,"componentType":5121,"normalized":true,"count":4,
"sparse":{"count":1,"indices":{"bufferView":2,"componentType":5121},"values":{"bufferView":2,"byteOffset":4}}`),
	},
}

func TestEveryMeshFormatGivesItsArea(t *testing.T) {
	for _, texts := range flats {
		for _, text := range texts {
			model, err := read(text)
			if err != nil {
				t.Fatalf("%q: %v", text, err)
			}
			area := 0.0
			for i := range model.Mesh.Triangles() {
				normal := r3.Triangle(model.Mesh.Corners(i)).Normal()
				if area += r3.Norm(normal) / 2; normal.Z < 0 || model.Mesh.Normals[model.Mesh.Indices[3*i]].Z < 0.999 {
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
	const roof = "v 0 0 0\nv 0 1 0\nv -1 0 %[1]g\nv 1 0 %[1]g\nv 0 1.00000001 0\n%[2]s\nf 1 2 3\n%[3]s\nf 1 4 5\n"
	for text, vertices := range map[string]int{
		fmt.Sprintf(roof, 0.5, "", ""): 4, fmt.Sprintf(roof, 0.7, "", ""): 6, fmt.Sprintf(roof, 0.7, "s 1", ""): 4,
		fmt.Sprintf(roof, 0.1, "s 1", "s 2"): 6, fmt.Sprintf(roof, 0.1, "s off", ""): 6,
	} {
		if model, err := read(text); err != nil || len(model.Mesh.Positions) != vertices || len(geom.MeshSeams(model.Mesh).Edges) != 5 {
			t.Errorf("%q: %v, %+v", text, err, model.Mesh)
		}
	}
}

func TestBadInputNamesPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"v 0 0 1.#INF00":                                                     `line 1: "1.#INF00" is NaN`,
		"v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3":                                 "has any area",
		"f -1 -2 -3\n" + triangle:                                            `line 1: corner "-1" is out of range`,
		asciiPLY("", "0 0 0\n3 0\n3 1 0\n0 1 0\n4 0 1 2 3"):                  "line 12: vertex 1 of 4: this line, or the one before",
		asciiPLY("", rectangle+"3 0 1.5 2"):                                  "vertex 1.5 is out of range",
		asciiPLY("", rectangle+"-3 0 1 2"):                                   "a list cannot have -3",
		"ply\nelement face 20000001\n" + strings.Repeat(" ", MaxTriangles+1): "line 2: it passes the limit",
		"WorldBegin ObjectInstance 1":                                        "no ObjectBegin",
		"WorldBegin ObjectEnd":                                               "do not pair up",
		"WorldBegin ObjectBegin 1":                                           "ends within an object",
		`PatchMesh "bicubic" 1 "nonperiodic" 1 "nonperiodic" "Pz" [0]`:       "too small",
		doublingRIB(20):                                                      "limit of 300000 patches",
		"BEZ114\n0 0 0 1 1 0 0 -2 0 1 0 1 1 1 1 -2":                          "line 2: this patch is too wild",
		gltfWith(`{"mesh":0,"scale":[1e300,1,1]}`, floats):                   "primitives[0]: vertex 1: a coordinate",
		gltfWith(`{"mesh":0,"skin":0}`, floats):                              "skins[0] is out of range",
		gltfWith(`{"mesh":0}`, `"componentType":5126,"count":99999`):         "far beyond",
		strings.Replace(skinned, `"joints":[1]`, `"joints":[1,1]`, 1):        "more joints than",
		"version https://git-lfs.example/spec\n":                             "Git LFS pointer",
		"\n<!DOCTYPE html>":                                                  "web page",
		"\x89PNG\r\n\x1a\n":                                                  "--height-map",
		"\xff\xd8\xff\xe0\x00\x10JFIF\x00":                                   "--height-map",
		"\x1f\x8b\x08\x00":                                                   "archive",
		"Kaydara FBX Binary  \x00":                                           "it is FBX",
		"":                                                                   "no surface",
		"2\n3 3\n" + points(4, 3, perLine):                                   "line 3: the file ends within a patch",
		"1\n3 3\n0 nan 0":                                                    `line 3: "nan" is NaN`,
		"1\n3 3\n0,5 1,5 0":                                                  "decimal comma",
		"1\n" + oneToSixteen + "2\n0,0,0\n1,1,1":                             "line 2: a vertex number is 3",
		"v 0 0 0\nf 1 1 2":                                                   `line 2: corner "2" is out of range`,
		"v 0 0 0\nv 0,5 0 0":                                                 "line 2: \"0,5\" has a decimal comma",
		"v 0 0 0\ncstype bspline\nsurf 0 1 0 1":                              "not supported",
		"BEZ114\n" + strings.Repeat("0 ", 16):                                "weights add up to zero",
		"WorldBegin\nPatch \"bicubic\" \"P\" [1]":                            "line 2: a net of 4×4 needs 48",
		"WorldBegin TransformEnd":                                            "has no begin",
		flats["ply"][5][:len(flats["ply"][5])-3]:                             "face 0 of 1: the file ends too soon",
		"ply\nelement vertex 9999999999\n":                                   "line 2: the count",
		flats["stl"][5][:120]:                                                "counts 1 triangles and there is room for 0",
		flats["stl"][0][:60]:                                                 "line 5",
		written(".glb")[:100]:                                                "byte 12",
		gltfWith(`{"children":[0]}`, floats):                                 "cycle",
		gltfWith(`{"mesh":0}`, floats+"000"):                                 "reach past",
		gltfWith(`{"mesh":0}`, floats+"0000000"):                             "limit of 20 million",
		`{"extensionsRequired":["KHR_draco_mesh_compression"]}`:              "KHR_draco",
	} {
		if _, err := read(text); err == nil || !strings.HasPrefix(err.Error(), "in: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func TestReferencesStayInsideTheFolder(t *testing.T) {
	dir := t.TempDir()
	inner := filepath.Join(dir, "model")
	for _, err := range []error{os.Mkdir(inner, 0o755), os.WriteFile(filepath.Join(dir, "a b"), nil, 0o644), os.WriteFile(filepath.Join(inner, "a b"), nil, 0o644), os.Symlink("../a b", filepath.Join(inner, "link"))} {
		if err != nil {
			t.Fatal(err)
		}
	}
	for uri, inside := range map[string]bool{"a%20b": true, "../a b": false, "link": false, filepath.Join(dir, "a b"): false} {
		for _, allow := range []bool{false, true} {
			r := reader{path: filepath.Join(inner, "m.gltf"), Options: Options{AllowOutside: allow}}
			if _, err := r.readBeside(uri); err == nil != (inside || allow) {
				t.Errorf("%s, allowed %v: %v", uri, allow, err)
			}
		}
	}
}

func fuzz(f *testing.F, parser string) {
	for _, text := range slices.Concat(saddles[parser], flats[parser]) {
		f.Add(text)
	}
	for _, c := range placements[parser] {
		f.Add(c.text)
	}
	allocated := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	f.Fuzz(func(t *testing.T, text string) {
		before := allocated()
		model, err := read(text)
		if used := allocated() - before; used > 64<<20+4096*uint64(len(text)) {
			t.Errorf("%d bytes allocated %d MB", len(text), used>>20)
		}
		if err == nil && len(model.Patches) == 0 && (int(slices.Max(model.Mesh.Indices)) >= len(model.Mesh.Normals) || !sane(geom.Bounds(model.Mesh.Positions).Max)) {
			t.Errorf("a broken mesh: %+v", model.Mesh)
		}
	})
}

func FuzzNumericPatches(f *testing.F) { fuzz(f, "numeric") }
func FuzzGeomview(f *testing.F)       { fuzz(f, "geomview") }
func FuzzRIB(f *testing.F)            { fuzz(f, "rib") }
func FuzzOBJ(f *testing.F)            { fuzz(f, "obj") }
func FuzzPLY(f *testing.F)            { fuzz(f, "ply") }
func FuzzSTL(f *testing.F)            { fuzz(f, "stl") }
func FuzzGLTF(f *testing.F)           { fuzz(f, "gltf") }
