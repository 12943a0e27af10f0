package xvfbtest

import (
	"errors"
	"os"
	"os/exec"
	"testing"
	"time"
)

const moment = 50 * time.Millisecond

func TestASilentServerTimesOut(t *testing.T) {
	server := exec.Command("sleep", "60")
	defer stop(server, moment)
	if _, err := start(server, moment); !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("got %v, want a timeout", err)
	}
}

func TestAServerThatWillNotStopIsKilled(t *testing.T) {
	server := exec.Command("sh", "-c", `trap "" INT; echo 7; exec sleep 60`)
	display, err := start(server, startTimeout)
	stop(server, moment)
	if display != ":7" || err != nil {
		t.Fatalf("got %q, %v", display, err)
	}
	if state := server.ProcessState.String(); state != "signal: killed" {
		t.Errorf("it ended with %s", state)
	}
}
