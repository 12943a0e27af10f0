package viewer

import "sync"

// inbox is a queue of callbacks that other goroutines post for the event loop to run.
type inbox struct {
	lock  sync.Mutex
	queue []func()
	wake  func() // Wakes the event loop. It is nil while there is no window.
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

// deliver runs the queued callbacks, and any that they post, until the queue is empty.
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
