package viewer

import (
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
)

const oneFace = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\nf 1 2 3\n"

// changesSeen polls until what has changed has also stayed as it is.
func changesSeen(w *watcher) []string { return append(w.poll(), w.poll()...) }

func TestChangedFilesReloadAndBadOnesKeepThePicture(t *testing.T) {
	model := filepath.Join(t.TempDir(), "m.obj")
	microcode := filepath.Join(t.TempDir(), "u.s")
	writeFile(model, oneFace)
	writeFile(microcode, `.include "direct.s"`)
	a := headless(t, model)
	a.drop(microcode)
	a.settle()
	a.watcher.poll()

	for _, change := range []struct {
		path, text, problem string
		triangles           int
	}{
		{path: model, text: oneFace + "f 2 4 3", triangles: 256},
		{path: model, text: oneFace + "f 2 99 3", triangles: 256, problem: "line 6"},
		{path: model, text: oneFace, triangles: 128},
		{path: microcode, text: "oops", triangles: 128, problem: "u.s:1"},
		{path: microcode, text: `.include "tuned.s"`, triangles: 128},
	} {
		writeFile(change.path, change.text)
		for _, path := range changesSeen(&a.watcher) {
			a.reload(path)
		}
		a.settle()

		if triangles := a.result(sideA).Triangles; triangles != change.triangles {
			t.Errorf("%+v: got %d triangles", change, triangles)
		}
		succeeds := change.problem == ""
		if !strings.Contains(a.problem, change.problem) || succeeds && a.problem != "" {
			t.Errorf("%+v: got the problem %q", change, a.problem)
		}
		if strings.Contains(a.notice, "Reloaded") != succeeds {
			t.Errorf("%+v: got the notice %q", change, a.notice)
		}
	}
}

func TestALinkedFileAndARecreatedFolderAreWatched(t *testing.T) {
	t.Chdir(t.TempDir())
	must.Do(os.Mkdir("build", 0o755))
	writeFile("build/m.obj", "1")
	must.Do(os.Symlink("build/m.obj", "link.obj"))
	both := []string{"build/m.obj", "link.obj"}
	w := new(watcher)
	w.watch(both)
	want := func(after string, paths ...string) {
		if got := changesSeen(w); !slices.Equal(got, paths) {
			t.Errorf("after %s it sees %q", after, got)
		}
	}

	want("nothing")
	writeFile("build/m.obj", "22")
	want("a write", both...)
	must.Do(os.RemoveAll("build"))
	want("a removal")
	must.Do(os.Mkdir("build", 0o755))
	writeFile("build/m.obj", "333")
	want("a new folder", both...)
}

func TestTheBrowserOpensAFileAndKeepsItInTheList(t *testing.T) {
	t.Chdir(t.TempDir())
	must.Do(os.Mkdir("models", 0o755))
	writeFile("models/mine.obj", oneFace)
	mine := filepath.Join("models", "mine.obj")
	a := headless(t, "patch")
	a.keys("O")
	for _, character := range "models/MI" {
		a.typeInBrowser(character)
		a.inbox.deliver()
	}
	a.keys("Enter")
	if a.source != mine || a.browser != nil {
		t.Fatalf("%s is open", a.source)
	}
	a.keys("M")
	a.pressKey("M", backwards)
	if a.source != mine {
		t.Errorf("M has lost it, and goes back to %s", a.source)
	}
}

func TestTheBrowserAsksWhatAPictureIs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.pgm")
	writeFile(path, "P2 1 1 9 5\n")
	a := headless(t, "torus")
	a.openChosen(path)
	a.keys("T")
	if a.scene.Texture.Path != path || a.Show != gpu.ShowMaterial || a.scene.HeightMap.Path != "" {
		t.Error(commandOf(a))
	}
}

func TestDroppedHeightMapDisplaces(t *testing.T) {
	heights := filepath.Join(t.TempDir(), "h.png")
	must.Do(imagefile.WritePNG(heights, image.NewGray(image.Rect(0, 0, 4, 4))))
	a := headless(t, "barrel")
	a.drop(heights)
	if a.scene.HeightMap.Data().Width != 4 || !a.methods[sideB].Has("displace") {
		t.Error("a dropped height map does not displace")
	}
}

func TestAPictureDroppedOnTheMaterialViewIsItsTexture(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.pgm")
	writeFile(path, "P2 1 1 9 5\n")
	a := headless(t, "torus")
	a.Show = gpu.ShowMaterial
	a.drop(path)
	a.settle()
	if !strings.Contains(commandOf(a), "--texture="+path) || !slices.Contains(a.watched, path) {
		t.Error(commandOf(a))
	}
}
