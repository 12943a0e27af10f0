//go:build unix

package main

import (
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
)

func TestAnInterruptedCommandLeavesNoPartialFile(t *testing.T) {
	const signal = syscall.SIGTERM // as a test that runs in the background inherits an ignored SIGINT
	t.Chdir(t.TempDir())
	cmd := program(t, "demo", "--record", "talk.gif")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	must.Do(cmd.Start())
	files := func() []os.DirEntry { return must.Get(os.ReadDir(".")) }
	for end := time.Now().Add(deadline); len(files()) == 0 && time.Now().Before(end); {
		time.Sleep(time.Millisecond)
	}

	must.Do(cmd.Process.Signal(signal))
	err := cmd.Wait()
	status := cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != signal || !strings.HasSuffix(stderr.String(), "tesslab: interrupted\n") || len(files()) > 0 {
		t.Errorf("it ended with %v, said %q, and left %v", err, &stderr, files())
	}
}
