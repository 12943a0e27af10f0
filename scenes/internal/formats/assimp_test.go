package formats

import (
	"archive/zip"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
)

const (
	offRectangle = "# a comment\nOFF\n4 1 0\n" + rectangle + "4 0 1 2 3\n"
	assimpModels = "/usr/share/assimp/models"
)

func needAssimp(t *testing.T) {
	if _, err := exec.LookPath("assimp"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
}

func rectangleAs3MF() []byte {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	add := func(name, text string) { must.Get(io.WriteString(must.Get(archive.Create(name)), text)) }
	add("_rels/.rels", `<Relationships><Relationship Id="r" Target="/3D/3dmodel.model"
Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>`)
	add("3D/3dmodel.model", `<model><resources><object id="1" type="model"><mesh><vertices>
<vertex x="0" y="0" z="0"/><vertex x="3" y="0" z="0"/><vertex x="3" y="1" z="0"/><vertex x="0" y="1" z="0"/>
</vertices><triangles><triangle v1="0" v2="1" v3="2"/><triangle v1="0" v2="2" v3="3"/></triangles>
</mesh></object></resources><build><item objectid="1"/></build></model>`)
	must.Do(archive.Close())
	return file.Bytes()
}

func TestAnOFFsCountsAreChecked(t *testing.T) {
	needAssimp(t)
	wantTriangles(t, "OFF 4 1 0\n"+rectangle+"3 0 1 2\n3 0 2 3\n", 1, "line 1 counts 4 vertices and 1 faces, but 6")
	for text, want := range map[string]string{
		"OFF\n4 2 0\n" + rectangle + "3 0 1 2\n": "line 2 counts 4 vertices and 2 faces, but 5 lines",
		"OFF\n4\n" + rectangle:                   "line 2: an OFF file counts",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestForeignFormatsOpenThroughAssimpUnderAnyName(t *testing.T) {
	needAssimp(t)
	t.Chdir(t.TempDir())
	must.Do(os.WriteFile("r.off", []byte(offRectangle), 0o644))
	written := func(id string) []byte {
		must.Do(exec.CommandContext(t.Context(), "assimp", "export", "r.off", "made", "-f"+id).Run())
		return must.Get(os.ReadFile("made"))
	}
	for name, data := range map[string][]byte{
		"OFF":     []byte(offRectangle),
		"FBX":     written("fbxa"),
		"COLLADA": written("collada"),
		"3DS":     written("3ds"),
		"3MF":     rectangleAs3MF(),
	} {
		model, err := Read(context.Background(), "-h; $(touch pwned)", data, Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		size := r3.Norm2(geom.Bounds(model.Mesh.Positions).Size())
		saysSo := strings.Contains(model.Warnings[0], "through assimp") && strings.HasPrefix(model.Format, name)
		if model.Mesh.Triangles() != 2 || size < 9.999 || size > 10.001 || !saysSo {
			t.Errorf("%s: %+v", name, model)
		}
	}
	if _, err := os.Stat("pwned"); err == nil {
		t.Error("a name was run")
	}
}

func TestDracoGivesTheShapeOfItsPlainTwin(t *testing.T) {
	needAssimp(t)
	open := func(name string) r3.Box {
		path := filepath.Join(assimpModels, "glTF2", name)
		data, err := os.ReadFile(path)
		if err != nil && os.Getenv("CI") != "true" {
			t.Skip(err)
		}
		return geom.Bounds(must.Get(Read(context.Background(), path, data, Options{})).Mesh.Positions)
	}
	packed, plain := open("draco/2CylinderEngine.gltf"), open("2CylinderEngine-glTF-Binary/2CylinderEngine.glb")
	if r3.Norm(r3.Sub(packed.Max, plain.Max)) > 1e-3*r3.Norm(plain.Size()) {
		t.Errorf("got %v, want %v", packed, plain)
	}
	refuses(t, `{"extensionsRequired":["`+dracoExtension+`"],"buffers":[{"uri":"../x"}]}`, "outside the model's folder")
}

func TestWithoutAssimpTheRefusalSaysWhatToDo(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	refuses(t, offRectangle, "it is OFF, which needs the program assimp")
	refuses(t, "Kaydara FBX Binary  \x00", "it is FBX")
	refuses(t, "<?xml?>\n<COLLADA>", "it is COLLADA")
	refuses(t, "MM\x07\x00\x00\x00\x00", "it is 3DS")
	refuses(t, zipMagic+"3D/3dmodel.model", "it is 3MF")
	refuses(t, `{"extensionsRequired":["`+dracoExtension+`"]}`, "it is Draco glTF")
}

func TestAssimpThatFailsOrHangsIsReported(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in is a shell script")
	}
	folder := t.TempDir()
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
	defer func(limit time.Duration) { assimpLimit = limit }(assimpLimit)
	for _, c := range []struct {
		script, want string
		limit        time.Duration
	}{
		{script: "echo ERROR: no good; exit 1", want: "no good", limit: time.Minute},
		{script: "exit 3", want: "exit status 3", limit: time.Minute},
		{script: "true", want: "it wrote no file", limit: time.Minute},
		{script: "exec sleep 60", want: "it took over", limit: time.Millisecond},
	} {
		must.Do(os.WriteFile(filepath.Join(folder, "assimp"), []byte("#!/bin/sh\n"+c.script), 0o755))
		assimpLimit = c.limit
		refuses(t, offRectangle, c.want)
	}
}
