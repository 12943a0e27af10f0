package viewer

import (
	"slices"
	"testing"
)

func TestTheCommandUnsetsWhatASceneFileSwitchedOn(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile("s.toml", "version = 1\nmodel = 'patch'\nwireframe = true\n[window]\ncracks = true\nnet = true")
	a := headless(t, "s.toml")
	for key, flag := range map[string]string{"W": "--wireframe", "C": "--cracks", "N": "--net"} {
		if words := a.commandWords(); !slices.Contains(words, flag) || slices.Contains(words, flag+"=false") {
			t.Errorf("with %s on, the command is %q", flag, words)
		}
		a.keys(key)
		if words := a.commandWords(); slices.Contains(words, flag) || !slices.Contains(words, flag+"=false") {
			t.Errorf("with %s off, the command is %q", flag, words)
		}
	}
}
