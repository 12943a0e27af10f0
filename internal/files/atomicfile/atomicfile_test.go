package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
)

func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out")
	must.Do(os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func wantOnlyFile(t *testing.T, path, content string) {
	t.Helper()
	got := must.Get(os.ReadFile(path))
	if string(got) != content {
		t.Errorf("file holds %.20q, want %q", got, content)
	}
	entries := must.Get(os.ReadDir(filepath.Dir(path)))
	if len(entries) != 1 {
		t.Errorf("folder holds %v, want one file", entries)
	}
}

func TestNewFileIsCreated(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must.Do(WriteBytes(path, []byte("new")))
	wantOnlyFile(t, path, "new")
}

func TestFailingFillLeavesOnlyTheOldFile(t *testing.T) {
	path := oldFile(t)
	errFill := errors.New("fill failed")
	err := Write(path, func(w io.Writer) error {
		// More than the buffer holds, so that bytes reach the disk.
		must.Get(w.Write(make([]byte, 2*bufferBytes)))
		return errFill
	})
	if !errors.Is(err, errFill) {
		t.Errorf("got %v, want %v", err, errFill)
	}
	wantOnlyFile(t, path, "old")
}

func TestFolderIsRefused(t *testing.T) {
	folder := t.TempDir()
	want := "cannot write " + folder + ": it is a folder"
	if err := WriteBytes(folder, nil); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestMissingFolderErrorNamesTheTarget(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out")
	err := WriteBytes(path, nil)
	if !errors.Is(err, fs.ErrNotExist) {
		t.Fatalf("got %v, want %v", err, fs.ErrNotExist)
	}
	if text := err.Error(); !strings.Contains(text, path) || strings.Contains(text, ".tesslab-") {
		t.Errorf("%q should name the target and not the temporary file", text)
	}
}

func TestModeIsKept(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	// Neither the default mode nor that of a temporary file.
	const mode fs.FileMode = 0o750
	path := oldFile(t)
	must.Do(os.Chmod(path, mode))
	must.Do(WriteBytes(path, []byte("new")))
	info := must.Get(os.Stat(path))
	if info.Mode() != mode {
		t.Errorf("mode is %v, want %v", info.Mode(), mode)
	}
}

func TestSymlinkIsFollowed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("symlinks need a privilege")
	}
	target := oldFile(t)
	link := filepath.Join(t.TempDir(), "link")
	must.Do(os.Symlink(target, link))
	must.Do(WriteBytes(link, []byte("new")))
	wantOnlyFile(t, target, "new")
	if got, err := os.Readlink(link); err != nil || got != target {
		t.Errorf("link leads to %q (%v), want %q", got, err, target)
	}
}

func TestPipeIsWrittenInPlace(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a path that reopens a pipe")
	}
	reader, writer, err := os.Pipe()
	must.Do(err)
	defer reader.Close()
	must.Do(reader.SetReadDeadline(time.Now().Add(time.Minute)))
	must.Do(WriteBytes(fmt.Sprintf("/dev/fd/%d", writer.Fd()), []byte("new")))
	must.Do(writer.Close())
	if got, err := io.ReadAll(reader); err != nil || string(got) != "new" {
		t.Errorf("pipe gave %q (%v), want new", got, err)
	}
}
