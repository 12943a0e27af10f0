package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"tesslab/internal/lab"
)

// progressReporter shows the progress of work that takes over a second: as a bar on a terminal, and otherwise as
// occasional lines.
type progressReporter struct {
	next time.Time
	bar  *progressbar.ProgressBar
}

func newProgressReporter() *progressReporter {
	return &progressReporter{next: time.Now().Add(time.Second)}
}

func (m *progressReporter) update(stage string, done, total int) {
	const (
		betweenLines = 5 * time.Second
		barSteps     = 1000
	)
	if time.Now().Before(m.next) || total == 0 {
		return
	}
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		fmt.Fprintf(os.Stderr, "%s: %d%%\n", stage, 100*done/total)
		m.next = time.Now().Add(betweenLines)
		return
	}
	if m.bar == nil {
		m.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionClearOnFinish())
	}
	m.bar.Describe(stage)
	// The last step is left to finish. A bar that cannot be drawn is no reason to stop.
	_ = m.bar.Set((barSteps - 1) * done / total)
}

func (m *progressReporter) finish() {
	if m.bar != nil {
		_ = m.bar.Finish()
	}
	m.bar = nil
}

// progress returns the callbacks that report the progress of work with one stage.
func progress(stage string) (update func(done, total int), finish func()) {
	m := newProgressReporter()
	return func(done, total int) { m.update(stage, done, total) }, m.finish
}

// showProgress reports the progress of each stage of a lab's work, and clears the line when a stage ends.
func showProgress(l *lab.Lab) (finish func()) {
	m := newProgressReporter()
	l.Progress = func(stage string, done, total int) {
		if done < total {
			m.update(stage, done, total)
		} else {
			m.finish()
		}
	}
	return m.finish
}

// working says now and then that work of unknown length is still going on.
func working(what string) (finish func()) {
	const firstWait, laterWait = 3 * time.Second, 10 * time.Second
	start := time.Now()
	done := make(chan struct{})
	go func() {
		for wait := firstWait; ; wait = laterWait {
			select {
			case <-done:
				return
			case <-time.After(wait):
				fmt.Fprintf(os.Stderr, "%s: %.0f s\n", what, time.Since(start).Seconds())
			}
		}
	}()
	return func() { close(done) }
}
