package viewer

import "sync"

// inbox carries work from other goroutines to the event loop.
type inbox struct {
	lock  sync.Mutex
	queue []func()
	wake  func() // nil while there is no window
}

func (in *inbox) post(callback func()) {
	in.lock.Lock()
	defer in.lock.Unlock()
	in.queue = append(in.queue, callback)
	if in.wake != nil {
		in.wake()
	}
}

func (in *inbox) setWake(wake func()) {
	in.lock.Lock()
	defer in.lock.Unlock()
	in.wake = wake
}

// deliver runs what has come, and what that brings.
func (in *inbox) deliver() {
	for {
		in.lock.Lock()
		queue := in.queue
		in.queue = nil
		in.lock.Unlock()
		if queue == nil {
			return
		}
		for _, callback := range queue {
			callback()
		}
	}
}
