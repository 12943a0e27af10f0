package main

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"tesslab/internal/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/internal/ui/viewer"
)

// openManaged opens a window that has a window manager.
func openManaged(t *testing.T, args ...string) *window {
	display := xvfbtest.Start(t)
	xvfbtest.Manage(t, display)
	return openOn(t, display, args...)
}

func (w *window) dragACorner() {
	w.t.Helper()
	firstCorner := image.Pt(332, 422) // from above, it is at the bottom left of A's pane
	w.do("key n")
	w.awaitPictures()
	w.drag(leftButton, firstCorner, image.Pt(360, 400))
	w.do(`search --sync --name tesslab:.*edited`)
}

func TestClosingAsksAboutEditsWhichRedoBringsBack(t *testing.T) {
	longtest.Skip(t)
	w := openManaged(t, "view", "patch", "--camera", "0,90,4")
	w.dragACorner()
	wantText(t, w.ask("alt+F4"), "unsaved edits")
	w.do("key Escape ctrl+z search --sync --name tesslab:.patch$")
	w.do("key ctrl+shift+z search --sync --name tesslab:.*edited")

	wantText(t, w.ask("alt+F4"), "unsaved edits")
	wantText(t, read(w.save("Return")), "[[edit]]", "from = [-1.5, -1.5, -0.1]")
	w.awaitEnd()
}

func TestEscStopsLongWork(t *testing.T) {
	longtest.Skip(t)
	const thirtyMillionTriangles = "pn:level=64,base=8"
	w := openManaged(t, "view", "teapot", "-a", thirtyMillionTriangles)
	w.do("sleep 0.5")
	wantText(t, w.askUntilAnswered("Escape"), "Stopped")
	w.do("key m search --sync --name tesslab:.terrain")
	wantText(t, w.ask("s"), "Saved")
	w.quit()
}

func TestKeysWorkInRussianAndDvorak(t *testing.T) {
	longtest.Skip(t)
	// X's codes for keys, named as on a US keyboard.
	const (
		usQ, usW, usT, usY        = "24", "25", "28", "29"
		control, usS, usSemicolon = "37", "39", "47"
		usX, usComma              = "53", "59"
	)
	for _, c := range []struct{ layout, wireframe, harmless, copy, save, quit string }{
		{layout: "ru", wireframe: usW, harmless: usX, copy: usY, save: usS, quit: usQ},
		{layout: "dvorak", wireframe: usComma, harmless: usQ, copy: usT, save: usSemicolon, quit: usX},
	} {
		t.Run(c.layout, func(t *testing.T) {
			display := xvfbtest.Start(t)
			xvfbtest.Manage(t, display)
			window := openOn(t, display, "view", "patch")
			window.do("key " + control) // the first key brings xdotool's own keyboard, whose layout is US
			xvfbtest.SetLayout(t, display, c.layout)
			window.do("key " + c.wireframe + " " + c.harmless)
			wantText(t, window.ask(c.copy), "--wireframe")
			wantText(t, window.ask(control+"+"+c.save), "Saved tesslab-scene")
			window.do("key " + c.quit)
			window.awaitEnd()
		})
	}
}

// wander changes the view at random.
func (w *window) wander(random *rand.Rand) {
	near := func(x, y int) image.Point { return image.Pt(x-40+random.IntN(80), y-40+random.IntN(80)) }
	keys := strings.Fields("h shift+h v w n c l k z bracketleft Left shift+Up minus")
	w.awaitPictures()
	w.click(near(774, 320))
	w.drag(leftButton, image.Pt(774, 100), near(700, 100)) // the wipe's line, or else the camera
	for _, key := range keys {
		if random.IntN(2) == 0 {
			w.do("key " + key)
		}
	}
	w.do(fmt.Sprint("click ", wheelUp))
	w.save("s") // by then the worker has answered the click
}

// isCaption is true of a blend of the captions' grey with the background. Captions have times in them.
func isCaption(c color.Color) bool {
	const rounding = 3
	pixel, from, to := color.RGBAModel.Convert(c).(color.RGBA), canvas.Background, canvas.Muted
	share := (float64(pixel.G) - float64(from.G)) / float64(to.G-from.G)
	fits := func(got, from, to uint8) bool {
		return math.Abs(float64(from)+share*float64(to-from)-float64(got)) <= rounding
	}
	return fits(pixel.R, from.R, to.R) && fits(pixel.B, from.B, to.B)
}

func differingPixels(a, b image.Image) (count int) {
	for y := range a.Bounds().Dy() {
		for x := range a.Bounds().Dx() {
			if a.At(x, y) != b.At(x, y) && !(isCaption(a.At(x, y)) && isCaption(b.At(x, y))) {
				count++
			}
		}
	}
	return count
}

func TestTheCopiedCommandAndTheSavedSceneGiveTheSamePicture(t *testing.T) {
	longtest.Skip(t)
	display := xvfbtest.Start(t)
	xvfbtest.Manage(t, display)
	for seed, layout := range viewer.Layouts {
		scene := []string{"barrel", "patch"}[seed%2]
		w := openOn(t, display, "view", scene, "-b", "pn-aen:lod=20", "--layout", layout)
		w.wander(testshapes.Random(uint64(seed)))
		want := must.Get(imagefile.Read(w.save("s")))
		line, saved := w.ask("y"), w.save("ctrl+s")
		w.quit()
		t.Log(line)

		words := strings.Fields(strings.ReplaceAll(line, "'", ""))[1:] // none has a space
		for _, args := range [][]string{words, {"view", saved}} {
			again := openOn(t, display, args...)
			if differing := differingPixels(must.Get(imagefile.Read(again.save("s"))), want); differing > 0 {
				t.Errorf("%s differs in %d pixels", args, differing)
			}
			again.quit()
		}
	}
}
