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
		a.source = path
		a.read = a.loaderOf(path)
	}
	return true
}

func (a *app) reportSaved(path string, err error) {
	a.report(err)
	if err == nil {
		a.announce("Saved " + path)
	}
}

// saveScreenshot saves the panes alone. A hidden stage lays them out, and the worker does the rest.
func (a *app) saveScreenshot() {
	size := a.frame.Rect.Size()
	if size.Y < minScreenshotHeight {
		width := size.X * minScreenshotHeight / size.Y
		size = image.Pt(min(width, maxEnlargedWidth), minScreenshotHeight)
	}
	alone := a.copyOfView()
	alone.drawAlone(size)

	a.saving++
	var path string
	finish := func(err error) {
		a.inbox.post(func() {
			a.saving--
			a.reportSaved(path, err)
		})
	}
	write := func(frame *canvas.List, made *worker.Pictures) worker.Task {
		return func(j *worker.Job) error {
			picture, err := j.Compose(frame, made)
			if err == nil {
				path, err = saveAsNew("screenshot", ".png", func(path string) error {
					return imagefile.WritePNG(path, picture)
				})
			}
			return err
		}
	}

	var made *worker.Pictures
	request := alone.pictures.wanted
	render := func(j *worker.Job) (err error) {
		if request != nil {
			made, err = j.Finished(*request)
		}
		return err
	}
	a.pictures.worker.Do(render, func(err error) {
		if err != nil {
			finish(err)
			return
		}
		a.inbox.post(func() {
			alone.pictures.shown = made
			a.pictures.worker.Do(write(alone.drawAlone(size), made), finish)
		})
	})
}

// copyOfView returns a hidden stage that shows the same, whatever happens to this one.
func (s *Stage) copyOfView() *Stage {
	copied := s.newHiddenStage()
	copied.viewState = s.viewState
	copied.methods = slices.Clone(s.methods)
	copied.presenter = s.presenter
	copied.slide = s.slide
	copied.pictures.worker = s.pictures.worker
	return copied
}

func saveAsNew(kind, extension string, write func(path string) error) (path string, err error) {
	path, err = freeName(kind, extension)
	if err == nil {
		err = write(path)
	}
	return path, err
}

// freeName returns the first numbered file name that is unused in the working folder.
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
