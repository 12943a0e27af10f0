package formats

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
)

// refuses checks that the error names the file, and has the wanted place or cause.
func refuses(t *testing.T, text, want string) {
	t.Helper()
	_, err := read(text)
	if err == nil || !strings.HasPrefix(err.Error(), "in: ") || !strings.Contains(err.Error(), want) {
		t.Errorf("%.60q: got %v, want %q", text, err, want)
	}
}

func TestBadOBJ(t *testing.T) {
	refuses(t, "v 0 0 1.#INF00", `line 1: "1.#INF00" is NaN`)
	refuses(t, "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3", "has any area")
	refuses(t, "f -1 -2 -3\n"+triangle, `line 1: corner "-1" is out of range`)
	refuses(t, "v 0 0 0\nf 1 1 2", `line 2: corner "2" is out of range`)
	refuses(t, "v 0 0 0\nv 0,5 0 0", `line 2: "0,5" has a decimal comma`)
	refuses(t, "v 0 0 0\ncstype bspline\nsurf 0 1 0 1", "not supported")
	for _, word := range []string{"3x", "/3", "-", "3/1/1/1"} {
		refuses(t, triangle+"f 1 2 "+word, fmt.Sprintf("line 4: %q is not a corner", word))
	}
}

func TestBadPLY(t *testing.T) {
	shortLine := asciiPLY("", "0 0 0\n3 0\n3 1 0\n0 1 0\n4 0 1 2 3")
	refuses(t, shortLine, "line 12: vertex 1 of 4: this line, or the one before")
	refuses(t, asciiPLY("", rectangle+"3 0 1.5 2"), "vertex 1.5 is out of range")
	refuses(t, asciiPLY("", rectangle+"-3 0 1 2"), "a list cannot have -3")
	refuses(t, "ply\nelement face 20000001\n"+strings.Repeat(" ", MaxTriangles+1), "line 2: it passes the limit")
	refuses(t, "ply\nelement vertex 9999999999\n", "line 2: the count")

	whole := binaryPLY("binary_big_endian", binary.BigEndian)
	refuses(t, whole[:len(whole)-3], "face 0 of 1: the file ends too soon")
}

func TestBadSTL(t *testing.T) {
	refuses(t, solidSTL()[:120], "counts 1 triangles and there is room for 0")
	refuses(t, textSTL[:60], "line 5")
}

func TestBadGLTF(t *testing.T) {
	refuses(t, gltfWith(`{"mesh":0,"scale":[1e300,1,1]}`, floats), "primitives[0]: vertex 1: a coordinate")
	refuses(t, gltfWith(`{"mesh":0,"skin":0}`, floats), "skins[0] is out of range")
	refuses(t, gltfWith(`{"mesh":0}`, `"componentType":5126,"count":99999`), "far beyond")
	refuses(t, gltfWith(`{"children":[0]}`, floats), "cycle")
	refuses(t, gltfWith(`{"mesh":0}`, floats+"000"), "reach past")
	refuses(t, gltfWith(`{"mesh":0}`, floats+"0000000"), "limit of 20 million")
	refuses(t, strings.Replace(skinned, `"joints":[1]`, `"joints":[1,1]`, 1), "more joints than")
	refuses(t, `{"extensionsRequired":["ACME_shapes"]}`, "ACME_shapes")
	refuses(t, `{"extensionsRequired":["EXT_meshopt_compression"]}`, "gltfpack")
	refuses(t, written(".glb")[:100], "byte 12")
}

func TestBadRIB(t *testing.T) {
	refuses(t, "WorldBegin ObjectInstance 1", "no ObjectBegin")
	refuses(t, "WorldBegin ObjectEnd", "do not pair up")
	refuses(t, "WorldBegin ObjectBegin 1", "ends within an object")
	refuses(t, "WorldBegin TransformEnd", "has no begin")
	refuses(t, "WorldBegin\nPatch \"bicubic\" \"P\" [1]", "line 2: a net of 4×4 needs 48")
	refuses(t, `PatchMesh "bicubic" 1 "nonperiodic" 1 "nonperiodic" "Pz" [0]`, "too small")
	refuses(t, doublingRIB(20), "limit of 300000 patches")
}

func TestBadPatches(t *testing.T) {
	refuses(t, "2\n3 3\n"+saddlePoints(4, 3, perLine), "line 3: the file ends within a patch")
	refuses(t, "1\n3 3\n0 nan 0", `line 3: "nan" is NaN`)
	refuses(t, "1\n3 3\n0,5 1,5 0", "decimal comma")
	refuses(t, "1\n"+oneToSixteen+"2\n0,0,0\n1,1,1", "line 2: a vertex number is 3")
	refuses(t, "BEZ114\n0 0 0 1 1 0 0 -2 0 1 0 1 1 1 1 -2", "line 2: this patch is too wild")
	refuses(t, "BEZ114\n"+strings.Repeat("0 ", 16), "weights add up to zero")
}

func TestNewellErrorNamesThePatchsOwnLine(t *testing.T) {
	tooFar := strings.Repeat("9e29, 9e29, 9e29\n", 16)
	refuses(t, "1\n"+oneToSixteen+"16\n"+tooFar, "line 2: a coordinate")
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	refuses(t, "", "no surface")
	refuses(t, "version https://git-lfs.example/spec\n", "Git LFS pointer")
	refuses(t, "\n<!DOCTYPE html>", "web page")
	refuses(t, "\x89PNG\r\n\x1a\n", "--height-map")
	refuses(t, "\xff\xd8\xff\xe0\x00\x10JFIF\x00", "--height-map")
	refuses(t, "\x1f\x8b\x08\x00", "archive")
	refuses(t, "#usda 1.0\n", "it is USD; open it in Blender")
	refuses(t, zipMagic+"\x00\x00scene.usdc", "it is USD")
	refuses(t, "ISO-10303-21;\n", "it is STEP; open it in FreeCAD")
	refuses(t, "DDS |\x00\x00\x00", "it is DDS")
}

// doublingRIB has objects that each hold the one before twice.
func doublingRIB(times int) string {
	text := "WorldBegin ObjectBegin 0 " + ribSquare + "ObjectEnd "
	for i := range times {
		text += fmt.Sprintf("ObjectBegin %d ObjectInstance %d ObjectInstance %[2]d ObjectEnd ", i+1, i)
	}
	return text
}
