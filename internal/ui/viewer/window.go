package viewer

import (
	"image"
	"runtime/debug"
	"strings"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
	"tesslab/internal/ui/worker"
)

// View opens the window on a scene, and returns when it is closed, or with the error if the scene cannot be read.
func View(config Config) error {
	defer collectOften()()
	a := newApp(config)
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
	return a.inWindow(0, a.eventLoop)
}

// collectOften suits a large model, which is a few huge arrays: collecting costs little, and letting the heap
// double costs gigabytes.
func collectOften() (restore func()) {
	const heapGrowthPercent = 15
	before := debug.SetGCPercent(heapGrowthPercent)
	return func() { debug.SetGCPercent(before) }
}

// inWindow gives the app a window, a studio and some wings while it runs.
func (a *app) inWindow(wings int, run func(*gpu.Window)) error {
	window, err := gpu.OpenWindow("tesslab", a.config.Size.X, a.config.Size.Y)
	if err != nil {
		return err
	}
	a.useContext(window.Context)
	for range wings {
		a.wings = append(a.wings, a.newWing())
	}
	closeAll, err := startStudios(window, append([]*app{a}, a.wings...))
	defer closeAll()
	if err != nil {
		return err
	}
	connect(a, window)
	a.inbox.setWake(glfw.PostEmptyEvent)
	stopWatching := make(chan struct{})
	go a.watcher.run(stopWatching, func(path string) { a.inbox.post(func() { a.reload(path) }) })

	run(window)

	close(stopWatching)
	a.inbox.setWake(nil)
	a.stopLoading()
	window.GLFW.Hide()
	return a.fatal
}

// startStudios gives each app one. Even after an error, closeAll ends them and the window.
func startStudios(window *gpu.Window, apps []*app) (closeAll func(), err error) {
	companions := map[*worker.Studio]*gpu.Companion{}
	closeAll = func() {
		// A studio that is still at work has a context that cannot be destroyed. The program's end takes both.
		allEnded := true
		for s, companion := range companions {
			if s.Close(time.Second) {
				companion.Destroy()
			} else {
				allEnded = false
			}
		}
		if allEnded {
			window.Close()
		}
	}

	for _, a := range apps {
		companion, err := window.NewCompanion()
		if err != nil {
			return closeAll, err
		}
		a.studio, err = worker.Start(companion.Open, a.listen())
		companions[a.studio] = companion
		if err != nil {
			return closeAll, err
		}
	}
	return closeAll, nil
}

func (a *app) eventLoop(window *gpu.Window) {
	for !a.isDone() {
		waitForEvents(a.tick(window))
	}
}

// isDone waits for files that are being written.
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
		wait = min(wait, a.presenter.Advance(Stage{a}, a.now))
	}
	if !a.dirty {
		a.followCamera()
		return min(wait, a.askWhenDue())
	}

	frame := a.draw(size)
	wait = min(wait, a.askWhenDue()) // first, so that the studio works while the frame is painted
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

// followCamera keeps the request up with a camera that has moved. The frame need not change until its pictures do.
func (a *app) followCamera() {
	if a.pictures.wanted != nil {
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
