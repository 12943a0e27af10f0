package budget

import (
	"os"
	"testing"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/scenes"
)

func TestMain(m *testing.M) { os.Exit(gpu.Main(m.Run)) }

func newLab(t testing.TB) *lab.Lab {
	l := new(lab.Lab)
	t.Cleanup(l.Close)
	return l
}

func load(name string) *scenes.Scene { return must.Get(scenes.Load(name, scenes.Options{})) }
