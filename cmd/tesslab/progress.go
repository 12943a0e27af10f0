package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows work that takes over a second: as a bar on a terminal, and else a line now and then.
func progress(what string) (update func(done, total int), finish func()) {
	const (
		betweenLines = 5 * time.Second
		barSteps     = 1000
	)
	var bar *progressbar.ProgressBar
	next := time.Now().Add(time.Second)
	update = func(done, total int) {
		if time.Now().Before(next) || total == 0 {
			return
		}
		if !term.IsTerminal(int(os.Stderr.Fd())) {
			fmt.Fprintf(os.Stderr, "%s: %d%%\n", what, 100*done/total)
			next = time.Now().Add(betweenLines)
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions(barSteps,
				progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionSetDescription(what),
				progressbar.OptionClearOnFinish(),
				progressbar.OptionThrottle(100*time.Millisecond))
		}
		// The last step is left to finish. A bar that cannot be drawn is no reason to stop.
		_ = bar.Set((barSteps - 1) * done / total)
	}
	finish = func() {
		if bar != nil {
			_ = bar.Finish()
		}
	}
	return update, finish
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
