package main

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
)

// The test binary doubles as the program, so that tests see real exit statuses and output.
const actAsProgram = "TESSLAB_TEST_ACT_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(actAsProgram) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// deadline is far beyond what any run needs, so that only a hang meets it.
const deadline = 5 * time.Minute

// program prepares a run of tesslab with no display.
func program(t testing.TB, args ...string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), deadline)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, self, args...)
	cmd.Env = append(os.Environ(), actAsProgram+"=1", "DISPLAY=", "WAYLAND_DISPLAY=")
	return cmd
}

type outcome struct {
	stdout, stderr string
	status         int
}

func finish(t testing.TB, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout: stdout.String(), stderr: stderr.String(), status: cmd.ProcessState.ExitCode()}
}

// run runs tesslab and demands the exit status.
func run(t testing.TB, status int, args ...string) outcome {
	t.Helper()
	got := finish(t, program(t, args...))
	if got.status != status || strings.Contains(got.stderr, "goroutine ") {
		t.Fatalf("tesslab %q: exit status %d, want %d\n%s%s", args, got.status, status, got.stdout, got.stderr)
	}
	return got
}

// runLine is run, for arguments that hold no spaces.
func runLine(t testing.TB, status int, line string) outcome {
	t.Helper()
	return run(t, status, strings.Fields(line)...)
}

func write(path, text string) { must.Do(os.WriteFile(path, []byte(text), 0o644)) }
func read(path string) string { return string(must.Get(os.ReadFile(path))) }

func decode[Report any](t testing.TB, got outcome) Report {
	t.Helper()
	var report Report
	if err := json.Unmarshal([]byte(got.stdout), &report); err != nil {
		t.Fatalf("%v in:\n%s", err, got.stdout)
	}
	return report
}

func wantText(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%s", part, text)
		}
	}
}
