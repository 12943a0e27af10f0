package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"tesslab/internal/files/atomicfile"
)

// gracePeriod is how long interrupted work has to end by itself. Some steps on a large model cannot be cancelled.
const gracePeriod = time.Second

// runInterruptibly cancels work at Ctrl+C or SIGTERM, and then ends the program with no file half written.
func runInterruptibly(work func(context.Context) error) error {
	signals := make(chan os.Signal, 1)
	for _, wanted := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if !signal.Ignored(wanted) { // A shell script's background job starts with SIGINT ignored.
			signal.Notify(signals, wanted)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	ended := make(chan struct{})
	go func() {
		received := (<-signals).(syscall.Signal)
		cancel()
		select {
		case <-ended:
		case <-signals:
		case <-time.After(gracePeriod):
		}
		atomicfile.Abandon()
		fmt.Fprintln(os.Stderr, "tesslab: interrupted")
		endBy(received)
	}()

	err := work(ctx)
	close(ended)
	if ctx.Err() != nil {
		select {} // the other goroutine ends the program
	}
	return err
}

// endBy ends the program by raising the signal again, because only then does a shell stop the loop that runs it.
func endBy(received syscall.Signal) {
	const firstSignalStatus = 128
	signal.Reset(received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(gracePeriod)
	}
	os.Exit(firstSignalStatus + int(received))
}
