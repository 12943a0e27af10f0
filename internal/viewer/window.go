package viewer

import (
	"fmt"
	"image"
	"strings"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
	"tesslab/internal/lab"
)

// View opens the window on a scene, and returns when it is closed.
func View(config Config) error {
	return runWindow(config, func(a *app) error { return a.open(config.Scene) })
}

func runWindow(config Config, start func(*app) error) error {
	window, err := gpu.OpenWindow("tesslab", config.Size.X, config.Size.Y)
	if err != nil {
		return err
	}
	defer window.Close()

	a := newApp(lab.In(window.Context), config)
	disconnect := connect(a, window)
	defer disconnect()
	if err := start(a); err != nil {
		return err
	}

	files, err := newWatcher(a.host.wake)
	if err != nil {
		return fmt.Errorf("cannot watch files for changes: %w", err)
	}
	defer files.Close()

	a.eventLoop(window, files)
	return nil
}

func (a *app) eventLoop(window *gpu.Window, files *watcher) {
	var shownTitle, watchedSources string
	for !window.GLFW.ShouldClose() {
		a.now = time.Now()
		select {
		case path := <-files.changes:
			a.reload(path)
			watchedSources = "" // the file may include others now
		case done := <-a.pictures.measurements:
			a.acceptMeasurement(done)
		default:
		}

		// Listing the files assembles microcode, so it waits for a change in what names them.
		sources := fmt.Sprint(a.scene.Files, a.scene.HeightMap.Path, a.methods)
		if sources != watchedSources && a.presenter == nil {
			files.watch(a.sourceFiles())
			watchedSources = sources
		}

		wait := a.tick(window)

		title := "tesslab: " + a.scene.Name
		if title != shownTitle {
			window.GLFW.SetTitle(strings.ToValidUTF8(title, "?"))
			shownTitle = title
		}

		if wait <= 0 || len(files.changes) > 0 {
			glfw.PollEvents()
		} else {
			glfw.WaitEventsTimeout(wait.Seconds())
		}
	}
}

// tick does what is due, and returns how long nothing else will be.
func (a *app) tick(window *gpu.Window) time.Duration {
	size := image.Pt(window.GLFW.GetFramebufferSize())
	if size.X < 1 || size.Y < 1 || window.GLFW.GetAttrib(glfw.Iconified) == glfw.True {
		return Idle
	}

	wait := Idle
	if a.presenter != nil {
		wait = a.presenter.Advance(Stage{a}, a.now)
	}
	if a.dirty {
		a.present(a.draw(size))
	}
	wait = min(wait, a.measureAtRest())

	if a.dirty {
		return 0
	}
	return wait
}
