package viewer

import (
	"image"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// host is what the app needs from the window system, so that it can also run without a window.
type host interface {
	copyText(text string)
	toggleFullScreen()
	// size is in screen units.
	size() image.Point
}

// noHost is the host of an app that has no window.
type noHost struct{}

func (noHost) copyText(string)   {}
func (noHost) toggleFullScreen() {}
func (noHost) size() image.Point { return DesignSize }

// windowHost is the host of an app in a GLFW window.
type windowHost struct {
	window   *glfw.Window
	windowed image.Rectangle // where the window was before it filled the screen
}

func (h *windowHost) copyText(text string) { h.window.SetClipboardString(text) }
func (h *windowHost) size() image.Point    { return image.Pt(h.window.GetSize()) }

func (h *windowHost) toggleFullScreen() {
	w := h.window
	if w.GetMonitor() != nil {
		w.SetMonitor(nil, h.windowed.Min.X, h.windowed.Min.Y, h.windowed.Dx(), h.windowed.Dy(), glfw.DontCare)
		return
	}

	monitors := glfw.GetMonitors()
	if len(monitors) == 0 {
		return
	}
	var screens []image.Rectangle
	for _, monitor := range monitors {
		mode := monitor.GetVideoMode()
		screens = append(screens, image.Rect(0, 0, mode.Width, mode.Height).Add(image.Pt(monitor.GetPos())))
	}
	h.windowed = image.Rectangle{Max: h.size()}.Add(image.Pt(w.GetPos()))
	own := screenWithMostOf(h.windowed, screens)
	w.SetMonitor(monitors[own], 0, 0, screens[own].Dx(), screens[own].Dy(), glfw.DontCare)
}

func screenWithMostOf(window image.Rectangle, screens []image.Rectangle) (best int) {
	overlap := func(screen int) int {
		size := window.Intersect(screens[screen]).Size()
		return size.X * size.Y
	}
	for screen := range screens {
		if overlap(screen) > overlap(best) {
			best = screen
		}
	}
	return best
}
