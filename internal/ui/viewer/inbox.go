package viewer

import "sync"

// inbox carries work from other goroutines to the event loop.
type inbox struct {
	lock    sync.Mutex
	letters []func()
	wake    func() // nil while there is no window
}

func (in *inbox) post(letter func()) {
	in.lock.Lock()
	defer in.lock.Unlock()
	in.letters = append(in.letters, letter)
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
		letters := in.letters
		in.letters = nil
		in.lock.Unlock()
		if letters == nil {
			return
		}
		for _, letter := range letters {
			letter()
		}
	}
}
