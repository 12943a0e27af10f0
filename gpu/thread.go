package gpu

/*
#include <stdint.h>

static uintptr_t threadID(void) {
	static __thread char ownToEachThread;
	return (uintptr_t)&ownToEachThread;
}
*/
import "C"

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
)

// thread names one of the system's threads. Only a goroutine that is locked to its thread can rely on it.
type thread uintptr

func thisThread() thread { return thread(C.threadID()) }

var mainThread thread

// The main goroutine keeps the first thread only if it is locked this early.
func init() {
	runtime.LockOSThread()
	mainThread = thisThread()
}

var (
	windowsNeedMainThread = runtime.GOOS == "darwin"
	mainThreadQueue       atomic.Pointer[chan func()] // while Main runs
	windowSystem          sync.Mutex
)

// Main runs a program that opens contexts on other goroutines than the main one, as tests do. macOS makes
// windows only on the main thread, which Main keeps free for that. Call it from main, or from TestMain:
//
//	os.Exit(gpu.Main(m.Run))
func Main(run func() int) (status int) {
	queue := make(chan func())
	mainThreadQueue.Store(&queue)
	defer mainThreadQueue.Store(nil)
	finished := make(chan int)
	go func() { finished <- run() }()
	for {
		select {
		case task := <-queue:
			task()
		case status := <-finished:
			return status
		}
	}
}

var errNotMainThread = errors.New("on macOS only the main goroutine can open a context, unless gpu.Main runs")

// onMainThread runs a task that makes or destroys a window, one at a time.
func onMainThread(task func()) error {
	windowSystem.Lock()
	defer windowSystem.Unlock()
	queue := mainThreadQueue.Load()
	switch {
	case thisThread() == mainThread:
		task()
	case queue != nil:
		done := make(chan struct{})
		*queue <- func() {
			defer close(done)
			task()
		}
		<-done
	case windowsNeedMainThread:
		return errNotMainThread
	default:
		task()
	}
	return nil
}

// current records which binding is current on each thread.
var current = struct {
	sync.Mutex
	on map[thread]*binding
}{on: map[thread]*binding{}}

// switchTo makes a binding, or none, current on this thread. EGL and GLX refuse while the other has one.
func switchTo(next *binding) {
	current.Lock()
	defer current.Unlock()
	here := thisThread()
	last := current.on[here]
	if last == next {
		return
	}
	if last != nil {
		last.leave()
		delete(current.on, here)
	}
	if next != nil {
		next.enter()
		current.on[here] = next
	}
}

var (
	errClosed    = errors.New("the GL context is closed")
	errElsewhere = errors.New("the GL context belongs to another goroutine")
	errForeign   = errors.New("the geometry or its maps were uploaded to another GL context")
)

// enter makes the context current. Every method that calls GL starts with it, as a goroutine may have several contexts.
func (c *Context) enter() error {
	switch {
	case c.closed:
		return errClosed
	case c.thread != thisThread():
		return errElsewhere
	}
	switchTo(c.binding)
	return nil
}
