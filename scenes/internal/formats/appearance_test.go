package formats

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
	"tesslab/internal/testutil/must"
)

func pngOf(width int) []byte {
	var file bytes.Buffer
	must.Do(png.Encode(&file, image.NewNRGBA(image.Rect(0, 0, width, 1))))
	return file.Bytes()
}

func inFolderWith(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		must.Do(os.WriteFile(name, []byte(text), 0o644))
	}
}

const someMTL = `newmtl red one
Kd 1 0 0,5
newmtl wood
Kd 0 0 0
map_Kd -s 2 3 -o 0.5 -clamp on C:\art\old wood.png
newmtl lost
map_Kd gone.png
`

func TestOBJMaterials(t *testing.T) {
	inFolderWith(t, map[string]string{"my look.mtl": someMTL, "old wood.png": string(pngOf(3000))})
	const face = "f 1 2 3\n"
	model := must.Get(read("mtllib my look.mtl\nusemtl wood\n" + face + triangle +
		"usemtl red one\n" + face + "usemtl lost\n" + face + "usemtl unknown\n" + face))
	look := model.Appearance
	library := look.Library()

	wood, red, warnings := library.Materials[1], library.Materials[2], library.Warnings
	for claim, holds := range map[string]bool{
		"an early face keeps its material": slices.Equal(model.Mesh.Parts,
			[]geom.Part{{Material: 2}, {Material: 3}, {Material: 4}, {Material: 1}}),
		"a colour is read":             red.Colour == material.Linear{1, 0, 0.5} && red.Texture < 0,
		"a moved texture is found":     wood.Texture == 0 && wood.Colour == material.White,
		"a large one is shrunk":        library.Textures[0].Rect.Dx() == material.LargestTexture,
		"its options count":            wood.Place(r2.Vec{X: 1, Y: 1}) == r2.Vec{X: 2.5, Y: 3},
		"it is clamped":                wood.Wraps[1] == material.Clamp,
		"what is missing is warned of": len(warnings) == 2 && strings.Contains(warnings[0], "gone.png"),
	} {
		if !holds {
			t.Errorf("it is not so that %s: %+v, %v", claim, library.Materials, library.Warnings)
		}
	}
}

func TestAMapsScaleOfOneNumberLeavesVAlone(t *testing.T) {
	entries := map[string]*mtlEntry{}
	parseMTL([]byte("newmtl wood\nmap_Kd -s 2 wood.png"), entries)
	want := r2.Vec{X: 2, Y: 1}
	if got := entries["wood"].Place(r2.Vec{X: 1, Y: 1}); got != want {
		t.Errorf("(1, 1) is looked up at %v, want %v", got, want)
	}
}

func TestAMissingOrOutsideMTLIsOneWarning(t *testing.T) {
	inFolderWith(t, nil)
	for name, want := range map[string]string{"gone.mtl": "gone.mtl", "../up.mtl": "outside the model's folder"} {
		model := must.Get(read("mtllib " + name + "\nusemtl a\n" + triangle + "f 1 2 3"))
		warnings := model.Appearance.Library().Warnings
		if model.Warnings != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%s: %q, then %q", name, model.Warnings, warnings)
		}
	}
}

func TestVertexAndFaceColours(t *testing.T) {
	inFolderWith(t, map[string]string{"Skin.png": string(pngOf(1))})
	const channels = "property uchar red\nproperty uchar green\nproperty uchar blue\n"
	byVertex := func(scalar, first string) string {
		const rest = "\n3 0 0 0 0 0\n3 1 0 0 0 0\n0 1 0 0 0 0\n3 0 1 2"
		return asciiPLY(strings.ReplaceAll(channels, "uchar", scalar), "0 0 0 "+first+rest)
	}
	byFace := strings.Replace(asciiPLY("", rectangle+"3 0 1 2 255 0 51"), "end_header",
		channels+"comment TextureFile Skin.png\nend_header", 1)
	for _, text := range []string{
		"v 0 0 0 1 0 0.2\nv 1 0 0\nv 0 1 0\nf 1 2 3",
		"v 0 0 0 255 0 51\nv 1 0 0\nv 0 1 0\nf 1 2 3",
		byVertex("uchar", "255 0 51"),
		byVertex("ushort", "65535 0 13107"),
		byVertex("float", "1 0 0.2"),
		byFace,
	} {
		model := must.Get(read(text))
		look := model.Appearance
		textures := len(look.Library().Textures)
		if model.Mesh.Colours[0] != (color.RGBA{R: 255, B: 51, A: 255}) || (textures == 1) != (text == byFace) {
			t.Errorf("%q: %v, and %d textures", text, model.Mesh.Colours, textures)
		}
	}
	if must.Get(read(triangle+"f 1 2 3")).Appearance != nil {
		t.Error("a bare mesh has a look")
	}
}

func paintedGLTF(use, more string) string {
	return posedGLTF(`{"mesh":0}`, `{"primitives":[{"attributes":{"POSITION":0,"COLOR_0":4},"material":0}]}`,
		`"materials":[{"pbrMetallicRoughness":{"baseColorFactor":[0.5,1,1,1],"baseColorTexture":`+use+`}}],`+more)
}

var embeddedPNG = `"textures":[{"source":0,"sampler":0}],"samplers":[{"wrapT":33648}],
"images":[{"uri":"data:image/png;base64,` + base64.StdEncoding.EncodeToString(pngOf(2)) + `"}],`

func TestGLTFMaterials(t *testing.T) {
	const moved = `{"index":0,"extensions":{"KHR_texture_transform":{"offset":[0.5,0.25],"scale":[2,2]}}}`
	model := must.Get(read(paintedGLTF(moved, embeddedPNG)))
	look := model.Appearance
	m := look.Library().Materials[model.Mesh.Parts[0].Material]
	topLeft := r2.Vec{Y: 1}
	if m.Colour[0] != 0.5 || m.Texture != 0 || m.Wraps != [2]material.Wrap{material.Repeat, material.Mirror} ||
		m.Place(topLeft) != (r2.Vec{X: 0.5, Y: 0.75}) || model.Mesh.Colours[0] != (color.RGBA{R: 255, A: 255}) {
		t.Errorf("got %+v and %v", m, model.Mesh.Colours)
	}

	for want, text := range map[string]string{
		"textures[3] is out of range": paintedGLTF(`{"index":3}`, embeddedPNG),
		"TEXCOORD_1":                  paintedGLTF(`{"index":0,"texCoord":1}`, embeddedPNG),
		"a part of the materials":     paintedGLTF(`"wood"`, ""),
		"it has no source":            paintedGLTF(`{"index":0}`, `"textures":[{}],`),
		"bufferViews[9]":              paintedGLTF(`{}`, `"textures":[{"source":0}],"images":[{"bufferView":9}],`),
	} {
		warnings := must.Get(read(text)).Appearance.Library().Warnings
		if !strings.Contains(fmt.Sprint(warnings), want) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}

func TestTooManyTexturesAreLeftOut(t *testing.T) {
	l := libraryBuilder{textures: map[string]int{}}
	for i := range material.MostTextures + 1 {
		l.texture(fmt.Sprint(i), func() ([]byte, error) { return pngOf(1), nil })
	}
	if len(l.Textures) != material.MostTextures || len(l.Warnings) != 1 {
		t.Errorf("%d textures, and %q", len(l.Textures), l.Warnings)
	}
}

func FuzzMTL(f *testing.F) {
	f.Add(someMTL)
	f.Fuzz(func(t *testing.T, text string) {
		entries := map[string]*mtlEntry{}
		parseMTL([]byte(text), entries)
		for name, entry := range entries {
			if !(slices.Min(entry.Colour[:]) >= 0 && slices.Max(entry.Colour[:]) <= 1) {
				t.Errorf("%q has the colour %v", name, entry.Colour)
			}
		}
	})
}

func FuzzGLTFMaterials(f *testing.F) {
	f.Add(`{"index":0}`, embeddedPNG)
	f.Fuzz(func(t *testing.T, use, more string) {
		t.Chdir(t.TempDir())
		model, err := read(paintedGLTF(use, more))
		if err != nil || model.Appearance == nil {
			return
		}
		library := model.Appearance.Library()
		for _, part := range model.Mesh.Parts {
			number := part.Material
			if library.Materials[number].Texture >= len(library.Textures) {
				t.Errorf("material %d is %+v", number, library.Materials[number])
			}
		}
	})
}

func TestEachFaceKnowsItsObject(t *testing.T) {
	const face = "f 1 2 3\n"
	model := must.Get(read(triangle + face + "o hull\nusemtl red\n" + face + "o sail\n" + face))
	want := []geom.Part{{}, {Material: 1, Object: 1}, {Material: 1, Object: 2}}
	if !slices.Equal(model.Mesh.Parts, want) || !slices.Equal(model.Objects, []string{"", "hull", "sail"}) {
		t.Errorf("got %v of %q", model.Mesh.Parts, model.Objects)
	}
}
