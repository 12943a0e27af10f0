// Package interrupt ends long work from within its reports of progress, which can return nothing.
// Like encoding/json, it unwinds by a panic that never leaves it.
package interrupt

import "errors"

// ErrStopped is what interrupted work returns.
var ErrStopped = errors.New("stopped")

type signal struct{}

// Now must be called below Catch, on the same goroutine, and outside any sync.Once.
func Now() { panic(signal{}) }

// Catch runs work.
func Catch(work func() error) (err error) {
	defer func() {
		caught := recover()
		switch caught {
		case nil:
		case signal{}:
			err = ErrStopped
		default:
			panic(caught)
		}
	}()
	return work()
}
