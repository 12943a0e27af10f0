package worker

import (
	"sync"
	"time"

	"tesslab/gpu"
	"tesslab/internal/interrupt"
	"tesslab/internal/lab"
)

const (
	// quick is the longest that a picture may take before it is heavy: a coarse one comes first, its progress
	// is shown, and a newer request need not wait for it.
	quick          = 150 * time.Millisecond
	betweenReports = 100 * time.Millisecond
)

// Work is one task or request in progress.
type Work struct {
	*bench
	listener Listener
	request  *Request // nil for a task
	isLive   bool     // someone is watching

	began, reported    time.Time
	stopped, overtaken signal
	held               []*gpu.Layer
}

// signal is raised once, by any goroutine.
type signal struct {
	raised chan struct{}
	raise  func()
}

func newSignal() signal {
	raised := make(chan struct{})
	return signal{raised: raised, raise: sync.OnceFunc(func() { close(raised) })}
}

func (s signal) isRaised() bool {
	select {
	case <-s.raised:
		return true
	default:
		return false
	}
}

func newWork(s *Studio) *Work {
	return &Work{
		bench:     s.bench,
		listener:  s.listener,
		isLive:    !s.inline,
		began:     time.Now(),
		stopped:   newSignal(),
		overtaken: newSignal(),
	}
}

func (w *Work) stop() {
	if w != nil {
		w.stopped.raise()
	}
}

// overtake says that newer work is waiting. Neither a task nor a whole request gives way.
func (w *Work) overtake() {
	if w != nil && w.request != nil && !w.request.Whole {
		w.overtaken.raise()
	}
}

// Lab is the studio's.
func (w *Work) Lab() *lab.Lab { return w.lab }

// CheckStopped ends the work if it has been stopped.
func (w *Work) CheckStopped() {
	if w.stopped.isRaised() {
		interrupt.Now()
	}
}

// Report says how far the work has got, and ends it if it has been stopped or overtaken.
// It lets a quick picture finish though it is overtaken, or a moving camera would never get one.
func (w *Work) Report(stage string, done, total int) {
	w.CheckStopped()
	isLong := time.Since(w.began) > quick
	mustFinish := w.request != nil && w.request.EveryFrame && w.request.Pace == Moving
	if isLong && w.overtaken.isRaised() && !mustFinish {
		interrupt.Now()
	}
	willBeLong := w.request != nil && w.known.isHeavy // and its next report may be far off
	if (isLong || willBeLong) && !mustFinish && time.Since(w.reported) > betweenReports {
		w.reported = time.Now()
		w.listener.Busy(Progress{Stage: stage, Share: float64(done) / float64(max(total, 1))})
	}
}

// giveWay ends the work between two of its stages, if there is newer.
func (w *Work) giveWay() {
	if w.stopped.isRaised() || w.overtaken.isRaised() {
		interrupt.Now()
	}
}

// aside runs work that needs no GL and cannot be stopped. It may be left behind, but only one at a time is.
func (w *Work) aside(stage string, share float64, work func()) {
	finished := make(chan struct{})
	turn := w.asideTurn
	tick := time.NewTicker(betweenReports)
	defer tick.Stop()
	for {
		select {
		case turn <- struct{}{}:
			turn = nil
			go func() {
				work()
				<-w.asideTurn
				close(finished)
			}()
		case <-finished:
			return
		case <-tick.C:
			const steps = 100
			w.Report(stage, int(share*steps), steps)
		case <-w.stopped.raised:
			interrupt.Now()
		case <-w.overtaken.raised:
			interrupt.Now()
		}
	}
}

// hold keeps a new layer until the work ends.
func (w *Work) hold(layer *gpu.Layer, err error) (*gpu.Layer, error) {
	if err == nil {
		w.held = append(w.held, layer)
	}
	return layer, err
}

func (w *Work) end() {
	for _, layer := range w.held {
		layer.Release(w.context)
	}
	if !w.reported.IsZero() {
		w.listener.Busy(Progress{})
	}
}
