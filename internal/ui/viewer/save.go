package viewer

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"slices"

	"tesslab/internal/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/ui/worker"
)

// A small window's screenshot is drawn larger, within these limits.
const (
	minScreenshotHeight = 1080
	maxEnlargedWidth    = 4096
)

func (a *app) saveScene() (saved bool) {
	scene := a.currentScene()
	path, err := saveAsNew("scene", ".toml", scene.Save)
	a.reportSaved(path, err)
	if err != nil {
		return false
	}
	a.remember(path)
	if a.hasUnsavedEdits() {
		// The edits are only in that file, so reloading and the copied command must start from it.
		scene.Files = append(slices.DeleteFunc(slices.Clone(scene.Files), isSceneFile), path)
		a.scene = scene
		a.edits.saved = scene.Model
		a.config.Source = path
		a.config.Load = a.loaderOf(path)
	}
	return true
}

func (a *app) reportSaved(path string, err error) {
	a.report(err)
	if err == nil {
		a.announce("Saved " + path)
	}
}

// saveScreenshot saves the panes alone. A copy of the app lays them out, and the studio does the rest.
func (a *app) saveScreenshot() {
	size := a.frame.Rect.Size()
	if size.Y < minScreenshotHeight {
		width := size.X * minScreenshotHeight / size.Y
		size = image.Pt(min(width, maxEnlargedWidth), minScreenshotHeight)
	}
	bare := a.bareCopy()
	bare.draw(size)

	a.saving++
	var path string
	finish := func(err error) {
		a.inbox.post(func() {
			a.saving--
			a.reportSaved(path, err)
		})
	}
	write := func(frame *canvas.List, made *worker.Pictures) worker.Task {
		return func(w *worker.Work) error {
			picture, err := w.Compose(frame, made)
			if err == nil {
				path, err = saveAsNew("screenshot", ".png", func(path string) error {
					return imagefile.WritePNG(path, picture)
				})
			}
			return err
		}
	}

	var made *worker.Pictures
	request := bare.pictures.wanted
	develop := func(w *worker.Work) (err error) {
		if request != nil {
			made, err = w.Finished(*request)
		}
		return err
	}
	a.studio.Do(develop, func(err error) {
		if err != nil {
			finish(err)
			return
		}
		a.inbox.post(func() {
			bare.pictures.shown = made
			a.studio.Do(write(bare.draw(size), made), finish)
		})
	})
}

// bareCopy shows the same view, with nothing over it or beside it.
func (a *app) bareCopy() *app {
	bare := newApp(a.config)
	bare.viewState = a.viewState
	bare.methods = append(bare.methods[:0:0], a.methods...)
	bare.presenter = a.presenter
	bare.slide = a.slide
	bare.renderer = a.renderer
	bare.studio = a.studio
	bare.inbox = a.inbox
	bare.showPanel = false
	bare.isBare = true
	return bare
}

func saveAsNew(kind, extension string, write func(path string) error) (path string, err error) {
	path, err = freeName(kind, extension)
	if err == nil {
		err = write(path)
	}
	return path, err
}

// freeName returns the first numbered name that the working folder does not have.
func freeName(kind, extension string) (string, error) {
	for number := 1; ; number++ {
		path := fmt.Sprintf("tesslab-%s-%d%s", kind, number, extension)
		_, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil
		}
		if err != nil {
			return "", err
		}
	}
}
