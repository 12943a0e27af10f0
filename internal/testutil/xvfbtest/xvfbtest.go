// Package xvfbtest gives a test an X display of its own.
package xvfbtest

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

const (
	startTimeout = time.Minute
	stopTimeout  = 10 * time.Second
)

// Start returns the display's name. Without Xvfb it skips the test, or fails it when CI=true.
func Start(t testing.TB) string {
	t.Helper()
	need(t, "Xvfb")
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset")
	t.Cleanup(func() { stop(server, stopTimeout) })
	display, err := start(server, startTimeout)
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	return display
}

func need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
}

// Manage gives a display a window manager, which closes a window on Alt+F4.
func Manage(t testing.TB, display string) {
	t.Helper()
	need(t, "openbox")
	manager := exec.Command("openbox", "--startup", "echo ready")
	empty := t.TempDir()
	manager.Env = append(os.Environ(), "DISPLAY="+display, "XDG_CONFIG_HOME="+empty, "XDG_CACHE_HOME="+empty)
	t.Cleanup(func() { stop(manager, stopTimeout) })
	if _, err := start(manager, startTimeout); err != nil {
		t.Fatalf("openbox did not start: %v", err)
	}
}

// SetLayout changes a display's keyboard.
func SetLayout(t testing.TB, display, layout string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), startTimeout)
	defer cancel()
	if output, err := exec.CommandContext(ctx, "setxkbmap", "-display", display, layout).CombinedOutput(); err != nil {
		t.Fatalf("setxkbmap %s: %v\n%s", layout, err, output)
	}
}

// start runs a server that prints its display's number when it is ready.
func start(server *exec.Cmd, timeout time.Duration) (display string, err error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return "", err
	}
	defer reader.Close()
	server.Stdout = writer
	err = server.Start()
	writer.Close()
	if err != nil {
		return "", err
	}

	if err := reader.SetReadDeadline(time.Now().Add(timeout)); err != nil {
		return "", err
	}
	number, err := bufio.NewReader(reader).ReadString('\n')
	if err != nil {
		return "", fmt.Errorf("it named no display: %w", err)
	}
	return ":" + strings.TrimSpace(number), nil
}

// stop asks first, so that the server removes its socket. Errors only say that it has gone already.
func stop(server *exec.Cmd, timeout time.Duration) {
	if server.Process == nil {
		return
	}
	_ = server.Process.Signal(os.Interrupt)
	kill := time.AfterFunc(timeout, func() { _ = server.Process.Kill() })
	defer kill.Stop()
	_ = server.Wait()
}
