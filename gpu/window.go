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
)

// ErrNoDisplay means that no window can be opened here.
var ErrNoDisplay = errors.New("there is no display to open a window on")

// Window is a context with a window to show pictures in. Input is the caller's, through GLFW.
type Window struct {
	*Context
	GLFW *glfw.Window

	texture, framebuffer uint32
	size                 image.Point
}

// OpenWindow opens a resizable window. Its size is in screen units, which on HiDPI are not pixels.
func OpenWindow(title string, width, height int) (*Window, error) {
	return openWindow(title, width, height, true)
}

func openWindow(title string, width, height int, visible bool) (*Window, error) {
	var window *glfw.Window
	context, err := start("window", func() (*binding, error) {
		var err error
		threadErr := onMainThread(func() { window, err = addWindow(title, width, height, visible) })
		if err := cmp.Or(threadErr, err); err != nil {
			return nil, err
		}
		return &binding{
			procAddress: glfw.GetProcAddress,
			enter:       window.MakeContextCurrent,
			leave:       glfw.DetachCurrentContext,
			destroy:     func() { _ = onMainThread(func() { removeWindow(window) }) }, // it could, to make the window
		}, nil
	})
	if err != nil {
		return nil, err
	}
	glfw.SwapInterval(1)
	return &Window{Context: context, GLFW: window}, nil
}

// openWindows keeps GLFW running until the last is closed.
var openWindows int

func addWindow(title string, width, height int, visible bool) (*glfw.Window, error) {
	if !initGLFW() {
		return nil, ErrNoDisplay
	}
	openWindows++
	window, err := createWindow(title, width, height, visible)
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

func createWindow(title string, width, height int, visible bool) (window *glfw.Window, err error) {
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
	glfw.WindowHint(glfw.DepthBits, 0)
	glfw.WindowHint(glfw.StencilBits, 0)
	if !visible {
		glfw.WindowHint(glfw.Visible, glfw.False)
	}
	window, err = glfw.CreateWindow(width, height, title, nil, nil)
	if err == nil {
		return window, nil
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
	w.load(picture)

	// Upside down, as the window's rows start at the bottom.
	width, height := int32(w.size.X), int32(w.size.Y)
	gl.BindFramebuffer(gl.DRAW_FRAMEBUFFER, 0)
	gl.BlitFramebuffer(0, 0, width, height, 0, height, width, 0, gl.COLOR_BUFFER_BIT, gl.NEAREST)
	w.GLFW.SwapBuffers()
	return w.failed("showing the window")
}

// load puts a picture in the window's texture, and binds that as the framebuffer to read from.
func (w *Window) load(picture *image.RGBA) {
	if w.texture == 0 {
		gl.GenTextures(1, &w.texture)
		gl.GenFramebuffers(1, &w.framebuffer)
	}
	bindTexture(0, gl.TEXTURE_2D, w.texture)
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, w.framebuffer)

	size := picture.Rect.Size()
	width, height := int32(size.X), int32(size.Y)
	if size != w.size {
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, nil)
		gl.FramebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, w.texture, 0)
		w.size = size
	}

	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(picture.Stride/bytesPerPixel))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pointer(picture.Pix))
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 0)
}
