package worker

import (
	"context"
	"time"

	"tesslab/gpu"
	"tesslab/internal/lab"
)

const (
	// heavyAbove is the longest that a picture may take before it counts as heavy. Then a preview comes first, its
	// progress is shown, and a newer request cancels it.
	heavyAbove     = 150 * time.Millisecond
	betweenReports = 100 * time.Millisecond
)

// Job is one task or request in progress.
type Job struct {
	*cache
	listener Listener
	request  *Request // nil for a task
	isLive   bool     // A window shows the job's progress.

	ctx  context.Context
	stop context.CancelFunc
	// superseded is done when ctx is, or when newer work is waiting. The job then stops at a convenient point.
	superseded context.Context
	supersede  context.CancelFunc

	began, reported time.Time
	held            []*gpu.Layer
}

func newJob(w *Worker) *Job {
	j := &Job{cache: w.cache, listener: w.listener, isLive: !w.inline, began: time.Now()}
	j.ctx, j.stop = context.WithCancel(w.ctx)
	j.superseded, j.supersede = context.WithCancel(j.ctx)
	return j
}

// Context is cancelled when the job is stopped.
func (j *Job) Context() context.Context { return j.ctx }

// Lab returns the worker's lab.
func (j *Job) Lab() *lab.Lab { return j.lab }

// Report says how far the job has got, and stops it if it is heavy and has been superseded.
// A quick picture is always finished, or a moving camera would never get one.
func (j *Job) Report(stage string, done, total int) {
	isLong := time.Since(j.began) > heavyAbove
	mustFinish := j.request != nil && j.request.EveryFrame && j.request.Quality == Moving
	if isLong && j.superseded.Err() != nil && !mustFinish {
		j.stop()
	}
	willBeLong := j.request != nil && j.stats.isHeavy // A heavy job's next report may be far off.
	if (isLong || willBeLong) && !mustFinish && j.ctx.Err() == nil && time.Since(j.reported) > betweenReports {
		j.reported = time.Now()
		j.listener.Busy(Progress{Stage: stage, Share: float64(done) / float64(max(total, 1))})
	}
}

// yield stops the job between two of its stages, if it has been superseded.
func (j *Job) yield() error {
	if j.superseded.Err() != nil {
		j.stop()
	}
	return j.ctx.Err()
}

// inBackground runs work that needs no GL and cannot be cancelled. If the job is superseded, it returns at once and
// leaves the work running. Only one such piece of work runs at a time.
func (j *Job) inBackground(stage string, share float64, work func()) error {
	finished := make(chan struct{})
	slot := j.backgroundSlot
	tick := time.NewTicker(betweenReports)
	defer tick.Stop()
	for {
		select {
		case slot <- struct{}{}:
			slot = nil
			go func() {
				work()
				<-j.backgroundSlot
				close(finished)
			}()
		case <-finished:
			return nil
		case <-tick.C:
			const steps = 100
			j.Report(stage, int(share*steps), steps)
		case <-j.superseded.Done():
			return j.yield()
		}
	}
}

// hold keeps a new layer until the work ends.
func (j *Job) hold(layer *gpu.Layer, err error) (*gpu.Layer, error) {
	if err == nil {
		j.held = append(j.held, layer)
	}
	return layer, err
}

func (j *Job) end() {
	j.stop()
	for _, layer := range j.held {
		layer.Release(j.gl)
	}
	if !j.reported.IsZero() {
		j.listener.Busy(Progress{})
	}
}
