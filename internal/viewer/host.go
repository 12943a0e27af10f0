package viewer

import (
	"image"
	"sync"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
)

// host is the window's services.
type host interface {
	present(frame *image.RGBA) error
	copyText(text string)
	toggleFullScreen()
	quit()
	// wake ends the event loop's wait. Any goroutine may call it.
	wake()
}

// noHost is the host of an app that has no window.
type noHost struct{}

func (noHost) present(*image.RGBA) error { return nil }
func (noHost) copyText(string)           {}
func (noHost) toggleFullScreen()         {}
func (noHost) quit()                     {}
func (noHost) wake()                     {}

type windowHost struct {
	window   *gpu.Window
	windowed image.Rectangle // where the window was before it filled the screen

	lock   sync.Mutex
	closed bool // background work may end after GLFW has
}

func (h *windowHost) present(frame *image.RGBA) error { return h.window.Present(frame) }
func (h *windowHost) copyText(text string)            { h.window.GLFW.SetClipboardString(text) }
func (h *windowHost) quit()                           { h.window.GLFW.SetShouldClose(true) }

func (h *windowHost) toggleFullScreen() {
	w := h.window.GLFW
	if w.GetMonitor() != nil {
		w.SetMonitor(nil, h.windowed.Min.X, h.windowed.Min.Y, h.windowed.Dx(), h.windowed.Dy(), glfw.DontCare)
		return
	}

	monitor := glfw.GetPrimaryMonitor()
	if monitor == nil {
		return
	}
	corner := image.Pt(w.GetPos())
	h.windowed = image.Rectangle{Min: corner, Max: corner.Add(image.Pt(w.GetSize()))}
	mode := monitor.GetVideoMode()
	w.SetMonitor(monitor, 0, 0, mode.Width, mode.Height, glfw.DontCare)
}

func (h *windowHost) wake() {
	h.lock.Lock()
	defer h.lock.Unlock()
	if !h.closed {
		glfw.PostEmptyEvent()
	}
}

func (h *windowHost) close() {
	h.lock.Lock()
	defer h.lock.Unlock()
	h.closed = true
}
