package viewer

import (
	"context"
	"image"
	"runtime/debug"
	"strings"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
	"tesslab/internal/ui/worker"
)

// View opens the window on a scene, and returns when it is closed, or with the error if the scene cannot be read.
func View(ctx context.Context, config Config) error {
	defer lowerGCTarget()()
	a := newApp(ctx, config)
	loaded := a.loadFirstScene()

	// A mistyped name should not make a window flash.
	const briefly = 150 * time.Millisecond
	select {
	case <-loaded:
		a.inbox.deliver()
	case <-time.After(briefly):
	}
	if a.fatal != nil {
		return a.fatal
	}
	return a.inWindow(0, a.runEventLoop)
}

// lowerGCTarget makes the garbage collector run more often. A large model is a few huge arrays, so collecting costs
// little, and letting the heap double costs gigabytes.
func lowerGCTarget() (restore func()) {
	const heapGrowthPercent = 15
	before := debug.SetGCPercent(heapGrowthPercent)
	return func() { debug.SetGCPercent(before) }
}

// inWindow gives the app a window, a worker and some prefetchers while it runs.
func (a *app) inWindow(prefetchers int, run func(*gpu.Window)) error {
	window, err := gpu.OpenWindow("tesslab", a.windowSize.X, a.windowSize.Y)
	if err != nil {
		return err
	}
	a.paintIn(window.Context)
	for range prefetchers {
		a.prefetchers = append(a.prefetchers, a.newHiddenStage())
	}
	closeAll, err := startWorkers(window, append([]*Stage{a.Stage}, a.prefetchers...))
	defer closeAll()
	if err != nil {
		return err
	}
	connect(a, window)
	a.inbox.setWake(glfw.PostEmptyEvent)
	defer context.AfterFunc(a.ctx, func() { a.inbox.post(func() { a.fatal = a.ctx.Err() }) })()
	stopWatching := make(chan struct{})
	go a.watcher.run(stopWatching, func(path string) { a.inbox.post(func() { a.reload(path) }) })

	run(window)

	close(stopWatching)
	a.inbox.setWake(nil)
	a.stopLoading()
	window.GLFW.Hide()
	return a.fatal
}

// startWorkers starts a worker for each stage. closeAll ends them and the window, and is valid even after an error.
func startWorkers(window *gpu.Window, stages []*Stage) (closeAll func(), err error) {
	companions := map[*worker.Worker]*gpu.Companion{}
	closeAll = func() {
		// A worker that is still at work has a context that cannot be destroyed. The program's end takes both.
		allEnded := true
		for w, companion := range companions {
			if w.Close(time.Second) {
				companion.Destroy()
			} else {
				allEnded = false
			}
		}
		if allEnded {
			window.Close()
		}
	}

	for _, s := range stages {
		companion, err := window.NewCompanion()
		if err != nil {
			return closeAll, err
		}
		s.pictures.worker, err = worker.Start(s.ctx, companion.Open, s.pictures)
		companions[s.pictures.worker] = companion
		if err != nil {
			return closeAll, err
		}
	}
	return closeAll, nil
}

func (a *app) runEventLoop(window *gpu.Window) {
	for !a.isDone() {
		waitForEvents(a.tick(window))
	}
}

// isDone reports whether the event loop should end. Quitting waits for screenshots that are being saved.
func (a *app) isDone() bool { return a.fatal != nil || a.quitting && a.saving == 0 }

func waitForEvents(wait time.Duration) {
	if wait <= 0 {
		glfw.PollEvents()
	} else {
		glfw.WaitEventsTimeout(wait.Seconds())
	}
}

// tick does what is due, and returns how long nothing else will be.
func (a *app) tick(window *gpu.Window) time.Duration {
	a.now = time.Now()
	a.inbox.deliver()
	size := image.Pt(window.GLFW.GetFramebufferSize())
	if a.isDone() {
		return 0
	}
	if size.X < 1 || size.Y < 1 || window.GLFW.GetAttrib(glfw.Iconified) == glfw.True {
		return Idle
	}

	wait := a.tooltipWait()
	if a.presenter != nil {
		wait = min(wait, a.presenter.Advance(a.Stage, a.now))
	}
	if !a.dirty {
		a.followCamera()
		return min(wait, a.askWhenDue())
	}

	frame := a.draw(size)
	wait = min(wait, a.askWhenDue()) // Asking first lets the worker run while the frame is painted.
	if err := window.Show(frame); err != nil {
		a.problem = err.Error()
	}
	a.showTitle(window.GLFW)
	wait = min(wait, a.tooltipWait())
	if a.dirty {
		return 0
	}
	return wait
}

// followCamera updates the request after the camera has moved. The frame is redrawn only when new pictures arrive.
func (a *app) followCamera() {
	if a.pictures.wanted != nil {
		a.isDragged = a.pointer.dragging != notDragging
		a.want(a.pictures.size)
	}
}

func (a *app) showTitle(window *glfw.Window) {
	if a.scene == nil {
		return
	}
	title := "tesslab: " + a.scene.Name
	if a.hasUnsavedEdits() {
		title += " (edited)"
	}
	if title != a.title {
		window.SetTitle(strings.ToValidUTF8(title, "?"))
		a.title = title
	}
}
