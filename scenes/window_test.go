package scenes

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestABadWindowIsRefusedByItsLine(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.toml")
	for _, line := range []string{
		"range = -1", "wipe = 1.5", "wipe = nan",
		"freeze_lod = [1, 2, 3]", "magnify = [65, 0, 0]", "pick = [0, 0, inf]",
	} {
		must.Do(os.WriteFile(path, []byte("version = 1\nmodel = 'patch'\n[window]\n"+line), 0o644))
		_, err := Load(path, Options{})
		key, _, _ := strings.Cut(line, " ")
		if err == nil || !strings.Contains(err.Error(), "line 4: window."+key) {
			t.Errorf("%s: got %v", line, err)
		}
	}
}
