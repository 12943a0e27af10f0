package gpu

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"log"

	"github.com/go-gl/gl/v4.1-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/internal/canvas"
)

// ErrNoDisplay means that no window can be opened here.
var ErrNoDisplay = errors.New("there is no display to open a window on")

// Window is a context with a window to show pictures in. Input is the caller's, through GLFW.
type Window struct {
	*Context
	GLFW *glfw.Window
}

// OpenWindow opens a resizable window. Its size is in screen units, which on HiDPI are not pixels.
func OpenWindow(title string, width, height int) (*Window, error) {
	return openWindow(title, width, height, true)
}

func openWindow(title string, width, height int, visible bool) (*Window, error) {
	var window *glfw.Window
	glContext, err := start("window", func() (*binding, error) {
		var err error
		threadErr := onMainThread(func() { window, err = addWindow(title, width, height, visible, nil) })
		if err := cmp.Or(threadErr, err); err != nil {
			return nil, err
		}
		// It could be made on the main thread, so it can be destroyed there.
		return bindingOf(window, func() { _ = onMainThread(func() { removeWindow(window) }) }), nil
	})
	if err != nil {
		return nil, err
	}
	glfw.SwapInterval(1)
	return &Window{Context: glContext, GLFW: window}, nil
}

func bindingOf(window *glfw.Window, destroy func()) *binding {
	return &binding{
		procAddress: glfw.GetProcAddress,
		enter:       window.MakeContextCurrent,
		leave:       glfw.DetachCurrentContext,
		destroy:     destroy,
	}
}

// Companion is a second context whose layers a window can show, so that another goroutine can draw them.
type Companion struct{ hidden *glfw.Window }

// NewCompanion makes a companion. Call it, and later Destroy, on the goroutine that opened the window.
func (w *Window) NewCompanion() (*Companion, error) {
	switchTo(nil) // Windows shares only with a context that is not current
	var hidden *glfw.Window
	var err error
	threadErr := onMainThread(func() { hidden, err = addWindow("", 1, 1, false, w.GLFW) })
	if err := cmp.Or(threadErr, err); err != nil {
		return nil, err
	}
	return &Companion{hidden: hidden}, nil
}

// Open returns the companion's context. Call it once, on the goroutine that is to draw.
func (c *Companion) Open() (*Context, error) {
	return start("window", func() (*binding, error) { return bindingOf(c.hidden, func() {}), nil })
}

// Destroy frees the companion. Close its context first.
func (c *Companion) Destroy() { _ = onMainThread(func() { removeWindow(c.hidden) }) }

// openWindows counts the windows, so that GLFW is terminated when the last one closes.
var openWindows int

func addWindow(title string, width, height int, visible bool, share *glfw.Window) (*glfw.Window, error) {
	if !initGLFW() {
		return nil, ErrNoDisplay
	}
	openWindows++
	window, err := createWindow(title, width, height, visible, share)
	if err != nil {
		removeWindow(nil)
		return nil, missingGL(fmt.Errorf("the display has no driver for it: %w", err))
	}
	return window, nil
}

func removeWindow(window *glfw.Window) {
	if window != nil {
		window.Destroy()
	}
	openWindows--
	if openWindows == 0 {
		glfw.Terminate()
	}
}

// initGLFW works round the binding, which with no display logs, reports success, and panics in
// the next call.
func initGLFW() (ok bool) {
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard)
	defer func() {
		if recover() != nil {
			ok = false
		}
	}()

	if glfw.Init() != nil {
		return false
	}
	glfw.DefaultWindowHints()
	return true
}

func createWindow(title string, width, height int, visible bool, share *glfw.Window) (window *glfw.Window, err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("%v", problem)
		}
	}()

	glfw.WindowHint(glfw.ContextVersionMajor, neededMajor)
	glfw.WindowHint(glfw.ContextVersionMinor, neededMinor)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.AutoIconify, glfw.False) // a talk stays on its screen while the speaker looks at another
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	if !visible {
		glfw.WindowHint(glfw.Visible, glfw.False)
	}
	window, err = glfw.CreateWindow(width, height, title, nil, share)
	if err == nil || share != nil {
		return window, err
	}

	// An old context is of no use but to learn the driver's name.
	glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	return glfw.CreateWindow(1, 1, title, nil, nil)
}

// Present shows a picture, which should be the size of the window's framebuffer.
func (w *Window) Present(picture *image.RGBA) error {
	if err := w.enter(); err != nil || picture.Rect.Empty() {
		return err
	}
	frame, list := canvas.Record(picture.Rect.Size())
	frame.Blit(image.Point{}, picture)
	w.composer.loadPictures(nil) // Drop the cached texture, as the picture may have changed.
	return w.Show(list)
}

// Show paints a list, which should be the size of the window's framebuffer. It is for tesslab's own use.
func (w *Window) Show(list *canvas.List) error {
	if err := w.enter(); err != nil {
		return err
	}
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, 0)
	err := w.compose(list, true)
	w.GLFW.SwapBuffers()
	return err
}
