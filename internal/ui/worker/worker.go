// Package worker makes the window's pictures, away from its event loop. It has the lab, and a GL context whose
// layers the window can show.
package worker

import (
	"context"
	"errors"
	"sync"
	"time"

	"tesslab/gpu"
	"tesslab/internal/lab"
)

// Listener hears from a worker, on the worker's goroutine.
type Listener interface {
	// Show receives new pictures, which the listener must release.
	Show(*Pictures)
	Fail(Request, error)
	// Busy reports the progress of a long job. A zero Progress means that the job has ended.
	Busy(Progress)
}

// Progress is how far a stage of work has got.
type Progress struct {
	Stage string
	Share float64
}

// Task is work for the worker other than the window's pictures, such as saving a screenshot.
type Task func(*Job) error

// Worker works on its tasks in order, and then on the latest request. Its methods return at once.
type Worker struct {
	ctx      context.Context // The parent of every job's context.
	listener Listener
	cache    *cache
	inline   bool

	lock    sync.Mutex
	wanted  *Request // The request that is waiting, if any.
	tasks   []queuedTask
	running *Job
	closing bool

	wake chan struct{}
	done chan struct{}
}

// queuedTask is a task and the callback that gets its error.
type queuedTask struct {
	do   Task
	then func(error)
}

// Inline returns a worker that does all work before it returns, in the caller's lab. It never shows a preview.
func Inline(ctx context.Context, l *lab.Lab, listener Listener) *Worker {
	return &Worker{ctx: ctx, listener: listener, cache: newCache(l), inline: true}
}

// Start returns a worker with a goroutine of its own, on which it calls open.
func Start(ctx context.Context, open func() (*gpu.Context, error), listener Listener) (*Worker, error) {
	w := &Worker{ctx: ctx, listener: listener, wake: make(chan struct{}, 1), done: make(chan struct{})}
	opened := make(chan error)
	go func() {
		defer close(w.done)
		gl, err := open()
		if err == nil {
			defer gl.Close()
			w.cache = newCache(lab.In(gl))
		}
		opened <- err
		for err == nil && w.runQueued() {
			<-w.wake
		}
	}()
	return w, <-opened
}

// Close stops the work, and reports whether it has ended. Some steps of loading a large model cannot be stopped.
func (w *Worker) Close(patience time.Duration) (ended bool) {
	w.change(func() {
		w.closing = true
		w.stopRunning()
	})
	select {
	case <-w.done:
		return true
	case <-time.After(patience):
		return false
	}
}

// Want asks for pictures, in place of any earlier request.
func (w *Worker) Want(request Request) {
	w.change(func() {
		w.wanted = &request
		w.supersedeRunning()
	})
}

// Do runs a task ahead of the pictures, and then calls then, on the worker's goroutine.
func (w *Worker) Do(task Task, then func(error)) {
	w.change(func() {
		w.tasks = append(w.tasks, queuedTask{do: task, then: then})
		if w.running != nil && w.running.request != nil && w.wanted == nil {
			w.wanted = w.running.request // The interrupted request starts again after the task.
		}
		w.supersedeRunning()
	})
}

// Stop ends the work in hand, and drops the request.
func (w *Worker) Stop() {
	w.change(func() {
		w.wanted = nil
		w.stopRunning()
	})
}

func (w *Worker) stopRunning() {
	if w.running != nil {
		w.running.stop()
	}
}

// supersedeRunning says that newer work is waiting. Neither a task nor a FinalOnly request gives way to it.
func (w *Worker) supersedeRunning() {
	if j := w.running; j != nil && j.request != nil && !j.request.FinalOnly {
		j.supersede()
	}
}

func (w *Worker) change(edit func()) {
	w.lock.Lock()
	edit()
	w.lock.Unlock()
	if w.inline {
		w.runQueued()
		return
	}
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// runQueued does all that there is to do, and reports whether more may come.
func (w *Worker) runQueued() (open bool) {
	for {
		job, task, open := w.next()
		if job == nil {
			return open
		}
		w.cache.lab.Progress = job.Report
		err := task.do(job)
		job.end()
		task.then(err)
	}
}

func (w *Worker) next() (job *Job, task queuedTask, open bool) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.running = nil
	if w.closing || w.tasks == nil && w.wanted == nil {
		return nil, queuedTask{}, !w.closing
	}

	w.running = newJob(w)
	if w.tasks != nil {
		task = w.tasks[0]
		w.tasks = append([]queuedTask(nil), w.tasks[1:]...)
		return w.running, task, true
	}
	request := *w.wanted
	w.wanted = nil
	w.running.request = &request
	return w.running, queuedTask{
		do: func(j *Job) error { return j.Render(request, w.listener.Show) },
		then: func(err error) {
			if err != nil && !errors.Is(err, context.Canceled) {
				w.listener.Fail(request, err)
			}
		},
	}, true
}
