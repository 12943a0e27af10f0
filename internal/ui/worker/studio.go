// Package worker makes the window's pictures, away from its event loop. It has the lab, and a GL context whose
// layers the window can show.
package worker

import (
	"errors"
	"sync"
	"time"

	"tesslab/gpu"
	"tesslab/internal/interrupt"
	"tesslab/internal/lab"
)

// Listener hears from a studio, on the studio's goroutine.
type Listener interface {
	// Show hands over pictures, which it must release.
	Show(*Pictures)
	Fail(Request, error)
	// Busy is told of long work, and with a zero Progress of its end.
	Busy(Progress)
}

// Progress is how far a stage of work has got.
type Progress struct {
	Stage string
	Share float64
}

// Task is work other than the pictures on show.
type Task func(*Work) error

// Studio works on its tasks in order, and then on the latest request. Its methods return at once.
type Studio struct {
	listener Listener
	bench    *bench
	inline   bool

	lock    sync.Mutex
	wanted  *Request // not yet done
	tasks   []queuedTask
	running *Work
	closing bool

	wake chan struct{}
	done chan struct{}
}

type queuedTask struct {
	do   Task
	then func(error)
}

// Inline returns a studio that does all work before it returns, in the caller's lab. It never shows a rough picture.
func Inline(l *lab.Lab, listener Listener) *Studio {
	return &Studio{listener: listener, bench: newBench(l), inline: true}
}

// Start returns a studio with a goroutine of its own, on which it calls open.
func Start(open func() (*gpu.Context, error), listener Listener) (*Studio, error) {
	s := &Studio{listener: listener, wake: make(chan struct{}, 1), done: make(chan struct{})}
	opened := make(chan error)
	go func() {
		defer close(s.done)
		context, err := open()
		if err == nil {
			defer context.Close()
			s.bench = newBench(lab.In(context))
		}
		opened <- err
		for err == nil && s.workOff() {
			<-s.wake
		}
	}()
	return s, <-opened
}

// Close stops the work, and reports whether it has ended. Some steps of loading a large model cannot be stopped.
func (s *Studio) Close(patience time.Duration) (ended bool) {
	s.change(func() {
		s.closing = true
		s.running.stop()
	})
	select {
	case <-s.done:
		return true
	case <-time.After(patience):
		return false
	}
}

// Want replaces the request.
func (s *Studio) Want(request Request) {
	s.change(func() {
		s.wanted = &request
		s.running.overtake()
	})
}

// Do runs a task ahead of the pictures, and then calls then, on the studio's goroutine.
func (s *Studio) Do(task Task, then func(error)) {
	s.change(func() {
		s.tasks = append(s.tasks, queuedTask{do: task, then: then})
		if s.running != nil && s.running.request != nil && s.wanted == nil {
			s.wanted = s.running.request // to be taken up again
		}
		s.running.overtake()
	})
}

// Stop ends the work in hand, and drops the request.
func (s *Studio) Stop() {
	s.change(func() {
		s.wanted = nil
		s.running.stop()
	})
}

func (s *Studio) change(edit func()) {
	s.lock.Lock()
	edit()
	s.lock.Unlock()
	if s.inline {
		s.workOff()
		return
	}
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// workOff does all that there is to do, and reports whether more may come.
func (s *Studio) workOff() (open bool) {
	for {
		work, task, open := s.next()
		if work == nil {
			return open
		}
		s.bench.lab.Progress = work.Report
		err := interrupt.Catch(func() error { return task.do(work) })
		work.end()
		task.then(err)
	}
}

func (s *Studio) next() (work *Work, task queuedTask, open bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.running = nil
	if s.closing || s.tasks == nil && s.wanted == nil {
		return nil, queuedTask{}, !s.closing
	}

	s.running = newWork(s)
	if s.tasks != nil {
		task = s.tasks[0]
		s.tasks = append([]queuedTask(nil), s.tasks[1:]...)
		return s.running, task, true
	}
	request := *s.wanted
	s.wanted = nil
	s.running.request = &request
	return s.running, queuedTask{
		do: func(w *Work) error { return w.Develop(request, s.listener.Show) },
		then: func(err error) {
			if err != nil && !errors.Is(err, interrupt.ErrStopped) {
				s.listener.Fail(request, err)
			}
		},
	}, true
}
