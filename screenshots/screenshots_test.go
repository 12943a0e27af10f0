package screenshots

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/lab"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/scenes"
)

// With -v, it says how much of each tolerance this driver takes.
func TestSuite(t *testing.T) {
	var noise noise
	for _, c := range must.Get(Run(".", Options{})).Cases {
		if c.Failed() {
			t.Errorf("%s is %s: %q", c.Name, c.Status, c.Reasons)
		}
		if c.Standard != "" {
			noise.include(c.now, c.golden)
		}
	}
	t.Logf("%+v", noise)
}

func TestAFolderWithNoCasesIsRefused(t *testing.T) {
	empty := t.TempDir()
	_, err := Run(empty, Options{})
	if want := empty + ": there is no scene file (.toml) to test"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}

	absent := filepath.Join(empty, "absent")
	_, err = Run(absent, Options{})
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), absent+": ") {
		t.Errorf("got %v, want that %s does not exist", err, absent)
	}
}

// lockedFS cannot list its folder "locked".
type lockedFS struct{ fstest.MapFS }

func (f lockedFS) ReadDir(name string) ([]fs.DirEntry, error) {
	if name == "locked" {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrPermission}
	}
	return f.MapFS.ReadDir(name)
}

func TestAnUnreadableSubfolderIsNamed(t *testing.T) {
	_, err := caseNames(lockedFS{fstest.MapFS{"a.toml": {}, "locked/b.toml": {}}}, nil)
	if !errors.Is(err, fs.ErrPermission) || !strings.Contains(err.Error(), "locked") {
		t.Errorf("got %v, want that locked cannot be read", err)
	}
}

// retaken draws a case after a change to its scene, which may be nil.
func retaken(l *lab.Lab, name string, change func(*scenes.Scene)) (now, golden *snapshot) {
	scene := must.Get(scenes.Load(name+sceneSuffix, scenes.Options{}))
	if change != nil {
		change(scene)
	}
	golden = must.Get(readSnapshot(name))
	return must.Get(takeSnapshot(context.Background(), l, scene, golden)), golden
}

// GL asks for four bits of sub-pixel precision, so another driver may put any edge a sixteenth of a pixel away.
func TestEdgesMayMove(t *testing.T) {
	longtest.Skip(t)
	nudge := func(s *scenes.Scene) {
		view := lab.DefaultView(s, s.Size).View
		pixel := s.Camera.Distance / view.Focal
		s.Camera.Target = r3.Scale(pixel/16, r3.Unit(r3.Add(view.Right, view.Up)))
	}
	var l lab.Lab
	defer l.Close()
	var noise noise
	defer func() { t.Logf("%+v", noise) }()
	for _, path := range must.Get(filepath.Glob("*" + sceneSuffix)) {
		name := strings.TrimSuffix(path, sceneSuffix)
		now, golden := retaken(&l, name, nudge)
		if strings.HasPrefix(name, "n64-draw") {
			continue // no driver moves what the microcode and the RDP make
		}
		now.tolerance.OtherDriver = true
		noise.include(now, golden)
		if reasons := now.differences(golden); len(reasons) > 0 {
			t.Error(name, reasons)
		}
	}
}

func TestTheRDPsPixelsHaveNoTolerance(t *testing.T) {
	var l lab.Lab
	defer l.Close()
	now, golden := retaken(&l, "n64-draw", func(*scenes.Scene) {})
	now.picture.Pix[0]++
	if reasons := now.differences(golden); len(reasons) != 1 || reasons[0] != "A: 1 of the RDP's pixels changed" {
		t.Errorf("got %q", reasons)
	}
}
