//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestNewFileObeysTheUmask(t *testing.T) {
	for umask, want := range map[int]fs.FileMode{0o022: 0o644, 0o077: 0o600} {
		path := filepath.Join(t.TempDir(), "out")
		before := syscall.Umask(umask)
		err := WriteBytes(path, nil)
		syscall.Umask(before)
		must.Do(err)
		if got := must.Get(os.Stat(path)).Mode(); got != want {
			t.Errorf("with umask %03o the mode is %v, want %v", umask, got, want)
		}
	}
}

func TestOldFileKeepsTheBitsThatTheUmaskWouldClear(t *testing.T) {
	const groupWritable fs.FileMode = 0o664
	path := oldFile(t)
	must.Do(os.Chmod(path, groupWritable))
	defer syscall.Umask(syscall.Umask(0o077))
	must.Do(WriteBytes(path, nil))
	if got := must.Get(os.Stat(path)).Mode(); got != groupWritable {
		t.Errorf("the mode is %v, want %v", got, groupWritable)
	}
}

func TestLinksToAFileThatIsStillToBeWrittenAreFollowed(t *testing.T) {
	target := filepath.Join(t.TempDir(), "out")
	links := t.TempDir()
	must.Do(os.Symlink("absolute", filepath.Join(links, "relative")))
	must.Do(os.Symlink(target, filepath.Join(links, "absolute")))
	must.Do(WriteBytes(filepath.Join(links, "relative"), []byte("new")))
	wantOnlyFile(t, target, "new")
}

func TestALoopOfLinksIsRefused(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	must.Do(os.Symlink("link", link))
	if err := WriteBytes(link, nil); !errors.Is(err, syscall.ELOOP) {
		t.Errorf("got %v, want %v", err, syscall.ELOOP)
	}
}
