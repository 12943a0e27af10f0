// Package gpu is the only package that calls GL: contexts, programs, drawing and capture.
//
// A Context belongs to the goroutine that opened it, which on macOS must be the main one unless Main runs.
package gpu

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Context is a GL 4.1 core context and the programs and targets made in it.
type Context struct {
	driver          Driver
	maxBufferTexels int
	quirks          quirks
	wholePixels     int
	binding         *binding
	thread          thread
	closed          bool
	programs        map[variant]*program
	targets         targets
	feedback        feedback
	lines           lineBuffers
	noVertices      uint32
	layers          layerPool
	drawnLive       []drawState
	composer        composer
	timer           timer
	replayArray     uint32
	progress        func(done, total int)
	cancelled       func() error
}

// OpenHiddenWindow makes the kind of context that a window has.
func OpenHiddenWindow() (*Context, error) {
	window, err := openWindow("tesslab", 1, 1, false)
	if err != nil {
		return nil, err
	}
	return window.Context, nil
}

// Open makes a context that needs no display: through EGL on Linux, and in a hidden window
// elsewhere, where EGL fails, or if the environment has TESSLAB_CONTEXT=window.
func Open() (*Context, error) {
	var eglErr error
	if runtime.GOOS == "linux" && os.Getenv("TESSLAB_CONTEXT") != "window" {
		opened, err := start("EGL", openEGL)
		if err == nil {
			return opened, nil
		}
		eglErr = err
	}

	opened, err := OpenHiddenWindow()
	if eglErr != nil && errors.Is(err, ErrNoDisplay) {
		return nil, eglErr
	}
	return opened, err
}

// binding wraps a native EGL or GLFW context: how to find its functions, make it current or not, and destroy it.
type binding struct {
	procAddress           func(string) unsafe.Pointer
	enter, leave, destroy func()
}

func start(kind string, create func() (*binding, error)) (*Context, error) {
	runtime.LockOSThread()
	switchTo(nil)
	bound, err := create()
	if err != nil {
		runtime.UnlockOSThread()
		return nil, err
	}
	switchTo(bound)
	c := &Context{binding: bound, thread: thisThread(), wholePixels: wholePixels, programs: map[variant]*program{}}

	c.CancelWith(context.Background())
	c.driver = identify(kind, bound)
	if c.useFunctions() != nil || !recentEnough(c.driver.Version) {
		c.Close()
		return nil, missingGL(fmt.Errorf("the driver found, %s, offers %s", c.driver.Renderer, c.driver.Version))
	}

	c.findLimits()
	c.choosePaths()
	return c, nil
}

// functions counts the open contexts, which share one table of GL function pointers.
var functions struct {
	sync.Mutex
	users int
}

// useFunctions loads the GL function pointers, unless another context is open and may be calling them.
func (c *Context) useFunctions() error {
	functions.Lock()
	defer functions.Unlock()
	functions.users++
	if functions.users > 1 {
		return nil
	}
	return gl.InitWithProcAddrFunc(c.binding.procAddress)
}

// Driver returns what the context runs on.
func (c *Context) Driver() Driver { return c.driver }

// OnProgress has long draws and captures say how many of their primitives are done. nil ends that.
func (c *Context) OnProgress(report func(done, total int)) { c.progress = report }

// CancelWith has long draws and captures end with ctx's error once it is cancelled.
func (c *Context) CancelWith(ctx context.Context) { c.cancelled = ctx.Err }

// Close frees the context and everything that was made in it.
func (c *Context) Close() {
	if c.closed {
		return
	}
	c.closed = true
	if c.thread == thisThread() {
		switchTo(nil)
		defer runtime.UnlockOSThread()
	}
	c.binding.destroy()

	functions.Lock()
	defer functions.Unlock()
	functions.users--
}

// Objects asks the driver how many buffers, textures and other objects are alive, to find leaks.
func (c *Context) Objects() int {
	if c.enter() != nil {
		return 0
	}
	// Drivers count names up from 1, and either reuse freed ones or not. So the search goes
	// well past a fresh name.
	const namesPastFresh = 4096
	var buffer, texture uint32
	gl.GenBuffers(1, &buffer)
	gl.GenTextures(1, &texture)
	gl.DeleteBuffers(1, &buffer)
	gl.DeleteTextures(1, &texture)

	kinds := []func(name uint32) bool{
		gl.IsBuffer, gl.IsTexture, gl.IsVertexArray, gl.IsFramebuffer,
		gl.IsRenderbuffer, gl.IsProgram, gl.IsShader, gl.IsQuery,
	}
	alive := 0
	for name := range max(buffer, texture) + namesPastFresh {
		for _, is := range kinds {
			if is(name) {
				alive++
			}
		}
	}
	return alive
}

// failed turns GL's error flags into an error, and clears them all.
func (c *Context) failed(doing string) error {
	code := gl.GetError()
	if code != gl.NO_ERROR {
		clearErrors()
	}
	switch code {
	case gl.NO_ERROR:
		return nil
	case gl.OUT_OF_MEMORY:
		return fmt.Errorf("%s ran out of memory while %s", c.driver.Renderer, doing)
	default:
		return fmt.Errorf("%s gave GL error %#04x while %s", c.driver.Renderer, code, doing)
	}
}

// clearErrors reads a bounded number of flags, as a lost context reports its error for ever.
func clearErrors() {
	const mostFlags = 16
	for range mostFlags {
		if gl.GetError() == gl.NO_ERROR {
			return
		}
	}
}
